"""The types and the operations that kernels may use, in plain Python. primitives.pxd has the same in C.

A set is a row of signed 64-bit words.
"""

from __future__ import annotations

import math
from typing import Protocol, TypeAlias

Int = int
Void: TypeAlias = None
NONE = -1
exp = math.exp

_ALL_BITS = 2**64 - 1


class Ints(Protocol):
    """A contiguous array of 64-bit integers."""

    def __getitem__(self, index: int, /) -> int: ...
    def __setitem__(self, index: int, value: int, /) -> None: ...


class Floats(Protocol):
    """A contiguous array of doubles."""

    def __getitem__(self, index: int, /) -> float: ...
    def __setitem__(self, index: int, value: float, /) -> None: ...


def bit(position: int) -> int:
    """The word that has only bit `position` modulo 64. The top bit is the sign."""
    position %= 64
    return -(1 << 63) if position == 63 else 1 << position


def lowest_bit(word: int) -> int:
    """The position of the lowest bit of a word that is not zero."""
    return (word & -word).bit_length() - 1


def bit_count(word: int) -> int:
    return (word & _ALL_BITS).bit_count()
