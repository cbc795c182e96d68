"""Edge lists whose rows all have the same fields, each bare or plainly quoted."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import count, islice

import numpy as np

from .. import edgelist
from ..builder import Builder
from ..columns import COMPARED, Columns
from ..names import check_names
from ..source import Source, as_number
from ..table import SPREADSHEET_ERROR, Table
from .arcs import Arcs, Floats, columns, require, weights
from .lookup import Lookup


def read(source: Source, builder: Builder) -> Iterator[Arcs]:
    table = Table(source, builder.options)
    rows = list(islice(table.rows(), COMPARED + 2))  # as far as the search for a header looks
    promise, layout, header = edgelist.take_opening(source, builder, rows)
    require(rows and table.delimiter in " \t,;|")
    edgelist.check_widths(source, rows, layout, spaced=table.delimiter == " ")
    line, first = rows[0]
    width = layout.width or len(first)
    require(width > max(layout.source, layout.target))

    index: defaultdict[Hashable, int] = defaultdict(count().__next__)
    vertices, listed = Lookup(index), 0
    pattern = _row(table.delimiter, layout, width, first, quotes='"' in source.text)
    for fields in columns(source.lines[line - 1 :], pattern, rf"(?!{SPREADSHEET_ERROR.pattern})[#%]"):
        names = [""] * (2 * len(fields[0]))
        names[::2], names[1::2] = fields[layout.source], fields[layout.target]
        ends = vertices(names)
        arcs = Arcs(ends[::2], ends[1::2])
        if header is None and width > 2:
            arcs = arcs._replace(weight=_third_fields(source, builder, fields, table.delimiter))
        elif layout.weight is not None:
            arcs = arcs._replace(weight=weights([text or None for text in fields[layout.weight]]))
        if layout.kind is not None and "directed" in map(str.lower, set(fields[layout.kind])):
            arcs = arcs._replace(directed=np.array([kind.lower() == "directed" for kind in fields[layout.kind]], bool))
        listed += len(fields[0])
        yield arcs

    require(promise is None or int(promise[1][0]) == listed)
    if header:
        require(header[layout.source] not in index)  # or it may have been repeated
    else:
        require(first[1].lstrip("0") != str(listed - 1))  # or the first row may be the sizes
    builder.index = dict(index)
    check_names(source, builder, table.delimiter)


def _row(delimiter: str, layout: Columns, width: int, first: list[str], quotes: bool) -> str:
    """A pattern with a group for each field. Under a header, only the two names must be there."""
    d = re.escape(delimiter)
    word = rf'[^\s"#%{d}][^\s"{d}]*+'
    if delimiter == " ":
        bare, blank, between = rf"(?!['{{]){word}", r"[ \t]*+", r"[ \t]++"
    else:
        bare, blank, between = rf"{word}(?: ++{word})*+", " *+", rf" *+{d} *+"

    def field(i: int) -> str:
        if i == 2 == width - 1 and delimiter == " " and first[-1].startswith("{"):
            return r"(\{(?=['\"}]).*\})"
        optional = layout.width and delimiter != " " and i not in (layout.source, layout.target)
        text = f"(?:{bare})?+" if optional else bare
        return rf'(?:"(?=[^"\n]++")|(?!"))((?<=")[^"\n]++|{text}(?!"))"?+' if quotes else f"({text})"

    return blank + between.join(map(field, range(width))) + blank


def _third_fields(source: Source, builder: Builder, fields: list[list[str]], delimiter: str) -> Floats:
    """Without a header, what follows the names may be a weight, networkx's attributes, or neither."""
    if not fields[2] or as_number(fields[2][0]) is not None:
        return weights(fields[2])
    tails = list(zip(*fields[2:], strict=True))
    weight = {
        tail: edgelist.weight_in(source, builder, (0, ["", "", *tail]), Columns(), delimiter) for tail in set(tails)
    }
    return weights([weight[tail] for tail in tails])
