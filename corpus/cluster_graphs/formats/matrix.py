"""Adjacency matrices, written out in full or in Matrix Market form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..text import counted, excerpt
from .builder import Builder
from .margins import check_distinct, check_row_length, checked_against_top, find_named_top, split_names
from .source import Source, as_number
from .table import Row, Table

_Entry = tuple[int, int, int, str]  # row, column, line, value


def read_dense(source: Source, builder: Builder) -> None:
    """A square table of numbers, with or without names along the top and down the side."""
    table = Table(source, builder.options)
    rows = list(table.rows())
    if (top := find_named_top(rows, builder.options.header)) is not None:
        rows = checked_against_top(source, rows[top:], table.delimiter)
    names, body = split_names(rows, builder.options.header)
    order = len(names) if names else len(body[0][1]) if body else 0
    first_line = rows[0][0] if rows else 1
    builder.declare(order, 0, first_line)
    if names:
        check_distinct(source, first_line, names)
        builder.rename(names)
    add_square(source, builder, body, order, first_line)


def add_square(source: Source, builder: Builder, rows: list[Row], order: int, first_line: int) -> None:
    for number, fields in rows:
        check_row_length(source, number, len(fields), order)
    if len(rows) != order:
        cause = f"an adjacency matrix is square, but this one has {counted(len(rows), 'row')} of {order} entries"
        raise source.error(rows[-1][0] if rows else first_line, cause)
    entries = ((x, y, line, v) for x, (line, fields) in enumerate(rows) for y, v in enumerate(fields) if v != "0")
    _add_general(source, builder, entries)


def read_market(source: Source, builder: Builder) -> None:
    banner_line, banner = next(source.content(""), (1, ""))
    words = banner.lstrip("% ").lower().split()
    if len(words) != 5 or words[:2] != ["matrixmarket", "matrix"] or words[2] not in ("coordinate", "array"):
        cause = f"expected a banner like '%%MatrixMarket matrix coordinate pattern symmetric', not {excerpt(banner)}"
        raise source.error(banner_line, cause)
    _, _, layout, kind, symmetry = words
    if kind not in ("pattern", "integer", "real", "double") or symmetry not in ("general", "symmetric"):
        cause = f"a {excerpt(f'{kind} {symmetry}')} matrix is not a graph: it must be real, and general or symmetric"
        raise source.error(banner_line, cause)

    size_line, line = next(source.content(), (banner_line, ""))
    sizes = [source.whole(field, size_line, "a size") for field in line.split()]
    if len(sizes) != (3 if layout == "coordinate" else 2):
        raise source.error(size_line, f"expected the size of the matrix but found {excerpt(line)}")
    order = sizes[0]
    if order != sizes[1]:
        raise source.error(size_line, f"an adjacency matrix is square, but this one is {order} by {sizes[1]}")
    general = symmetry == "general"
    promised = sizes[2] if layout == "coordinate" else order**2 if general else order * (order + 1) // 2
    builder.declare(order, promised // 2, size_line)
    array, pattern, lines = layout == "array", kind == "pattern", source.content(after=size_line)

    def entries() -> Iterator[_Entry]:
        cells = ((x, y) for y in range(order) for x in range(0 if general else y, order))
        widths = (1,) if array else (2, 3) if pattern else (3,)
        promise = f"line {size_line} promises {counted(promised, 'entry', 'entries')}"
        count, number = 0, size_line
        for count, (number, line) in enumerate(lines, start=1):
            fields = line.split()
            if count > promised:
                raise source.error(number, f"{promise}, but there are more")
            if len(fields) not in widths:
                raise source.error(number, f"expected {counted(widths[0], 'number')} but found {excerpt(line)}")
            if array:
                yield *next(cells), number, fields[0]
            else:
                x, y = builder.numbered(fields[0], number), builder.numbered(fields[1], number)
                yield x, y, number, fields[2] if fields[2:] else "1"
        if count < promised:
            raise source.error(number, f"{promise}, but the file ends after {count:,}")

    if general:
        _add_general(source, builder, entries())
    else:
        for x, y, number, weight in _nonzero(source, entries()):
            builder.edge(x, y, number, weight)


def _nonzero(source: Source, entries: Iterable[_Entry]) -> Iterator[tuple[int, int, int, str | None]]:
    """The entries that are edges. In a matrix 1 is simply how an edge is written, so only other values are weights."""
    for x, y, number, text in entries:
        value = 1 if text == "1" else as_number({"true": "1", "false": "0", "": "0"}.get(text.lower(), text))
        if value is None:
            raise source.error(number, f"the entry {excerpt(text)} is not a number")
        if value != 0:
            yield x, y, number, None if value == 1 else text


def _add_general(source: Source, builder: Builder, entries: Iterable[_Entry]) -> None:
    """An entry and its mirror image are one undirected edge. An entry alone has a direction."""
    arcs: dict[tuple[int, int], tuple[int, str | None]] = {}
    for x, y, number, weight in _nonzero(source, entries):
        if (x, y) in arcs:
            builder.edge(x, y, number, weight)
        else:
            arcs[x, y] = number, weight
    for (x, y), (number, weight) in arcs.items():
        mirror = arcs.get((y, x))
        mirrored = mirror is not None and as_number(mirror[1] or "1") == as_number(weight or "1")
        if x <= y or not mirrored:
            builder.edge(x, y, number, weight, directed=not mirrored)
