"""What a table's cells show about which columns are the ends of edges, where its headings show nothing."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from .headings import counts_rows
from .source import kind_of
from .table import Row

_WIDEST = 12  # columns that are compared with each other


class Contents:
    """The columns from `first` on, counted from 0."""

    def __init__(self, body: list[Row], first: int, spaced: bool) -> None:
        last = min(_WIDEST, max(len(fields) for _, fields in body))
        self._cells = [[fields[i] if fields[i:] else "" for _, fields in body] for i in range(first, last)]
        self._names = [{cell for cell in column if cell and cell[0] != "{"} for column in self._cells]
        self._kinds = [set(map(kind_of, names)) for names in self._names]
        self._rows, self._spaced, self.width = len(body), spaced, len(self._cells)

    def is_numeric(self, i: int) -> bool:
        return "text" not in self._kinds[i]

    def share_names(self, i: int, j: int) -> bool:
        return not self._names[i].isdisjoint(self._names[j])

    def differ(self, i: int, j: int) -> bool:
        """They cannot both be names from one set of vertices."""
        return self._kinds[i].isdisjoint(self._kinds[j]) or "decimal" in self._kinds[i] | self._kinds[j]

    def rival_ends(self, headed: bool) -> Iterator[tuple[int, int]]:
        """The pairs other than the first two that could be the ends.

        That takes names in common, or a first column that is no vertex. A third and last column of numbers is a weight
        by custom, whatever it has in common with the others, unless the first is a key or has a heading of its own.
        """
        weighted = self.width == 3 and self.is_numeric(2) and not headed
        keyed = len(self._names[0]) == self._rows and not self.share_names(0, 1)
        numbered = self._are_row_numbers(headed)
        for i, j in combinations(range(self.width), 2):
            if j > 1 and self._kinds[i] == self._kinds[j] and not self.differ(i, j) and self.simple_share(i, j) > 0.9:
                varied = self.width == 3 or min(len(self._names[i]), len(self._names[j])) > 1
                after_an_id = i > 0 and (numbered or (self.differ(0, 1) and varied))
                if after_an_id or (self.share_names(i, j) and (not weighted or (i > 0 and keyed))):
                    yield i, j

    def _are_row_numbers(self, headed: bool) -> bool:
        """Not if they are the start of a path, as people type it, or just 1 and 2."""
        column = self._cells[0]
        path = self._spaced and self._rows > 2 and column[1:] == self._cells[1][:-1]
        return counts_rows(column) and not path and (column[0] == "0" or self._rows > 2 or headed)

    def simple_share(self, i: int, j: int) -> float:
        """How many of the pairs are neither loops nor repeats."""
        pairs = [(x, y) for x, y in zip(self._cells[i], self._cells[j], strict=True) if x and y]
        return len({(x, y) for x, y in pairs if x != y}) / max(1, len(pairs))
