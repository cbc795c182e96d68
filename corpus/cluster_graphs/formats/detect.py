"""Which format a file is in: by an unmistakable opening, then by extension, then by the shape of its rows."""

from __future__ import annotations

import re
from itertools import islice

from . import adjacency, graph6, headings, metis, pace
from .builder import Builder
from .errors import InputError
from .foreign import foreign_text
from .margins import find_named_top, is_binary, is_symmetric, split_names, without_size
from .source import Options, Source, as_number, is_whole, kind_of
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
    ".adjlist": "adjlist",
    ".lgl": "lgl",
}
_READINGS = {
    "edgelist": "as an edge list",
    "matrix": "as an adjacency matrix",
    "metis": "as METIS",
    "adjlist": "as an adjacency list",
    "lgl": "as LGL",
}
_SAMPLE = 2000  # rows
_OPENINGS = {
    "mtx": r"%+ ?MatrixMarket\b",
    "graph6": r">>(graph6|sparse6)<<",
    "graphml": r"<(\?xml|!--|!DOCTYPE|(\w+:)?graphml[\s>])",
    "json": r'(\[\s*)?\{\s*("(?:[^"\\]|\\.)*+"\s*:|\})',
    "gml": r'(#.*\s+|(Creator|Version|comment)\s+(".*"|\S+)\s+)*+graph\s*\[',
    "pajek": r"([%#].*\s+)*+(\*network\b|\*vertices\b|(.*\n){1,20}?\s*\*vertices[ \t]+\d)",
}


def detect(source: Source, options: Options) -> str:
    opening = source.text[:100_000].lstrip()
    for name, pattern in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            return name
    if pace.has_header(source):
        return "pace"
    if cause := foreign_text(opening, "" if options.columns else source.extension):
        raise source.error(1, cause)
    if next(source.content(), None) is None and not (source.extension == ".lgl" and opening):
        raise source.doubt(1, "the file is empty", {"as a list of no edges": {"format": "edgelist"}})
    if source.extension in EXTENSIONS:
        return EXTENSIONS[source.extension]
    if options.columns:
        return "edgelist"
    if all(graph6.is_graph6(line) for _, line in islice(source.content(), 2)):
        return "graph6"
    if adjacency.has_colons(source) or adjacency.is_from_networkx(source):
        return "adjlist"
    fitting = _fitting(source, table := Table(source, options), options)
    if fitting[1:]:
        edges = {" ": "edgelist", "\t": "tsv"}.get(table.delimiter, "csv")  # the last two leave the columns open
        readings = {_READINGS[name]: {"format": edges if name == "edgelist" else name} for name in fitting}
        raise source.doubt(next(source.content())[0], "the rows do not show which format this is", readings)
    return fitting[0]


def _fitting(source: Source, table: Table, options: Options) -> list[str]:
    """The formats that a table's rows could be in."""
    top = list(islice(table.rows(), 10))
    if not top or any(headings.named_ends(fields) for _, fields in top):
        named = top and split_names(list(islice(table.rows(), len(top[0][1]) + 2)), options.header)
        return ["matrix"] if named and named[0] and len(named[0]) > 2 and _is_matrix(named[1]) else ["edgelist"]
    if adjacency.fits_lgl(source):
        return ["lgl"] if any(len(fields) == 1 for _, fields in top[1:]) else ["edgelist", "lgl"]
    if found := _as_matrix(table, top, options):
        return found
    if table.delimiter in " \t" and options.header is None and (found := _as_metis(source)):
        return found
    return _as_lists(table, options)


def _is_matrix(body: list[Row]) -> bool:
    return all(map(_is_numeric, body)) and is_symmetric(body)


def _as_matrix(table: Table, top: list[Row], options: Options) -> list[str]:
    """Names on both margins, symmetry, or entries that cannot be vertices tell a matrix from a square edge list."""
    whole = list(islice(table.rows(), max(len(fields) for _, fields in top) + 3))
    rows = without_size(whole)
    names, body = split_names(rows, options.header)
    order, both = len(body), ["matrix", "edgelist"]
    square = all(len(fields) == order and _is_numeric((0, fields)) for _, fields in body)
    if find_named_top(rows, options.header) is not None:
        frame = (
            order == 3
            and square
            and headings.are_default(names or [])
            and not is_symmetric(body)
            and not is_binary(body)
        )
        return both if frame else ["matrix"]
    if not square:
        cells = [(n, fields[1:]) for n, fields in rows[1:]] if not rows[0][1][0] else body
        # Even if it is not square, or its margins differ: the reader will say so.
        return ["matrix"] if cells and is_binary(cells) and all(len(fields) > 2 for _, fields in cells) else []
    symmetric, hollow = is_symmetric(body), not any(as_number(fields[i]) for i, (_, fields) in enumerate(body))
    margins = bool(names) + (len(rows[-1][1]) > order < len(rows))
    if order < 3:
        one_edge = order == 2 and hollow and not names and as_number(body[0][1][1])  # the same graph either way
        if not symmetric or one_edge or (order == 1 and not hollow):
            return []
        return ["matrix"] if margins == 2 else both
    ends = [frozenset(fields[:2]) for _, fields in rows]
    numbered = all(is_whole(name) for pair in ends for name in pair)
    simple = numbered and len({pair for pair in ends if len(pair) == 2}) > 0.7 * len(ends)  # few loops and repeats
    simple = simple or (numbered and headings.counts_rows([fields[0] for _, fields in rows]))  # or row numbers first
    if is_binary(body) or margins == 2 or symmetric + hollow + (not simple) + (order > 4) >= 2:
        return ["matrix"]
    return both if symmetric or hollow or order > 3 or not numbered else []


def _as_lists(table: Table, options: Options) -> list[str]:
    """Rows of a vertex and its neighbours can pass for edges with a weight or a note."""
    rows = list(islice(table.rows(), _SAMPLE))[bool(options.header) :]
    widths = {len(fields) for _, fields in rows}
    if not rows or widths == {2} or widths == {1} or len({fields[0] for _, fields in rows}) < len(rows):
        return ["edgelist"]
    if adjacency.is_closed(rows := rows if len(rows) < _SAMPLE - 1 else list(table.rows())):
        if len(widths) > 1 and (1 in widths or adjacency.is_symmetric(rows)):
            return ["adjlist"]
        if adjacency.is_symmetric(rows):
            return ["adjlist", "edgelist"]
    names = {name for _, fields in rows for name in fields[:2]}
    further = {name for _, fields in rows for name in fields[2:]}
    alike = bool(further) and len(set(map(kind_of, names | further) if "" not in names | further else "no")) == 1
    padded = len({table.source.lines[n - 1].count(table.delimiter) for n, _ in rows}) == 1 and table.delimiter != " "
    if len(widths) > 1 and alike and not any(name[0] == "{" for name in further) and (names & further or not padded):
        return ["adjlist", "edgelist"]
    return ["edgelist"]


def _is_numeric(row: Row) -> bool:
    return all(as_number(field) is not None or field.lower() in ("true", "false") for field in row[1])


def _as_metis(source: Source) -> list[str]:
    _, header = next(source.content())
    fields = header.split()
    if not 2 <= len(fields) <= 4 or not all(map(is_whole, fields)):
        return []
    order = int(fields[0])
    rows = [line.split() for _, line in islice(source.content(), 1, min(order, len(source.lines)) + 2)]
    numbers = {field for row in rows for field in row} if len(rows) <= order else None
    if numbers is None or not all(map(is_whole, numbers)):
        return []
    uneven = len({len(row) for row in [fields, *rows]}) > 1
    closed = adjacency.is_closed([(0, row) for row in [fields, *rows]])
    try:
        metis.read(source, Builder(source.name, Options(nonpositive="keep")))
    except InputError:  # a damaged METIS file must be refused as one, not read as edges with the odd weight
        return ["metis", *["adjlist"] * closed] if uneven and all(int(field) <= order for field in numbers) else []
    if uneven or (not rows and len(source.lines) > order > 1):
        return ["metis"]
    return ["metis", "edgelist"] if rows else []
