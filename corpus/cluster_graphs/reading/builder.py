"""The one rule for making a simple, undirected, unweighted graph out of whatever was read."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from ..labelled import LabelledGraph, Pair, Scores
from ..text import counted, excerpt, plain
from .cells import as_score, is_whole
from .errors import MAX_EDGES, MAX_VERTICES, Ambiguous, InputError, too_many_edges
from .options import Options
from .scores import CUTOFFS, ScoreKind, Span, kind_by_diagonal, kind_by_heading

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")  # larger ones would not survive every JSON reader
_MOST_DIGITS = 20  # of a vertex number
_NO_WEIGHT = 1.0  # the score of an edge that has none
_FAILED_ARCS = 10_000  # that are remembered, so that memory follows the edges kept
_LEAST_COMPLETE = 3  # vertices; any single edge is a complete graph


@dataclass(frozen=True)
class Reading:
    """How a file was read. For a table, `columns` are the ends and `weight` the score, by heading or position."""

    file: str
    format: str
    vertices: int
    edges: int
    columns: tuple[str | int, ...] | None = None
    weight: str | int | None = None
    threshold: float | None = None
    max_distance: float | None = None
    directions: str | None = None

    @property
    def size(self) -> str:
        return f"{counted(self.vertices, 'vertex', 'vertices')}, {counted(self.edges, 'edge')}"

    def __str__(self) -> str:
        parts = [self.format]
        if self.columns:
            if not any(isinstance(column, str) for column in self.columns):
                parts.append("no header")
            parts.append(f"ends in columns {self.columns[0]!r} and {self.columns[1]!r}")
        if self.weight is not None:
            parts.append(f"{'weights' if self.max_distance is None else 'distances'} in column {self.weight!r}")
        if self.threshold is not None:
            parts.append(f"pairs at or above {self.threshold}")
        if self.max_distance is not None:
            parts.append(f"pairs at distance {self.max_distance} or less")
        if self.directions == "both":
            parts.append("in both directions")
        return plain(f"read {self.file}: {', '.join(parts)}, {self.size}")


@dataclass(frozen=True)
class Loaded:
    """A graph as it was read. The `note` says what was dropped or assumed, and the `warnings` what looks wrong."""

    graph: LabelledGraph
    note: str | None
    reading: Reading
    scores: Scores | None = None
    warnings: tuple[str, ...] = ()


class Builder:
    """Collects vertices and edges. Vertices are either named one by one, or numbered at once by a header.

    Only pairs that become edges are kept, each with the best score that was given for it.
    """

    def __init__(self, name: str, options: Options, remark: str | None = None) -> None:
        self.name = name
        self.options = options
        self.format: str | None = None
        self.nonpositive = options.nonpositive
        self.compares_directions = bool(options.cutoff or options.directions)
        self._has_cutoff = bool(options.cutoff)
        self.lowest, self.highest = options.passing_scores  # that pass the cut-off

        self.index: dict[Hashable, int] = {}
        self.labels: Sequence[Hashable] | None = None
        self.display_names: Sequence[str] | None = None
        self.declared = self._header_line = 0
        self.edges: dict[Pair, float] = {}
        self.has_scores = self._has_cutoff
        self.diagonal = Span()
        self.left_out = Span()  # by the cut-off
        self.one_way: dict[Pair, int] = {}  # the edges that have passed in one direction only, each with its tail
        self.failed_arcs: set[Pair] = set()  # the first pairs that failed the cut-off in one direction
        self.has_directions = False  # as the file says, or as a pair shows that passed in both

        self.remarks = {remark} if remark else set()
        self.warnings: list[str] = []
        self.doubts: list[Ambiguous] = []  # each is a warning if one of its readings gives another graph
        self._dropped: defaultdict[str, int] = defaultdict(int)
        self.columns: tuple[str | int, ...] | None = None
        self.weight_column: str | int | None = None
        self.heading = ""  # of the scores

    def vertex(self, label: Hashable) -> int:
        return self.index.setdefault(label, len(self.index))

    def declare(self, order: int, size: int, line: int, first: int = 1) -> None:
        """Take a header's word for the vertices. Nothing is allocated for them."""
        self._check_limits(order, 0 if self._has_cutoff else size, line)
        self.labels = range(first, first + order)
        self.declared = order
        self._header_line = line

    def numbered(self, token: str, line: int) -> int:
        """The declared vertex that `token` refers to, counting from 1."""
        if token.isdigit() and token.isascii() and len(token) < _MOST_DIGITS:
            number = int(token)
            if 0 < number <= self.declared:
                return number - 1
        if not is_whole(token.removeprefix("-")):
            raise InputError(self.name, line, f"expected a vertex number but found {excerpt(token)}")
        cause = f"vertex {token} is outside 1..{self.declared}, set by the header on line {self._header_line}"
        raise InputError(self.name, line, cause)

    def rename(self, names: Sequence[str | None]) -> None:
        """Label the vertices with these names, provided that each has one of its own."""
        if None not in names and len(set(names)) == len(names):
            self.labels = names

    def edge(self, x: int, y: int, line: int | None, weight: object = None, directed: bool = False) -> None:
        """An edge as the file declares it."""
        if directed and self.compares_directions:
            self.has_directions = True
            self.arc(x, y, line, weight)
        elif self._has_cutoff:
            self.scored(x, y, line, self.score_of(weight, line), ordered=False)
        elif x == y:
            self._loop(line, weight)
        elif (score := _NO_WEIGHT if weight is None else self._weigh(weight, line)) is not None:
            if directed:
                self.drop("direction", line)
            self._join(x, y, line, score, False)

    def arc(self, x: int, y: int, line: int | None, weight: object = None) -> None:
        """One direction of a pair. The other may follow, and is then no repeat."""
        if self._has_cutoff:
            self.scored(x, y, line, self.score_of(weight, line), ordered=True)
        elif x == y:
            self._loop(line, weight)
        else:
            is_counted = self.has_scores and (min(x, y), max(x, y)) in self.edges  # by the other direction
            score = _NO_WEIGHT if weight is None else self._weigh(weight, line, count=not is_counted)
            if score is not None:
                self._join(x, y, line, score, True)

    def scored(self, x: int, y: int, line: int | None, score: float, ordered: bool) -> None:
        """A pair under a cut-off. The score is NaN if it is missing, and if `ordered` it is for one direction."""
        if x == y:
            self._loop(line, score)
        elif self.lowest <= score <= self.highest:
            self._join(x, y, line, score, ordered)
        else:
            if not self.left_out.lowest <= score <= self.left_out.highest:
                self.left_out.add(score)
            if ordered and len(self.failed_arcs) < _FAILED_ARCS and not math.isnan(score):
                self.failed_arcs.add((x, y))

    def score_of(self, weight: object, line: int | None) -> float:
        if isinstance(weight, float):
            return weight
        if weight is None:
            raise InputError(self.name, line, f"{self.options.cutoff} needs a weight on every pair, and this has none")
        score = as_score(str(weight))
        if score is None:
            raise InputError(self.name, line, f"the weight {excerpt(weight)} is not a number")
        return score

    def drop(self, kind: str, line: int | None) -> None:
        if self.options.strict:
            raise InputError(self.name, line, f"--strict refuses this {kind}: the graph must be simple and unweighted")
        self._dropped[kind] += 1

    def _loop(self, line: int | None, weight: object) -> None:
        self.drop("loop", line)
        score = None if weight is None else as_score(str(weight))
        if score is not None:
            self.diagonal.add(score)

    def _weigh(self, weight: object, line: int | None, count: bool = True) -> float | None:
        """Without a cut-off: the weight as a number, or None if it means that there is no edge."""
        score = self.score_of(weight, line)
        if score > 0 or self.nonpositive == "keep":
            if count:
                self.drop("weight", line)
            self.has_scores = True
            return _NO_WEIGHT if math.isnan(score) else score
        if self.nonpositive == "drop":
            self.drop("non-positive edge", line)
            return None
        found = "a weight is missing" if math.isnan(score) else f"the weight {score:g} is not positive"
        cause = f"{found}, which may mean that there is no edge. If these are scores, {CUTOFFS}"
        readings = {"without such pairs": {"nonpositive": "drop"}, "with such pairs as edges": {"nonpositive": "keep"}}
        if score == 0 and kind_by_diagonal(self.diagonal) == "distances":  # dropping would part identical items
            cause = f"the diagonal shows distances, so a cut-off must choose the edges: {CUTOFFS}"
            raise Ambiguous(self.name, line, cause, {"as distances": {"max_distance": 0.0}})
        raise Ambiguous(self.name, line, cause, readings)

    def _join(self, tail: int, head: int, line: int | None, score: float, ordered: bool) -> None:
        pair = (tail, head) if tail < head else (head, tail)
        size = len(self.edges)
        earlier = self.edges.setdefault(pair, score)
        if len(self.edges) > size:
            if ordered:
                self.one_way[pair] = tail
            if size >= MAX_EDGES:
                raise too_many_edges(self.name, line)
            return
        if ordered and self.one_way.get(pair) == head:
            del self.one_way[pair]
            self.has_directions = True
        else:
            self.drop("repeated edge", line)
            if not ordered:
                self.one_way.pop(pair, None)
        if score != earlier:
            self.edges[pair] = max(earlier, score) if self.options.max_distance is None else min(earlier, score)

    def kind_of_scores(self) -> ScoreKind | None:
        return kind_by_heading(self.heading) or kind_by_diagonal(self.diagonal)

    def finish(self, integers: bool = False) -> Loaded:
        """With `integers`, labels become numbers if all can."""
        self._check_limits(self.order, len(self.edges), None)
        labels = list(self.index) if self.labels is None else self.labels
        if integers and not isinstance(labels, range) and all(map(_INTEGER.fullmatch, map(str, labels))):
            labels = list(map(int, map(str, labels)))
        if reason := self.reason_for_cutoff():
            self.remarks.add(f"{reason}: {CUTOFFS}")

        options = self.options
        reading = Reading(
            self.name,
            self.format or "graph",
            vertices=len(labels),
            edges=len(self.edges),
            columns=self.columns,
            weight=self.weight_column,
            threshold=options.threshold,
            max_distance=options.max_distance,
            directions=options.directions,
        )
        graph = LabelledGraph(labels, list(self.edges), self.display_names)
        is_headed_so = not self._has_cutoff and kind_by_heading(self.heading) == "distances"
        are_distances = options.max_distance is not None or is_headed_so
        scores = Scores(list(self.edges.values()), are_distances) if self.has_scores else None
        warnings = tuple(plain(f"{self.name}: {warning}") for warning in self.warnings)
        return Loaded(graph, self._note(), reading, scores, warnings)

    @property
    def order(self) -> int:
        return len(self.index if self.labels is None else self.labels)

    def is_weighted_and_complete(self) -> bool:
        if self._has_cutoff or not self.has_scores or self.order < _LEAST_COMPLETE:
            return False
        return len(self.edges) == math.comb(self.order, 2) and len(set(self.edges.values())) > 1

    def reason_for_cutoff(self) -> str | None:
        """Why the weights, which were dropped, may have been meant to choose the edges."""
        if self._has_cutoff or not self.has_scores:
            return None
        if self.is_weighted_and_complete():
            return "every pair has a weight, so the graph is complete"
        if self.heading and (kind_by_heading(self.heading) or self.nonpositive != self.options.nonpositive):
            return f"the scores under {excerpt(self.heading)} choose no edges"
        on_most_pairs = self.order > _LEAST_COMPLETE and 2 * len(self.edges) > math.comb(self.order, 2)
        if self.diagonal.count >= self.order or (on_most_pairs and len(set(self.edges.values())) > 1):
            return "the weights may be scores"
        return None

    def settle_directions(self) -> None:
        """A table that lists each pair once has no directions to disagree. One that lists any pair both ways has."""
        one_way, failed, wanted = self.one_way, self.failed_arcs, self.options.directions
        if not one_way:
            return
        both_ways = ((y, x) in failed or one_way.get((min(x, y), max(x, y))) == y for x, y in failed)
        disagree = f"the two directions disagree on {counted(len(one_way), 'pair')}"
        if not self.has_directions and not any(both_ways):
            if wanted == "both":
                self.warnings.append("no pair is given in both directions, so --directions both joins none of them")
        elif wanted == "both":
            self.remarks.add(f"{disagree}, which --directions both leaves out")
        elif self.options.strict and wanted is None:
            x, y = (excerpt((self.labels or list(self.index))[end]) for end in next(iter(one_way)))
            cause = f"--strict refuses this direction: {x} and {y} are joined one way only; see --directions"
            raise InputError(self.name, None, cause)
        else:
            self.remarks.add(f"{disagree}; either makes an edge, unless you pass --directions both")
        for pair in one_way if wanted == "both" else ():
            del self.edges[pair]

    def _note(self) -> str | None:
        parts = sorted(self.remarks)
        if self._dropped:
            dropped = [counted(count, kind) for kind, count in sorted(self._dropped.items())]
            parts.insert(0, f"dropped {', '.join(dropped)}")
        return plain(f"{self.name}: {'; '.join(parts)}") if parts else None

    def _check_limits(self, order: int, size: int, line: int | None) -> None:
        for count, limit, what in ((order, MAX_VERTICES, "vertices"), (size, MAX_EDGES, "edges")):
            if count > limit:
                raise InputError(self.name, line, f"{count:,} {what} are over the limit of {limit:,}")
