"""The reading of a table as a list of edges, once its header, its ends and its score are chosen.

    [COUNT]
    [TITLE ...]                   My network
    [HEADING HEADING ...]         source,target,weight
    NAME NAME [SCORE] ...         a,b,0.5
    ...                           b,c,{'weight': 2}

The columns may come in any order. An aligner's row that says "no hit" adds only its query.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ..formats.declared import ScoreAttribute
from ..reading.builder import Builder
from ..reading.cells import as_number, is_gap, is_number
from ..reading.errors import InputError
from ..reading.scores import kind_by_heading, needs_cutoff, words
from ..text import counted, excerpt
from . import names
from .columns import Columns
from .first_row import Header
from .table import Row, Table, column

_ATTRIBUTE = re.compile(r"""['"]([^'"]+)['"]: *(?:np\.\w+\()?([^,})]+)""")  # in networkx's {'weight': np.float64(2.0)}
_NO_HIT = frozenset({"*", "no hit", "No hit", "no hits", "No hits", "no_hit", "No_hit", "NO_HIT", "No hits found"})
_WORST_E_VALUE = 0.01  # chance alone gives hits above it
_AS_ADJACENCY_LIST = {"as an adjacency list": {"format": "adjlist"}}
_LISTED = 5  # dropped columns in a note


def is_hit(fields: list[str], subject: int) -> bool:
    """With nothing beside it, or with a score above zero, `*` is a name like any other."""
    if subject >= len(fields) or fields[subject] not in _NO_HIT:
        return True
    score = as_number(fields[2]) if subject == 1 and len(fields) > 2 else None
    return fields[subject] == "*" and (len(fields) == 2 or (score or 0) > 0)


class EdgeList:
    """Passes the rows to the builder one at a time, and keeps none."""

    def __init__(self, table: Table, builder: Builder, header: Header, columns: Columns) -> None:
        self.table = table
        self.source = table.source
        self.builder = builder
        self.options = builder.options
        self.columns = columns
        self.header_row = header.headings if header.rows else None
        self.attribute = ScoreAttribute(builder)
        known = {words(name).replace(" ", ""): i for i, name in enumerate(columns.headings or columns.implied)}
        self.type_column = known.get("type")  # Gephi's: directed or undirected
        self.e_value_column = known.get("evalue", known.get("expectedvalue"))
        self.first_line_of_width: dict[int, int] = {}
        self.used = {*columns.ends, columns.score}
        if not columns.is_weight:
            builder.nonpositive = builder.nonpositive or "keep"

    def read(self, body: list[Row], count: Row | None) -> None:
        """`body` is a sample of the rows below the header, and `count` a first line that has only their number."""
        self._check_widths({len(fields): number for number, fields in reversed(self.columns.body)})
        rows: Iterator[Row] = chain(body, self.table.rows_after_sample())
        if self.header_row and not self._could_be_edge(self.header_row):
            rows = self._without_repeated_header(rows)
        last_line, rows_read = self._add(rows)
        if count and int(count[1][0]) not in (rows_read, len(self.builder.edges)):
            cause = f"line {count[0]} promises {counted(int(count[1][0]), 'edge')}, but the file has {rows_read:,}"
            raise self.source.error(last_line or count[0], cause)
        self._check_widths(self.first_line_of_width)
        names.check_names(self.source, self.builder, self.table.delimiter)
        self._report()
        self._report_unused_columns()

    def _add(self, rows: Iterable[Row]) -> tuple[int, int]:
        """Return the last line, and the number of rows."""
        index, builder, widths = self.builder.index, self.builder, self.first_line_of_width
        first, second = self.columns.ends
        last = max(first, second)
        # In KONECT's bipartite files, each side counts from 1.
        left, right = ("left:", "right:") if re.match(r"\s*%\s*bip\b", self.source.opening) else ("", "")
        add_pair = self._add_scored if self.options.cutoff and self.columns.score is not None else self._add_weighted
        plain_width = None if builder.compares_directions else 2
        number = rows_read = 0
        for number, fields in rows:
            rows_read += 1
            width = len(fields)
            if width <= last or not (tail := fields[first]) or not (head := fields[second]):
                raise self._no_edge(number, fields)
            x = index.setdefault(left + tail, len(index))
            if width == plain_width:
                builder.edge(x, index.setdefault(right + head, len(index)), number)
            elif head not in _NO_HIT or is_hit(fields, second):
                add_pair(x, index.setdefault(right + head, len(index)), number, fields)
            else:
                builder.drop("no-hit row", number)
                continue
            if width not in widths:
                widths[width] = number
        return number, rows_read

    def _no_edge(self, line: int, fields: list[str]) -> InputError:
        cause = f"expected an edge, two vertex names, but found {excerpt(self.source.line(line).strip())}"
        could_be_lone_vertex = len(fields) == 1 and line > 1 and not (self.header_row or self.builder.has_scores)
        return self.source.ambiguity(line, cause, _AS_ADJACENCY_LIST if could_be_lone_vertex else {})

    def _without_repeated_header(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Files that are joined end to end repeat their header."""
        for row in rows:
            if row[1] == self.header_row:
                self.builder.drop("repeated header", row[0])
            else:
                yield row

    def _could_be_edge(self, header: list[str]) -> bool:
        """If it has no text for a score, and its names are vertices or are numbers."""
        score, ends = self.columns.score, self.columns.ends
        if max(ends) >= len(header) or (score is not None and score < len(header) and not is_number(header[score])):
            return False
        own, vertices = {header[i] for i in ends}, {name for i in ends for name in column(self.columns.body, i)}
        return not own.isdisjoint(vertices) or all(map(is_number, own | vertices))

    def _add_scored(self, x: int, y: int, line: int, fields: list[str]) -> None:
        """Under a cut-off. Each row is one direction of its pair."""
        assert self.columns.score is not None
        try:
            score = float(fields[self.columns.score])
        except (IndexError, ValueError):
            score = self._unusual_score(line, fields, self.columns.score)
        ordered = self.type_column is None or self._type(fields) != "undirected"
        self.builder.scored(x, y, line, score, ordered)
        if self.e_value_column is not None and x != y and self.builder.lowest <= score <= self.builder.highest:
            self._check_e_value(line, fields, self.e_value_column)

    def _check_e_value(self, line: int, fields: list[str], column: int) -> None:
        """Any two sequences have a short stretch that is identical."""
        e_value = as_number(fields[column]) if column < len(fields) else None
        if column != self.columns.score and e_value is not None and e_value > _WORST_E_VALUE:
            chance = f"the hit on line {line} makes an edge, though its E-value of {e_value:g} may be chance"
            self.builder.warnings.append(f"{chance}; leave such hits out, or cut on that column with --columns")
            self.e_value_column = None

    def _unusual_score(self, line: int, fields: list[str], column: int) -> float:
        if column >= len(fields):  # empty cells at the end of a row are left out, and white space cannot show one
            has_empty_cell = not self.table.is_spaced or self.source.line(line).endswith("\t")
            return math.nan if has_empty_cell else self.builder.score_of(None, line)
        cell = fields[column]
        score = self.attribute.value(dict(_ATTRIBUTE.findall(cell)), line) if cell.startswith("{") else cell
        return self.builder.score_of(score, line)

    def _add_weighted(self, x: int, y: int, line: int, fields: list[str]) -> None:
        """Without a cut-off."""
        column, weight = self.columns.score, None
        if column is not None and column < len(fields) and (weight := as_number(fields[column])) is None:
            weight = self._unusual_weight(line, fields, fields[column])
        kind = None if self.type_column is None else self._type(fields)
        if self.builder.compares_directions and kind != "undirected":
            self.builder.arc(x, y, line, weight)
        else:
            self.builder.edge(x, y, line, weight, kind == "directed")

    def _unusual_weight(self, line: int, fields: list[str], cell: str) -> float | None:
        if is_gap(cell):
            return None
        if cell.startswith("{") and not self.header_row:
            attributes = dict(_ATTRIBUTE.findall(cell))
            weight = self.attribute.value(attributes, line)
            if cell != "{}" and (weight is None or len(attributes) > 1):
                self.builder.drop("edge attribute", line)
            return None if weight is None else self.builder.score_of(weight, line)
        if self.columns.is_weight and (self.header_row or self.options.columns):
            return self.builder.score_of(cell, line)  # a refusal
        if self.table.is_spaced and self.columns.is_weight:
            cause = f"{excerpt(cell)} follows two names and is not a weight; put quotes around names that hold spaces"
            readings = {"by the first two columns": {"columns": ("1", "2")}}
            raise self.source.ambiguity(line, cause, {**readings, **_AS_ADJACENCY_LIST})
        if " " in fields[1] and self.table.delimiter in ",;" and not (self.columns.headings or self.builder.warnings):
            cause = f"{excerpt(cell)} on line {line} is dropped; if it is part of a name, put quotes around names"
            self.builder.warnings.append(cause)
        self.builder.drop("text cell", line)
        return None

    def _type(self, fields: list[str]) -> str | None:
        assert self.type_column is not None
        kind = fields[self.type_column].lower() if self.type_column < len(fields) else None
        if kind in ("directed", "undirected"):
            self.used.add(self.type_column)
        return kind

    def _check_widths(self, first_line_of_width: dict[int, int]) -> None:
        """Uneven rows mean that a name holds the delimiter, or that these are not edges."""
        narrowest = min(first_line_of_width, default=0)
        if self.header_row:
            headed = len(self.columns.headings)
            may_be_unheaded = not self.table.is_spaced and not (self.columns.is_weight and self.columns.score)
            is_title = self.options.header and headed == 2
            allowed = max(headed, narrowest) if may_be_unheaded or is_title else headed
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

    def _report(self) -> None:
        """Tell the builder how the columns were taken, and which were not."""
        builder, columns = self.builder, self.columns
        builder.columns = tuple(map(columns.name, columns.ends))
        if columns.score is not None and builder.has_scores:
            builder.weight_column = columns.name(columns.score)
            implied = columns.implied[2] if columns.implied and columns.score == 2 else ""
            builder.heading = builder.heading or implied or str(builder.weight_column)
        is_only_numbers = not (columns.is_weight or kind_by_heading(builder.heading))
        if self.options.cutoff and is_only_numbers and columns.score != max(columns.ends) + 1:
            taken = f"{self.options.cutoff} is applied to column {builder.weight_column!r}"
            builder.warnings.append(f"{taken}, since no other holds numbers; name the score with --columns")
        scores_all = builder.is_weighted_and_complete() and builder.diagonal.count >= builder.order
        if scores_all and not (self.options.format or self.options.nonpositive):
            raise needs_cutoff(self.source, 1, list(builder.edges.values()), builder.kind_of_scores(), "edgelist")

    def _report_unused_columns(self) -> None:
        unused = [i for i in range(self.columns.first, max(self.first_line_of_width, default=0)) if i not in self.used]
        more = f" and {len(unused) - _LISTED} more" if len(unused) > _LISTED else ""
        listed = ", ".join(repr(self.columns.name(i)) for i in unused[:_LISTED]) + more
        what = f"column {listed}" if len(unused) == 1 else f"columns {listed}"
        if unused and self.options.strict and not self.options.columns:
            cause = f"--strict refuses to drop {what}; name the columns to read with --columns"
            raise self.source.error(min(self.first_line_of_width.values()), cause)
        if unused:
            self.builder.remarks.add(f"dropped {what}")
