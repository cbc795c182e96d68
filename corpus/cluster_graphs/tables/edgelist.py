"""Edge lists, CSV and TSV: two names a row, and perhaps a score and more columns."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator

from ..reading.builder import Builder
from ..reading.cells import as_number, is_gap, is_number, is_whole
from ..reading.errors import InputError
from ..reading.scores import needs_cutoff
from ..reading.source import Source
from ..text import counted, excerpt
from . import names
from .columns import Columns, find_columns
from .header import Header, find_header, first_row_stands_out
from .table import Row, Table

_ATTRIBUTE_VALUE = r"""['"]: *(?:np\.\w+\()?([^,})]+)\)?"""  # in networkx's {'weight': np.float64(2.0)}
_WEIGHT_ATTRIBUTE = re.compile(rf"""['"]weight{_ATTRIBUTE_VALUE}""")
_ONLY_ATTRIBUTE = re.compile(rf"""\{{['"]\w+{_ATTRIBUTE_VALUE}\}}""")
_AS_ADJACENCY_LIST = {"as an adjacency list": {"format": "adjlist"}}
_LISTED = 5  # dropped columns in a note


def read(source: Source, builder: Builder) -> None:
    options = builder.options
    table = Table(source, options)
    rows = table.sample
    count = rows[0] if rows and len(rows[0][1]) == 1 and is_whole(rows[0][1][0]) else None
    if count:
        rows = rows[1:]
    if not options.columns:
        _refuse_bare_dimacs(source, rows)
    header = find_header(table, rows, options)
    body = _below(header, rows, builder)
    if not (options.format or options.delimiter or header):
        names.check_splits(table, body)
    columns = find_columns(source, header, [row for row in body if not header or row[1] != header.headings], options)

    reader = _Reader(table, builder, header, columns)
    reader.check_widths({len(fields): number for number, fields in reversed(body)})
    if body:
        reader.add(table.rows(after=body[0][0] - 1))
    if count and int(count[1][0]) not in (reader.rows_read, len(builder.edges)):
        cause = f"line {count[0]} promises {counted(int(count[1][0]), 'edge')}, but the file has {reader.rows_read:,}"
        raise source.error(reader.last_line or count[0], cause)
    names.check_names(source, builder, table.delimiter)
    reader.report()


def _refuse_bare_dimacs(source: Source, rows: list[Row]) -> None:
    def is_dimacs_edge(fields: list[str]) -> bool:
        return fields[0] == "e" and len(fields) > 2 and is_whole(fields[1]) and is_whole(fields[2])

    if len(rows) > 1 and all(is_dimacs_edge(fields) for _, fields in rows):
        raise source.error(rows[0][0], "these are DIMACS edge lines, but the header 'p edge VERTICES EDGES' is missing")


def _below(header: Header | None, rows: list[Row], builder: Builder) -> list[Row]:
    """The rows that are edges. The note tells of those above the header, and of a first edge that may be none."""
    if header is None:
        if builder.options.header is None and first_row_stands_out(rows):
            first = excerpt(" ".join(rows[0][1]))
            builder.remarks.add(f"{first} is read as an edge; if it is a header, pass --header yes")
        return rows
    if header.is_guess:
        builder.remarks.add(
            f"{excerpt(' '.join(header.headings))} is read as a header; if it is an edge, pass --header no"
        )
    for number, _ in rows[: max(0, header.rows - 1)]:
        builder.drop("title line", number)
    return rows[header.rows :]


class _Reader:
    """Passes the rows to the builder one at a time, and keeps none."""

    def __init__(self, table: Table, builder: Builder, header: Header | None, columns: Columns) -> None:
        self.table = table
        self.source = table.source
        self.builder = builder
        self.options = builder.options
        self.columns = columns
        self.header_row = header.headings if header and header.rows else None
        lowered = [heading.lower() for heading in columns.headings]
        self.type_column = lowered.index("type") if "type" in lowered else None  # Gephi's: directed or undirected
        self.rows_read = self.last_line = 0
        self.first_line_of_width: dict[int, int] = {}
        self.used = set(columns.ends)
        if not columns.is_weight:
            builder.nonpositive = builder.nonpositive or "keep"

    def add(self, rows: Iterable[Row]) -> None:
        if self.header_row:
            rows = self._without_repeated_header(rows)
        index, builder, widths = self.builder.index, self.builder, self.first_line_of_width
        first, second = self.columns.ends
        last = max(first, second)
        # In KONECT's bipartite files, each side counts from 1.
        left, right = ("left:", "right:") if re.match(r"\s*%\s*bip\b", self.source.opening) else ("", "")
        add_pair = self._add_scored if self.options.cutoff else self._add_weighted
        plain_width = None if builder.compares_directions else 2
        number = rows_read = 0
        for number, fields in rows:
            rows_read += 1
            width = len(fields)
            if width not in widths:
                widths[width] = number
            if width <= last or not fields[first] or not fields[second]:
                raise self._no_edge(number, fields)
            x = index.setdefault(left + fields[first], len(index))
            y = index.setdefault(right + fields[second], len(index))
            if width == plain_width:
                builder.edge(x, y, number)
            else:
                add_pair(x, y, number, fields)
        self.last_line = number
        self.rows_read = rows_read
        self.check_widths(widths)

    def _no_edge(self, line: int, fields: list[str]) -> InputError:
        cause = f"expected an edge, two vertex names, but found {excerpt(self.source.line(line).strip())}"
        could_be_lone_vertex = len(fields) == 1 and line > 1 and not (self.header_row or self.builder.has_scores)
        return self.source.ambiguity(line, cause, _AS_ADJACENCY_LIST if could_be_lone_vertex else {})

    def _without_repeated_header(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Files joined end to end repeat their header. But a row like it is an edge if its names can be vertices."""
        repeats = []
        for row in rows:
            if row[1] == self.header_row:
                repeats.append(row)
            else:
                yield row
        if repeats and self._can_be_an_edge(repeats[0][1]):
            yield from repeats
            return
        for number, _ in repeats:
            self.builder.drop("repeated header", number)

    def _can_be_an_edge(self, header: list[str]) -> bool:
        score = self.columns.score
        has_text_for_score = score is not None and score < len(header) and not is_number(header[score])
        if has_text_for_score or max(self.columns.ends) >= len(header):
            return False
        own = [header[i] for i in self.columns.ends]
        if any(name in self.builder.index for name in own):
            return True
        return all(is_number(str(name)) for name in (*own, *self.builder.index))

    def _add_scored(self, x: int, y: int, line: int, fields: list[str]) -> None:
        """Under a cut-off. Each row is one direction of its pair."""
        assert self.columns.score is not None
        try:
            score = float(fields[self.columns.score])
        except (IndexError, ValueError):
            score = self._unusual_score(line, fields, self.columns.score)
        ordered = self.type_column is None or self._type(fields) != "undirected"
        self.builder.scored(x, y, line, score, ordered)

    def _unusual_score(self, line: int, fields: list[str], column: int) -> float:
        if column >= len(fields):  # empty cells at the end of a row are left out, and white space cannot show one
            has_empty_cell = not self.table.is_spaced or self.source.line(line).endswith("\t")
            return math.nan if has_empty_cell else self.builder.score_of(None, line)
        cell = fields[column]
        if cell.startswith("{"):
            named = re.search(rf"""['"]{self.options.score_attribute}{_ATTRIBUTE_VALUE}""", cell)
            attribute = named or _WEIGHT_ATTRIBUTE.search(cell) or _ONLY_ATTRIBUTE.fullmatch(cell)
            return self.builder.score_of(attribute[1] if attribute else None, line)
        if line == self.table.sample[0][0] and cell[:1].isalpha() and not is_gap(cell):
            cause = f"the first row has {excerpt(cell)} for a score, but its names recur below"
            raise self.source.ambiguity(line, cause, {"with that row as a header": {"header": True}})
        return self.builder.score_of(cell, line)

    def _add_weighted(self, x: int, y: int, line: int, fields: list[str]) -> None:
        """Without a cut-off."""
        column = self.columns.score
        weight = None
        if column is not None and column < len(fields):
            weight = as_number(fields[column])
            if weight is None:
                weight = self._unusual_weight(line, fields[column], column)
            else:
                self.used.add(column)
        kind = None if self.type_column is None else self._type(fields)
        if self.builder.compares_directions and kind != "undirected":
            self.builder.arc(x, y, line, weight)
        else:
            self.builder.edge(x, y, line, weight, kind == "directed")

    def _unusual_weight(self, line: int, cell: str, column: int) -> float | None:
        if is_gap(cell):
            return None
        if cell.startswith("{") and not self.header_row:
            self.used.add(column)
            weight = _WEIGHT_ATTRIBUTE.search(cell)
            if cell != "{}" and not (weight and _ONLY_ATTRIBUTE.fullmatch(cell)):
                self.builder.drop("edge attribute", line)
            return self.builder.score_of(weight[1], line) if weight else None
        if self.columns.is_weight and (self.header_row or self.options.columns):
            return self.builder.score_of(cell, line)  # a refusal
        if self.table.is_spaced and self.columns.is_weight:
            cause = f"{excerpt(cell)} follows two names and is not a weight; put quotes around names that hold spaces"
            readings = {"by the first two columns": {"columns": ("1", "2")}}
            raise self.source.ambiguity(line, cause, {**readings, **_AS_ADJACENCY_LIST})
        self.builder.drop("text cell", line)
        self.used.add(column)
        return None

    def _type(self, fields: list[str]) -> str | None:
        assert self.type_column is not None
        kind = fields[self.type_column].lower() if self.type_column < len(fields) else None
        if kind in ("directed", "undirected"):
            self.used.add(self.type_column)
        return kind

    def check_widths(self, first_line_of_width: dict[int, int]) -> None:
        """Uneven rows mean that a name holds the delimiter, or that these are not edges."""
        narrowest = min(first_line_of_width, default=0)
        if self.header_row:
            headed = len(self.columns.headings)
            may_be_unheaded = not self.table.is_spaced and not (self.columns.is_weight and self.columns.score)
            allowed = max(headed, narrowest) if may_be_unheaded else headed
            other, way_out = f"the header {headed}", "put quotes around names that hold the delimiter"
        elif self.options.columns or narrowest < 2:
            return
        else:
            allowed = max(3, narrowest)  # a weight may be left out
            other, way_out = f"another {narrowest}", "this is not a list of edges, or --columns must name the ends"
        too_wide = [(line, width) for width, line in first_line_of_width.items() if width > allowed]
        if too_wide:
            line, width = min(too_wide)
            readings = {} if self.header_row else _AS_ADJACENCY_LIST
            raise self.source.ambiguity(line, f"the row has {width} fields and {other}; {way_out}", readings)

    def report(self) -> None:
        """Tell the builder how the columns were taken, and which were not."""
        builder, columns = self.builder, self.columns
        builder.columns = tuple(map(columns.name, columns.ends))
        if columns.score is not None and builder.has_scores:
            self.used.add(columns.score)
            builder.weight_column = columns.name(columns.score)
            builder.heading = str(builder.weight_column)
        if builder.scores_every_pair_and_item() and not (self.options.format or self.options.nonpositive):
            raise needs_cutoff(self.source, 1, list(builder.edges.values()), builder.kind_of_scores(), "edgelist")
        self._report_unused_columns()

    def _report_unused_columns(self) -> None:
        first = 1 if self.columns.has_row_names else 0
        unused = [i for i in range(first, max(self.first_line_of_width, default=0)) if i not in self.used]
        if not unused:
            return
        listed = ", ".join(repr(self.columns.name(i)) for i in unused[:_LISTED])
        if len(unused) > _LISTED:
            listed += f" and {len(unused) - _LISTED} more"
        what = f"column {listed}" if len(unused) == 1 else f"columns {listed}"
        if self.options.strict and not self.options.columns:
            cause = f"--strict refuses to drop {what}; name the columns to read with --columns"
            raise self.source.error(min(self.first_line_of_width.values()), cause)
        self.builder.remarks.add(f"dropped {what}")
