"""Pajek's .net: *Vertices, then any number of *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix sections."""

from __future__ import annotations

import re
from itertools import groupby

from ..text import excerpt
from .builder import Builder
from .matrix import add_square
from .source import Source, as_number

_VERTEX = re.compile(r'(\S+)(?:\s+(?:"(?P<quoted>(?:[^"]|(?<=\\)")*)"|(?P<bare>\S+)))?')


def read(source: Source, builder: Builder) -> None:
    names: dict[int, str] = {}
    order: int | None = None
    partition = values_only = False
    for number, (keyword, *arguments), lines in _sections(source):
        keyword = keyword.lower()
        if keyword in ("*partition", "*vector", "*permutation", "*cluster"):
            partition = True  # its own *Vertices section follows, with a value for each vertex
        elif keyword == "*network" or (keyword == "*vertices" and partition):
            partition, values_only = False, partition
        elif keyword == "*vertices":
            if order is not None:
                raise source.error(number, "a second *Vertices: the file holds several graphs, and one is expected")
            order = source.whole(arguments[0] if arguments else "", number, "the number of vertices")
            builder.declare(order, 0, number)
            for line_number, line in lines:
                match = _VERTEX.match(line)
                assert match is not None
                x = builder.numbered(match[1], line_number)
                names[x] = match["quoted"] or match["bare"] or str(x + 1)
        elif order is None:
            raise source.error(number, f"expected *Vertices before {excerpt(keyword)}")
        elif keyword == "*matrix":
            add_square(source, builder, [(n, line.split()) for n, line in lines], order, number)
        elif keyword in ("*edges", "*arcs", "*edgeslist", "*arcslist"):
            _read_links(source, builder, keyword, lines)
        else:
            raise source.error(number, f"unknown Pajek section {excerpt(keyword)}")
    if order is None:
        raise source.error(1, "there is no *Vertices line in this Pajek file")
    if 0 < len(names) < order and keyword == "*vertices" and not values_only:
        raise source.error(len(source.lines), f"*Vertices promises {order:,}, but the file ends after {len(names):,}")
    if names:
        builder.rename([names.get(x, str(x + 1)) for x in range(order)])


def _sections(source: Source) -> list[tuple[int, list[str], list[tuple[int, str]]]]:
    sections: list[tuple[int, list[str], list[tuple[int, str]]]] = []
    for is_heading, lines in groupby(source.content(), key=lambda numbered: numbered[1][0] == "*"):
        if is_heading:
            sections += [(number, line.split(), []) for number, line in lines]
        elif sections:
            sections[-1][2].extend(lines)
        else:
            number, line = next(lines)
            raise source.error(number, f"expected *Vertices but found {excerpt(line)}")
    return sections


def _read_links(source: Source, builder: Builder, keyword: str, lines: list[tuple[int, str]]) -> None:
    directed, lists = keyword.startswith("*arcs"), keyword.endswith("list")
    for number, line in lines:
        first, *others = line.split()
        x = builder.numbered(first, number)
        if lists:
            for other in others:
                builder.edge(x, builder.numbered(other, number), number, directed=directed)
        elif others:
            weight = others[1] if others[1:] and as_number(others[1]) is not None else None
            builder.edge(x, builder.numbered(others[0], number), number, weight, directed)
        else:
            raise source.error(number, f"expected an edge, two vertex numbers, but found {excerpt(line)}")
