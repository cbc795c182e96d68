"""From a matrix to edges, one row at a time, however the matrix was laid out in its file."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from ..text import excerpt
from .builder import Builder
from .cells import as_entry, is_gap
from .errors import MAX_EDGES, too_many_edges
from .source import Source

_NO_EDGE = frozenset({"", "0", "0.0"})  # a shortcut: other spellings of zero are found by their value
_EDGES_BEFORE_COUNTING = MAX_EDGES // 20  # a sparse matrix is spared the second pass
_SPELLINGS_KEPT = 2**16  # of entries, while counting


class MatrixRow(NamedTuple):
    """The `cells` of vertex `x`, in the columns from `first` on."""

    line: int
    x: int
    first: int
    cells: list[str]


Rows = Callable[[], Iterator[MatrixRow]]  # each call starts again from the first


def add_rows(source: Source, builder: Builder, rows: Rows, ordered: bool) -> None:
    """A small file can hold a matrix whose edges would not fit in memory, so once they are many they are counted."""
    if ordered and (triangle := _without_padding(builder, rows)):
        rows, ordered = triangle, False
    may_be_too_many = math.comb(builder.declared, 2) > MAX_EDGES
    for row in rows():
        _add_row(source, builder, row, ordered)
        if may_be_too_many and len(builder.edges) > _EDGES_BEFORE_COUNTING:
            _refuse_too_many_edges(source, builder, rows())
            may_be_too_many = False


def _without_padding(builder: Builder, rows: Rows) -> Rows | None:
    """If zeros fill one side of the diagonal and not the other, they pad a triangle, and must not pass a cut-off."""
    zero_passes = builder.options.cutoff and builder.lowest <= 0 <= builder.highest
    if not zero_passes or builder.options.directions == "either":
        return None
    is_zero_below = is_zero_above = True
    for _, x, _, cells in rows():
        is_zero_below = is_zero_below and all(as_entry(cell) == 0 for cell in set(cells[:x]))
        is_zero_above = is_zero_above and all(as_entry(cell) == 0 for cell in set(cells[x + 1 :]))
        if not is_zero_below and not is_zero_above:
            return None
    off_diagonal = (cell for _, x, _, cells in rows() for cell in cells[:x] + cells[x + 1 :])
    if all(is_gap(cell) or as_entry(cell) == 0 for cell in off_diagonal):  # then the zeros are the scores
        return None
    padding = f"the zeros {'above' if is_zero_above else 'below'} the diagonal are taken to pad a triangle"
    builder.warnings.append(f"{padding}; if they are scores, pass --directions either")
    if is_zero_above:
        return lambda: (MatrixRow(line, x, 0, cells[: x + 1]) for line, x, _, cells in rows())
    return lambda: (MatrixRow(line, x, x, cells[x:]) for line, x, _, cells in rows())


def _refuse_too_many_edges(source: Source, builder: Builder, rows: Iterator[MatrixRow]) -> None:
    """Count the entries that make an edge on each side of the diagonal. There are at least as many edges as either."""

    @lru_cache(_SPELLINGS_KEPT)
    def makes_edge(cell: str) -> bool:
        value = as_entry(cell)
        if value is None:
            return False
        if builder.options.cutoff:
            return builder.lowest <= value <= builder.highest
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
    if builder.options.cutoff and x == y:
        builder.diagonal.add(value)
    elif builder.options.cutoff:
        builder.scored(x, y, line, value, ordered)
    elif value != 0 and ordered:
        builder.has_directions = True
        builder.arc(x, y, line, None if value == 1 else value)
    elif value != 0:
        builder.edge(x, y, line, None if value == 1 else value)


def entry(source: Source, line: int, cell: str) -> float:
    """NaN if it is missing."""
    value = 1.0 if cell == "1" else as_entry(cell)
    if value is None:
        raise source.error(line, f"the entry {excerpt(cell)} is not a number")
    return value
