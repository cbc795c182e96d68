"""A square of numbers: reading it as a matrix, and telling it from a list of edges that happens to be square."""

from __future__ import annotations

from ..reading import headings
from ..reading.builder import Builder
from ..reading.cells import counts_rows, is_number
from ..reading.matrix import add_matrix, refuse_scores
from ..reading.options import Options
from ..reading.source import Source
from . import triangles
from .columns import WIDEST_EDGE_LIST
from .margins import Layout, find_layout
from .table import Table, column

MATRIX = ["matrix"]
EDGES: list[str] = []  # the other rules decide which kind of list it is
EITHER = ["matrix", "edgelist"]

_WIDEST_USUAL = 4  # KONECT's columns: two ends, a weight and a time
_LEAST_SIMPLE = 0.7  # the share of a list's rows that are neither loops nor repeats; a matrix's columns repeat a lot


def read(source: Source, builder: Builder) -> None:
    table = Table(source, builder.options)
    layout = find_layout(table, builder.options)
    if layout.fault and triangles.fits_phylip(table):
        triangles.read_phylip(source, builder)
        return
    if layout.fault and triangles.fits_condensed(table, builder.options):
        triangles.read_condensed(source, builder)
        return
    matrix = layout.matrix()
    for line in layout.titles:
        builder.drop("title line", line)
    refuse_scores(source, builder, matrix)
    add_matrix(source, builder, matrix)


def fitting_formats(layout: Layout, options: Options) -> list[str]:
    """MATRIX, EDGES or EITHER. A damaged matrix is a matrix, so that its reader says what is wrong."""
    if layout.has_both_margins and not _could_be_data_frame(layout):
        return MATRIX
    if not layout.rows or not layout.is_numeric or _has_headings_of_edges(layout):
        return EDGES
    if layout.fault:
        return MATRIX if _is_damaged(layout) else EDGES
    if layout.is_phylip:
        return MATRIX
    if layout.order < 3:
        return _for_two_columns(layout, options)
    return MATRIX if options.cutoff and _has_diagonal_of_scores(layout) else _by_content(layout)


def _could_be_data_frame(layout: Layout) -> bool:
    """pandas numbers both margins of any table, so that is no sign of a matrix."""
    numbered = layout.top[0] == "0" and headings.are_default(layout.top)
    return numbered and layout.order <= _WIDEST_USUAL and not layout.fault and _opens_with_edges(layout)


def _has_headings_of_edges(layout: Layout) -> bool:
    """Vertices may be called source or score too. So the headings give way to a pattern that chance cannot explain."""
    names_a_score = headings.names_a_score(layout.top)
    if names_a_score and layout.order == 3:
        return True
    opening = layout.table.sample[: len(layout.titles) + 2]
    if not names_a_score and not any(headings.named_ends(fields) for _, fields in opening):
        return False
    is_mirrored = layout.is_symmetric and len(layout.diagonal) == 1
    is_hollow = layout.order > _WIDEST_USUAL and layout.diagonal == {0}
    return bool(layout.fault) or not (is_mirrored or is_hollow or layout.order > WIDEST_EDGE_LIST)


def _is_damaged(layout: Layout) -> bool:
    """Not square, but no list of edges either: only 0 and 1, or wide and symmetric, or wide and full of fractions."""
    if layout.order < 3 or len(layout.rows) < 2 or min(row.filled for row in layout.rows) < 3:
        return False
    if layout.is_binary and (layout.order > 3 or len(layout.rows) > 3 or layout.has_side):
        return True
    if layout.order > 3 and len(layout.rows) > 2 and layout.is_symmetric and len(layout.diagonal) == 1:
        return True
    return layout.order > _WIDEST_USUAL and not _opens_with_whole_numbers(layout)


def _for_two_columns(layout: Layout, options: Options) -> list[str]:
    """`0 1` above `1 0` is one edge in either reading."""
    if layout.order < 2 or not layout.is_symmetric:
        return EDGES
    is_named = not all(map(is_number, layout.top or layout.side))
    if options.cutoff or layout.is_sized or is_named:  # as edges, they would have no scores, or repeat each other
        return MATRIX
    return EITHER if layout.cells == [[0, 0], [0, 0]] else EDGES


def _has_diagonal_of_scores(layout: Layout) -> bool:
    """Each item is at distance zero from itself, or as similar to itself as any score can be."""
    highest = max(cell for row in layout.cells for cell in row if cell is not None)
    return layout.diagonal in ({0}, {highest})


def _by_content(layout: Layout) -> list[str]:
    """A matrix shows itself by a pattern: symmetry, or a diagonal of zeros or of one value. A list shows itself by
    two columns that make edges. Where both show or neither does, size decides, or else the user."""
    zero_diagonal = layout.diagonal == {0}
    if layout.is_binary or (layout.is_symmetric and zero_diagonal) or layout.order > WIDEST_EDGE_LIST:
        return MATRIX
    has_pattern = layout.is_symmetric or zero_diagonal or (len(layout.diagonal) == 1 and layout.order > 3)
    has_edges = _opens_with_edges(layout) or (not layout.has_side and counts_rows(column(layout.table.sample, 0)))
    if layout.order > _WIDEST_USUAL:
        return EITHER if has_edges and not has_pattern else MATRIX
    if not has_edges:
        could_repeat_edges = layout.order == 3 and _opens_with_whole_numbers(layout)
        without_pattern = EDGES if could_repeat_edges else EITHER
        return MATRIX if has_pattern else without_pattern
    if not has_pattern or len(layout.diagonal) > 1:  # a typed path such as 1 2 3, 2 3 4, 3 4 5 is symmetric by chance
        return EDGES
    is_named = not all(map(is_number, layout.top or layout.side))
    return MATRIX if is_named else EITHER


def _opens_with_whole_numbers(layout: Layout) -> bool:
    return all(cell is not None and float(cell).is_integer() for row in layout.cells for cell in row[:2])


def _opens_with_edges(layout: Layout) -> bool:
    edges = {frozenset(row[:2]) for row in layout.cells if len(set(row[:2])) == 2}
    return _opens_with_whole_numbers(layout) and len(edges) > _LEAST_SIMPLE * len(layout.cells)
