"""Which format a file is in: by an unmistakable opening, or else by its extension."""

from __future__ import annotations

import re

from ..reading.foreign import foreign_text
from ..reading.options import Options
from ..reading.source import Source, extension_of
from . import graph6, pace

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


def detect(source: Source, options: Options) -> str | None:
    """What the file's banner, its extension or --columns says. None for a table that does not state its layout."""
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
    if extension in EXTENSIONS or options.columns:
        return EXTENSIONS.get(extension, "edgelist")
    return "graph6" if graph6.opens_with_graphs(source) else None
