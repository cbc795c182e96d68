"""METIS: a header `n m [fmt [ncon]]`, then the neighbours of each vertex on a line."""

from __future__ import annotations

import re

from ..text import counted, excerpt
from .builder import Builder
from .source import Source


def read(source: Source, builder: Builder) -> None:
    header_line, header = next(source.content(), (1, ""))
    fields = header.split()
    if not 2 <= len(fields) <= 4 or not re.fullmatch("[01]{1,3}", code := (fields[2:3] or ["0"])[0]):
        cause = f"expected a METIS header 'VERTICES EDGES [FMT [NCON]]' but found {excerpt(header)}"
        raise source.error(header_line, cause)
    order = source.whole(fields[0], header_line, "the number of vertices")
    size = source.whole(fields[1], header_line, "the number of edges")
    builder.declare(order, size, header_line)
    sizes, vertex_weights, edge_weights = (int(digit) for digit in code.zfill(3))
    per_vertex = source.whole(fields[3], header_line, "the number of vertex weights") if fields[3:] else 1
    skipped = sizes + vertex_weights * per_vertex  # numbers about a vertex itself, before its neighbours

    rows = [
        (number, line.split())
        for number, line in enumerate(source.lines[header_line:], start=header_line + 1)
        if not line.lstrip().startswith(("%", "#"))
    ]
    if sum(bool(fields) for _, fields in rows) == order:  # every vertex has a line, so the blank ones are padding
        rows = [row for row in rows if row[1]]
    promise = f"the METIS header on line {header_line} promises"
    if surplus := next((number for number, fields in rows[order:] if fields), None):
        raise source.error(surplus, f"{promise} {counted(order, 'vertex', 'vertices')}, but there are more lines")
    # A file without a final newline has an empty last line that `lines` does not show.
    if len(rows) + source.text.endswith("\n") < order:
        cause = f"{promise} {counted(order, 'vertex', 'vertices')}, but the file ends after {len(rows):,}"
        raise source.error(len(source.lines), cause)

    arcs: dict[tuple[int, int], int] = {}
    for x, (number, fields) in enumerate(rows[:order]):
        if len(fields) < skipped or (edge_weights and (len(fields) - skipped) % 2):
            raise source.error(number, f"a weight is missing: the METIS format code on line {header_line} is {code}")
        if skipped:
            builder.drop("vertex weight", number)
        for i in range(skipped, len(fields), 1 + edge_weights):
            y = builder.numbered(fields[i], number)
            arcs[x, y] = number
            if x <= y:
                builder.edge(x, y, number, fields[i + 1] if edge_weights else None)
    for (x, y), number in arcs.items():
        if (y, x) not in arcs:
            raise source.error(number, f"vertex {x + 1} lists {y + 1}, but not the reverse, which METIS requires")
    if size not in (found := sum(x < y for x, y in arcs), sum(x <= y for x, y in arcs)):
        cause = f"the METIS header on line {header_line} promises {counted(size, 'edge')}, but the file has {found:,}"
        raise source.error(header_line, cause)
