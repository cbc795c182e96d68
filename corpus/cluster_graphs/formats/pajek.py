"""Pajek's .net: *Vertices, then any number of *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix sections."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from ..reading.builder import Builder
from ..reading.cells import as_number, is_whole
from ..reading.matrix import MatrixRow, add_rows
from ..reading.source import Source
from ..text import counted, excerpt

_VERTEX = re.compile(r'(\S+)(?:\s+(?:"(?P<quoted>(?:[^"]|(?<=\\)")*)"|(?P<bare>\S+)))?')
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_VERTEX_VALUES = ("*partition", "*vector", "*permutation", "*cluster")  # each is followed by a *Vertices of its own


class Section(NamedTuple):
    """A heading on `line`, and the lines after it up to and including `end`."""

    keyword: str
    arguments: list[str]
    line: int
    end: int


def read(source: Source, builder: Builder) -> None:
    source = Source(source.name, source.text)  # held whole, so that each section need not decode it anew
    sections = list(_sections(source))
    network = list(_without_vertex_values(sections))
    if not network:
        raise source.error(1, "there is no *Vertices line in this Pajek file")
    vertices, *links = network
    if vertices.keyword != "*vertices":
        raise source.error(vertices.line, f"expected *Vertices before {excerpt(vertices.keyword)}")
    first_mode = _read_vertices(source, builder, vertices, is_last=vertices == sections[-1])
    for section in links:
        if section.keyword == "*vertices":
            raise source.error(section.line, "a second *Vertices: the file holds several graphs, and one is expected")
        if section.keyword not in _LINKS:
            raise source.error(section.line, f"unknown Pajek section {excerpt(section.keyword)}")
        if section.keyword == "*matrix":
            _read_matrix(source, builder, section, first_mode)
        else:
            _read_links(source, builder, section.keyword, source.content(after=section.line, until=section.end))


def _without_vertex_values(sections: list[Section]) -> Iterator[Section]:
    """A project file also holds a title, and values for each vertex."""
    values_follow = False
    for section in sections:
        if section.keyword in _VERTEX_VALUES:
            values_follow = True
        elif section.keyword == "*network" or (section.keyword == "*vertices" and values_follow):
            values_follow = False
        else:
            yield section


def _read_vertices(source: Source, builder: Builder, section: Section, is_last: bool) -> int:
    """Declare and name the vertices. If they are of two modes, return the size of the first, and otherwise 0."""
    stated_order, stated_mode, *_ = [*section.arguments, "", ""]
    order = source.whole(stated_order, section.line, "the number of vertices")
    builder.declare(order, 0, section.line)
    names: dict[int, str] = {}
    for number, line in source.content(after=section.line, until=section.end):
        match = _VERTEX.match(line)
        assert match is not None
        x = builder.numbered(match[1], number)
        names[x] = match["quoted"] or match["bare"] or str(x + 1)
    if is_last and 0 < len(names) < order:
        raise source.error(len(source.lines), f"*Vertices promises {order:,}, but the file ends after {len(names):,}")
    if names:
        builder.rename([names.get(x, str(x + 1)) for x in range(order)])
    return int(stated_mode) if is_whole(stated_mode) and int(stated_mode) < order else 0


def _read_matrix(source: Source, builder: Builder, section: Section, first_mode: int) -> None:
    """With two modes, the rows are the vertices of the first and the columns those of the second."""
    rows, columns = first_mode or builder.declared, builder.declared - first_mode
    lines = list(source.content(after=section.line, until=section.end))
    if len(lines) != rows:
        last_line = lines[-1][0] if lines else section.line
        raise source.error(last_line, f"the matrix should have {counted(rows, 'row')}, but has {len(lines):,}")

    def matrix_rows() -> Iterator[MatrixRow]:
        for x, (number, line) in enumerate(lines):
            cells = line.split()
            if len(cells) != columns:
                raise source.error(number, f"the row has {counted(len(cells), 'entry', 'entries')}, not {columns}")
            yield MatrixRow(number, x, first_mode, cells)

    add_rows(source, builder, matrix_rows, ordered=not first_mode)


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
            weight = others[1] if len(others) > 1 and as_number(others[1]) is not None else None
            builder.edge(x, builder.numbered(others[0], number), number, weight, directed)
        else:
            raise source.error(number, f"expected an edge, two vertex numbers, but found {excerpt(line)}")
