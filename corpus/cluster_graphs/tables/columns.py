"""The last two questions about a list of edges: which columns hold the ends, and which the score?"""

from __future__ import annotations

from functools import cached_property
from itertools import combinations

from ..labelled import Pair
from ..reading.cells import are_mostly_numbers, are_numbers, counts_rows, is_fraction, is_gap, is_whole
from ..reading.errors import Ambiguous
from ..reading.options import Options
from ..reading.scores import is_main_score, wanted_among, weights_among
from ..reading.source import Source
from ..text import excerpt
from . import headings
from .table import WIDEST_EDGE_LIST, Row, column

Score = tuple[int | None, bool]  # as `score` and `is_weight` of `Columns`

NO_SCORE: Score = (None, True)
_LEAST_ROWS = 3  # fewer rows count 1, 2 by chance
_LISTED = 12  # headings in a message
_UNCLEAR = (-1, -1)


class Columns:
    """A sample of the rows below the header, their `headings` if any, and what is chosen. Columns count from 0.

    The score `is_weight` if the user, its heading or its place says that it decides whether a pair is an edge.
    """

    def __init__(self, source: Source, header: list[str], body: list[Row], options: Options) -> None:
        self.source = source
        self.body = body
        self.options = options
        self.line = body[0][0] if body else 1
        self.width = max((len(fields) for _, fields in body), default=0)
        self.headings = ["", *header] if header and self._lacks_heading_for_row_names(header) else header
        self.first = int(len(self.headings) > 2 and not self.headings[0] and bool(self.headings[1]))  # after row names
        self.implied = [] if header else headings.of_program(body)
        self.chosen = list(map(self._position, options.columns or ()))
        if len(set(self.chosen)) < len(self.chosen):
            raise source.error(self.line, "--columns names one column twice")
        self.ends = (0, 1)
        self.score, self.is_weight = NO_SCORE

    def name(self, i: int) -> str | int:
        return self.headings[i] if i < len(self.headings) and self.headings[i] else i + 1

    def _lacks_heading_for_row_names(self, header: list[str]) -> bool:
        """As R's write.table saves them: numbered or in quotes."""
        if self.options.format == "edgelist" or {len(fields) for _, fields in self.body} != {len(header) + 1}:
            return False
        return counts_rows(column(self.body, 0)) or self.source.line(self.line).startswith('"')

    def _position(self, name: str) -> int:
        if is_whole(name):
            available = max(len(self.headings), self.width)
            if int(name) == 0 or (self.body and int(name) > available):
                cause = f"--columns asks for column {name}, but the table has {available}, counted from 1"
                raise self.source.error(self.line, cause)
            return int(name) - 1
        exact = [i for i, heading in enumerate(self.headings) if heading == name]
        matches = exact or [i for i, heading in enumerate(self.headings) if heading.lower() == name.lower()]
        if len(matches) != 1:
            cause = f"{'several columns are' if matches else 'no column is'} headed {excerpt(name)}"
            listed = ", ".join(map(excerpt, self.headings[:_LISTED])) or "missing"
            raise self.source.error(next(self.source.content(), (1, ""))[0], f"{cause}; the headings are {listed}")
        return matches[0]


class Ends:
    """The methods from `named` to `first_two` are the rules of `precedence.ENDS`."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._x, self._y, self._z = range(columns.first, columns.first + 3)
        self._known = headings.named_ends(columns.headings)
        self._is_open = bool(columns.body) and (columns.options.format != "edgelist" or bool(columns.headings))
        self._has_unknown_headings = bool(columns.headings) and not headings.names_a_score(columns.headings)

    def named(self) -> Pair | None:
        """Of three columns, a first that is headed as a score names the other two."""
        chosen, own = self._columns.chosen, self._columns.headings[self._x :]
        if chosen:
            return chosen[0], chosen[1]
        if self._known:
            return self._known[0] if self._known[0] == min(self._known) else None
        opens_with_score = len(own) == 3 and (weights_among(own[:1]) or is_main_score(own[0]))
        return (self._y, self._z) if opens_with_score and self._numeric[self._x] else None

    def unclear(self) -> Pair | None:
        return _UNCLEAR if self._known or (self._is_open and (self._likelier() or self._hold_values())) else None

    def first_two(self) -> Pair:
        return self._x, self._y

    def doubt(self, reading: Pair) -> Ambiguous:
        columns = self._columns
        if reading != _UNCLEAR:
            cause, pairs = "the first two columns are read as the ends", self._others if self._is_open else []
        elif pairs := self._known or self._likelier():
            cause = "it is not clear which two columns hold the ends of the edges; name them with --columns"
            pairs = [*pairs, self.first_two()] if self._numeric[self._x] == self._numeric[self._y] else pairs
        else:
            cause, pairs = "one of the two columns looks like values, not like vertices", [self.first_two()]
        readings = {
            f"as edges between columns {columns.name(i)!r} and {columns.name(j)!r}": {"columns": _numbered(i, j)}
            for i, j in pairs
        }
        return columns.source.ambiguity(columns.line, cause, readings)

    @cached_property
    def _cells(self) -> list[list[str]]:
        return [column(self._columns.body, i) for i in range(max(self._z, min(self._columns.width, WIDEST_EDGE_LIST)))]

    @cached_property
    def _numeric(self) -> list[bool]:
        return list(map(are_numbers, self._cells))

    def _meet(self, i: int, j: int) -> bool:
        """Two columns of ends share names, but are not the same."""
        return self._cells[i] != self._cells[j] and not set(self._cells[i]).isdisjoint(self._cells[j])

    def _are_simple_edges(self, i: int, j: int) -> bool:
        edges = {frozenset(pair) for pair in zip(self._cells[i], self._cells[j], strict=True) if pair[0] != pair[1]}
        return self._meet(i, j) and len(edges) == len(self._cells[i])

    @cached_property
    def _others(self) -> list[Pair]:
        """The other readings: whole numbers after a count of the rows, or two columns of text that come later."""
        cells, x, y, z = self._cells, self._x, self._y, self._z
        if len(cells) <= z:
            return []
        if counts_rows(cells[x]) and all(map(is_whole, cells[y] + cells[z])):
            return [(y, z)] if self._has_unknown_headings or cells[x][0] == "0" else []
        text = [i for i in range(x, len(cells)) if not self._numeric[i] and all(cells[i]) and cells[i][0][0] != "{"]
        pairs = [] if self._meet(x, y) else [(i, j) for i, j in combinations(text, 2) if j > y]
        return pairs if self._numeric[x] != self._numeric[y] else [pair for pair in pairs if self._meet(*pair)]

    def _likelier(self) -> list[Pair]:
        """Those that look like edges when the first two columns do not, as in `101,A,B` or in `A,binds,B`."""
        keys, x, y, z = self._cells[self._x], self._x, self._y, self._z
        if self._others and self._numeric[y] and self._others[0] == (y, z):
            is_better = self._are_simple_edges(y, z) and not self._are_simple_edges(x, y)
            return self._others if is_better and len(keys) >= _LEAST_ROWS else []
        after_a_key = (y, z) in self._others and self._numeric[x] and len(set(keys)) == len(keys)
        return [pair for pair in self._others if self._meet(*pair)] or ([(y, z)] if after_a_key else [])

    def _hold_values(self) -> bool:
        """Measurements of each item, not pairs of items: fractions at one end only, or a name and several numbers."""
        cells, numeric, options, x, y = self._cells, self._numeric, self._columns.options, self._x, self._y
        if options.format or options.delimiter or not set(cells[x]).isdisjoint(cells[y]):
            return False
        if len({numeric[i] and any(map(is_fraction, cells[i])) for i in (x, y)}) > 1:
            return True
        one_row_each = len(set(cells[x])) == len(cells[x]) and not numeric[x]
        return self._has_unknown_headings and one_row_each and len(cells) > x + 3 and all(numeric[y:])


class ScoreColumn:
    """The methods from `stated` to `unheaded` are the rules of `precedence.SCORE`."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._cutoff = columns.options.cutoff
        self._after_ends = max(columns.ends) + 1
        self._headings = [heading for i, heading in enumerate(columns.headings) if i not in columns.ends]
        self._wanted = wanted_among(self._headings, columns.options)

    def stated(self) -> Score | None:
        columns = self._columns
        if len(columns.chosen) == 3:
            return columns.chosen[2], True
        if columns.chosen and not self._cutoff and not self._wanted:
            return NO_SCORE
        return (2, True) if columns.implied and self._after_ends == 2 else None

    def headed(self) -> Score | None:
        """As the kind of score that the cut-off asks for; or else as a weight, or as the only score of any kind."""
        if weights := self._wanted or weights_among(self._headings):
            return self._columns.headings.index(weights[0]), True
        scores = [i for i in self._numeric if is_main_score(str(self._columns.name(i)))]
        return self._only(scores[0]) if len(scores) == 1 else None

    def unheaded(self) -> Score | None:
        columns, i = self._columns, self._after_ends
        if not columns.headings and (
            i in self._numeric or not self._numeric or all(map(is_gap, column(columns.body, i)))
        ):
            return i, True
        if len(self._numeric) == 1:
            return self._only(self._numeric[0])
        return None if self._cutoff and columns.body else NO_SCORE

    def doubt(self, reading: Score) -> Ambiguous:
        """Only a cut-off makes the choice matter."""
        columns, score = self._columns, reading[0]
        others = (list(map(columns.headings.index, self._wanted)) or self._numeric) if self._cutoff else []
        readings = {
            f"by column {columns.name(i)!r}": {"columns": _numbered(*columns.ends, i)} for i in others if i != score
        }
        if score is None:
            cause = f"{self._cutoff} needs a score for each pair, and no column is known to hold it"
        else:
            cause = f"{self._cutoff} is applied to column {columns.name(score)!r}"
        return columns.source.ambiguity(columns.line, cause, readings)

    def _only(self, i: int) -> Score:
        columns = self._columns
        return i, i == self._after_ends == columns.width - 1 and not headings.named_ends(columns.headings)

    @cached_property
    def _numeric(self) -> list[int]:
        """The columns of numbers, other than the ends and ids."""
        columns = self._columns
        cells = {i: column(columns.body, i) for i in range(columns.first, columns.width) if i not in columns.ends}
        ids = [i for i in cells if str(columns.name(i)).lower() == "id" and all(map(is_whole, cells[i]))]
        return [i for i in cells if are_mostly_numbers(cells[i]) and i not in ids and (i or not counts_rows(cells[i]))]


def _numbered(*columns: int) -> tuple[str, ...]:
    return tuple(str(i + 1) for i in columns)
