"""The names along the top and down the side of an adjacency matrix."""

from __future__ import annotations

from ..text import counted, excerpt
from .source import Source, as_number
from .table import Row


def split_names(rows: list[Row], header: bool | None = None) -> tuple[list[str] | None, list[Row]]:
    """The vertex names of a matrix, if it has any, and its rows without them, in the order of the columns."""
    if len(rows) > 1 and header is not False:
        top, body = rows[0][1], rows[1:]
        names = top[len(top) - len(body) :]
        if len(top) - len(body) in (0, 1) and all(len(fields) == len(body) + 1 for _, fields in body):
            by_name = {fields[0]: (number, fields[1:]) for number, fields in body}
            if set(by_name) == set(names) and (header or len(names) == len(top) or as_number(top[0]) is None):
                return names, [by_name[name] for name in names]
        if top[0] and (header or (len(top) == len(body) and not {"0", "1"}.issuperset(top))):
            return top, body
    if len(rows) > 2 and all(len(fields) == len(rows) + 1 and as_number(fields[0]) is None for _, fields in rows):
        return [fields[0] for _, fields in rows], [(number, fields[1:]) for number, fields in rows]
    return None, rows


def find_named_top(rows: list[Row], header: bool | None = None) -> int | None:
    """Below any title, the row of names with an empty corner, if most rows under it open with one of those names."""
    start = next((i for i, (_, fields) in enumerate(rows) if len(fields) > 1), None)
    if start is None or header is False:
        return None
    (corner, *names), below = rows[start][1], rows[start + 1 : start + 10]
    named = sum(fields[0] in names for _, fields in below)
    return start if not corner and len(names) > 2 and 2 * named > len(below) else None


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
