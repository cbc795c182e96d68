"""METIS: a header `n m [fmt [ncon]]`, then the neighbours of each vertex on a line."""

from __future__ import annotations

import re
from itertools import islice
from typing import NamedTuple

from ..reading.builder import Builder
from ..reading.cells import is_whole
from ..reading.errors import MAX_LINES, InputError
from ..reading.options import Options
from ..reading.source import Source
from ..text import counted, excerpt


class Header(NamedTuple):
    """Each vertex's line opens with `own_numbers` about itself, and then lists its neighbours."""

    line: int
    order: int
    size: int
    code: str
    own_numbers: int
    has_edge_weights: bool


def read(source: Source, builder: Builder) -> None:
    header = _read_header(source)
    builder.declare(header.order, header.size, header.line)
    step = 2 if header.has_edge_weights else 1
    line_of_arc: dict[tuple[int, int], int] = {}
    for x, (number, fields) in enumerate(_vertex_rows(source, header)):
        if len(fields) < header.own_numbers or (len(fields) - header.own_numbers) % step:
            cause = f"a weight is missing: the METIS format code on line {header.line} is {header.code}"
            raise source.error(number, cause)
        if header.own_numbers:
            builder.drop("vertex weight", number)
        for i in range(header.own_numbers, len(fields), step):
            y = builder.numbered(fields[i], number)
            line_of_arc[x, y] = number
            if x <= y:
                builder.edge(x, y, number, fields[i + 1] if header.has_edge_weights else None)
    _check_arcs(source, header, line_of_arc)


def _read_header(source: Source) -> Header:
    number, line = next(source.content(), (1, ""))
    fields = line.split()
    code = fields[2] if len(fields) > 2 else "0"
    if not 2 <= len(fields) <= 4 or not re.fullmatch(r"[01]{1,3}", code):
        raise source.error(number, f"expected a METIS header 'VERTICES EDGES [FMT [NCON]]' but found {excerpt(line)}")
    order = source.whole(fields[0], number, "the number of vertices")
    size = source.whole(fields[1], number, "the number of edges")
    weights_per_vertex = source.whole(fields[3], number, "the number of vertex weights") if len(fields) == 4 else 0
    has_sizes, has_vertex_weights, has_edge_weights = (digit == "1" for digit in code.zfill(3))
    own_numbers = has_sizes + has_vertex_weights * (weights_per_vertex or 1)  # METIS takes 0 for its default
    return Header(number, order, size, code, own_numbers, has_edge_weights)


def _vertex_rows(source: Source, header: Header) -> list[tuple[int, list[str]]]:
    lines = islice(source.numbered_lines(), header.line, None)
    rows = [(number, line.split()) for number, line in lines if not line.lstrip().startswith(("%", "#"))]
    filled = [row for row in rows if row[1]]
    if len(filled) == header.order:  # every vertex has a line, so the blank ones are padding
        return filled
    promise = f"the METIS header on line {header.line} promises {counted(header.order, 'vertex', 'vertices')}"
    for number, fields in rows[header.order :]:
        if fields:
            raise source.error(number, f"{promise}, but there are more lines")
    unseen = 1 if source.text.endswith("\n") else 0  # the last vertex may have an empty line with no line feed
    if len(rows) + unseen < header.order:
        raise source.error(len(source.lines), f"{promise}, but the file ends after {len(rows):,}")
    return rows[: header.order]


def _check_arcs(source: Source, header: Header, line_of_arc: dict[tuple[int, int], int]) -> None:
    loops = 0
    for (x, y), number in line_of_arc.items():
        if x == y:
            loops += 1
        elif (y, x) not in line_of_arc:
            raise source.error(number, f"vertex {x + 1} lists {y + 1}, but not the reverse, which METIS requires")
    edges = (len(line_of_arc) - loops) // 2
    if header.size not in (edges, edges + loops):
        promise = f"the METIS header on line {header.line} promises {counted(header.size, 'edge')}"
        raise source.error(header.line, f"{promise}, but the file has {edges:,}")


def readings(source: Source) -> list[str]:
    """METIS if it fits, beside any other format that does. A damaged file is refused as METIS, not read as edges."""
    header = next(source.content())[1].split()
    order = int(header[0]) if 2 <= len(header) <= 4 and all(map(is_whole, header)) else None
    if order is None or next(islice(source.content(), min(order, MAX_LINES) + 1, None), None):  # too many lines
        return []
    rows = [line.split() for _, line in source.content()]
    if not all(is_whole(field) for fields in rows for field in fields):
        return []
    is_uneven = len(set(map(len, rows))) > 1
    try:
        read(source, Builder(source.name, Options(nonpositive="keep")))
    except InputError:
        is_within = all(int(field) <= order for fields in rows[1:] for field in fields)
        return ["metis"] if is_uneven and is_within else []
    if len(rows) == 1:  # one edge, unless blank lines follow for the vertices
        return ["metis"] if order > 1 and len(source.lines) > order else []
    return ["metis"] if is_uneven else ["metis", "edgelist"]
