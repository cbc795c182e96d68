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
from .names import check_names
from .table import Row, Table, column

_COLON = re.compile(r"(?m)^([ \t]*[^\s#%:,;]+) ?:(?=\s|$)")


def read(source: Source, builder: Builder) -> None:
    """An edge may be listed at one of its ends or at both."""
    rows = rows_of(source, builder.options)
    if builder.options.header:
        rows = rows[1:]
    _refuse_multiline(source, rows)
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
    if has_colons(source):
        source = Source(source.name, _COLON.sub(r"\1 ", source.text).replace(",", " "))
    table = Table(source, options)
    if table.is_spaced and not options.delimiter:  # most lines may hold one vertex, and so no delimiter
        unspaced = "".join(line for _, line in source.content() if " " not in line)
        delimiter = next((delimiter for delimiter in ";,|" if delimiter in unspaced), " ")
        table = Table(source, replace(options, delimiter=delimiter))
    return list(table.rows())


def _refuse_multiline(source: Source, rows: list[Row]) -> None:
    has_attributes = any(field.startswith("{") for _, fields in rows for field in fields)
    has_only_degrees = is_from_networkx(source) and all(fields[1:] == ["0"] for _, fields in rows)
    if rows and (has_attributes or has_only_degrees):
        cause = "networkx's multiline adjacency list is not read; save the graph with write_adjlist or write_edgelist"
        raise source.error(rows[0][0], cause)


def has_colons(source: Source) -> bool:
    """As in `1: 2 3`."""
    return all(_COLON.match(line) for _, line in source.content())


def is_from_networkx(source: Source) -> bool:
    return re.match(r"#.*\n# GMT .*\n# ", source.opening) is not None


def fitting_formats(table: Table, options: Options) -> list[str]:
    """Rows of a vertex and its neighbours can pass for edges with a weight or a note. But no vertex opens two."""
    first = 1 if options.header else 0
    rows = table.sample[first:]
    widths = {len(fields) for _, fields in rows}
    if options.cutoff or widths <= {1} or widths == {2} or len(set(column(rows, 0))) < len(rows):
        return []
    if table.has_more_than_sample:
        rows = list(table.rows())[first:]
    if is_closed(rows) and 1 in widths:
        return ["adjlist"]
    if is_closed(rows) and _is_symmetric(rows):
        if len(widths) > 1:
            return ["adjlist"]
        return ["adjlist", "edgelist"] if len(rows) > 3 else []  # three such rows are a triangle either way
    names = {name for _, fields in rows for name in fields[:2]}
    third_is_a_vertex = any(name in names and not is_number(name) for name in column(rows, 2))
    after_row_numbers = counts_rows(column(rows[1:], 0))  # R leaves them without a heading, so its rows are uneven
    return ["adjlist", "edgelist"] if len(widths) > 1 and third_is_a_vertex and not after_row_numbers else []


def is_closed(rows: list[Row]) -> bool:
    """Does each vertex open exactly one line?"""
    heads = {fields[0] for _, fields in rows}
    return len(heads) == len(rows) and all(heads.issuperset(fields) for _, fields in rows)


def _is_symmetric(rows: list[Row]) -> bool:
    arcs = {(fields[0], name) for _, fields in rows for name in fields[1:]}
    return all(x != y and (y, x) in arcs for x, y in arcs)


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
        if not (len(fields) == 1 or is_weighted) or not {",", ";", "|"}.isdisjoint(fields[0]):
            return False
        if is_head:
            heads_are_numbers.add(is_number(fields[0]))
        elif heads_are_numbers:
            neighbours_are_numbers.add(is_number(fields[0]))
        else:
            return False
    return heads_are_numbers <= neighbours_are_numbers


def _lgl_rows(source: Source) -> Iterator[tuple[int, bool, list[str]]]:
    for number, line in source.content(comments=""):
        yield number, line.startswith("#"), line.removeprefix("#").split()
