"""The search for a tree of cases, in the form that checker.py describes.

Nothing here has to be trusted: a mistake gives a tree that the checker rejects. The choices of what to split and where
to grow only keep the tree small.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from cluster_deletion.by_cluster.exchange import MOST_JOINING, cliques, exchange_pays
from cluster_deletion.by_cluster.rules import BOUND, LOW_DEGREE, MOST_CONFLICTS, SMALL
from cluster_deletion.graph import Vertices

from ..canonical import canonical_order
from ..growth import mask_of, members, neighbourhoods

_LARGEST_PIECE = 18  # vertices; well over the 13 that are needed, so that a search for something false ends
_FULL_LOAD = 1 - 1e-9  # the margin covers the rounding of floats; the checker decides exactly

Step = tuple[Any, ...]
OPEN: Step = ("open",)


class Case(NamedTuple):
    """`closed[x]` is N[x] within the piece, as bits. x has from `fewest[x]` to `most[x]` unseen neighbours."""

    closed: tuple[int, ...]
    fewest: tuple[int, ...]
    most: tuple[int, ...]


def find_tree(
    start: Sequence[tuple[int, ...]], top_degree: int | None, most_joining: int = MOST_JOINING
) -> dict[Case, Step]:
    """The step for each case that follows from the start. The search goes depth first, and stops at an open case."""
    tree: dict[Case, Step] = {}
    pending = [Case(*start)]
    while pending:
        case = pending.pop()
        if case in tree:
            continue
        step, outcomes = _next_step(case, top_degree, most_joining)
        if outcomes is not None:
            orders = {}
            for outcome, following in outcomes:
                orders[outcome] = _canonical_order(following)
                pending.append(_renumbered(following, orders[outcome]))
            step = (*step, orders)
        tree[case] = step
        if step == OPEN:
            break
    return tree


def _next_step(case: Case, top_degree: int | None, most_joining: int) -> tuple[Step, Iterator[tuple[int, Case]] | None]:
    """A step, less its orders, and its outcomes unless it ends the case."""
    closed, fewest, most = case
    finished = [v for v, near in enumerate(closed) if not most[v] and near.bit_count() <= LOW_DEGREE + 1]
    finished.sort(key=lambda v: -closed[v].bit_count())  # a higher degree is more often good
    for v in finished:
        exchanges = _exchanges_that_suffice(closed, v, fewest, most, most_joining)
        if exchanges is not None:
            return ("good", v, exchanges), None

    # If a vertex would be good with every range at its kinder end, it is worth halving a neighbour's range.
    for v in finished:
        x = max(members(closed[v]), key=lambda x: (most[x] - fewest[x], closed[x].bit_count()))
        if fewest[x] < most[x] and _exchanges_that_suffice(closed, v, most, fewest, most_joining) is not None:
            middle = (fewest[x] + most[x]) // 2
            return ("split", x, middle), _split(case, x, middle)

    if not any(most) and len(closed) <= SMALL:
        return ("small",), None
    if not any(most) or len(closed) == _LARGEST_PIECE:
        return OPEN, None
    x = _vertex_to_finish(case)
    if fewest[x] == 0:
        return ("split", x, 0), _split(case, x, 0)
    return ("grow", x), _grow(case, x, top_degree)


def _exchanges_that_suffice(
    closed: Sequence[int], v: int, fewest: Sequence[int], most: Sequence[int], most_joining: int
) -> dict[int, int] | None:
    """A Y for enough of the cliques K to bring the vector at v below the bound, or None if there are too few."""
    near = [_as_set(mask & ~(1 << x)) for x, mask in enumerate(closed)]
    degree = [len(near[x]) + fewest[x] for x in range(len(closed))]
    around_v = sorted(cliques(near, near[v]), key=len)
    base = float(BOUND)
    load_of = {}
    for others in around_v:
        K = others | {v}
        load_of[K] = base ** -(sum(degree[x] for x in K) - len(K) * (len(K) - 1))

    @cache
    def largest_clique(among: Vertices, unseen: int) -> int:
        """If that many unseen vertices are adjacent to each other, and to whichever of `among` have room for them."""
        sizes = [1 + largest_clique(among & near[x], min(unseen, most[x])) for x in among]
        return max([unseen, *sizes])

    def most_others(group: Vertices, common: Vertices) -> int:
        return largest_clique(common, min(most[y] for y in group))

    exchanges: dict[int, int] = {}
    load = sum(load_of.values())
    for largest in sorted({1, most_joining}):  # single vertices are quick to try, and are often enough
        joining = [Y for Y in around_v if 1 <= len(Y) <= largest]
        kept_load = 0.0
        for K in sorted(load_of, key=load_of.__getitem__, reverse=True):
            if load < _FULL_LOAD or (largest == most_joining and kept_load >= _FULL_LOAD):
                break
            Y = next((Y for Y in joining if Y.isdisjoint(K) and exchange_pays(near, K, Y, most_others)), None)
            if Y is None:
                kept_load += load_of[K]
            else:
                exchanges[mask_of(K)] = mask_of(Y)
                load -= load_of.pop(K)
    return exchanges if load < _FULL_LOAD else None


def _vertex_to_finish(case: Case) -> int:
    """Of the unfinished vertices nearest to vertex 0: one in a triangle, with few unseen and many seen neighbours."""
    closed, _, most = case

    def rank(x: int) -> tuple[int, int, int]:
        in_triangle = any((closed[x] & closed[y]).bit_count() > 2 for y in members(closed[x]) if y != x)
        return (0 if in_triangle else 1, most[x], -closed[x].bit_count())

    reached = 1
    while not any(most[x] for x in members(reached)):
        for x in members(reached):
            reached |= closed[x]
    return min((x for x in members(reached) if most[x]), key=rank)


def _split(case: Case, x: int, t: int) -> Iterator[tuple[int, Case]]:
    for outcome, (low, high) in enumerate([(case.fewest[x], t), (t + 1, case.most[x])]):
        fewest, most = list(case.fewest), list(case.most)
        fewest[x] = low
        most[x] = high
        if _narrow(case.closed, fewest, most):
            yield outcome, Case(case.closed, tuple(fewest), tuple(most))


def _grow(case: Case, x: int, top_degree: int | None) -> Iterator[tuple[int, Case]]:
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


def _canonical_order(case: Case) -> tuple[int, ...]:
    """Vertex 0 stays first, because the piece grows around it."""
    ranges = list(zip(case.fewest, case.most, strict=True))
    kinds = sorted(set(ranges))
    colours = [0] + [1 + kinds.index(each) for each in ranges[1:]]
    edges = [(x, y) for x, near in enumerate(case.closed) for y in members(near) if x < y]
    return tuple(canonical_order(colours, edges))


def _renumbered(case: Case, order: Sequence[int]) -> Case:
    place = {x: i for i, x in enumerate(order)}
    closed = [mask_of(place[y] for y in members(case.closed[x])) for x in order]
    return Case(tuple(closed), tuple(case.fewest[x] for x in order), tuple(case.most[x] for x in order))


@cache
def _as_set(mask: int) -> Vertices:
    return frozenset(members(mask))
