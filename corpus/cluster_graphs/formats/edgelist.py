"""Edge lists, CSV and TSV: two names a row, and perhaps more columns."""

from __future__ import annotations

import re

from ..text import counted, excerpt
from .builder import Builder
from .columns import Columns, check_row_numbers, find_columns, named_columns
from .names import check_names
from .source import Source, as_number, is_whole
from .table import Row, Table


def read(source: Source, builder: Builder) -> None:
    table = Table(source, builder.options)
    rows = list(table.rows())
    count, columns, header = take_opening(source, builder, rows)
    if header:  # files joined end to end repeat it
        rows = [row for row in rows if row[1] != header]
    check_widths(source, rows, columns, spaced=table.delimiter == " ")

    index, first, second = builder.index, columns.source, columns.target
    last = max(first, second)
    weights: set[str | None] = set()  # third fields already found to be numbers
    for number, fields in rows:
        if len(fields) <= last or not fields[first] or not fields[second]:
            found = excerpt(source.lines[number - 1].strip())
            raise source.error(number, f"expected an edge, two vertex names, but found {found}")
        x = index.setdefault(fields[first], len(index))
        y = index.setdefault(fields[second], len(index))
        if len(fields) == 2:
            builder.edge(x, y, number)
        elif columns.width is None and fields[2] in weights:
            builder.edge(x, y, number, fields[2])
        else:
            kind = _field(fields, columns.kind) or ""
            weight = weight_in(source, builder, (number, fields), columns, table.delimiter)
            weights.add(weight)
            builder.edge(x, y, number, weight, directed=kind.lower() == "directed")

    if count and (promised := int(count[1][0])) not in (len(rows), len(builder.edges)):
        cause = f"line {count[0]} promises {counted(promised, 'edge')}, but the file has {len(rows):,}"
        raise source.error(rows[-1][0] if rows else count[0], cause)
    check_names(source, builder, table.delimiter)


def take_opening(source: Source, builder: Builder, rows: list[Row]) -> tuple[Row | None, Columns, list[str] | None]:
    """Remove the rows before the edges. Return the one that counts the edges, the columns, and their headings."""
    count = rows.pop(0) if rows and len(rows[0][1]) == 1 and is_whole(rows[0][1][0]) else None
    columns = find_columns(source, rows, builder.options)
    header = rows[columns.start - 1][1] if columns.start else None
    if header and len(header) > 2 and not named_columns(header):
        ends = " and ".join(excerpt(header[i]) for i in (columns.source, columns.target))
        builder.remarks.add(f"took the columns {ends} for the ends of the edges")
    del rows[: columns.start]
    if builder.options.format is None:
        check_row_numbers(source, rows, columns)
    return count, columns, header


def _field(fields: list[str], column: int | None) -> str | None:
    return fields[column] or None if column is not None and column < len(fields) else None


def weight_in(source: Source, builder: Builder, row: Row, columns: Columns, delimiter: str) -> str | None:
    number, fields = row
    if columns.width is not None:
        return _field(fields, columns.weight)
    third = fields[2]
    if as_number(third) is not None:
        return third
    if third.startswith("{"):  # networkx's attribute dictionary
        match = re.search(r"""['"]weight['"]: *(?:np\.\w+\()?([^,})]+)""", " ".join(fields[2:]))
        return match[1] if match else None
    if delimiter == " ":
        cause = f"{excerpt(third)} follows two names and is not a weight; put quotes around names that hold spaces"
        raise source.error(number, cause)
    builder.remarks.add("ignored the columns after the second")
    return None


def check_widths(source: Source, rows: list[Row], columns: Columns, spaced: bool) -> None:
    """Uneven rows mean that a name holds the delimiter, or that these are adjacency lists."""
    widths = {len(fields) for _, fields in rows}
    narrowest = min(widths, default=0)
    for number, fields in rows if len(widths) > 1 else rows[:1]:
        if columns.width is not None:
            if len(fields) > max(columns.width, narrowest if not spaced and columns.weight is None else 0):
                cause = f"the row has {len(fields)} fields and the header {columns.width}"
                raise source.error(number, f"{cause}; put quotes around names that hold the delimiter")
        elif narrowest > 1 and len(fields) > max(3, narrowest) and not fields[2].startswith("{"):
            cause = f"the row has {len(fields)} fields and another {narrowest}, so this is not a list of edges"
            raise source.error(number, f"{cause}; if it is in another format, name that with --format")
    dimacs = all(len(f) == 3 and f[0] == "e" and is_whole(f[1]) and is_whole(f[2]) for _, f in rows)
    if rows and dimacs and columns.width is None and len(rows) > 1:
        raise source.error(rows[0][0], "these are DIMACS edge lines, but the header 'p edge VERTICES EDGES' is missing")
