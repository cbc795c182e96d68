"""Finding an edge list's header, and telling it from an edge."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..text import excerpt
from .source import Options, Source, as_number, is_whole
from .table import Row

_ENDS = [
    pair.split("/")
    for pair in (
        *("source/target", "from/to", "src/dst", "src/dest", "src/tgt", "source/destination", "origin/destination"),
        *("node1/node2", "nodea/nodeb", "vertex1/vertex2", "id1/id2", "startid/endid"),
    )
]
_WEIGHTS = ("weight", "weights", "value", "score", "similarity", "sign", "rating")
_HEADER_WITHIN = 10  # rows
COMPARED = 20_000  # rows that a possible header is compared with
_SETTLE = "pass --header yes to skip it, or --header no to read it as an edge"


@dataclass(frozen=True)
class Columns:
    """Where the edges start, and which column holds what. `width` is the number of headings, if there are any."""

    start: int = 0
    source: int = 0
    target: int = 1
    weight: int | None = None
    kind: int | None = None
    width: int | None = None


def named_columns(fields: list[str], start: int = 1) -> Columns | None:
    """The columns, if `fields` are the usual headings for an edge's two ends."""
    words = [re.sub(r"[\W_]", "", field.lower()) for field in fields]
    for source, target in _ENDS:
        for suffix in ("", "id", "node", "nodeid", "name"):
            if source + suffix in words and target + suffix in words:
                kind = words.index("type") if "type" in words else None
                ends = words.index(source + suffix), words.index(target + suffix)
                return Columns(start, *ends, _weight_column(fields), kind, len(fields))
    return None


def find_columns(source: Source, rows: list[Row], options: Options) -> Columns:
    if options.header is False or not rows:
        return Columns()
    headers = (named_columns(fields, i + 1) for i, (_, fields) in enumerate(rows[:_HEADER_WITHIN]))
    # A title can mention both headings in passing, so prefer a row that is as wide as the one after it.
    found = sorted(filter(None, headers), key=lambda c: c.width != len(rows[min(c.start, len(rows) - 1)][1]))
    if found:
        return found[0] if options.header or _is_header(source, rows, found[0]) else Columns()

    number, first = rows[0]
    weight = _weight_column(first)
    if len(first) > 2 and not first[0]:  # data frames save their row numbers under an empty heading
        if options.header:
            return Columns(1, 1, 2, 3 if weight is None and len(first) == 4 else weight, width=len(first))
        cause = "the first field is empty; if this is a header above a column of row numbers, pass --header yes"
        raise source.error(number, cause)
    if options.header or (weight == 2 and len(rows) > 1 and as_number(rows[1][1][-1]) is not None):
        return Columns(1, weight=2 if weight is None and len(first) == 3 else weight, width=max(2, len(first)))
    if len(first) > 1 and len(rows) > 1 and options.format is None and _stands_out(first, rows[1:]):
        raise source.error(number, f"{excerpt(' '.join(first))} could be a header or an edge; {_SETTLE}")
    return Columns()


def check_row_numbers(source: Source, rows: list[Row], columns: Columns) -> None:
    """R saves row numbers with no heading, which shifts every column."""
    counting = (len(row) - 1 == columns.width and row[0] == str(i) for i, (_, row) in enumerate(rows[:COMPARED], 1))
    if len(rows) > 1 and all(counting):
        cause = "the header is one field short, and the first column could be row numbers"
        raise source.error(rows[0][0], f"{cause}; give each column a heading, or pass --format edgelist if it is not")


def _weight_column(fields: list[str]) -> int | None:
    words = [field.lower() for field in fields]
    return next((words.index(name) for name in _WEIGHTS if name in words), None)


def _is_header(source: Source, rows: list[Row], columns: Columns) -> bool:
    """Headings can be the names of vertices too, and what is above them can be edges instead of a title."""
    number, fields = rows[columns.start - 1]
    ends = columns.source, columns.target
    headings = [fields[i] for i in ends]
    names = {row[i] for _, row in rows[columns.start : COMPARED] if row != fields for i in ends if i < len(row)}
    above = {name for _, row in rows[: columns.start - 1] if len(row) == len(fields) for name in row}
    stem = headings[0].rstrip("1")
    if stem != headings[0] and any(re.fullmatch(rf"{re.escape(stem)}\d+", name) for name in names | above):
        return False  # node1, node2, node3, ...
    if _weight_column(fields) is None and (names & {*headings, *above} or above & set(headings)):
        raise source.error(number, f"{excerpt(' '.join(fields))} could be a header or an edge; {_SETTLE}")
    return True


def _stands_out(first: list[str], others: list[Row]) -> bool:
    """Is the first row unlike the rest in a way that headers are?"""
    x, y = first[:2]
    if (x, y) == ("0", "1") and not any(is_whole(name) for _, row in others[:COMPARED] for name in row[:2]):
        return True  # a data frame's default headings
    if len(first) == 2 and is_whole(x) and is_whole(y):  # the numbers of vertices and edges?
        return (
            int(y) == len(others)
            and all(len(row) > 1 and all(is_whole(f) and int(f) <= int(x) for f in row[:2]) for _, row in others)
            and not any({x, y} == set(row[:2]) for _, row in others)
        )
    if is_whole(x) or is_whole(y):
        return False
    others = others[:COMPARED]
    names = {name for _, row in others for name in row[:2]}
    if x in names or y in names:
        return False
    if all(map(is_whole, names)) or y.lower() == "weight":
        return True
    if len(first) > 2 and as_number(first[2]) is None and all(as_number(row[-1]) is not None for _, row in others):
        return True
    paired = len(x) > 3 and x[:-1] == y[:-1] and (x[-1] + y[-1]).lower() in ("12", "ab")  # gene_a, gene_b
    return paired and not any(name.startswith(x[:-1]) for name in names)
