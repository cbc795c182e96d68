"""Adjacency lists: a vertex and its neighbours on each line, or in LGL, a vertex and then one neighbour a line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from ..text import excerpt
from .builder import Builder
from .names import check_names
from .source import Options, Source, as_number, kind_of
from .table import Row, Table

_COLON = re.compile(r"(?m)^([ \t]*[^\s#%:,;]+) ?:(?=\s|$)")


def has_colons(source: Source) -> bool:
    """As in `1: 2 3`."""
    return all(_COLON.match(line) for _, line in source.content())


def is_from_networkx(source: Source) -> bool:
    return re.match(r"#.*\n# GMT .*\n# ", source.text) is not None


def rows_of(source: Source, options: Options) -> list[Row]:
    if has_colons(source):
        source = Source(source.name, _COLON.sub(r"\1 ", source.text).replace(",", " "))
    table = Table(source, options)
    if table.delimiter == " " and not options.delimiter:  # most lines may hold one vertex, and so no delimiter
        lines = [line for _, line in source.content()]
        seen = next((d for d in ";,|" if any(d in line and " " not in line for line in lines)), None)
        table = Table(source, replace(options, delimiter=seen or " "))
    return list(table.rows())


def is_closed(rows: list[Row]) -> bool:
    """Does each vertex open exactly one line?"""
    heads = {fields[0] for _, fields in rows}
    return len(heads) == len(rows) and all(heads.issuperset(fields) for _, fields in rows)


def is_symmetric(rows: list[Row]) -> bool:
    arcs = {(fields[0], name) for _, fields in rows for name in fields[1:]}
    return all(x != y and (y, x) in arcs for x, y in arcs)


def read(source: Source, builder: Builder) -> None:
    """An edge may be listed at one of its ends or at both."""
    rows = rows_of(source, builder.options)[bool(builder.options.header) :]
    if any(field[:1] == "{" for _, fields in rows for field in fields) or (
        is_from_networkx(source) and rows and all(fields[1:] == ["0"] for _, fields in rows)
    ):
        cause = "networkx's multiline adjacency list is not read; save the graph with write_adjlist or write_edgelist"
        raise source.error(rows[0][0], cause)
    for _, fields in rows:
        builder.vertex(fields[0])
    arcs: set[tuple[int, int]] = set()
    for number, fields in rows:
        if "" in fields:
            raise source.error(number, "expected a vertex and its neighbours, but a field is empty")
        x, *others = map(builder.vertex, fields)
        for y in others:
            if (y, x) not in arcs or x == y:
                builder.edge(x, y, number)
            arcs.add((x, y))
    check_names(source, builder, " ")


def _lgl_rows(source: Source) -> Iterator[tuple[int, bool, list[str]]]:
    return ((number, line[0] == "#", line.removeprefix("#").split()) for number, line in source.content(""))


def fits_lgl(source: Source) -> bool:
    """Its vertex lines pass for comments, and its weights for names."""
    heads, names = set[str](), set[str]()
    for _, is_head, fields in _lgl_rows(source):
        if not (len(fields) == 1 or (not is_head and len(fields) == 2 and as_number(fields[1]) is not None)):
            return False
        if not {",", ";", "|"}.isdisjoint(fields[0]):
            return False
        (heads if is_head else names).add(kind_of(fields[0]))
        if not heads:
            return False
    return heads <= names


def read_lgl(source: Source, builder: Builder) -> None:
    x = None
    for number, is_head, fields in _lgl_rows(source):
        if is_head and len(fields) == 1:
            x = builder.vertex(fields[0])
        elif is_head or x is None or len(fields) > 2:
            found = excerpt(source.lines[number - 1])
            raise source.error(number, f"expected '# VERTEX', or under that a neighbour and its weight, not {found}")
        else:
            builder.edge(x, builder.vertex(fields[0]), number, fields[1] if fields[1:] else None)
