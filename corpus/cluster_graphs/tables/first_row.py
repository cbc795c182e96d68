"""The second question, about a list of edges: is its first row a header?"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from ..reading.cells import are_mostly_numbers, is_number, is_score, is_whole
from ..reading.errors import Ambiguous
from ..reading.options import Options
from ..text import excerpt
from . import headings
from .table import LINES_TO_HEADER, Row, Table, column

_NUMERIC_HEADING = re.compile(r"0|(19|20)\d\d")  # pandas's name for a column that has none, or a year
_DAMAGED_SCORE = re.compile(r"^#[A-Z/0]+[!?]$|^\W*\d|\d[.,]\d+$")  # such as #DIV/0!, 95% or about 0.5
_FIELDS = re.compile(r"^# ?Fields: *(.*,.*)$", re.MULTILINE)  # as BLAST and DIAMOND name their columns


class Header(NamedTuple):
    """The headings, and how many rows come before the first edge. That is none if the headings are in a comment."""

    headings: list[str]
    rows: int


NO_HEADER = Header([], 0)


class FirstRow:
    """The methods from `stated` to `sizes` are the rules of `precedence.FIRST_ROW`.

    `rows` is a sample of the table, without a first line that has only the `count` of the edges.
    """

    def __init__(self, table: Table, options: Options) -> None:
        self._table = table
        self._options = options
        self.count = next((row for row in table.sample[:1] if len(row[1]) == 1 and is_whole(row[1][0])), None)
        self.rows = table.sample[1:] if self.count else table.sample
        self.line, self._first = self.rows[0] if self.rows else (1, [])
        self._below = [row for row in self.rows[1:] if row[1] != self._first]  # joined files repeat their header
        self._comment = Header(table.comment_above(self.line), 0)
        fields = _FIELDS.search(table.source.opening)
        declared = [name.strip() for name in fields[1].split(",")] if fields else []
        self._declared = Header(declared, 0) if len(declared) >= len(self._first) > 0 else None

    def stated(self) -> Header | None:
        if self._options.header is False or not self.rows:
            return NO_HEADER
        if self._declared:
            return self._declared
        if wanted := {name.lower() for name in self._options.columns or () if not is_whole(name)}:
            places = [*self._possible_headers(), self._comment]
            return max(places, key=lambda header: len(wanted.intersection(map(str.lower, header.headings))))
        return (self._known or Header(self._first, 1)) if self._options.header else None

    def known(self) -> Header | None:
        """Or made up by a data frame: an empty heading above row names, or 0, 1 above names that are not numbers."""
        first, comment = self._first, self._comment.headings
        if self._known:
            return self._known if self._below or self._known.rows > 1 or not first[0][-1:].isdigit() else None
        if len(first) > 2 and not first[0] and (headings.are_default(first[1:]) or not _holds_a_score(first)):
            return Header(first, 1)
        if first[:2] == ["0", "1"] and headings.are_default(first) and self._below:
            is_indented = self._table.source.line(self.line)[0].isspace() and len(self._below[0][1]) > len(first)
            return Header(first, 1) if is_indented or not any(map(is_number, _names(self._below, (0, 1)))) else None
        ends = headings.named_ends(comment) if len(comment) >= len(first) > 1 else []
        is_sentence = self._table.is_spaced and (len(comment) > len(first) or ends != [(0, 1)])  # as "edges from to"
        return self._comment if ends and not is_sentence else None

    def above_numbers(self) -> Header | None:
        """Or `node1 node2` above nothing."""
        recurs = not self._options.cutoff and not _names(self._below, (0, 1, 2)).isdisjoint(self._first[:2])
        return Header(self._first, 1) if self._is_text_above_numbers and not recurs else self._known

    def sizes(self) -> Header | None:
        if self._options.format or len(self._first) != 2 or not all(map(is_whole, self._first)):
            return None
        (order, size), below = map(int, self._first), self.rows[1:]
        if not 0 < len(below) <= size or any(set(fields[:2]) == set(self._first) for _, fields in below):
            return None
        is_within = all(is_whole(name) and int(name) <= order for name in _names(below, (0, 1)))
        return Header([], 1) if is_within and size == sum(1 for _ in self._table.rows(self.line)) else None

    def doubt(self, reading: Header) -> Ambiguous:
        shown = excerpt(" ".join(self._first))
        as_header, as_edge = {"as a header": {"header": True}}, {"as an edge": {"header": False}}
        if reading.headings:
            cause, readings = f"{shown} is read as a header", as_edge
        elif reading.rows:
            cause, readings = f"{shown} could be a header or an edge", as_header | as_edge
        else:
            cause, readings = f"{shown} is read as an edge", as_header if self._could_be_header() else {}
        return self._table.source.ambiguity(self.line, cause, readings)

    @property
    def has_known_headings(self) -> bool:
        return self._options.header is not False and bool(self._declared or self._known)

    def _could_be_header(self) -> bool:
        """If it looks like one, or holds no score and its names never recur. `0 1` opens half of all edge lists."""
        first, ends = self._first, [int(name) - 1 for name in (self._options.columns or ("1", "2"))[:2]]
        if headings.are_default(first) and not (self._below and self._table.source.line(self.line).strip() == "0 1"):
            return True
        if len(first) <= max(ends) or _holds_a_score([cell for i, cell in enumerate(first) if i not in ends]):
            return False
        if headings.named_ends(first) or self._is_text_above_numbers:
            return True
        own, later = {first[i] for i in ends}, chain(self._below, self._table.rows_after_sample())
        recurs = any(fields[i] in own for _, fields in later if fields != first for i in ends if i < len(fields))
        return not recurs and (len(self.rows) > 1 or not all(map(is_number, own)))

    def _possible_headers(self) -> list[Header]:
        """A title can mention both headings in passing, so a row that is as wide as the one after it comes first."""
        rows = [fields for _, fields in self.rows[: LINES_TO_HEADER + 1]]
        places = [Header(fields, rows.index(fields) + 1) for fields in rows[:LINES_TO_HEADER]]
        return sorted(places, key=lambda place: place.rows < len(rows) and len(place.headings) != len(rows[place.rows]))

    @cached_property
    def _known(self) -> Header | None:
        """Known headings for the ends, perhaps below a title, or a known heading above the scores."""
        for header in self._possible_headers():
            if headings.named_ends(header.headings) and self._heads_columns(*header):
                return header
        return Header(self._first, 1) if headings.names_a_score(self._first) and self._is_text_above_numbers else None

    def _heads_columns(self, fields: list[str], rows: int) -> bool:
        """Not if it holds a score, if its headings are names like the others, or if the rows above it are edges."""
        ends, is_usual = headings.named_ends(fields)[0], bool(headings.usual_ends(fields))
        own = [fields[i] for i in ends]
        above = _names([row for row in self.rows[: rows - 1] if len(row[1]) == len(fields)], ends)
        below = _names([row for row in self.rows[rows:] if row[1] != fields], ends)
        if headings.names_a_score(fields):
            return True
        if _holds_a_score(fields) if is_usual else any(map(is_number, fields)):
            return False
        if not (above | below).isdisjoint(own) or headings.continue_in(own, above | below):
            return False
        if not is_usual and not below and own[0][-1].isdigit():  # one edge, unless it is quoted as R does
            return not above and self._table.source.line(self.line).startswith('"')
        return above.isdisjoint(below) and (is_usual or not above or all(map(is_number, below or above)))

    @cached_property
    def _is_text_above_numbers(self) -> bool:
        first, below = self._first, self._below[:LINES_TO_HEADER]
        if len(first) < 2 or any(is_number(cell) or cell.startswith("{") for cell in first):
            return False
        numeric = [first[i] for i in range(len(first)) if are_mostly_numbers(column(below, i))]
        if not numeric or any(is_score(cell) or _DAMAGED_SCORE.search(cell) for cell in numeric):
            return False
        return len(first) > 2 or len(numeric) == 2 or len(below) > 2 or len(below[0][1]) > len(first)


def _holds_a_score(cells: list[str]) -> bool:
    return any(is_number(cell) and not _NUMERIC_HEADING.fullmatch(cell) for cell in cells)


def _names(rows: Iterable[Row], columns: Sequence[int]) -> set[str]:
    return {fields[i] for _, fields in rows for i in columns if i < len(fields)}
