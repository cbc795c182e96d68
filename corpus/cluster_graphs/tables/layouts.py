"""The first question about a table: is it a list of edges, a matrix, or lists of neighbours?"""

from __future__ import annotations

from functools import cached_property

from ..formats import metis
from ..reading.cells import is_fraction, is_number, is_score, is_whole
from ..reading.errors import Ambiguous
from ..reading.options import Options
from . import adjacency, matrices
from .first_row import FirstRow
from .grid import Grid
from .headings import are_default
from .table import LINES_TO_HEADER, WIDEST_EDGE_LIST, Table, column

Layout = Grid | str  # a matrix, or the name of another format

_WIDEST_USUAL = 4  # KONECT's columns: two ends, a weight and a time. A square this small may be one by chance
_LEAST_CONDENSED = 6  # whole numbers in one row; fewer are an edge and its scores
_IN_WORDS = {"edgelist": "an edge list", "matrix": "a matrix", "adjlist": "an adjacency list"}


class Layouts:
    """The methods from `announced` to `tie` are the rules of `precedence.LAYOUT`."""

    def __init__(self, table: Table, options: Options, first_row: FirstRow) -> None:
        self._table = table
        self._options = options
        self._first_row = first_row
        self._tried: list[Grid] = []
        opening = table.sample[:LINES_TO_HEADER]
        self._opens_with_fractions = any(map(is_fraction, column(opening, 0) + column(opening, 1)))

    def stated(self, format: str) -> Layout:
        """The reading in a format that the user or the file's extension names."""
        if format == "condensed":
            return self._grid if self._grid and not self._grid.is_square else matrices.condensed(self._table)
        is_matrix = format in ("matrix", "phylip")
        return (self._grid or self._condensed() or max(self._tried, key=_nearness)) if is_matrix else format

    def announced(self) -> Layout | None:
        return adjacency.announced(self._table.source)

    def named_matrix(self) -> Layout | None:
        """pandas numbers both margins of any table, and `a b` above `b 1` is two edges."""
        grid = self._grid
        if not grid or not grid.naming or not grid.naming.alike:
            return None
        is_numbered = grid.top[0] == "0" and are_default(grid.top) and grid.order <= _WIDEST_USUAL
        return None if is_numbered or (grid.order == 1 and grid.corner and not self._options.cutoff) else grid

    def clear_matrix(self) -> Layout | None:
        """PHYLIP's size and names. Or three rows or more that make a named triangle, hold only 0 and 1, mirror each
        other about zeros, have names and one value on the diagonal, or are wider than a list of edges."""
        grid = self._grid
        if not grid or (grid.order == 1 and not self._options.cutoff):
            return None
        is_named, is_even = not all(map(is_number, grid.side)), len(grid.diagonal) == 1
        if grid.size and grid.has_side:
            return grid if is_named or is_even or not grid.is_square else None
        if grid.order < 3 or not grid.is_square:
            return grid if grid.order >= 3 and (is_named or grid.top) else None
        is_hollow = grid.is_symmetric and grid.diagonal == {0}
        is_wide = grid.order > (_WIDEST_USUAL if is_even else WIDEST_EDGE_LIST)
        return grid if grid.is_binary or is_hollow or is_wide or (is_even and is_named) else None

    def headed_edges(self) -> Layout | None:
        """Above one value on a diagonal, node1 and node2 may well be vertices."""
        grid = self._grid
        could_be_names = grid and grid.top and len(grid.diagonal) == 1 and grid.top[0][-1].isdigit()
        return "edgelist" if self._first_row.has_known_headings and not could_be_names else None

    def likely_matrix(self) -> Layout | None:
        """A diagonal that suits the cut-off, or two of: symmetry, one value on the diagonal, size and fractions."""
        grid, cutoff = self._grid, self._options.cutoff
        if not grid or not grid.is_square:
            return grid if grid and not grid.has_side and not grid.top else self._condensed()
        is_even, entries = len(grid.diagonal) == 1, [value or 0 for value in grid.entries.values()]
        if (cutoff and grid.diagonal in ({0}, {max(entries, default=0)})) or (grid.order > 1 and not any(entries)):
            return grid
        if grid.order == 2 and is_even:
            is_named = not all(map(is_number, grid.top or grid.side)) or (grid.top and grid.side)
            return grid if self._opens_with_fractions or (grid.is_symmetric and (is_named or grid.size)) else None
        signs = [grid.is_symmetric, is_even, grid.order > _WIDEST_USUAL, self._opens_with_fractions]
        is_hollow = grid.diagonal == {0} or (is_even and grid.order > 3)
        return grid if grid.order > 2 and (is_hollow or sum(signs) >= 2) else None

    def damaged_matrix(self) -> Layout | None:
        """Its margins share most names, or it opens as PHYLIP does; or it has only 0 and 1, symmetry, or fractions."""
        is_two_columns = all(len(fields) == 2 for _, fields in self._table.sample[:LINES_TO_HEADER])
        if self._grid or is_two_columns or self.neighbours():
            return None
        grid = max(self._tried, key=_nearness)
        if len(grid.rows) < 2 or not _has_its_margins(grid):
            return None
        is_phylip = grid.size and grid.has_side and grid.rows_that_fit(grid.shape) >= 2
        if is_phylip or _shares_names(grid) or grid.corner == "query":
            return grid
        width = min(row.filled for row in grid.rows) - grid.has_side
        is_binary = grid.is_binary and (max(width, len(grid.rows)) > 3 or grid.has_side)
        is_mirrored = width > 3 and len(grid.rows) > 2 and grid.is_symmetric and len(grid.diagonal) == 1
        has_fractions = width > _WIDEST_USUAL and self._opens_with_fractions
        is_meant = is_binary or (is_mirrored and grid.is_square) or has_fractions
        return grid if width >= 3 and is_meant and [*grid.entries.values()].count(None) <= 1 else None

    def neighbours(self) -> Layout | None:
        return self._lists[0] if len(self._lists) == 1 else None

    def tie(self) -> Layout | None:
        grid = self._grid
        is_large = grid and grid.is_square and grid.order > (2 if self._opens_with_fractions else _WIDEST_USUAL)
        return "" if self._lists or is_large else None

    def doubt(self, reading: Layout) -> Ambiguous:
        """A matrix is a rival to a list only if its diagonal holds one value, and fractions are no vertices."""
        grid, taken = self._grid, reading if isinstance(reading, str) else "matrix"
        names = [*self._lists, "edgelist"] if not (taken and self._opens_with_fractions) else []
        if grid and (len(grid.diagonal) == 1 or not taken):
            names.append("matrix")
        for_edges = {" ": "edgelist", "\t": "tsv"}.get(self._table.delimiter, "csv")  # these leave the columns open
        flags = {name: {"format": for_edges if name == "edgelist" else name} for name in names if name != taken}
        readings = {f"as {_IN_WORDS.get(name, name.upper())}": flag for name, flag in flags.items()}
        if isinstance(reading, Grid) and not reading.is_square:
            readings = {"with a diagonal": {"format": "matrix"}, "without a diagonal": {"format": "condensed"}}
        cause = f"this is read as {_IN_WORDS[taken]}" if taken else "the rows do not show which format this is"
        return self._table.source.ambiguity(self._first_row.line, cause, readings)

    @cached_property
    def _grid(self) -> Grid | None:
        """The first matrix that fits. One that may have mistaken PHYLIP's names gives way to one that has not."""
        for grid in matrices.readings(self._table, self._options):
            self._tried.append(grid)
            if grid.fits and not (grid.size and self._table.is_spaced and matrices.may_mistake_names(grid)):
                return grid
        return next((grid for grid in self._tried if grid.fits), None)

    def _condensed(self) -> Grid | None:
        """One column of numbers, or one row of them that cannot be an edge and its scores."""
        rows, cutoff = [fields for _, fields in self._table.sample], self._options.cutoff
        if len(rows) == 1:
            cells = rows[0]
            signs = [len(cells) >= _LEAST_CONDENSED, bool(cutoff), not all(map(is_whole, cells[:2]))]
            fits = sum(signs) >= 2 and matrices.order_with_pairs(len(cells)) is not None
        else:
            cells = column(self._table.sample, 0)
            fits = all(len(fields) == 1 for fields in rows) and not self._lists
        return matrices.condensed(self._table) if fits and len(cells) >= 3 and all(map(is_score, cells)) else None

    @cached_property
    def _lists(self) -> list[str]:
        """The layouts with a vertex's neighbours that fit, and "edgelist" if that fits as well."""
        table, options = self._table, self._options
        if adjacency.fits_lgl(table.source):
            return ["edgelist", "lgl"]
        as_metis = metis.readings(table.source) if table.delimiter in " \t" and options.header is None else []
        return as_metis if as_metis and "edgelist" in as_metis else as_metis + adjacency.readings(table, options)


def _shares_names(grid: Grid) -> bool:
    """Numbers along the top are an edge and its scores, unless the rows are longer."""
    if len(grid.top) < 3 or are_default(grid.top) or not all(grid.top):
        return False
    if any(map(is_number, grid.top)) and (grid.corner or grid.rows[0].written <= len(grid.top)):
        return False
    return 2 * len(set(grid.top).intersection(grid.side)) > len(grid.side) > 0


def _has_its_margins(grid: Grid) -> bool:
    """They hold text, or names that they share, and most of the rest is numbers."""
    names = [] if _shares_names(grid) else [*grid.top, *grid.side[:LINES_TO_HEADER]]
    return not any(map(is_score, names)) and 3 * [*grid.entries.values()].count(None) < len(grid.entries)


def _nearness(grid: Grid) -> tuple[int, ...]:
    """Of the matrices that do not fit, the nearest has the fault that says most about the file."""
    is_numeric = None not in grid.entries.values()
    return _has_its_margins(grid), _shares_names(grid), is_numeric, grid.rows_that_fit(grid.shape), not grid.top
