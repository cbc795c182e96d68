"""From a matrix to edges, one row at a time, however the matrix was laid out in its file."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from ..text import excerpt
from .builder import Builder
from .cells import as_entry
from .errors import MAX_EDGES, too_many_edges
from .headings import score_kind
from .scores import ROUNDING, Diagonal, needs_cutoff
from .source import Source

Entries = dict[tuple[int, int], float]

_NO_EDGE = frozenset({"", "0", "0.0"})  # a shortcut: other spellings of zero are found by their value
_EDGES_BEFORE_COUNTING = MAX_EDGES // 20  # a sparse matrix is spared the second pass
_SPELLINGS_KEPT = 2**16  # of entries, while counting
_SAMPLED_ITEMS = 40  # rows and columns that show whether a matrix holds scores
_LEAST_SCORED_ITEMS = 4  # a weighted triangle is an ordinary small graph
_MOST_ZEROS = 0.5  # of the pairs. With more, it is a sparse graph with weights
_TWIN_TOLERANCE = 0.1  # of the greatest distance. Missing data lets identical samples differ a little towards others


class MatrixRow(NamedTuple):
    """The `cells` of vertex `x`, in the columns from `first` on."""

    line: int
    x: int
    first: int
    cells: list[str]


class Matrix(NamedTuple):
    """`line` is where it starts. In a triangle, each cell stands for both directions of its pair."""

    order: int
    names: list[str] | None
    line: int
    rows: Callable[[], Iterator[MatrixRow]]
    is_triangle: bool = False
    heading: str = ""  # in the corner between the margins
    is_phylip: bool = False


def add_matrix(source: Source, builder: Builder, matrix: Matrix) -> None:
    builder.declare(matrix.order, 0, matrix.line)
    if matrix.names:
        if len(set(matrix.names)) < len(matrix.names):
            raise source.error(matrix.line, "two rows or columns have the same name")
        builder.rename(matrix.names)
    builder.heading = matrix.heading
    add_rows(source, builder, matrix.rows, ordered=not matrix.is_triangle)


def add_rows(source: Source, builder: Builder, rows: Callable[[], Iterator[MatrixRow]], ordered: bool) -> None:
    """A small file can hold a matrix whose edges would not fit in memory, so once they are many they are counted."""
    may_be_too_many = math.comb(builder.declared, 2) > MAX_EDGES
    for row in rows():
        _add_row(source, builder, row, ordered)
        if may_be_too_many and len(builder.edges) > _EDGES_BEFORE_COUNTING:
            _refuse_too_many_edges(source, builder, rows())
            may_be_too_many = False


def _refuse_too_many_edges(source: Source, builder: Builder, rows: Iterator[MatrixRow]) -> None:
    """Count the entries that make an edge on each side of the diagonal. There are at least as many edges as either."""
    lowest, highest = builder.options.passing_scores

    @lru_cache(_SPELLINGS_KEPT)
    def makes_edge(cell: str) -> bool:
        value = as_entry(cell)
        if value is None:
            return False
        if builder.options.cutoff:
            return lowest <= value <= highest
        return value > 0 or (builder.nonpositive == "keep" and value != 0 and cell not in _NO_EDGE)

    below = above = 0
    for line, x, first, cells in rows:
        below += sum(map(makes_edge, cells[: max(0, x - first)]))
        above += sum(map(makes_edge, cells[max(0, x - first + 1) :]))
        if max(below, above) > MAX_EDGES:
            raise too_many_edges(source.name, line)


def _add_row(source: Source, builder: Builder, row: MatrixRow, ordered: bool) -> None:
    line, x, first, cells = row
    if not builder.options.cutoff:
        filled = [(y, cell) for y, cell in enumerate(cells, first) if cell not in _NO_EDGE]
        for y, cell in filled:
            add_entry(builder, x, y, line, entry(source, line, cell), ordered)
        return
    try:
        scores = list(map(float, cells))
    except ValueError:
        scores = [entry(source, line, cell) for cell in cells]
    for y, score in enumerate(scores, first):
        if x == y:
            builder.diagonal.add(score)
        else:
            builder.scored(x, y, line, score, ordered)


def add_entry(builder: Builder, x: int, y: int, line: int, value: float, ordered: bool) -> None:
    """Without a cut-off, 0 is no edge, and 1 is simply how an edge is written, so only other values are weights."""
    if builder.options.cutoff:
        if x == y:
            builder.diagonal.add(value)
        else:
            builder.scored(x, y, line, value, ordered)
    elif value != 0 and ordered:
        builder.directions.declared = True
        builder.arc(x, y, line, None if value == 1 else value)
    elif value != 0:
        builder.edge(x, y, line, None if value == 1 else value)


def entry(source: Source, line: int, cell: str) -> float:
    """NaN if it is missing."""
    value = 1.0 if cell == "1" else as_entry(cell)
    if value is None:
        raise source.error(line, f"the entry {excerpt(cell)} is not a number")
    return value


def refuse_scores(source: Source, builder: Builder, matrix: Matrix, surely_scores: bool = False) -> None:
    """Without a cut-off, scores for all pairs would give a complete graph, less the pairs that are most alike."""
    options = builder.options
    if options.cutoff or options.format == "matrix":
        return
    entries = _sample(source, matrix)
    scores = [value for (x, y), value in entries.items() if x != y]
    if options.nonpositive and not all(score >= 0 for score in scores):
        return
    diagonal = Diagonal()
    for x in {x for x, _ in entries}:
        diagonal.add(entries.get((x, x), math.nan))
    kind = score_kind(matrix.heading)
    if surely_scores or kind or _holds_scores(entries, matrix.is_phylip):
        raise needs_cutoff(source, matrix.line, scores, kind or diagonal.kind, "matrix")


def _sample(source: Source, matrix: Matrix) -> Entries:
    """The entries among a few evenly spaced items. An empty cell is zero here, as in a matrix of weights."""
    step = math.ceil(matrix.order / _SAMPLED_ITEMS)
    entries = {}
    for line, x, first, cells in matrix.rows():
        if x % step:
            continue
        for y in range(0, matrix.order, step):
            if first <= y < first + len(cells):
                entries[x, y] = entry(source, line, cells[y - first] or "0")
                if matrix.is_triangle:
                    entries.setdefault((y, x), entries[x, y])
    return entries


def _holds_scores(entries: Entries, is_phylip: bool) -> bool:
    """Weights that differ, on all pairs but a few, whose zeros a distance or a similarity would explain."""
    items = sorted({x for x, _ in entries})
    pairs = list(permutations(items, 2))
    zeros = [pair for pair in pairs if entries.get(pair) == 0]
    weights = {entries[pair] for pair in pairs if pair in entries and not math.isnan(entries[pair])} - {0}
    if len(weights) < 2 or len(zeros) > _MOST_ZEROS * len(pairs):
        return False
    if is_phylip:  # a format for distances, in which zero needs no explaining
        return True
    most_like_themselves = all(entries.get((x, x), 0) + ROUNDING >= max(weights) > 0 for x in items)
    if most_like_themselves and (not zeros or not all(weight.is_integer() for weight in weights)):
        return True
    tolerance = _TWIN_TOLERANCE * max(weights)
    return len(items) >= _LEAST_SCORED_ITEMS and all(_are_twins(entries, items, *pair, tolerance) for pair in zeros)


def _are_twins(entries: Entries, items: list[int], x: int, y: int, tolerance: float) -> bool:
    """Two items at distance zero are equally far from every other."""
    return not any(abs(entries.get((x, z), 0) - entries.get((y, z), 0)) > tolerance for z in items)
