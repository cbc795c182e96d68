"""The arrays and the bit operations that kernels may use. A set is a row of signed 64-bit words."""

from __future__ import annotations

from typing import Protocol

_ALL_BITS = 2**64 - 1


class Ints(Protocol):
    """A contiguous array of 64-bit integers."""

    def __getitem__(self, index: int, /) -> int: ...
    def __setitem__(self, index: int, value: int, /) -> None: ...


class Floats(Protocol):
    """A contiguous array of doubles."""

    def __getitem__(self, index: int, /) -> float: ...
    def __setitem__(self, index: int, value: float, /) -> None: ...


# The compiler replaces each of these three by a machine instruction.


def bit(position: int) -> int:
    """The word that has only bit `position` modulo 64. The top bit is the sign."""
    position %= 64
    return -(1 << 63) if position == 63 else 1 << position


def lowest_bit(word: int) -> int:
    """The position of the lowest bit of a word that is not zero."""
    return (word & -word).bit_length() - 1


def bit_count(word: int) -> int:
    return (word & _ALL_BITS).bit_count()
