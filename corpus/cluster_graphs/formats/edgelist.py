"""Edge lists, CSV and TSV: two names a row, and perhaps more columns."""

from __future__ import annotations

import re

from ..text import counted, excerpt
from .builder import Builder
from .columns import Columns, find_columns
from .names import check_names
from .source import Source, as_number, is_whole, kind_of
from .table import Row, Table

_ATTRIBUTE = re.compile(r"""['"]weight['"]: *(?:np\.\w+\()?([^,})]+)""")


def read(source: Source, builder: Builder) -> None:
    table, options = Table(source, builder.options), builder.options
    rows = list(table.rows())
    count = rows.pop(0) if rows and len(rows[0][1]) == 1 and is_whole(rows[0][1][0]) else None
    if rows[1:] and not options.columns and all(f[0] == "e" and f[2:] and is_whole(f[1] + f[2]) for _, f in rows):
        raise source.error(rows[0][0], "these are DIMACS edge lines, but the header 'p edge VERTICES EDGES' is missing")
    columns = find_columns(table, rows, options)
    if columns.start:  # files joined end to end repeat the header
        rows = [row for row in rows[columns.start :] if row[1] != rows[columns.start - 1][1]]
    _check_widths(source, rows, columns, table.delimiter == " ", chosen=bool(options.columns))

    index, (first, second) = builder.index, columns.ends
    last, words = max(columns.ends), [heading.lower() for heading in columns.header or ()]
    kind = words.index("type") if "type" in words else None  # Gephi's
    # In KONECT's bipartite files, each side counts from 1.
    left, right = ("left:", "right:") if re.match(r"\s*%\s*bip\b", source.text) else ("", "")
    weighted = False
    for number, fields in rows:
        if len(fields) <= last or not fields[first] or not fields[second]:
            found = excerpt(source.lines[number - 1].strip())
            raise source.error(number, f"expected an edge, two vertex names, but found {found}")
        x = index.setdefault(left + fields[first], len(index))
        y = index.setdefault(right + fields[second], len(index))
        if len(fields) == 2:
            builder.edge(x, y, number)
            continue
        weight = _field(fields, columns.weight)
        if weight and not (columns.start or options.columns):
            weight = _unheaded_weight(source, builder, number, weight, table.delimiter)
        weighted = weighted or bool(weight)
        builder.edge(x, y, number, weight, directed=(_field(fields, kind) or "").lower() == "directed")

    if count and (promised := int(count[1][0])) not in (len(rows), len(builder.edges)):
        cause = f"line {count[0]} promises {counted(promised, 'edge')}, but the file has {len(rows):,}"
        raise source.error(rows[-1][0] if rows else count[0], cause)
    check_names(source, builder, table.delimiter)
    if not (options.format or options.columns or options.delimiter):
        _check_values(source, rows[:1000], columns.ends)
    builder.columns = tuple(map(columns.name, columns.ends))
    builder.weight_column = columns.name(columns.weight) if weighted and columns.weight is not None else None


def _field(fields: list[str], column: int | None) -> str | None:
    return fields[column] or None if column is not None and column < len(fields) else None


def _unheaded_weight(source: Source, builder: Builder, line: int, third: str, delimiter: str) -> str | None:
    if as_number(third) is not None:
        return third
    if third.startswith("{"):  # networkx's attribute dictionary
        match = _ATTRIBUTE.search(third)
        return match[1] if match else None
    if delimiter == " ":
        cause = f"{excerpt(third)} follows two names and is not a weight; put quotes around names that hold spaces"
        raise source.error(line, f"{cause}, or name the ends with --columns")
    builder.remarks.add("ignored the columns after the second")
    return None


def _check_values(source: Source, rows: list[Row], ends: tuple[int, int]) -> None:
    """Decimal numbers at one end only are a value for each name."""
    columns = [[fields[i] for _, fields in rows] for i in ends]
    decimal = [
        all(kind_of(cell) != "text" for cell in column) and not all(c.lstrip("-").isdigit() for c in column)
        for column in columns
    ]
    if decimal[0] != decimal[1]:
        readings = {"with those numbers as names": {"columns": tuple(str(i + 1) for i in ends)}}
        raise source.doubt(rows[0][0], "one of the two columns looks like values, not like vertices", readings)


def _check_widths(source: Source, rows: list[Row], columns: Columns, spaced: bool, chosen: bool) -> None:
    """Uneven rows mean that a name holds the delimiter, or that these are not edges."""
    widths = {len(fields) for _, fields in rows}
    narrowest = min(widths, default=0)
    for number, fields in rows if len(widths) > 1 else rows[:1]:
        if columns.start and columns.header:
            if len(fields) > max(len(columns.header), narrowest if not spaced and columns.weight is None else 0):
                cause = f"the row has {len(fields)} fields and the header {len(columns.header)}"
                raise source.error(number, f"{cause}; put quotes around names that hold the delimiter")
        elif not chosen and narrowest > 1 and len(fields) > max(3, narrowest):
            cause = f"the row has {len(fields)} fields and another {narrowest}, so this is not a list of edges"
            raise source.error(number, f"{cause}; if it is in another format, name that with --format")
