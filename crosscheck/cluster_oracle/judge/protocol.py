"""How a solver wants the graph, and how it gives its answer."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from dataclasses import astuple, dataclass, replace
from itertools import product
from typing import Literal

from cluster_graphs.formats import InputError
from cluster_graphs.reading.source import decode
from cluster_graphs.text import excerpt

from ..solutions.answers import FORMS, Form, Malformed, deleted_by
from .trials import Trial

Lines = list[tuple[int, str]]  # each with its number

_HEADERS = {
    "pace": "p cep {n} {m}\n",
    "edgelist": "",
    "sized": "{n} {m}\n",
    "dimacs": "p edge {n} {m}\n",
    "metis": "{n} {m}\n",
}
INPUTS = tuple(_HEADERS)
WORDS = {"yes": True, "true": True, "1": True, "sat": True, "no": False, "false": False, "0": False, "unsat": False}

_NUMBER = r"-?[0-9]{1,18}"
_PAIR = re.compile(rf"{_NUMBER}\s+{_NUMBER}")
_SHAPES = {  # of a line of each kind of answer
    "deleted": _PAIR,
    "kept": _PAIR,
    "clusters": re.compile(rf"{_NUMBER}([\s,]+{_NUMBER})*+,?"),
    "labels": re.compile(_NUMBER),
    "cost": re.compile(rf"{_NUMBER}(\.0*)?"),
}


@dataclass(frozen=True)
class Protocol:
    input: str = "pace"
    zero: Literal["both", "answer"] | None = None  # where vertices count from 0
    answer: Form | Literal["cost"] = "deleted"
    logs: bool = False  # lines of another shape than the answer's are passed over

    def for_input(self) -> Protocol:
        """Only the part that the solver's input depends on."""
        return Protocol(self.input, "both" if self.zero == "both" else None)

    def write(self, trial: Trial) -> str:
        first = 0 if self.zero == "both" else 1
        if trial.text and self.input == "pace" and first == 1:
            return trial.text
        if self.input == "metis":
            neighbours: list[list[str]] = [[] for _ in range(trial.order)]
            for x, y in trial.edges:
                neighbours[x].append(str(y + first))
                neighbours[y].append(str(x + first))
            lines = [" ".join(around) + "\n" for around in neighbours]
        else:
            prefix = "e " if self.input == "dimacs" else ""
            lines = [f"{prefix}{x + first} {y + first}\n" for x, y in trial.edges]
        return _HEADERS[self.input].format(n=trial.order, m=len(trial.edges)) + "".join(lines)

    def lines(self, output: bytes, deciding: bool = False) -> Lines:
        """The lines of the answer, without comments and logs. Raises `Malformed`."""
        try:
            content = decode("output", output).content("#")
            lines = [(number, line) for number, line in content if line.split()[0] != "c"]
        except InputError:
            raise Malformed("the output is not text") from None
        if not self.logs:
            return lines
        shape = _SHAPES[self.answer]
        return [(n, line) for n, line in lines if shape.fullmatch(line) or (deciding and line.lower() in WORDS)]

    def cost(self, trial: Trial, lines: Lines) -> int:
        """What the answer claims or, if it is a solution, deletes. Raises `Invalid` or `Malformed`."""
        if self.answer == "cost":
            return _claimed_cost(lines)
        rows = [(number, self._row(number, line)) for number, line in lines]
        if self.answer == "labels" and self.input == "edgelist":
            last_shown = max(map(max, trial.edges), default=-1)
            if len(rows) > last_shown:  # the input did not show the isolated vertices after it
                rows += [(0, [f"alone {x}"]) for x in range(len(rows), trial.order)]
        first = 1 if self.zero is None else 0
        graph = replace(trial.graph, labels=range(first, first + trial.order))
        return len(deleted_by(self.answer, rows, graph, {name: x for x, name in enumerate(graph.labels)}))

    def options(self) -> list[str]:
        """The command line's words for it."""
        words = []
        if self.input != "pace":
            words += ["--input", self.input]
        if self.zero:
            words.append("--zero-based" if self.zero == "both" else "--zero-based-answer")
        if self.answer == "cost":
            words.append("--cost")
        elif self.answer != "deleted":
            words += ["--answer", self.answer]
        if self.logs:
            words.append("--ignore-logs")
        return words

    def alternatives(self) -> list[Protocol]:
        """Every other protocol: first those with the same input, and among them those that differ least."""
        zeros: tuple[Literal["both", "answer"] | None, ...] = (None, "answer", "both")
        answers: tuple[Form | Literal["cost"], ...] = (*FORMS, "cost")
        protocols = (Protocol(*fields) for fields in product(INPUTS, zeros, answers, (False, True)))

        def distance(other: Protocol) -> tuple[bool, int]:
            changed = [mine for mine, theirs in zip(astuple(self), astuple(other), strict=True) if mine != theirs]
            return other.input != self.input, len(changed)

        return sorted((other for other in protocols if other != self), key=distance)

    def _row(self, number: int, line: str) -> Sequence[Hashable]:
        if self.answer == "labels":
            if len(line.split()) == 1:
                return [line]
            expected = "one label"
        elif _SHAPES[self.answer].fullmatch(line):
            return list(map(int, line.replace(",", " ").split()))
        else:
            expected = "vertex numbers" if self.answer == "clusters" else "two vertex numbers"
        raise Malformed(f"line {number}: expected {expected} but found {excerpt(line)}")


def _claimed_cost(lines: Lines) -> int:
    texts = [text for _, text in lines]
    if len(texts) != 1 or not _SHAPES["cost"].fullmatch(texts[0]):
        raise Malformed(f"expected one whole number but found {excerpt(' / '.join(texts[:3]))}")
    whole, _, _ = texts[0].partition(".")
    return int(whole)
