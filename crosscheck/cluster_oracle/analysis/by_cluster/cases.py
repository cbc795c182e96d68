"""Cases, the ten starts, and the outcomes of a split and of growth, as docs/by-cluster.md defines them.

A set of vertices is a bit mask.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cluster_deletion.by_cluster.rules import LOW_DEGREE, MOST_CONFLICTS

from ..growth import mask_of, members, neighbourhoods


class Case(NamedTuple):
    """`closed[x]` is N[x] within the piece, as bits. x has from `fewest[x]` to `most[x]` unseen neighbours."""

    closed: tuple[int, ...]
    fewest: tuple[int, ...]
    most: tuple[int, ...]


class Start(NamedTuple):
    name: str
    case: Case
    top_degree: int | None  # of the whole component, if that is limited


def starts() -> list[Start]:
    """Every component that reaches CLUSTER matches one of these. Starts.v lists them in the same order."""
    found = [Start("largest degree at most 4", Case((0b111, 0b111, 0b111), (0, 0, 0), (2, 2, 2)), 4)]
    for d in range(5, LOW_DEGREE + 1):
        found.append(Start(f"largest degree {d}", Case((0b1,), (d,), (d,)), d))
    for d in range(LOW_DEGREE + 1 - MOST_CONFLICTS, LOW_DEGREE + 1):
        edge = Case((0b11, 0b11), (d - 1, LOW_DEGREE), (d - 1, d - 1 + MOST_CONFLICTS))
        found.append(Start(f"degree {d} beside 9 or more", edge, None))
    return found


def split(case: Case, x: int, t: int) -> Iterator[tuple[int, Case]]:
    """x has at most t unseen neighbours (outcome 0), or more (outcome 1)."""
    for outcome, (low, high) in enumerate([(case.fewest[x], t), (t + 1, case.most[x])]):
        fewest, most = list(case.fewest), list(case.most)
        fewest[x] = low
        most[x] = high
        if _narrow(case.closed, fewest, most):
            yield outcome, Case(case.closed, tuple(fewest), tuple(most))


def grow(case: Case, x: int, top_degree: int | None) -> Iterator[tuple[int, Case]]:
    """An unseen neighbour of x joins the piece. Each outcome is named by the set that it sees."""
    new = len(case.closed)
    unfinished = mask_of(y for y in range(new) if case.most[y])
    for seen in neighbourhoods(case.closed, MOST_CONFLICTS, x, unfinished):
        closed = [*case.closed, seen | 1 << new]
        fewest = [*case.fewest, 0]
        most = [*case.most, case.most[x] + MOST_CONFLICTS if top_degree is None else top_degree - seen.bit_count()]
        for y in members(seen):
            closed[y] |= 1 << new
            fewest[y] = max(fewest[y] - 1, 0)
            most[y] -= 1
        if _narrow(closed, fewest, most):
            yield seen, Case(tuple(closed), tuple(fewest), tuple(most))


def _narrow(closed: Sequence[int], fewest: list[int], most: list[int]) -> bool:
    """Pass each vertex's range on to its neighbours until nothing changes. False if a range runs empty."""
    changed = set(range(len(closed)))
    while changed:
        x = changed.pop()
        if fewest[x] > most[x]:
            return False
        for y in members(closed[x]):
            spare = MOST_CONFLICTS - (closed[x] ^ closed[y]).bit_count()
            if fewest[y] < fewest[x] - spare:
                fewest[y] = fewest[x] - spare
                changed.add(y)
            if most[y] > most[x] + spare:
                most[y] = most[x] + spare
                changed.add(y)
    return True
