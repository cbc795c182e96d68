"""The one rule for making a simple, undirected, unweighted graph out of whatever was read."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from ..labelled import LabelledGraph, Pair, Scores
from ..text import counted, excerpt, plain
from . import directions
from .cells import as_score, is_whole
from .errors import MAX_EDGES, MAX_VERTICES, Ambiguous, InputError, too_many_edges
from .headings import ScoreKind, score_kind
from .options import Options
from .scores import CUTOFFS, ROUNDING, Diagonal, wrong_cutoff

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")  # larger ones would not survive every JSON reader
_MOST_DIGITS = 20  # of a vertex number
_NO_WEIGHT = 1.0  # the score of an edge that has none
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
    """A graph as it was read. The `note` says what was dropped or assumed, and the `warning` what looks wrong."""

    graph: LabelledGraph
    note: str | None
    reading: Reading
    scores: Scores | None = None
    warning: str | None = None


class Builder:
    """Collects vertices and edges. Vertices are either named one by one, or numbered at once by a header.

    Only pairs that become edges are kept, each with the best score that was given for it.
    """

    def __init__(self, name: str, options: Options, remark: str | None = None) -> None:
        self.name = name
        self.options = options
        self.nonpositive = options.nonpositive
        self.compares_directions = bool(options.cutoff or options.directions)
        self._has_cutoff = bool(options.cutoff)
        self._lowest, self._highest = options.passing_scores

        self.index: dict[Hashable, int] = {}
        self.labels: Sequence[Hashable] | None = None
        self.display_names: Sequence[str] | None = None
        self.declared = self._header_line = 0
        self.edges: dict[Pair, float] = {}
        self.has_scores = self._has_cutoff
        self.diagonal = Diagonal()
        self.directions = directions.Directions()

        self.remarks = {remark} if remark else set()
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
            self.directions.declared = True
            self.arc(x, y, line, weight)
        elif self._has_cutoff:
            self.scored(x, y, line, self.score_of(weight, line), ordered=False)
        elif x == y:
            self._loop(line, weight)
        else:
            score = _NO_WEIGHT if weight is None else self._weigh(weight, line)
            if score is None:
                return
            if directed:
                self.drop("direction", line)
            pair = (x, y) if x < y else (y, x)
            if pair in self.edges:
                self._repeat(pair, line, score)
            else:
                self._add(pair, line, score)

    def arc(self, x: int, y: int, line: int | None, weight: object = None) -> None:
        """One direction of a pair. The other may follow, and is then no repeat."""
        if self._has_cutoff:
            self.scored(x, y, line, self.score_of(weight, line), ordered=True)
        elif x == y:
            self._loop(line, weight)
        else:
            score: float | None = _NO_WEIGHT
            if weight is not None:
                is_counted = self.has_scores and (min(x, y), max(x, y)) in self.edges  # by the other direction
                score = self._weigh(weight, line, count=not is_counted)
            if score is not None:
                self._join_one_way(x, y, line, score)

    def scored(self, x: int, y: int, line: int | None, score: float, ordered: bool) -> None:
        """A pair under a cut-off. The score is NaN if it is missing, and if `ordered` it is for one direction."""
        if x == y:
            self._loop(line, score)
        elif self._lowest <= score <= self._highest:
            pair = (x, y) if x < y else (y, x)
            if ordered:
                self._join_one_way(x, y, line, score)
            elif pair in self.edges:
                self._repeat(pair, line, score)
            else:
                self._add(pair, line, score)
        elif ordered and len(self.directions.failed) < directions.SAMPLE and not math.isnan(score):
            self.directions.failed.add((x, y))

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
        if score == 0 and self.diagonal.kind == "distances":  # dropping such pairs would part the identical items
            cause = f"the diagonal shows distances, so a cut-off must choose the edges: {CUTOFFS}"
            raise Ambiguous(self.name, line, cause, {"as distances": {"max_distance": 0.0}})
        raise Ambiguous(self.name, line, cause, readings)

    def _add(self, pair: Pair, line: int | None, score: float) -> None:
        self.edges[pair] = score
        if len(self.edges) > MAX_EDGES:
            raise too_many_edges(self.name, line)

    def _repeat(self, pair: Pair, line: int | None, score: float) -> None:
        """An undirected edge that is there already, perhaps in one direction so far."""
        self.drop("repeated edge", line)
        self.directions.one_way.pop(pair, None)
        self._keep_better(pair, score)

    def _join_one_way(self, tail: int, head: int, line: int | None, score: float) -> None:
        pair = (tail, head) if tail < head else (head, tail)
        one_way = self.directions.one_way
        if pair not in self.edges:
            self._add(pair, line, score)
            one_way[pair] = tail
            return
        if one_way.get(pair) == head:
            del one_way[pair]
            self.directions.any_two_way = True
        else:
            self.drop("repeated edge", line)
        self._keep_better(pair, score)

    def _keep_better(self, pair: Pair, score: float) -> None:
        if score != self.edges[pair]:
            better = max if self.options.max_distance is None else min
            self.edges[pair] = better(self.edges[pair], score)

    def kind_of_scores(self) -> ScoreKind | None:
        return score_kind(self.heading) or self.diagonal.kind

    def scores_every_pair_and_item(self) -> bool:
        """As a program that compares all with all writes its table."""
        return self._is_weighted_and_complete() and self.diagonal.count >= self._order

    def finish(self, format: str = "graph", integers: bool = False) -> Loaded:
        """With `integers`, labels become numbers if all can."""
        self._check_limits(self._order, len(self.edges), None)
        labels = list(self.index) if self.labels is None else self.labels
        if integers and not isinstance(labels, range) and all(map(_INTEGER.fullmatch, map(str, labels))):
            labels = list(map(int, map(str, labels)))
        self._settle_one_way_edges(labels)
        if reason := self._reason_for_cutoff():
            self.remarks.add(f"{reason}: {CUTOFFS}")

        options = self.options
        reading = Reading(
            self.name,
            format,
            vertices=len(labels),
            edges=len(self.edges),
            columns=self.columns,
            weight=self.weight_column,
            threshold=options.threshold,
            max_distance=options.max_distance,
            directions=options.directions,
        )
        graph = LabelledGraph(labels, list(self.edges), self.display_names)
        return Loaded(graph, self._note(), reading, self._scores(), self._warning())

    @property
    def _order(self) -> int:
        return len(self.index if self.labels is None else self.labels)

    def _is_weighted_and_complete(self) -> bool:
        if self._has_cutoff or not self.has_scores or self._order < _LEAST_COMPLETE:
            return False
        return len(self.edges) == math.comb(self._order, 2) and len(set(self.edges.values())) > 1

    def _reason_for_cutoff(self) -> str | None:
        """Why the weights, which were dropped, may have been meant to choose the edges."""
        if self._has_cutoff or not self.has_scores:
            return None
        if self._is_weighted_and_complete():
            return "every pair has a weight, so the graph is complete"
        if self.heading and (score_kind(self.heading) or self.nonpositive != self.options.nonpositive):
            return f"the scores under {excerpt(self.heading)} choose no edges"
        on_most_pairs = self._order > _LEAST_COMPLETE and 2 * len(self.edges) > math.comb(self._order, 2)
        if self.diagonal.count >= self._order or (on_most_pairs and len(set(self.edges.values())) > 1):
            return "the weights may be scores"
        return None

    def _settle_one_way_edges(self, labels: Sequence[Hashable]) -> None:
        one_way, wanted = self.directions.one_way, self.options.directions
        if not one_way:
            return
        disagree = f"the two directions disagree on {counted(len(one_way), 'pair')}"
        if wanted == "both":
            for pair in one_way:
                del self.edges[pair]
            if self.directions.matter():
                self.remarks.add(f"{disagree}, which --directions both leaves out")
        elif self.directions.matter():
            if self.options.strict and wanted is None:
                x, y = (excerpt(labels[end]) for end in next(iter(one_way)))
                cause = f"--strict refuses this direction: {x} and {y} are joined one way only; see --directions"
                raise InputError(self.name, None, cause)
            self.remarks.add(f"{disagree}; either makes an edge, unless you pass --directions both")

    def _scores(self) -> Scores | None:
        if not self.has_scores:
            return None
        if self._has_cutoff:
            are_distances = self.options.max_distance is not None
        else:
            are_distances = score_kind(self.heading) == "distances"
        return Scores(list(self.edges.values()), are_distances)

    def _note(self) -> str | None:
        parts = sorted(self.remarks)
        if self._dropped:
            dropped = [counted(count, kind) for kind, count in sorted(self._dropped.items())]
            parts.insert(0, f"dropped {', '.join(dropped)}")
        return plain(f"{self.name}: {'; '.join(parts)}") if parts else None

    def _warning(self) -> str | None:
        cutoff = self.options.cutoff
        by_heading = wrong_cutoff(f"the heading {excerpt(self.heading)}", score_kind(self.heading), cutoff)
        warning = by_heading or wrong_cutoff("the diagonal", self.diagonal.kind, cutoff)
        warning = warning or self._warning_about_directions()
        if not warning and cutoff == "--max-distance" and min(self.edges.values(), default=0) < -ROUNDING:
            warning = "pairs at a negative distance are joined; if that marks a missing value, write NA instead"
        return plain(f"{self.name}: {warning}") if warning else None

    def _warning_about_directions(self) -> str | None:
        one_way, wanted = self.directions.one_way, self.options.directions
        if one_way and wanted == "both" and not self.directions.matter():
            return "no pair is given in both directions, so --directions both joins none of them"
        if one_way and wanted is None and self._has_cutoff and self.directions.matter():
            padding = (
                "pairs are joined by a zero in one direction; if zeros only pad a triangle, pass --directions both"
            )
            return padding if all(self.edges[pair] == 0 for pair in one_way) else None
        return None

    def _check_limits(self, order: int, size: int, line: int | None) -> None:
        for count, limit, what in ((order, MAX_VERTICES, "vertices"), (size, MAX_EDGES, "edges")):
            if count > limit:
                raise InputError(self.name, line, f"{count:,} {what} are over the limit of {limit:,}")
