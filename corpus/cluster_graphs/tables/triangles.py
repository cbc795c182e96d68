"""Matrices that give each pair once: PHYLIP's, and the condensed form of scipy's pdist."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain, islice
from typing import Literal, NamedTuple

from ..reading.builder import Builder
from ..reading.cells import is_score, is_whole
from ..reading.errors import InputError
from ..reading.matrix import Matrix, MatrixRow, add_matrix, refuse_scores
from ..reading.options import Options
from ..reading.source import Source
from ..text import counted, excerpt
from .table import Row, Table

Shape = Literal["square", "lower", "lower with diagonal", "upper"]

_LEAST_PAIRS = 3  # of three items; four items have twice as many
_NAME_WIDTH = 10  # strict PHYLIP pads or cuts each name to this
_SAMPLE = 20  # lines


def read_phylip(source: Source, builder: Builder) -> None:
    """The number of items, then each item's name and its scores, which may run over several lines."""
    phylip = _Phylip.of(Table(source, builder.options))
    names = [name for name, _ in phylip.records()]
    matrix = Matrix(phylip.order, names, phylip.line, phylip.rows, is_triangle=phylip.shape != "square", is_phylip=True)
    refuse_scores(source, builder, matrix, surely_scores=matrix.is_triangle)
    add_matrix(source, builder, matrix)


def fits_phylip(table: Table) -> bool:
    """A name alone and then one with a score open a lower triangle. Any other shape must fit in every row."""
    rows = [fields for _, fields in table.sample[:4]]
    order = _stated_order(rows[0]) if rows else None
    if order is None:
        return _opens_lower_triangle(rows[:3]) and len(rows) > 2
    if _opens_lower_triangle(rows[1:3]):
        return True
    if len(rows) < 3 or (order < 3 and len(rows[1]) > 1):  # two rows of anything fit two items
        return False
    try:
        return len({name for name, _ in _Phylip.of(table).records()}) == order
    except InputError:
        return False


def _stated_order(fields: list[str]) -> int | None:
    """mash writes a tab before it."""
    stated = [cell for cell in fields if cell]
    return int(stated[0]) if len(stated) == 1 and is_whole(stated[0]) else None


def _opens_lower_triangle(rows: list[list[str]]) -> bool:
    """An adjacency list of numbered vertices can open in the same way, so the first name must be text."""
    if len(rows) < 2 or is_score(rows[0][0]):
        return False
    return all(len(fields) == i + 1 and all(map(is_score, fields[1:])) for i, fields in enumerate(rows))


class _Phylip(NamedTuple):
    table: Table
    order: int
    shape: Shape
    line: int  # the first
    after: int  # the line that states the order, or 0

    @classmethod
    def of(cls, table: Table) -> _Phylip:
        """The number of scores in the first record shows the shape."""
        if not table.sample:
            raise table.source.error(1, "expected the number of items, but the file is empty")
        line, first = table.sample[0]
        stated = _stated_order(first)
        order = sum(1 for _ in table.rows()) if stated is None else stated
        after = 0 if stated is None else line
        rows = _rows(table, after)
        name, cells = _split_name(table, next(rows, (line, [""]))[1])
        while cells and not cells[-1]:  # a spreadsheet pads short rows
            cells.pop()
        if cells and not is_score(name):  # then a line of nothing but scores continues the record
            for _, fields in rows:
                if len(cells) >= order or not all(map(is_score, fields)):
                    break
                cells += fields
        shapes: dict[int, Shape] = {order - 1: "upper", 1: "lower with diagonal", order: "square", 0: "lower"}
        if len(cells) not in shapes:
            cause = f"a PHYLIP matrix of {order:,} items opens with a name and 0 or {order:,} scores"
            raise table.source.error(line, f"{cause}, but this one has {len(cells):,}")
        return cls(table, order, shapes[len(cells)], line, after)

    def rows(self) -> Iterator[MatrixRow]:
        return (row for _, row in self.records())

    def records(self) -> Iterator[tuple[str, MatrixRow]]:
        error, rows = self.table.source.error, _rows(self.table, self.after)
        promise = f"line {self.line} promises {counted(self.order, 'item')}"
        line = self.line
        for x in range(self.order):
            row = next(rows, None)
            if row is None:
                raise error(line, f"{promise}, but the file ends after {x:,}")
            line = row[0]
            columns = self._columns(x)
            name, cells = self._record(row, rows, len(columns))
            yield name, MatrixRow(line, x, columns.start, cells)
        if surplus := next(rows, None):
            raise error(surplus[0], f"{promise}, but there are more")

    def _columns(self, x: int) -> range:
        if self.shape == "square":
            return range(self.order)
        if self.shape == "upper":
            return range(x + 1, self.order)
        return range(x if self.shape == "lower" else x + 1)

    def _record(self, row: Row, following: Iterator[Row], expected: int) -> tuple[str, list[str]]:
        line, fields = row
        name, cells = _split_name(self.table, fields)
        while len(cells) < expected:
            more = next(following, None)
            if more is None or not all(map(is_score, more[1])):
                break
            cells += filter(None, more[1])
        if len(cells) < expected or any(cells[expected:]) or not name:
            found = counted(len(cells), "score")
            raise self.table.source.error(line, f"the row {excerpt(name)} has {found}, not {expected}")
        return name, cells[:expected]


def _rows(table: Table, after: int) -> Iterator[Row]:
    """A name such as `E coli 7` can be told from the scores only by its fixed width."""
    lines = (row for row in islice(table.source.numbered_lines(), after, None) if row[1].strip())
    sample = list(islice(lines, _SAMPLE))
    named = [line for _, line in sample if not line[0].isspace()]
    has_spaced_name = any(" " in line[:_NAME_WIDTH].strip() for line in named)
    has_scores = any(line[_NAME_WIDTH:].strip() for line in named)
    if not (table.is_spaced and has_spaced_name and has_scores and all(map(_has_fixed_width_name, named))):
        yield from table.rows(after, keep_empty=True)
        return
    for number, line in chain(sample, lines):
        if line[0].isspace():
            yield number, line.split()
        else:
            yield number, [line[:_NAME_WIDTH].strip(), *line[_NAME_WIDTH:].split()]


def _has_fixed_width_name(line: str) -> bool:
    """All scores have a decimal point, as PHYLIP prints them, and none starts within the name's columns."""
    name, scores = line[:_NAME_WIDTH], line[_NAME_WIDTH:].split()
    is_cut_in_two = len(line) > _NAME_WIDTH and " " not in line[_NAME_WIDTH - 1 : _NAME_WIDTH + 1]
    holds_score = any("." in word and is_score(word) for word in name.split()[1:])
    return not is_cut_in_two and not holds_score and all("." in score and is_score(score) for score in scores)


def _split_name(table: Table, fields: list[str]) -> tuple[str, list[str]]:
    """Where white space parts the fields, a name may be of several words, as in `Squir Monk`."""
    words = 1
    while table.is_spaced and words < len(fields) and not is_score(fields[words]):
        words += 1
    return " ".join(fields[:words]), fields[words:]


def read_condensed(source: Source, builder: Builder) -> None:
    """The scores of the pairs (1, 2), (1, 3), ..., (2, 3), ... in one column or one row."""
    table = Table(source, builder.options)
    pairs = sum(len(fields) for _, fields in table.rows())
    order = _order_with_pairs(pairs)
    if order is None:
        raise source.error(None, f"a condensed matrix of n items has n(n-1)/2 numbers, but this one has {pairs:,}")

    def rows() -> Iterator[MatrixRow]:
        cells = ((line, cell) for line, fields in table.rows() for cell in fields)
        for x in range(order - 1):
            taken = list(islice(cells, order - 1 - x))
            yield MatrixRow(taken[0][0], x, x + 1, [cell for _, cell in taken])

    matrix = Matrix(order, None, table.sample[0][0], rows, is_triangle=True)
    refuse_scores(source, builder, matrix, surely_scores=True)
    add_matrix(source, builder, matrix)


def fits_condensed(table: Table, options: Options) -> bool:
    """One column of numbers, or one row of them that cannot be an edge and its scores."""
    rows = [fields for _, fields in table.sample]
    if len(rows) != 1:
        return len(rows) >= _LEAST_PAIRS and all(len(fields) == 1 and is_score(fields[0]) for fields in rows)
    cells = rows[0][: 2 * _LEAST_PAIRS]
    if len(cells) < _LEAST_PAIRS or not all(map(is_score, cells)):
        return False
    is_long, opens_with_vertices = len(cells) == 2 * _LEAST_PAIRS, all(map(is_whole, cells[:2]))
    if options.cutoff:
        return not opens_with_vertices or (is_long and _order_with_pairs(len(rows[0])) is not None)
    return is_long and not opens_with_vertices


def _order_with_pairs(pairs: int) -> int | None:
    order = (1 + math.isqrt(1 + 8 * pairs)) // 2
    return order if pairs and math.comb(order, 2) == pairs else None
