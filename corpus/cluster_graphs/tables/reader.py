"""Reading a table: split it into cells, choose a reading by the table of precedence, and carry that out."""

from __future__ import annotations

from ..formats import metis
from ..reading import sense
from ..reading.builder import Builder
from ..reading.matrix import add_rows
from ..reading.scores import kind_by_heading, needs_cutoff
from ..reading.source import Source
from . import adjacency, names
from .columns import Columns, Ends, ScoreColumn
from .edgelist import EdgeList, is_hit
from .first_row import FirstRow
from .grid import Grid
from .layouts import Layouts
from .precedence import ENDS, FIRST_ROW, LAYOUT, SCORE, choose
from .table import Table

_NEIGHBOURS = {"adjlist": adjacency.read, "lgl": adjacency.read_lgl, "metis": metis.read}


def read(source: Source, builder: Builder) -> None:
    """In `builder.format` if that is stated, and otherwise this sets it."""
    if builder.format not in _NEIGHBOURS:
        table = Table(source, builder.options)
        first_row = FirstRow(table, builder.options)
        layouts = Layouts(table, builder.options, first_row)
        layout = layouts.stated(builder.format) if builder.format else choose(LAYOUT, layouts, builder.doubts)
        if isinstance(layout, Grid):
            is_phylip = layout.has_side and not layout.top and not layout.is_square
            builder.format = builder.format or ("phylip" if is_phylip else "matrix")
            return _read_matrix(source, layout, builder)
        builder.format = layout
        if layout not in _NEIGHBOURS:
            return _read_edges(table, first_row, builder)
    return _NEIGHBOURS[builder.format](source, builder)


def _read_matrix(source: Source, grid: Grid, builder: Builder) -> None:
    """Without a cut-off, it is refused if its form or its corner says that it holds scores."""
    if not grid.fits:
        raise source.error(*next(grid.faults()))
    assert grid.naming is not None
    may_need_cutoff = not builder.options.cutoff and builder.options.format != "matrix"
    scores = [value for (x, y), value in grid.entries.items() if x != y and value is not None]
    if may_need_cutoff and (kind_by_heading(grid.corner) or not (grid.is_square or grid.top)):
        raise needs_cutoff(source, grid.line, scores, kind_by_heading(grid.corner), "matrix")
    for kind in ["title line"] * grid.titles + ["text column"] * grid.remarks:
        builder.drop(kind, grid.line)
    builder.declare(grid.order, 0, grid.line)
    if grid.naming.names:
        builder.rename(grid.naming.names)
    if grid.naming.warning:
        builder.warnings.append(grid.naming.warning)
    builder.heading = grid.corner
    add_rows(source, builder, grid.matrix_rows, ordered=grid.is_square)
    if may_need_cutoff and builder.reason_for_cutoff():
        doubt = needs_cutoff(source, grid.line, scores, builder.kind_of_scores(), "matrix")
        if sense.parts_only_twins(builder):
            raise doubt
        builder.doubts.append(doubt)


def _read_edges(table: Table, first_row: FirstRow, builder: Builder) -> None:
    header = choose(FIRST_ROW, first_row, builder.doubts)
    for number, _ in first_row.rows[: max(0, header.rows - 1)]:
        builder.drop("title line", number)
    body = first_row.rows[header.rows :]
    if not header.headings:
        names.check_rows(table, body, builder.options)
    edges = [row for row in body if row[1] != header.headings and is_hit(row[1], 1)]
    columns = Columns(table.source, header.headings, edges, builder.options)
    columns.ends = choose(ENDS, Ends(columns), builder.doubts)
    columns.score, columns.is_weight = choose(SCORE, ScoreColumn(columns), builder.doubts)
    EdgeList(table, builder, header, columns).read(body, first_row.count)
