"""The paper's branching vectors and the bounds that it claims for them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from math import comb

from cluster_deletion.branching import Rule
from cluster_deletion.branching_numbers import Vector

PAPER_BOUND = {
    Rule.B1: Fraction("1.26"),
    Rule.B2: Fraction("1.381"),
    Rule.B3: Fraction("1.415"),
    Rule.B4: Fraction("1.393"),
    Rule.B5: Fraction("1.404"),
}
_MOST_ENTRIES_IN_FULL = 8  # as in B5's first case, the longest vector that the paper writes out


def R(p: int, third_stage: int = 1) -> Counter[int]:
    """R(p): p levels of (1, 3), and then the third stage's deletions.

    >>> sorted(R(2).elements())
    [3, 5, 5, 7]
    """
    return Counter({p + third_stage + 2 * i: comb(p, i) for i in range(p + 1)})


def after(deleted: int, vector: Vector) -> Counter[int]:
    """The vector of a rule that is applied once `deleted` edges are gone."""
    return Counter({deleted + entry: count for entry, count in Counter(vector).items()})


def spelled(vector: Vector, repeated: str = "{entry} [{n} times]") -> str:
    """A short vector in full, and a long one by how often each entry occurs.

    >>> spelled((3, 5, 5, 7)), spelled(R(4))
    ('(3, 5, 5, 7)', '(5, 7 [4 times], 9 [6 times], 11 [4 times], 13)')
    """
    counts = Counter(vector)
    if counts.total() > _MOST_ENTRIES_IN_FULL:
        entries = [repeated.format(entry=entry, n=n) if n > 1 else str(entry) for entry, n in sorted(counts.items())]
    elif isinstance(vector, Mapping):
        entries = [str(entry) for entry in sorted(counts.elements())]
    else:
        entries = [str(entry) for entry in vector]
    return f"({', '.join(entries)})"
