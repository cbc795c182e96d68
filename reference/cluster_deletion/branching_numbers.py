"""Branching numbers, exactly.

The branching number of a vector is the x >= 1 at which its load, the sum of x^-v, is 1. The load falls as x grows,
so "the number is below b" is the rational inequality load(b) < 1.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction

Vector = Iterable[int] | Mapping[int, int]  # the entries, or how often each occurs


def load(vector: Vector, x: Fraction) -> Fraction:
    return sum((count / x**entry for entry, count in Counter(vector).items()), Fraction(0))


def is_below(vector: Vector, bound: Fraction) -> bool:
    """
    >>> is_below((2, 2), Fraction("1.415")), is_below((2, 2), Fraction("1.414"))
    (True, False)
    """
    return load(vector, bound) < 1


def upper_bound(vector: Vector, digits: int = 9) -> Fraction:
    """The branching number, rounded up to `digits` decimals.

    >>> float(upper_bound((1, 4), 5)), float(upper_bound((1, 1)))
    (1.38028, 2.0)
    """
    counts = Counter(vector)
    if not counts or min(counts) < 1:
        raise ValueError("a branching vector is one or more whole numbers, each at least 1")
    scale = 10**digits
    low, high = scale, counts.total() * scale
    while low < high:
        middle = (low + high) // 2
        if load(counts, Fraction(middle, scale)) <= 1:
            high = middle
        else:
            low = middle + 1
    return Fraction(high, scale)


def branching_number(vector: Vector) -> float:
    """For display. Claims are decided by `is_below`."""
    return float(upper_bound(vector))
