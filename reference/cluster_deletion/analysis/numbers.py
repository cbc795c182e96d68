"""Branching numbers, exactly.

The branching number of a vector is the x >= 1 at which its load, the sum of x^-v, is 1. The load falls as x grows,
so "the number is below b" is the rational inequality load(b) < 1.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import comb

from ..branching import Rule

Vector = Iterable[int] | Mapping[int, int]  # the entries, or how often each occurs

PAPER_BOUND = {
    Rule.B1: Fraction("1.26"),
    Rule.B2: Fraction("1.381"),
    Rule.B3: Fraction("1.415"),
    Rule.B4: Fraction("1.393"),
    Rule.B5: Fraction("1.404"),
}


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
        low, high = (low, middle) if load(counts, Fraction(middle, scale)) <= 1 else (middle + 1, high)
    return Fraction(high, scale)


def branching_number(vector: Vector) -> float:
    """For display. Claims are decided by `is_below`."""
    return float(upper_bound(vector))


def R(p: int, third_stage: int = 1) -> Counter[int]:
    """R(p): p levels of (1, 3), and then the third stage's deletions.

    >>> sorted(R(2).elements())
    [3, 5, 5, 7]
    """
    return Counter({p + third_stage + 2 * i: comb(p, i) for i in range(p + 1)})


def after(deleted: int, vector: Vector) -> Counter[int]:
    """The vector of a rule that is applied once `deleted` edges are gone."""
    return Counter({deleted + entry: count for entry, count in Counter(vector).items()})


def spelled(vector: Vector) -> str:
    """
    >>> spelled((3, 5, 5, 7)), spelled(R(4))
    ('(3, 5, 5, 7)', '(5, 7x4, 9x6, 11x4, 13)')
    """
    counts = Counter(vector)
    if counts.total() <= 8:
        return f"({', '.join(map(str, sorted(counts.elements()) if isinstance(vector, Mapping) else vector))})"
    return f"({', '.join(f'{entry}x{n}' if n > 1 else str(entry) for entry, n in sorted(counts.items()))})"
