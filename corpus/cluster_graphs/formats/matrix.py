"""Adjacency matrices, written out in full or in Matrix Market form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..text import counted, excerpt
from .builder import Builder
from .margins import check_distinct, check_row_length, checked_against_top, find_named_top, split_names, without_size
from .source import Source, as_number
from .table import Row, Table

_Entry = tuple[int, int, int, str]  # row, column, line, value


def read_dense(source: Source, builder: Builder) -> None:
    """A square table of numbers, with or without its size above it, and names along the top and down the side."""
    table, header = Table(source, builder.options), builder.options.header
    rows = without_size(list(table.rows()))
    if (top := find_named_top(rows, header)) is not None:
        rows = checked_against_top(source, rows[top:], table.delimiter)
    names, body = split_names(rows, header)
    first_line = rows[0][0] if rows else 1
    if names is None and rows[1:] and not rows[0][1][0] and header is not False and as_number(rows[1][1][0]) is None:
        checked_against_top(source, rows, table.delimiter)  # it names the row that has no column
    order = len(names) if names else len(body[0][1]) if body else 0
    builder.declare(order, 0, first_line)
    if names:
        check_distinct(source, first_line, names)
        builder.rename(names)
    add_rows(source, builder, body, order, first_line)


def add_rows(source: Source, builder: Builder, rows: list[Row], order: int, first_line: int, skipped: int = 0) -> None:
    """A square matrix or, if the first vertices are `skipped`, one whose rows are those and whose columns the rest."""
    for number, fields in rows:
        check_row_length(source, number, len(fields), order - skipped)
    if len(rows) != (skipped or order):
        cause = f"this one has {counted(len(rows), 'row')} of {order - skipped} entries"
        raise source.error(
            rows[-1][0] if rows else first_line,
            f"the first mode has {skipped} vertices, but {cause}"
            if skipped
            else f"an adjacency matrix is square, but {cause}",
        )
    absent = ("",) if builder.options.threshold is not None else ("", "0")
    entries = (
        (x, y, line, v)
        for x, (line, fields) in enumerate(rows)
        for y, v in enumerate(fields, skipped)
        if v not in absent
    )
    _add(source, builder, entries, mirrored=not skipped)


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

    _add(source, builder, entries(), mirrored=general)


def _add(source: Source, builder: Builder, entries: Iterable[_Entry], mirrored: bool) -> None:
    """If the entries are `mirrored`, each and its mirror image are one edge, and an entry alone has a direction."""
    threshold = builder.options.threshold
    values: dict[tuple[int, int], tuple[int, float]] = {}
    for x, y, number, text in entries:
        value = 1 if text == "1" else as_number({"true": "1", "false": "0"}.get(text.lower(), text))
        if value is None:
            raise source.error(number, f"the entry {excerpt(text)} is not a number")
        if value != 0 if threshold is None else x != y and builder.is_edge(value, number):
            if (x, y) in values:
                builder.drop("repeated edge", number)
            values[x, y] = number, value
    if threshold is None:
        _check_scores(source, builder, values)
    for (x, y), (number, value) in values.items():
        mirror = values.get((y, x)) if mirrored else None
        same = mirror is not None and (mirror[1] == value or threshold is not None)
        if x > y and same:
            continue
        if threshold is None:  # in a matrix 1 is simply how an edge is written, so only other values are weights
            builder.edge(x, y, number, None if value == 1 else f"{value:g}", directed=mirrored and not same)
        else:
            builder.link(x, y, number, directed=mirrored and not same)


def _check_scores(source: Source, builder: Builder, values: dict[tuple[int, int], tuple[int, float]]) -> None:
    """Scores on every pair, or fractions beside a full diagonal, are similarities: most of the pairs are no edges."""
    order, scores = builder.declared, sorted(value for (x, y), (_, value) in values.items() if x != y)
    if len(set(scores)) < 2 or order < 3 or (builder.options.nonpositive and scores[0] <= 0):
        return
    pairs = len({(min(pair), max(pair)) for pair in values if pair[0] != pair[1]})
    diagonal = len(values) - len(scores) == order and any(score % 1 for score in scores)
    if diagonal or pairs == order * (order - 1) // 2:
        least = min((score for score in scores if score > 0), default=scores[0])
        option: dict[str, object] = {"threshold": least} if scores[0] > 0 else {"nonpositive": "drop"}
        readings = {"with every pair of positive score as an edge": option}
        cause = f"these look like similarity scores, from {scores[0]:g} to {scores[-1]:g}"
        way_out = "choose a T, and --threshold T makes edges of the pairs at or above it"
        raise source.doubt(min(values.values())[0], f"{cause}; {way_out}", readings)
