"""Matrix Market: a banner, the size, and then one entry a line, with its place or column by column."""

from __future__ import annotations

from typing import NamedTuple

from ..reading.builder import Builder
from ..reading.matrix import add_entry, entry
from ..reading.source import Source
from ..text import counted, excerpt


class Banner(NamedTuple):
    is_array: bool
    is_pattern: bool
    is_general: bool


def read(source: Source, builder: Builder) -> None:
    banner = _read_banner(source)
    size_line, promised = _read_size(source, builder, banner)
    order = builder.declared
    places = ((x, y) for y in range(order) for x in range(0 if banner.is_general else y, order))  # in an array
    widths = (1,) if banner.is_array else (2, 3) if banner.is_pattern else (3,)
    promise = f"line {size_line} promises {counted(promised, 'entry', 'entries')}"
    count, number = 0, size_line
    for count, (number, line) in enumerate(source.content(after=size_line), start=1):
        fields = line.split()
        if count > promised:
            raise source.error(number, f"{promise}, but there are more")
        if len(fields) not in widths:
            raise source.error(number, f"expected {counted(widths[0], 'number')} but found {excerpt(line)}")
        if banner.is_array:
            x, y = next(places)
        else:
            x, y = builder.numbered(fields[0], number), builder.numbered(fields[1], number)
        value = 1.0 if len(fields) == 2 else entry(source, number, fields[-1])
        add_entry(builder, x, y, number, value, ordered=banner.is_general)
    if count < promised:
        raise source.error(number, f"{promise}, but the file ends after {count:,}")


def _read_banner(source: Source) -> Banner:
    number, line = next(source.content(comments=""), (1, ""))
    words = line.lstrip("% ").lower().split()
    if len(words) != 5 or words[:2] != ["matrixmarket", "matrix"] or words[2] not in ("coordinate", "array"):
        cause = f"expected a banner like '%%MatrixMarket matrix coordinate pattern symmetric', not {excerpt(line)}"
        raise source.error(number, cause)
    _, _, layout, kind, symmetry = words
    if kind not in ("pattern", "integer", "real", "double") or symmetry not in ("general", "symmetric"):
        cause = f"a {excerpt(f'{kind} {symmetry}')} matrix is not a graph: it must be real, and general or symmetric"
        raise source.error(number, cause)
    return Banner(layout == "array", kind == "pattern", symmetry == "general")


def _read_size(source: Source, builder: Builder, banner: Banner) -> tuple[int, int]:
    """Declare the vertices. Return the line that gives their number, and how many entries should follow it."""
    number, line = next(source.content(), (1, ""))
    sizes = [source.whole(field, number, "a size") for field in line.split()]
    if len(sizes) != (2 if banner.is_array else 3):
        raise source.error(number, f"expected the size of the matrix but found {excerpt(line)}")
    order = sizes[0]
    if order != sizes[1]:
        raise source.error(number, f"an adjacency matrix is square, but this one is {order} by {sizes[1]}")
    in_array = order**2 if banner.is_general else order * (order + 1) // 2
    promised = in_array if banner.is_array else sizes[2]
    builder.declare(order, promised // 2, number)
    return number, promised
