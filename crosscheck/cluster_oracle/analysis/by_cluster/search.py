"""The search for a tree of cases.

Nothing here has to be trusted: a mistake gives a tree that the checker in crosscheck/proofs/by_cluster/ rejects. The
choices of what to split and where to grow only keep the tree small.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Literal, NamedTuple

from cluster_deletion.by_cluster.exchange import MOST_JOINING, cliques, exchange_pays
from cluster_deletion.by_cluster.rules import BOUND, LOW_DEGREE, SMALL
from cluster_deletion.graph import Vertices

from ..canonical import canonical_order
from ..growth import mask_of, members
from .cases import Case, Start, grow, split

_LARGEST_PIECE = 18  # vertices; well over the 13 that are needed, so that a search for something false ends
_FULL_LOAD = 1 - 1e-9  # the margin covers the rounding of floats


class Outcome(NamedTuple):
    """Vertex i of `case` is the one that was numbered `order[i]`."""

    case: Case
    order: tuple[int, ...]


class Step(NamedTuple):
    kind: Literal["small", "good", "split", "grow", "open"]
    vertex: int = 0  # that is good, or whose range is split, or whose unseen neighbour joins
    threshold: int = 0  # of a split
    exchanges: Mapping[int, int] = {}  # of a good step: for a clique K, a Y that drops it
    outcomes: Mapping[int, Outcome] = {}  # of a split or growth, under the names that `split` and `grow` give them


Tree = dict[Case, Step]


def find_tree(start: Start) -> Tree:
    """The step for each case that follows from the start. The search goes depth first.

    Once it has to leave a case open, it leaves the waiting ones open too.
    """
    tree: Tree = {}
    pending = [start.case]
    while pending:
        case = pending.pop()
        if case in tree:
            continue
        step = tree[case] = _next_step(case, start.top_degree)
        if step.kind == "open":
            return dict.fromkeys(pending, step) | tree
        pending += [outcome.case for outcome in step.outcomes.values()]
    return tree


def _next_step(case: Case, top_degree: int | None) -> Step:
    closed, fewest, most = case
    finished = [v for v, near in enumerate(closed) if not most[v] and near.bit_count() <= LOW_DEGREE + 1]
    finished.sort(key=lambda v: -closed[v].bit_count())  # a higher degree is more often good
    for v in finished:
        exchanges = _exchanges_that_suffice(closed, v, fewest, most)
        if exchanges is not None:
            return Step("good", v, exchanges=exchanges)

    # If a vertex would be good with every range at its kinder end, it is worth halving a neighbour's range.
    for v in finished:
        x = max(members(closed[v]), key=lambda x: (most[x] - fewest[x], closed[x].bit_count()))
        if fewest[x] < most[x] and _exchanges_that_suffice(closed, v, most, fewest) is not None:
            middle = (fewest[x] + most[x]) // 2
            return Step("split", x, middle, outcomes=_merged(split(case, x, middle)))

    if not any(most) and len(closed) <= SMALL:
        return Step("small")
    if not any(most) or len(closed) == _LARGEST_PIECE:
        return Step("open")
    x = _vertex_to_finish(case)
    if fewest[x] == 0:
        return Step("split", x, 0, outcomes=_merged(split(case, x, 0)))
    return Step("grow", x, outcomes=_merged(grow(case, x, top_degree)))


def _exchanges_that_suffice(
    closed: Sequence[int], v: int, fewest: Sequence[int], most: Sequence[int]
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
    for largest in (1, MOST_JOINING):  # single vertices are quick to try, and are often enough
        joining = [Y for Y in around_v if 1 <= len(Y) <= largest]
        kept_load = 0.0
        for K in sorted(load_of, key=load_of.__getitem__, reverse=True):
            if load < _FULL_LOAD or (largest == MOST_JOINING and kept_load >= _FULL_LOAD):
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


def _merged(outcomes: Iterator[tuple[int, Case]]) -> dict[int, Outcome]:
    """Each outcome in its canonical numbering, so that isomorphic cases become one."""
    merged = {}
    for name, case in outcomes:
        order = _canonical_order(case)
        merged[name] = Outcome(_renumbered(case, order), order)
    return merged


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
