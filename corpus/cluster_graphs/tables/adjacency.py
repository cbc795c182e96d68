"""Adjacency lists: a vertex and its neighbours on each line, or in LGL, a vertex and then one neighbour a line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from ..reading.builder import Builder
from ..reading.cells import as_number, counts_rows, is_number
from ..reading.options import Options
from ..reading.source import Source
from ..text import excerpt
from .delimiters import without_accessions
from .names import MULTILINE, check_names
from .table import Row, Table, column

_COLON = re.compile(r"(?m)^([ \t]*[^\s#%:,;]+) ?:(?=\s|$)")  # as in `1: 2 3`
_NETWORKX = re.compile(r"#.*\n# GMT .*\n# ")


def read(source: Source, builder: Builder) -> None:
    """An edge may be listed at one of its ends or at both."""
    rows = rows_of(source, builder.options)[1 if builder.options.header else 0 :]
    has_attributes = any(field.startswith("{") for _, fields in rows for field in fields)
    has_only_degrees = _NETWORKX.match(source.opening) and all(fields[1:] == ["0"] for _, fields in rows)
    if rows and (has_attributes or has_only_degrees):
        raise source.error(rows[0][0], MULTILINE)
    for _, fields in rows:
        builder.vertex(fields[0])
    arcs: set[tuple[int, int]] = set()
    for number, fields in rows:
        if "" in fields:
            raise source.error(number, "expected a vertex and its neighbours, but a field is empty")
        x, *others = map(builder.vertex, fields)
        for y in others:
            if builder.options.directions:
                builder.arc(x, y, number)
            elif (y, x) not in arcs or x == y:
                builder.edge(x, y, number)
            arcs.add((x, y))
    check_names(source, builder, " ")


def rows_of(source: Source, options: Options) -> list[Row]:
    if _has_colons(source):
        source = Source(source.name, _COLON.sub(r"\1 ", source.text).replace(",", " "))
    table = Table(source, options)
    if table.is_spaced and not options.delimiter:  # most lines may hold one vertex, and so no delimiter
        unspaced = "".join(without_accessions(line) for _, line in source.content() if " " not in line)
        delimiter = next((delimiter for delimiter in ";,|" if delimiter in unspaced), " ")
        table = Table(source, replace(options, delimiter=delimiter))
    return list(table.rows())


def announced(source: Source) -> str | None:
    """LGL with a weight on every edge is also a list of edges with comments."""
    if _has_colons(source) or _NETWORKX.match(source.opening):
        return "adjlist"
    return "lgl" if fits_lgl(source) and any(len(line.split()) == 1 for _, line in source.content()) else None


def _has_colons(source: Source) -> bool:
    return all(_COLON.match(line) for _, line in source.content())


def readings(table: Table, options: Options) -> list[str]:
    """Rows of a vertex and its neighbours can pass for edges with a weight or a note. But no vertex opens two."""
    first = 1 if options.header else 0
    rows = table.sample[first:]
    widths = {len(fields) for _, fields in rows}
    if options.cutoff or widths <= {1} or widths == {2} or len(set(column(rows, 0))) < len(rows):
        return []
    rows = [*rows, *table.rows_after_sample()]
    heads = {fields[0] for _, fields in rows}
    if len(heads) == len(rows) and all(heads.issuperset(fields) for _, fields in rows):  # each vertex opens one line
        arcs = {(fields[0], name) for _, fields in rows for name in fields[1:]}
        is_symmetric = all(x != y and (y, x) in arcs for x, y in arcs)
        if 1 in widths or (is_symmetric and len(widths) > 1):
            return ["adjlist"]
        if is_symmetric:
            return ["adjlist", "edgelist"] if len(rows) > 3 else []  # three such rows are a triangle either way
    names = {name for _, fields in rows for name in fields[:2]}
    third_is_a_vertex = any(name in names and not is_number(name) for name in column(rows, 2))
    after_row_numbers = counts_rows(column(rows[1:], 0))  # R leaves them without a heading, so its rows are uneven
    return ["adjlist", "edgelist"] if len(widths) > 1 and third_is_a_vertex and not after_row_numbers else []


def read_lgl(source: Source, builder: Builder) -> None:
    x = None
    for number, is_head, fields in _lgl_rows(source):
        if is_head and len(fields) == 1:
            x = builder.vertex(fields[0])
        elif is_head or x is None or len(fields) > 2:
            found = excerpt(source.line(number))
            raise source.error(number, f"expected '# VERTEX', or under that a neighbour and its weight, not {found}")
        else:
            builder.edge(x, builder.vertex(fields[0]), number, fields[1] if len(fields) == 2 else None)


def fits_lgl(source: Source) -> bool:
    """Its vertex lines pass for comments, and its weights for names. `# edges` above numbers is only a comment."""
    heads_are_numbers: set[bool] = set()
    neighbours_are_numbers: set[bool] = set()
    for _, is_head, fields in _lgl_rows(source):
        is_weighted = not is_head and len(fields) == 2 and as_number(fields[1]) is not None
        if not (len(fields) == 1 or is_weighted) or not {",", ";", "|"}.isdisjoint(without_accessions(fields[0])):
            return False
        (heads_are_numbers if is_head else neighbours_are_numbers).add(is_number(fields[0]))
        if not heads_are_numbers:
            return False
    return heads_are_numbers <= neighbours_are_numbers


def _lgl_rows(source: Source) -> Iterator[tuple[int, bool, list[str]]]:
    for number, line in source.content(comments=""):
        yield number, line.startswith("#"), line.removeprefix("#").split()
