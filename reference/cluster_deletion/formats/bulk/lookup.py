"""From columns of names to vertices."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import islice

import numpy as np

from .arcs import Integers, Irregular

_DIGITS = 7
_NUMBERS = re.compile(rf"(?:(?:0|[1-9][0-9]{{0,{_DIGITS - 1}}}+) )*+")  # only one spelling of each, so not 01
_NAMES_AT_A_TIME = 40_000


class Lookup:
    """Asks `index` for each name in turn, but remembers plain numbers in an array, which is several times quicker."""

    def __init__(self, index: Mapping[Hashable, int]) -> None:
        self._index = index
        self._known = np.zeros(10**_DIGITS, np.int32)  # the vertex plus one; untouched pages take no memory

    def __call__(self, names: Iterable[str]) -> Integers:
        rest, found = iter(names), [np.zeros(0, np.int64)]
        while batch := list(islice(rest, _NAMES_AT_A_TIME)):
            found.append(self._batch(batch))
        return np.concatenate(found)

    def _batch(self, names: Sequence[str]) -> Integers:
        text = " ".join(names) + " "
        if not _NUMBERS.fullmatch(text) or text.count(" ") != len(names):
            return self._ask(names)
        numbers = np.fromstring(text, np.int64, sep=" ")
        new = np.flatnonzero(self._known[numbers] == 0)
        self._known[numbers[new]] = self._ask([names[i] for i in new.tolist()]) + 1
        return self._known[numbers].astype(np.int64) - 1

    def _ask(self, names: Sequence[str]) -> Integers:
        try:
            return np.fromiter(map(self._index.__getitem__, names), np.int64, len(names))
        except KeyError:
            raise Irregular from None
