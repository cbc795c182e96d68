"""Pajek's .net: *Vertices, then any number of *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix sections."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from ..text import excerpt
from .builder import Builder
from .matrix import add_rows
from .source import Source, as_number, is_whole

_VERTEX = re.compile(r'(\S+)(?:\s+(?:"(?P<quoted>(?:[^"]|(?<=\\)")*)"|(?P<bare>\S+)))?')


class Section(NamedTuple):
    """A heading on `line`, and the lines after it up to and including `end`."""

    keyword: str
    arguments: list[str]
    line: int
    end: int


def read(source: Source, builder: Builder) -> None:
    for section, first_mode in _link_sections(source, builder):
        lines = source.content(after=section.line, end=section.end)
        if section.keyword == "*matrix":
            add_rows(
                source, builder, [(n, line.split()) for n, line in lines], builder.declared, section.line, first_mode
            )
        else:
            _read_links(source, builder, section.keyword, lines)


def _link_sections(source: Source, builder: Builder) -> Iterator[tuple[Section, int]]:
    """Declare and name the vertices. Pass on each section of edges, with the size of the first of any two modes."""
    names: dict[int, str] = {}
    order: int | None = None
    partition = values_only = False
    first_mode = 0
    for section in _sections(source):
        keyword, arguments, number, end = section
        if keyword in ("*partition", "*vector", "*permutation", "*cluster"):
            partition = True  # its own *Vertices section follows, with a value for each vertex
        elif keyword == "*network" or (keyword == "*vertices" and partition):
            partition, values_only = False, partition
        elif keyword == "*vertices":
            if order is not None:
                raise source.error(number, "a second *Vertices: the file holds several graphs, and one is expected")
            order = source.whole(arguments[0] if arguments else "", number, "the number of vertices")
            builder.declare(order, 0, number)
            if arguments[1:] and is_whole(arguments[1]) and int(arguments[1]) < order:
                first_mode = int(arguments[1])
            for line_number, line in source.content(after=number, end=end):
                match = _VERTEX.match(line)
                assert match is not None
                x = builder.numbered(match[1], line_number)
                names[x] = match["quoted"] or match["bare"] or str(x + 1)
        elif order is None:
            raise source.error(number, f"expected *Vertices before {excerpt(keyword)}")
        elif keyword in ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"):
            yield section, first_mode
        else:
            raise source.error(number, f"unknown Pajek section {excerpt(keyword)}")
    if order is None:
        raise source.error(1, "there is no *Vertices line in this Pajek file")
    if 0 < len(names) < order and keyword == "*vertices" and not values_only:
        raise source.error(len(source.lines), f"*Vertices promises {order:,}, but the file ends after {len(names):,}")
    if names:
        builder.rename([names.get(x, str(x + 1)) for x in range(order)])


def _sections(source: Source) -> Iterator[Section]:
    for number, line in takewhile(lambda row: row[1][0] != "*", source.content()):  # a title is passed over
        if all(map(is_whole, line.split()[:2])):
            raise source.error(number, f"expected *Vertices but found {excerpt(line)}")
    headings = [n for n, line in enumerate(source.lines, start=1) if "*" in line and line.lstrip()[0] == "*"]
    for number, following in pairwise([*headings, len(source.lines) + 1]):
        keyword, *arguments = source.lines[number - 1].split()
        yield Section(keyword.lower(), arguments, number, following - 1)


def _read_links(source: Source, builder: Builder, keyword: str, lines: Iterator[tuple[int, str]]) -> None:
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
