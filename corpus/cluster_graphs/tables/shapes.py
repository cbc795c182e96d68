"""The format of a file that does not state one, by the shape of its rows."""

from __future__ import annotations

from ..formats import metis
from ..reading import headings
from ..reading.options import Options
from ..reading.source import Source
from . import adjacency, dense, triangles
from .margins import find_layout
from .table import LINES_TO_HEADER, Table

_READINGS = {
    "edgelist": "as an edge list",
    "matrix": "as an adjacency matrix",
    "metis": "as METIS",
    "adjlist": "as an adjacency list",
    "lgl": "as LGL",
}


def format_by_shape(source: Source, options: Options) -> str:
    if adjacency.has_colons(source) or adjacency.is_from_networkx(source):
        return "adjlist"
    table = Table(source, options)
    fitting = _fitting_formats(table, options)
    if len(fitting) == 1:
        return fitting[0]
    for_edges = {" ": "edgelist", "\t": "tsv"}.get(table.delimiter, "csv")  # the last two leave the columns open
    readings = {_READINGS[name]: {"format": for_edges if name == "edgelist" else name} for name in fitting}
    raise source.ambiguity(next(source.content())[0], "the rows do not show which format this is", readings)


def _fitting_formats(table: Table, options: Options) -> list[str]:
    """The formats that a table's rows could be in. Whatever is nothing else is a list of edges."""
    opening = table.sample[:LINES_TO_HEADER]
    layout = find_layout(table, options)
    if any(headings.named_ends(fields) for _, fields in opening) and layout.fault and not layout.has_both_margins:
        return ["edgelist"]
    if adjacency.fits_lgl(table.source):
        return ["lgl"] if any(len(fields) == 1 for _, fields in opening[1:]) else ["edgelist", "lgl"]
    if layout.fault and triangles.fits_phylip(table):
        return ["phylip"]
    if triangles.fits_condensed(table, options):
        return ["condensed"]
    return (
        dense.fitting_formats(layout, options)
        or metis.fitting_formats(table, options)
        or adjacency.fitting_formats(table, options)
        or ["edgelist"]
    )
