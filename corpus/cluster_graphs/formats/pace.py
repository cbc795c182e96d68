"""PACE (`p cep n m`, then `u v`) and DIMACS (`p edge n m`, then `e u v`)."""

from __future__ import annotations

import re
from itertools import takewhile

from ..labelled import LabelledGraph
from ..reading.builder import Builder
from ..reading.cells import is_whole
from ..reading.source import Source
from ..text import counted, excerpt

PROBLEMS = frozenset({"cep", "cd", "edge", "edges", "col", "clq", "tw", "td", "tdp", "tww", "ds", "vc", "sp", "ocr"})
_EDGE_LINE = re.compile(r"\d+\s+\d+|e\s+\d+\s+\d+(\s+\S+)?")


def has_header(source: Source) -> bool:
    """A `p` line of the right shape comes first. Shape matters, since an edge list may have vertices `c` and `p`."""
    lines = source.content("c#%")
    fields = next(lines, (0, ""))[1].lower().split()
    if len(fields) < 2 or fields[0] != "p":
        return False
    if len(fields) == 3 and all(map(is_whole, fields[1:])):  # it names no problem, so the next line must show one
        following = next(lines, None)
        return bool(_EDGE_LINE.fullmatch(following[1])) if following else fields[2] == "0"
    sized = len(fields) == 4 and fields[1].isalpha() and len(fields[1]) > 1 and all(map(is_whole, fields[2:]))
    return sized or fields[1] == "cep" or (fields[1] in PROBLEMS and len(fields) > 2)


def _read_header(source: Source, builder: Builder) -> tuple[int, int]:
    """Declare the vertices. Return the header's line, and the number of edges that it promises."""
    header_line, header = next(source.content("c#%"), (1, ""))
    fields = header.lower().split()
    if len(fields) == 3 and is_whole(fields[1]):
        fields.insert(1, "edge")
    if len(fields) != 4 or fields[0] != "p":
        cause = f"expected a header 'p cep VERTICES EDGES' but found {excerpt(header)}"
        raise source.error(header_line, f"{cause}; for a file without one pass --format edgelist")
    if fields[1] not in PROBLEMS and builder.options.format is None:
        cause = f"{excerpt(fields[1])} is not a known graph problem; pass --format pace if the lines below are edges"
        raise source.error(header_line, cause)
    order = source.whole(fields[2], header_line, "the number of vertices")
    size = source.whole(fields[3], header_line, "the number of edges")
    builder.declare(order, size, header_line)
    return header_line, size


def read(source: Source, builder: Builder) -> None:
    header_line, size = _read_header(source, builder)
    listed, number = 0, header_line
    for number, line in source.content("c#%", after=header_line):
        fields = line.split()
        tag = "e"  # PACE leaves it out
        if line[0].isalpha() and len(fields[0]) == 1:
            tag = fields.pop(0).lower()
        if len(fields) > 2:
            fields = list(takewhile(lambda field: field[0] not in "#%" and field != "c", fields))  # up to a comment
        if tag == "p":
            raise source.error(number, "a second header: the file holds several graphs, and one is expected")
        if tag == "n":
            builder.drop("vertex weight", number)
            continue
        if tag not in "ea" or len(fields) not in (2, 3):
            raise source.error(number, f"expected an edge, two vertex numbers, but found {excerpt(line)}")
        x, y = builder.numbered(fields[0], number), builder.numbered(fields[1], number)
        builder.edge(x, y, number, fields[2] if len(fields) == 3 else None, directed=tag == "a")
        listed += 1
    # Files that list each edge in both directions count either the lines or the edges.
    if size not in (listed, len(builder.edges)):
        cause = f"the header on line {header_line} promises {counted(size, 'edge')}"
        raise source.error(number, f"{cause}, but the file {'ends after' if listed < size else 'has'} {listed:,}")


def write(graph: LabelledGraph, comment: str = "") -> str:
    """PACE text. Vertex i becomes i + 1, whatever its label."""
    lines = [f"c {line}\n" for line in comment.splitlines()]
    lines.append(f"p cep {graph.order} {len(graph.edges)}\n")
    return "".join(lines + [f"{x + 1} {y + 1}\n" for x, y in graph.edges])
