"""The one rule for making a simple, undirected, unweighted graph out of whatever was read."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from ..labelled import LabelledGraph, Pair, Scores
from ..text import counted, excerpt, plain
from .errors import MAX_EDGES, MAX_VERTICES, Ambiguous, InputError
from .source import Options, as_number, is_whole

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")  # larger ones would not survive every JSON reader


@dataclass(frozen=True)
class Reading:
    """How a file was read. For a table, `columns` are the ends and `weight` the weight, by heading or position."""

    file: str
    format: str
    vertices: int
    edges: int
    columns: tuple[str | int, ...] | None = None
    weight: str | int | None = None
    threshold: float | None = None

    @property
    def size(self) -> str:
        return f"{counted(self.vertices, 'vertex', 'vertices')}, {counted(self.edges, 'edge')}"

    def __str__(self) -> str:
        parts = [self.format]
        if self.columns:
            headed = isinstance(self.columns[0], str)
            parts += ["no header"] * (not headed) + ["ends in columns {!r} and {!r}".format(*self.columns)]
        parts += [f"weights in column {self.weight!r}"] * (self.weight is not None)
        parts += [f"pairs at or above {self.threshold}"] * (self.threshold is not None)
        return plain(f"read {self.file}: {', '.join(parts)}, {self.size}")


@dataclass(frozen=True)
class Loaded:
    """A graph, and one line that says what was dropped or assumed in reading it, if anything was."""

    graph: LabelledGraph
    note: str | None
    reading: Reading
    scores: Scores | None = None


class Builder:
    """Collects vertices and edges. Vertices are either named one by one, or numbered at once by a header."""

    def __init__(self, name: str, options: Options, remark: str | None = None) -> None:
        self.name, self.options = name, options
        self.remarks = {remark} if remark else set()
        self.index: dict[Hashable, int] = {}
        self.labels: Sequence[Hashable] | None = None
        self.edges: dict[Pair, None] = {}
        self._dropped: defaultdict[str, int] = defaultdict(int)
        self.declared = self._header_line = 0
        self.columns: tuple[str | int, ...] | None = None
        self.weight_column: str | int | None = None
        self._weights: set[float] = set()  # two at most

    def vertex(self, label: Hashable) -> int:
        return self.index.setdefault(label, len(self.index))

    def declare(self, order: int, size: int, line: int, first: int = 1) -> None:
        """Take a header's word for the vertices. Nothing is allocated for them."""
        self._check_limits(order, size, line)
        self.labels, self.declared, self._header_line = range(first, first + order), order, line

    def numbered(self, token: str, line: int) -> int:
        """The declared vertex that `token` refers to, counting from 1."""
        if token.isdigit() and token.isascii() and len(token) < 20 and 0 < (number := int(token)) <= self.declared:
            return number - 1
        if not is_whole(token.removeprefix("-")):
            raise InputError(self.name, line, f"expected a vertex number but found {excerpt(token)}")
        cause = f"vertex {token} is outside 1..{self.declared}, set by the header on line {self._header_line}"
        raise InputError(self.name, line, cause)

    def rename(self, names: Sequence[str | None]) -> None:
        """Use display names for the vertices, provided that each has one of its own."""
        if None not in names and len(set(names)) == len(names):
            self.labels = names

    def edge(self, x: int, y: int, line: int | None, weight: object = None, directed: bool = False) -> None:
        if x == y:
            self.drop("loop", line)
            return
        if (weight is not None or self.options.threshold is not None) and not self.is_edge(weight, line):
            return
        self.link(x, y, line, directed)

    def link(self, x: int, y: int, line: int | None, directed: bool) -> None:
        """An edge whose weight has been dealt with."""
        if directed:
            self.drop("direction", line)
        pair = (x, y) if x < y else (y, x)
        if pair in self.edges:
            self.drop("repeated edge", line)
        self.edges[pair] = None

    def drop(self, kind: str, line: int | None) -> None:
        if self.options.strict:
            raise InputError(self.name, line, f"--strict refuses this {kind}: the graph must be simple and unweighted")
        self._dropped[kind] += 1

    def finish(self, format: str = "graph", integers: bool = False) -> Loaded:
        """With `integers`, labels become numbers if all can."""
        edges = list(self.edges)
        labels = list(self.index) if self.labels is None else self.labels
        self._check_limits(len(labels), len(edges), None)
        if integers and not isinstance(labels, range) and all(map(_INTEGER.fullmatch, map(str, labels))):
            labels = list(map(int, map(str, labels)))
        if len(self._weights) > 1 and len(labels) > 3 and len(edges) == len(labels) * (len(labels) - 1) // 2:
            self.remarks.add(
                "every pair has a weight, so the graph is complete; --threshold T keeps those at or above T"
            )
        parts = sorted(self.remarks)
        if self._dropped:
            parts.insert(0, "dropped " + ", ".join(counted(n, kind) for kind, n in sorted(self._dropped.items())))
        note = plain(f"{self.name}: {'; '.join(parts)}") if parts else None
        sizes = len(labels), len(edges)
        reading = Reading(self.name, format, *sizes, self.columns, self.weight_column, self.options.threshold)
        return Loaded(LabelledGraph(labels, edges), note, reading)

    def is_edge(self, weight: object, line: int | None) -> bool:
        threshold = self.options.threshold
        if weight is None:
            raise InputError(self.name, line, "--threshold needs a weight on every pair, and this one has none")
        value = as_number(str(weight))
        if value is None or (threshold is not None and math.isnan(value)):
            raise InputError(self.name, line, f"the weight {excerpt(weight)} is not a number")
        if threshold is not None:
            return value >= threshold
        if value > 0 or self.options.nonpositive == "keep":
            self.drop("weight", line)
            self._weights.update([value] * (len(self._weights) < 2))
            return True
        if self.options.nonpositive == "drop":
            self.drop("non-positive edge", line)
            return False
        cause = f"the weight {excerpt(weight)} is not positive, which may mean 'not similar' (see also --threshold)"
        readings = {"without such pairs": {"nonpositive": "drop"}, "with such pairs as edges": {"nonpositive": "keep"}}
        raise Ambiguous(self.name, line, cause, readings)

    def _check_limits(self, order: int, size: int, line: int | None) -> None:
        for count, limit, what in ((order, MAX_VERTICES, "vertices"), (size, MAX_EDGES, "edges")):
            if count > limit:
                raise InputError(self.name, line, f"{count:,} {what} are over the limit of {limit:,}")
