"""Which format a file is in: by an unmistakable opening, then by extension, then by the shape of its rows."""

from __future__ import annotations

import re
from itertools import islice

from . import adjacency, dense, graph6, headings, metis, pace, triangles
from .foreign import foreign_text
from .margins import find_layout
from .options import Options
from .source import Source, extension_of
from .table import LINES_TO_HEADER, Table

EXTENSIONS = {
    **dict.fromkeys((".gr", ".col", ".clq", ".dimacs"), "pace"),
    **dict.fromkeys((".edges", ".edgelist", ".el"), "edgelist"),
    **dict.fromkeys((".graph", ".metis"), "metis"),
    **dict.fromkeys((".g6", ".s6", ".graph6", ".sparse6"), "graph6"),
    **dict.fromkeys((".graphml", ".xml"), "graphml"),
    **dict.fromkeys((".net", ".paj", ".pajek"), "pajek"),
    ".mtx": "mtx",
    ".gml": "gml",
    ".json": "json",
    ".adjlist": "adjlist",
    ".lgl": "lgl",
}
_OPENINGS = {
    "mtx": r"%+ ?MatrixMarket\b",
    "graph6": r">>(graph6|sparse6)<<",
    "graphml": r"<(\?xml|!--|!DOCTYPE|(\w+:)?graphml[\s>])",
    "json": r'(\[\s*)?\{\s*("(?:[^"\\]|\\.)*+"\s*:|\})',
    "gml": r'(#.*\s+|(Creator|Version|comment)\s+(".*"|\S+)\s+)*+graph\s*\[',
    "pajek": r"([%#].*\s+)*+(\*network\b|\*vertices\b|(.*\n){1,20}?\s*\*vertices[ \t]+\d)",
}
_READINGS = {
    "edgelist": "as an edge list",
    "matrix": "as an adjacency matrix",
    "metis": "as METIS",
    "adjlist": "as an adjacency list",
    "lgl": "as LGL",
}


def detect(source: Source, options: Options) -> str:
    if stated := _stated_format(source, options):
        return stated
    if all(graph6.is_graph6(line) for _, line in islice(source.content(), 2)):
        return "graph6"
    if adjacency.has_colons(source) or adjacency.is_from_networkx(source):
        return "adjlist"
    table = Table(source, options)
    fitting = _fitting_formats(table, options)
    if len(fitting) == 1:
        return fitting[0]
    for_edges = {" ": "edgelist", "\t": "tsv"}.get(table.delimiter, "csv")  # the last two leave the columns open
    readings = {_READINGS[name]: {"format": for_edges if name == "edgelist" else name} for name in fitting}
    raise source.ambiguity(next(source.content())[0], "the rows do not show which format this is", readings)


def _stated_format(source: Source, options: Options) -> str | None:
    """What the file's banner, its extension or --columns says."""
    opening, extension = source.opening.lstrip(), extension_of(source.name)
    for name, pattern in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            return name
    if pace.has_header(source):
        return "pace"
    if cause := foreign_text(opening, "" if options.columns else extension):
        raise source.error(1, cause)
    only_lgl_vertices = extension == ".lgl" and bool(opening)
    if next(source.content(), None) is None and not only_lgl_vertices:
        raise source.ambiguity(1, "the file is empty", {"as a list of no edges": {"format": "edgelist"}})
    return EXTENSIONS.get(extension, "edgelist" if options.columns else None)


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
