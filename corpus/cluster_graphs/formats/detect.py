"""Which format a file is in: by an unmistakable opening, then by extension, then by the shape of its rows."""

from __future__ import annotations

import re
from itertools import islice

from . import graph6, metis, pace
from .builder import Builder
from .columns import named_columns
from .errors import InputError
from .margins import find_named_top, split_names
from .source import Options, Source, as_number, is_whole
from .table import Row, Table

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
}
_UNREAD = {".adjlist": "adjacency list", ".sif": "SIF", ".tgf": "TGF"}  # their rows can pass for edges
_OPENINGS = {
    "mtx": r"%+ ?MatrixMarket\b",
    "graph6": r">>(graph6|sparse6)<<",
    "graphml": r"<(\?xml|!--|!DOCTYPE|(\w+:)?graphml[\s>])",
    "json": r'(\[\s*)?\{\s*("(?:[^"\\]|\\.)*+"\s*:|\})',
    "gml": r'(#.*\s+|(Creator|Version|comment)\s+(".*"|\S+)\s+)*+graph\s*\[',
    "pajek": r"([%#].*\s+)*+\*(vertices|network)\b",
}


def detect(source: Source, options: Options) -> str:
    opening = source.text[:100_000].lstrip()
    for name, pattern in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            return name
    if pace.has_header(source):
        return "pace"
    first = next(source.content(), None)
    if first is None:
        raise source.error(1, "the file is empty; if it is a list of no edges, pass --format edgelist")
    if source.extension in EXTENSIONS:
        return EXTENSIONS[source.extension]
    dot = re.match(r"(strict +)?(di)?graph( +\S+)? *\{", first[1])
    if unread := "DOT" if dot else _UNREAD.get(source.extension):
        raise source.error(first[0], f"{unread} files are not read; save the graph as an edge list or GraphML")
    if all(graph6.is_graph6(line) for _, line in islice(source.content(), 2)):
        return "graph6"
    table = Table(source, options)
    if _is_matrix(source, table, options):
        return "matrix"
    if table.delimiter == " " and options.header is None and _is_metis(source):
        return "metis"
    return "edgelist"


def _is_matrix(source: Source, table: Table, options: Options) -> bool:
    top = list(islice(table.rows(), 10))
    if not top or any(named_columns(fields) for _, fields in top):
        return False
    if find_named_top(top, options.header) is not None:
        return True
    if len(top[-1][1]) < 3:
        return False
    rows = list(islice(table.rows(), max(len(fields) for _, fields in top) + 2))
    names, body = split_names(rows, options.header)
    if all(len(fields) > 2 and {"0", "1"}.issuperset(fields) for _, fields in body):
        return True  # even if it is not square: the reader will say so
    if any(len(fields) != len(body) for _, fields in body):
        return min(len(fields) for _, fields in body) > 4 and all(_is_numeric(row) for row in body)
    if not all(map(_is_numeric, body)):
        return False
    cells = [[as_number(field) for field in fields] for _, fields in body]
    symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    hollow = not any(row[i] for i, row in enumerate(cells))
    named_twice = names is not None and len(rows) > len(body) < len(rows[-1][1])
    if named_twice or len(body) > 4 or (symmetric and hollow):
        return True
    if symmetric or hollow or len(body) == 4 or not all(is_whole(f) for _, fields in body for f in fields[:2]):
        cause = "this could be an adjacency matrix or a list of weighted edges"
        raise source.error(rows[0][0], f"{cause}; pass --format matrix or --format edgelist")
    return False


def _is_numeric(row: Row) -> bool:
    return all(as_number(field) is not None or field.lower() in ("true", "false") for field in row[1])


def _is_metis(source: Source) -> bool:
    number, header = next(source.content())
    fields = header.split()
    if not 2 <= len(fields) <= 4 or not all(map(is_whole, fields)):
        return False
    order = int(fields[0])
    rows = [line.split() for _, line in islice(source.content(), 1, min(order, len(source.lines)) + 2)]
    numbers = {field for row in rows for field in row} if len(rows) <= order else None
    if numbers is None or not all(map(is_whole, numbers)):
        return False
    uneven = len({len(row) for row in [fields, *rows]}) > 1
    if uneven and all(int(field) <= order for field in numbers):
        return True  # a damaged METIS file must be refused as one, not read as edges with the odd weight
    try:
        metis.read(source, Builder(source.name, Options(nonpositive="keep")))
    except InputError:
        return False
    if uneven or (not rows and len(source.lines) > order > 1):
        return True
    if not rows:
        return False
    raise source.error(number, "this could be METIS or an edge list; pass --format metis or --format edgelist")
