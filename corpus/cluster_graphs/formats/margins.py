"""The names along the top and down the side of an adjacency matrix."""

from __future__ import annotations

import re

from ..text import counted, excerpt
from .headings import are_default, counts_rows
from .source import Source, as_number, is_whole
from .table import Row


def without_size(rows: list[Row]) -> list[Row]:
    """Less a first line that gives the number of rows, once or twice."""
    first = rows[0][1] if rows else []
    sized = len(set(first)) == 1 and len(first) < 3 and is_whole(first[0]) and int(first[0]) > len(first) - 1
    square = sized and int(first[0]) in (len(rows) - 1, len(rows) - 2) and len(rows[-1][1]) - int(first[0]) in (0, 1)
    return rows[1:] if square and len(rows[-1][1]) > len(first) else rows


def split_names(rows: list[Row], header: bool | None = None) -> tuple[list[str] | None, list[Row]]:
    """The vertex names of a matrix, if it has any, and its rows without them, in the order of the columns."""
    if len(rows) > 1 and header is not False:
        top, body = rows[0][1], rows[1:]
        names = top[len(top) - len(body) :]
        if len(top) - len(body) in (0, 1) and all(len(fields) == len(body) + 1 for _, fields in body):
            by_name = {fields[0]: (number, fields[1:]) for number, fields in body}
            if header or len(names) == len(top) or as_number(top[0]) is None:
                if set(by_name) == set(names):
                    return names, [by_name[name] for name in names]
                if own := _in_order(names, list(by_name), list(by_name.values())):
                    return own, list(by_name.values())
        if top[0] and (header or (len(top) == len(body) and (not {"0", "1"}.issuperset(top) or top == ["0", "1"]))):
            return top, body
    if len(rows) > 2 and all(len(fields) == len(rows) + 1 for _, fields in rows):
        side, body = [fields[0] for _, fields in rows], [(number, fields[1:]) for number, fields in rows]
        if all(as_number(name) is None for name in side) or (counts_rows(side) and is_symmetric(body)):
            return side, body
    return None, rows


def _in_order(top: list[str], side: list[str], body: list[Row]) -> list[str] | None:
    """The names, if the margins differ only as data frames make them: by default names, or by R's respelling."""
    if len(top) != len(side):
        return None
    if [re.sub(r"\W", ".", re.sub(r"^(?=\d)", "X", name)) for name in side] == top:
        return side
    if are_default(top) and (is_symmetric(body) or (counts_rows(side) and is_binary(body))):
        return side
    return top if counts_rows(side) and is_symmetric(body) else None


def is_binary(body: list[Row]) -> bool:
    return all({"0", "1", "0.0", "1.0"}.issuperset(fields) for _, fields in body)


def is_symmetric(body: list[Row]) -> bool:
    """Any two edges in a row make a symmetric 2 by 2, so there the diagonal must be constant too."""
    if any(len(fields) != len(body) for _, fields in body):
        return False
    cells = [[as_number(field) or 0 for field in fields] for _, fields in body]
    return cells == list(map(list, zip(*cells, strict=True))) and (len(body) != 2 or cells[0][0] == cells[1][1])


def find_named_top(rows: list[Row], header: bool | None = None) -> int | None:
    """Below any title, the row of names with an empty corner, if most rows under it open with one of those names."""
    start = next((i for i, (_, fields) in enumerate(rows) if len(fields) > 1), None)
    if start is None or header is False:
        return None
    (corner, *names), below = rows[start][1], rows[start + 1 : start + 10]
    named = sum(fields[0] in names for _, fields in below)
    if corner or len(names) < 3:
        return None
    return start if 2 * named > len(below) else None


def checked_against_top(source: Source, rows: list[Row], delimiter: str) -> list[Row]:
    """Each name must have one full row. Empty cells at the end of a row, which the table leaves out, are put back."""
    (top_line, top), *body = rows
    check_distinct(source, top_line, top[1:])
    waiting = dict.fromkeys(top[1:])
    for number, fields in body:
        if fields[0] not in waiting:
            cause = "appears twice" if fields[0] in top[1:] else f"has no column on line {top_line}"
            raise source.error(number, f"the row {excerpt(fields[0])} {cause}")
        del waiting[fields[0]]
        line = source.lines[number - 1]
        empty_cells = line.count(delimiter, len(line.rstrip(f"{delimiter} "))) if delimiter != " " else 0
        fields += [""] * min(empty_cells, len(top) - len(fields))
        check_row_length(source, number, len(fields) - 1, len(top) - 1)
    if waiting:
        raise source.error(top_line, f"the column {excerpt(next(iter(waiting)))} has no row")
    return rows


def check_distinct(source: Source, line: int, names: list[str]) -> None:
    if len(set(names)) < len(names):
        raise source.error(line, "two columns have the same name")


def check_row_length(source: Source, line: int, entries: int, order: int) -> None:
    if entries != order:
        raise source.error(line, f"the row has {counted(entries, 'entry', 'entries')}, not {order}")
