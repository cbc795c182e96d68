"""A matrix written out as a table: its size, the names along its top and down its side, and its rows."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ..reading.cells import are_mostly_numbers, as_entry, counts_rows, is_number, is_whole
from ..reading.errors import InputError
from ..reading.headings import are_default
from ..reading.matrix import Matrix, MatrixRow
from ..reading.options import Options
from ..text import counted, excerpt
from .table import LINES_TO_HEADER, Table, width

_CORNER = 16  # rows and columns whose cells are looked at; of the others, only the number
_LEAST_NAMES = 3  # two names above two rows are as likely a header above edges


class Outline(NamedTuple):
    """A row's first few `fields`, and how many it has: `filled` without the empty ones at its end, and `written`."""

    line: int
    fields: list[str]
    filled: int
    written: int


@dataclass(frozen=True)
class Layout:
    """How a table is laid out, if it is a matrix. `rows` are those of numbers, which open with a name if `has_side`."""

    table: Table
    rows: list[Outline]
    is_sized: bool = False
    top: list[str] = field(default_factory=list)
    has_side: bool = False
    corner: str = ""
    titles: tuple[int, ...] = ()  # lines
    line: int = 1

    @property
    def side(self) -> list[str]:
        return [row.fields[0] for row in self.rows] if self.has_side else []

    @property
    def has_both_margins(self) -> bool:
        return bool(self.top) and self.has_side

    @property
    def is_phylip(self) -> bool:
        """The size, and then rows that open with a name in words."""
        return self.is_sized and self.has_side and not self.top and not all(map(is_number, self.side))

    @property
    def first_cell(self) -> int:
        return 1 if self.has_side else 0

    @cached_property
    def order(self) -> int:
        if self.top or not self.rows:
            return len(self.top)
        first = self.rows[0]
        is_square = first.filled <= len(self.rows) + self.first_cell <= first.written
        return len(self.rows) if is_square else first.filled - self.first_cell

    @cached_property
    def cells(self) -> list[list[float | None]]:
        """The top left corner, with 0 for a gap and None for text."""
        size = min(self.order, _CORNER)
        cells = []
        for row in self.rows[:_CORNER]:
            values = [as_entry(cell) for cell in row.fields[self.first_cell :][:size]]
            cells.append([0 if _is_missing(value) else value for value in values] + [0] * (size - len(values)))
        return cells

    @property
    def is_numeric(self) -> bool:
        return all(None not in row for row in self.cells)

    @property
    def is_mostly_numeric(self) -> bool:
        """Then text in a cell is a fault in a matrix, and no sign of something else."""
        return are_mostly_numbers([cell for row in self.rows[:_CORNER] for cell in row.fields[self.first_cell :]])

    @property
    def is_binary(self) -> bool:
        return all({0, 1}.issuperset(row) for row in self.cells)

    @property
    def diagonal(self) -> set[float | None]:
        return {row[i] for i, row in enumerate(self.cells) if i < len(row)}

    @property
    def is_symmetric(self) -> bool:
        """Any two edges in a row make a symmetric 2 by 2, so there the diagonal must be constant too."""
        size = min(len(self.cells), self.order)
        mirrored = all(self.cells[i][j] == self.cells[j][i] for i in range(size) for j in range(i))
        return self.is_numeric and mirrored and (size != 2 or len(self.diagonal) == 1)

    @property
    def is_triangle(self) -> bool:
        """Between two margins, the cells above the diagonal may be left out."""
        in_order = self.has_both_margins and self.side == self.top
        return in_order and all(row.filled - 1 in (i, i + 1) for i, row in enumerate(self.rows))

    @cached_property
    def fault(self) -> InputError | None:
        """Why it is no matrix, if its shape is wrong."""
        error = self.table.source.error
        if self.has_both_margins and (mismatch := self._mismatch_of_margins()):
            return error(*mismatch)
        for row in [] if self.is_triangle else self.rows:
            if not row.filled <= self.order + self.first_cell <= row.written:
                entries = counted(row.filled - self.first_cell, "entry", "entries")
                return error(row.line, f"the row has {entries}, not {self.order}")
        if len(self.rows) != self.order:
            shape = f"{counted(len(self.rows), 'row')} of {self.order} entries"
            return error(self.rows[-1].line if self.rows else self.line, f"a matrix is square, but this has {shape}")
        return None

    def _mismatch_of_margins(self) -> tuple[int, str] | None:
        waiting = dict.fromkeys(self.top)
        if len(waiting) < len(self.top):
            return self.line, "two columns have the same name"
        for row in self.rows:
            name = row.fields[0]
            if name not in waiting:
                cause = "appears twice" if name in self.top else f"has no column on line {self.line}"
                return row.line, f"the row {excerpt(name)} {cause}"
            del waiting[name]
        return (self.line, f"the column {excerpt(next(iter(waiting)))} has no row") if waiting else None

    def matrix(self) -> Matrix:
        if self.fault:
            raise self.fault
        names = self.top or self.side or None
        return Matrix(self.order, names, self.line, self._rows, self.is_triangle, self.corner, self.is_phylip)

    def _rows(self) -> Iterator[MatrixRow]:
        """With names on both margins, the rows may come in any order."""
        if not self.rows:
            return
        position = {name: x for x, name in enumerate(self.top)}
        vertices = [position[name] for name in self.side] if self.has_both_margins else range(self.order)
        for x, (line, fields) in zip(vertices, self.table.rows(after=self.rows[0].line - 1), strict=True):
            yield MatrixRow(line, x, 0, fields[self.first_cell :])


def find_layout(table: Table, options: Options) -> Layout:
    """The layout that fits, or else the nearest, with its `fault`. A long table is not read to its end."""
    most_rows = width(table.sample[:LINES_TO_HEADER]) + 2 * LINES_TO_HEADER
    rows = [_outline(*row) for row in islice(table.rows(keep_empty=True), most_rows)]
    layout = Layout(table, rows, line=rows[0].line if rows else 1)
    if _opens_with_size(rows):
        layout = replace(layout, rows=rows[1:], is_sized=True)
    if len(layout.rows) < 2:
        return layout
    if options.header is not False and (with_top := _with_both_margins(layout, options) or _with_top(layout, options)):
        return with_top
    return _with_side(layout) or layout


def _is_missing(value: float | None) -> bool:
    return value is not None and math.isnan(value)


def _outline(line: int, fields: list[str]) -> Outline:
    filled = len(fields)
    while not fields[filled - 1]:
        filled -= 1
    return Outline(line, fields[: min(filled, _CORNER + 1)], filled, len(fields))


def _all_fields(table: Table, row: Outline) -> list[str]:
    return next(table.rows(after=row.line - 1))[1]


def _opens_with_size(rows: list[Outline]) -> bool:
    """The number of rows, once or twice. mash writes a tab before it."""
    stated = [cell for cell in rows[0].fields if cell] if rows else []
    if len(stated) not in (1, 2) or len(set(stated)) > 1 or not is_whole(stated[0]):
        return False
    order = int(stated[0])
    return len(rows) - 1 - order in (0, 1) and rows[-1].filled - order in (0, 1) and rows[-1].filled > len(stated)


def _with_both_margins(layout: Layout, options: Options) -> Layout | None:
    """Below any title, a row of names that also open the rows. The corner holds text, or nothing, or is left out."""
    start = next((i for i, row in enumerate(layout.rows[:LINES_TO_HEADER]) if row.filled > 1), 0)
    top, rows = _all_fields(layout.table, layout.rows[start]), layout.rows[start + 1 :]
    titles = tuple(row.line for row in layout.rows[:start])
    found = replace(layout, rows=rows, has_side=True, titles=titles, line=layout.rows[start].line)
    if len(top) == len(rows) and all(row.written > len(top) for row in rows) and rows[-1].filled != len(top):
        return _with_matching_names(replace(found, top=top))
    if is_number(top[0]) and not options.header:
        return None
    found = replace(found, top=top[1:], corner=top[0])
    return _with_matching_names(found) or (found if _is_meant_as_matrix(found) else None)


def _with_matching_names(layout: Layout) -> Layout | None:
    """The margins may differ only as data frames make them: by made-up names, by case, or by R's respelling."""
    top, side = layout.top, layout.side
    if len(top) != len(side) or (len(top) == 1 and layout.corner):  # as in `a b` above `b 1`
        return None
    if set(top) == set(side) and any(row.written > 1 for row in layout.rows):
        return layout if layout.is_numeric else None
    if not layout.is_numeric or any(not row.filled <= len(top) + 1 <= row.written for row in layout.rows):
        return None
    as_r_spells = [re.sub(r"\W", ".", re.sub(r"^(?=\d)", "X", name)) for name in side]
    rows_are_counted = counts_rows(side)
    is_adjacency = layout.is_symmetric or (rows_are_counted and layout.is_binary)
    is_respelled = top in (as_r_spells, list(map(str.swapcase, side)))
    if is_respelled or (are_default(top) and is_adjacency):
        return replace(layout, top=side)
    if rows_are_counted and layout.is_symmetric:
        renamed = [row._replace(fields=[name, *row.fields[1:]]) for name, row in zip(top, layout.rows, strict=True)]
        return replace(layout, rows=renamed)
    return None


def _is_meant_as_matrix(layout: Layout) -> bool:
    """Its margins differ, but most of the first rows open with a name from the top, or hold only 0 and 1."""
    if len(layout.top) < _LEAST_NAMES or not layout.is_mostly_numeric:
        return False
    if layout.corner and any(as_entry(name) is not None for name in layout.top):  # an edge and its scores
        return False
    if layout.is_binary and not layout.corner:
        return True
    names = layout.side[:LINES_TO_HEADER]
    return 2 * len(set(names).intersection(layout.top)) > len(names) and not are_default(layout.top)


def _with_top(layout: Layout, options: Options) -> Layout | None:
    top, rows = _all_fields(layout.table, layout.rows[0]), layout.rows[1:]
    is_text = all(as_entry(name) is None for name in top)
    is_one_row_too_many = len(top) == len(rows) and len(set(top)) == len(top)
    if top[0] and (options.header or is_text or is_one_row_too_many):
        return replace(layout, top=top, rows=rows)
    return None


def _with_side(layout: Layout) -> Layout | None:
    """Names that are numbers must be shown to be names by the square beside them."""
    found = replace(layout, has_side=True)
    corner, *top = layout.table.comment_above(found.rows[0].line) or [""]
    with_top = replace(found, top=top, corner=corner, line=found.rows[0].line - 1)
    if corner == "query" and len(top) == found.order and found.is_numeric:  # as `mash dist -t` writes it
        return with_top
    is_hollow = found.is_symmetric and found.diagonal == {0}
    if len(found.rows) < _LEAST_NAMES and not (found.is_sized or is_hollow):
        return None
    if not all(as_entry(name) is None for name in found.side):
        if found.fault or len(set(found.side)) < len(found.side):
            return None
        if not (found.is_symmetric or found.is_binary or found.is_sized):
            return None
    return with_top if sorted(top) == sorted(found.side) else found
