"""A solver's habits: how it wants the graph, and how it gives its answer."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

from cluster_graphs.formats import InputError
from cluster_graphs.formats.source import decode
from cluster_graphs.text import excerpt

from ..solutions.answers import FORMS, Form, Malformed, deleted_by
from .trials import Trial

Lines = list[tuple[int, str]]

_LAYOUTS = {  # the first line, and an edge
    "pace": ("p cep {n} {m}\n", "{} {}\n"),
    "edgelist": ("", "{} {}\n"),
    "sized": ("{n} {m}\n", "{} {}\n"),
    "dimacs": ("p edge {n} {m}\n", "e {} {}\n"),
    "metis": ("{n} {m}\n", ""),
}
INPUTS = tuple(_LAYOUTS)
_NUMBER = r"-?[0-9]{1,18}"
_COST = rf"{_NUMBER}(\.0*)?"
_PAIR = rf"{_NUMBER}\s+{_NUMBER}"
_SHAPES = {"deleted": _PAIR, "kept": _PAIR, "clusters": rf"{_NUMBER}([\s,]+{_NUMBER})*+,?", "labels": _NUMBER}
WORDS = {**dict.fromkeys(("yes", "true", "1", "sat"), True), **dict.fromkeys(("no", "false", "0", "unsat"), False)}


@dataclass(frozen=True)
class Protocol:
    """`zero` says where vertices count from 0."""

    input: str = "pace"
    zero: Literal["both", "answer"] | None = None
    answer: Form | Literal["cost"] = "deleted"
    logs: bool = False

    def write(self, trial: Trial) -> str:
        first = int(self.zero != "both")
        if trial.text and (self.input, first) == ("pace", 1):
            return trial.text
        opening, edge = _LAYOUTS[self.input]
        lines = [edge.format(x + first, y + first) for x, y in trial.edges]
        if self.input == "metis":
            near: list[list[str]] = [[] for _ in range(trial.order)]
            for x, y in trial.edges:
                near[x].append(str(y + first))
                near[y].append(str(x + first))
            lines = [" ".join(around) + "\n" for around in near]
        return opening.format(n=trial.order, m=len(trial.edges)) + "".join(lines)

    def lines(self, output: bytes, deciding: bool = False) -> Lines:
        """The numbered lines that are neither comments nor, if there are `logs`, of another shape than the answer's."""
        try:
            lines = [(n, line) for n, line in decode("output", output).content("#") if line.split()[0] != "c"]
        except InputError:
            raise Malformed("the output is not text") from None
        shape = re.compile(_SHAPES.get(self.answer, _COST))
        return [
            (n, line)
            for n, line in lines
            if not self.logs or shape.fullmatch(line) or (deciding and line.lower() in WORDS)
        ]

    def cost(self, trial: Trial, lines: Lines) -> int:
        """What the answer claims or, if it is a solution, deletes. Raises `Invalid` or `Malformed`."""
        if self.answer == "cost":
            if len(lines) != 1 or not re.fullmatch(_COST, lines[0][1]):
                raise Malformed(
                    f"expected one whole number but found {excerpt(' / '.join(text for _, text in lines[:3]))}"
                )
            return int(lines[0][1].partition(".")[0])
        shape, rows = re.compile(r"\S+" if self.answer == "labels" else _SHAPES[self.answer]), []
        for number, line in lines:
            if not shape.fullmatch(line):
                expected = {"clusters": "vertex numbers", "labels": "one label"}.get(self.answer, "two vertex numbers")
                raise Malformed(f"line {number}: expected {expected} but found {excerpt(line)}")
            rows.append((number, [line] if self.answer == "labels" else list(map(int, line.replace(",", " ").split()))))
        if self.answer == "labels" and self.input == "edgelist" and len(rows) > max(map(max, trial.edges), default=-1):
            rows += [(0, [f"alone {x}"]) for x in range(len(rows), trial.order)]  # the input did not show these
        first = int(self.zero is None)
        graph = replace(trial.graph, labels=range(first, first + trial.order))
        return len(deleted_by(self.answer, rows, graph, {name: x for x, name in enumerate(graph.labels)}))

    def options(self) -> list[str]:
        """The command line's words for it."""
        answer = {"deleted": [], "cost": ["--cost"]}.get(self.answer, ["--answer", self.answer])
        zero = {None: [], "both": ["--zero-based"], "answer": ["--zero-based-answer"]}[self.zero]
        return [*["--input", self.input] * (self.input != "pace"), *zero, *answer, *["--ignore-logs"] * self.logs]

    def alternatives(self) -> Iterator[Protocol]:
        """Every other protocol: first those with the same input, and among them those that differ least."""
        zeros: tuple[Literal["both", "answer"] | None, ...] = (None, "answer", "both")
        answers: tuple[Form | Literal["cost"], ...] = (*FORMS, "cost")
        others = (Protocol(*habits) for habits in product(INPUTS, zeros, answers, (False, True)))

        def distance(other: Protocol) -> tuple[bool, int]:
            return other.input != self.input, sum(value != vars(self)[name] for name, value in vars(other).items())

        return iter(sorted(others, key=distance)[1:])
