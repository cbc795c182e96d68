"""A reading of a table as a matrix: a strict parser, which fits or has a fault, and the patterns in its entries."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..reading.cells import as_entry, counts_rows, is_number
from ..reading.matrix import MatrixRow
from ..text import counted, excerpt
from .headings import are_default
from .table import LINES_TO_HEADER, Row

Shape = Callable[[int, int], range]  # the columns that row x has, of so many
SHAPES: tuple[Shape, ...] = (
    lambda _, order: range(order),
    lambda x, _: range(x + 1),
    lambda x, order: range(x, order),
    lambda x, _: range(x),
    lambda x, order: range(x + 1, order),
)
SQUARE, LOWER_AND_DIAGONAL, UPPER_AND_DIAGONAL, LOWER, UPPER = SHAPES
_CORNER = 16  # rows and columns whose cells are looked at; of the others, only the number
_DIGITS = 6  # to which two entries must agree to count as equal


class Outline(NamedTuple):
    """A row's first few `fields`, and how many it has: `filled` without the empty ones at its end, and `written`."""

    line: int
    fields: list[str]
    filled: int
    written: int


class Naming(NamedTuple):
    """The `names` of the columns, and the column of each row. The margins are `alike` if they name the same items."""

    names: list[str]
    vertices: Sequence[int]
    alike: bool = False
    warning: str | None = None


@dataclass(frozen=True)
class Grid:
    """`read` gives the rows of entries, and `rows` outlines them. They open with a name if `has_side`."""

    read: Callable[[], Iterator[Row]]
    rows: list[Outline]
    line: int
    size: int | None = None
    has_side: bool = False
    shapes: Sequence[Shape] = SHAPES
    top: Sequence[str] = ()
    corner: str = ""
    titles: int = 0  # lines that are left out
    remarks: int = 0  # columns that are left out

    @cached_property
    def order(self) -> int:
        return len(self.top) or self.size or len(self.rows)

    @cached_property
    def side(self) -> list[str]:
        return [row.fields[0] for row in self.rows] if self.has_side else []

    @cached_property
    def shape(self) -> Shape:
        return max(self.shapes, key=self.rows_that_fit)

    @property
    def is_square(self) -> bool:
        return self.shape is SQUARE

    def rows_that_fit(self, shape: Shape) -> int:
        for x, row in enumerate(self.rows):
            if not row.filled <= self.has_side + len(shape(x, self.order)) <= row.written:
                return x
        return len(self.rows)

    @cached_property
    def entries(self) -> dict[tuple[int, int], float | None]:
        """The top left corner, with 0 for a gap and None for text."""
        entries: dict[tuple[int, int], float | None] = {}
        for x, row in enumerate(self.rows[:_CORNER]):
            for y, cell in enumerate(row.fields[self.has_side :], self.shape(x, self.order).start):
                value = as_entry(cell)
                entries[x, y] = 0 if value and math.isnan(value) else value and round(value, _DIGITS)
        return entries

    @property
    def is_binary(self) -> bool:
        return {0, 1, None}.issuperset(self.entries.values())

    @cached_property
    def diagonal(self) -> set[float | None]:
        return {self.entries.get((x, x), 0) for x in range(min(len(self.rows), self.order, _CORNER))}

    @cached_property
    def is_symmetric(self) -> bool:
        facing = ((value, self.entries.get((y, x))) for (x, y), value in self.entries.items())
        return all(one == other for one, other in facing if one is not None and other is not None)

    @cached_property
    def naming(self) -> Naming | None:
        """None if the two margins cannot be matched."""
        return _match_margins(self) if self.top and self.side else Naming([*self.top, *self.side], range(self.order))

    @cached_property
    def fits(self) -> bool:
        if len(self.rows) != self.order or self.size not in (None, self.order):
            return False
        return self.rows_that_fit(self.shape) == self.order and next(self.faults(), None) is None

    def faults(self) -> Iterator[tuple[int, str]]:
        """Each with its line, the most telling first."""
        rows, order = self.rows, self.order
        if len(set(self.top)) < len(self.top) or "" in (*self.top, *self.side):
            yield self.line, "two columns have the same name, or a name is missing"
        seen = set()
        for row, name in zip(rows, self.side, strict=False):
            if name in seen:
                yield row.line, f"the row {excerpt(name)} appears twice"
            if self.naming is None and name not in self.top:
                yield row.line, f"the row {excerpt(name)} has no column on line {self.line}"
            seen.add(name)
        if self.naming is None:
            unmatched = next((name for name in self.top if name not in seen), self.top[0])
            yield self.line, f"the column {excerpt(unmatched)} has no row in its place"
        if self.size not in (None, len(rows)):
            yield rows[-1].line, f"the file promises {counted(self.size or 0, 'item')}, but has {len(rows):,}"
        if (x := self.rows_that_fit(self.shape)) < len(rows) or len(rows) != order:
            row = rows[x] if 0 < x < len(rows) else rows[-1]
            found = counted(row.filled - self.has_side, "entry", "entries")
            wanted = f"not {len(self.shape(x, order))}" if x else f"but a square has {len(rows):,}"
            yield row.line, f"the row has {found}, {wanted}"
        for (x, _), value in self.entries.items():
            if value is None:
                text = next(cell for cell in rows[x].fields[self.has_side :] if as_entry(cell) is None)
                yield rows[x].line, f"the entry {excerpt(text)} is not a number"

    def matrix_rows(self) -> Iterator[MatrixRow]:
        assert self.naming is not None
        for x, (line, fields) in zip(self.naming.vertices, self.read(), strict=True):
            columns = self.shape(x, self.order)
            yield MatrixRow(line, x, columns.start, fields[self.has_side : self.has_side + len(columns)])


def _match_margins(grid: Grid) -> Naming | None:
    """By name, as written or as data frames respell it. Failing that by position, if the entries bear that out."""
    top, side, in_order = list(grid.top), grid.side, range(len(grid.top))
    if len(top) != len(side):
        return None
    is_made_up = top != side and (are_default(top) or counts_rows(side))
    if is_made_up and (grid.is_symmetric or (counts_rows(side) and grid.is_binary)):  # by a data frame
        return Naming(side if are_default(top) else top, in_order)
    for spelling in (str, _essence):
        position = {spelling(name): x for x, name in enumerate(top)}
        vertices = [position.get(spelling(name), -1) for name in side]
        if vertices == list(in_order) or (sorted(vertices) == list(in_order) and grid.is_square):
            return _named(top, [name for _, name in sorted(zip(vertices, side, strict=True))], vertices, alike=True)
    if len(grid.diagonal) > 1 or (grid.corner and any(map(is_number, top))):  # the top may be a row like the others
        return None
    pairs = zip(map(_essence, top), map(_essence, side), strict=True)
    alike = all(x in y or y in x for x, y in pairs)
    return _named(top, side, in_order, alike) if alike or (grid.is_symmetric and len(top) > 1) else None


def _named(top: list[str], side: list[str], vertices: Sequence[int], alike: bool) -> Naming:
    """It is headings that get respelled, so the rows have the true names. But as numbers, rows lose their zeros."""
    if top == side:
        return Naming(top, vertices, alike)
    x, y = next((excerpt(x), excerpt(y)) for x, y in zip(top, side, strict=True) if x != y)
    names, margin = (top, "columns") if all(map(str.isdigit, top + side)) else (side, "rows")
    warning = f"the margins spell the names differently; the column {x} is taken for the row {y}, and so on"
    return Naming(names, vertices, alike, f"{warning}, under the names of the {margin}")


def _essence(name: str) -> str:
    """The same for `1-ISO-a` and R's `X01.iso_A`."""
    return re.sub(r"^x?0*(?=\d)|[\W_]", "", name.lower())


def outlines(rows: Iterable[Row]) -> list[Outline]:
    """A table that is much longer than it is wide is not read to its end."""
    found: list[Outline] = []
    widest = 0
    for line, fields in rows:
        filled = len(fields)
        while filled and not fields[filled - 1]:
            filled -= 1
        found.append(Outline(line, fields[: _CORNER + 1 if len(found) < 2 * _CORNER else 1], filled, len(fields)))
        widest = max(widest, len(fields))
        if len(found) > widest + LINES_TO_HEADER:
            break
    return found
