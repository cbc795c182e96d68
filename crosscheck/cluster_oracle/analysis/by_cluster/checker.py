"""The checker for Lemma 5 of docs/by-cluster.md. It trusts nothing in a tree, and imports nothing of the project.

A set of vertices is a bit mask, and all arithmetic is on integers. A tree maps each of its cases to one step:

    ("small",)                  the piece is a whole component, and rule SMALL takes it
    ("good", v, exchanges)      CLUSTER at v is below the bound; exchanges[K] is a Y that drops the clique K
    ("split", x, t, orders)     x has at most t unseen neighbours (outcome 0), or more (outcome 1)
    ("grow", x, orders)         an unseen neighbour of x joins the piece; the outcome is the set that it sees

Each possible outcome must be in the tree again, once its vertices are renumbered as listed in orders[outcome].
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from math import comb
from typing import Any, NamedTuple

MOST_CONFLICTS = 5  # |F_e|
SMALL = 10  # vertices
LOW_DEGREE = 8  # of CLUSTER's vertex
MOST_JOINING = 4  # |Y|
NUMERATOR, DENOMINATOR = 12852, 10000  # the bound


class Case(NamedTuple):
    """Within the piece, N[x] is closed[x]. Outside it, x has from fewest[x] to most[x] unseen neighbours."""

    closed: tuple[int, ...]
    fewest: tuple[int, ...]
    most: tuple[int, ...]


class Start(NamedTuple):
    name: str
    case: Case
    top_degree: int | None  # of the whole component, if that is limited


Tree = Mapping[Any, tuple[Any, ...]]


class Rejected(Exception):
    """The tree is no proof."""


def starts() -> list[Start]:
    """Every component that reaches CLUSTER matches one of these."""
    found = [Start("largest degree at most 4", Case((0b111, 0b111, 0b111), (0, 0, 0), (2, 2, 2)), 4)]
    for d in range(5, LOW_DEGREE + 1):
        found.append(Start(f"largest degree {d}", Case((0b1,), (d,), (d,)), d))
    for d in range(LOW_DEGREE + 1 - MOST_CONFLICTS, LOW_DEGREE + 1):
        edge = Case((0b11, 0b11), (d - 1, LOW_DEGREE), (d - 1, d - 1 + MOST_CONFLICTS))
        found.append(Start(f"degree {d} beside 9 or more", edge, None))
    return found


def check(start: Start, tree: Tree) -> None:
    """Raise `Rejected` unless each graph that matches the start is small or has a good vertex."""
    require(start.case in tree, "the start is missing")
    for fields, step in tree.items():
        try:
            check_step(Case(*fields), step, tree, start.top_degree)
        except Rejected as error:
            raise Rejected(f"{error}, in {Case(*fields)}") from None


def check_step(case: Case, step: tuple[Any, ...], tree: Tree, top_degree: int | None) -> None:
    vertices = list(range(len(case.closed)))
    match step:
        case ("small",):
            require(not any(case.most) and len(vertices) <= SMALL, "the piece is not a small component")
        case ("good", v, exchanges) if v in vertices:
            check_good(case, v, exchanges)
        case ("split", x, int(t), orders) if x in vertices:
            check_outcomes(split(case, x, t), orders, tree)
        case ("grow", x, orders) if x in vertices:
            check_outcomes(grow(case, x, top_degree), orders, tree)
        case _:
            raise Rejected("the case is left open")


def check_outcomes(outcomes: Mapping[int, Case], orders: Mapping[int, Sequence[int]], tree: Tree) -> None:
    for outcome, loose in outcomes.items():
        case = narrowed(loose)
        if case is not None:
            require(outcome in orders and renumbered(case, orders[outcome]) in tree, "an outcome is missing")


def split(case: Case, x: int, t: int) -> dict[int, Case]:
    require(case.fewest[x] <= t < case.most[x], "the split does not divide the range")
    most, fewest = list(case.most), list(case.fewest)
    most[x] = t
    fewest[x] = t + 1
    return {0: case._replace(most=tuple(most)), 1: case._replace(fewest=tuple(fewest))}


def grow(case: Case, x: int, top_degree: int | None) -> dict[int, Case]:
    require(case.fewest[x] >= 1, "the vertex may have no unseen neighbour")
    new = len(case.closed)
    unfinished = sum(1 << y for y in range(new) if case.most[y] > 0)
    outcomes = {}
    for seen in subsets_with(x, unfinished):
        closed, fewest, most = map(list, case)
        for y in members(seen):
            closed[y] |= 1 << new
            fewest[y] = max(0, fewest[y] - 1)
            most[y] -= 1
        most_of_new = most[x] + MOST_CONFLICTS if top_degree is None else top_degree - seen.bit_count()
        outcomes[seen] = Case((*closed, seen | 1 << new), (*fewest, 0), (*most, most_of_new))
    return outcomes


def narrowed(case: Case) -> Case | None:
    """The case with the ranges that |F_e| <= 5 leaves, or None if no graph matches it."""
    closed, fewest, most = map(list, case)
    edges = []
    for x, near in enumerate(closed):
        for y in members(near):
            spare = MOST_CONFLICTS - (near ^ closed[y]).bit_count()
            if spare < 0:
                return None
            edges.append((x, y, spare))
    while True:
        before = (tuple(fewest), tuple(most))
        for x, y, spare in edges:  # the numbers of unseen neighbours differ by at most `spare`
            fewest[x] = max(fewest[x], fewest[y] - spare)
            most[x] = min(most[x], most[y] + spare)
            if fewest[x] > most[x]:
                return None
        if before == (tuple(fewest), tuple(most)):
            return Case(case.closed, *before)


def renumbered(case: Case, order: Sequence[int]) -> Case:
    require(sorted(order) == list(range(len(case.closed))), "an order is no permutation")
    closed = tuple(sum(1 << order.index(y) for y in members(case.closed[x])) for x in order)
    return Case(closed, tuple(case.fewest[x] for x in order), tuple(case.most[x] for x in order))


def check_good(case: Case, v: int, exchanges: Mapping[int, int]) -> None:
    require(case.most[v] == 0, "the good vertex may have an unseen neighbour")
    require(case.closed[v].bit_count() - 1 <= LOW_DEGREE, "the good vertex has too high a degree")
    around_v = set(cliques(case, case.closed[v] & ~(1 << v)))
    costs = []
    for others in around_v:
        K = others | 1 << v
        if K in exchanges:
            Y = exchanges[K]
            require(Y in around_v and not Y & K and 1 <= Y.bit_count() <= MOST_JOINING, "an exchange is not allowed")
            require(exchange_pays(case, K, Y), "an exchange does not pay")
        else:
            costs.append(sum((case.closed[x] & ~K).bit_count() + case.fewest[x] for x in members(K)))
    # The sum of bound^-cost is less than 1, multiplied through by NUMERATOR^top.
    top = max(costs, default=0)
    total = sum(DENOMINATOR**cost * NUMERATOR ** (top - cost) for cost in costs)
    require(total < NUMERATOR**top, "the vector is not below the bound")


def exchange_pays(case: Case, K: int, Y: int) -> bool:
    T = Y | (K & seeing_all(case, Y))
    gain = comb(T.bit_count(), 2) + comb((K & ~T).bit_count(), 2) - comb(K.bit_count(), 2)
    loss = worst_loss(case, Y, taken=K | Y)
    if T.bit_count() > K.bit_count():
        return gain >= loss
    return T.bit_count() == K.bit_count() and gain > loss


def worst_loss(case: Case, Y: int, taken: int) -> int:
    """Over all partitions of Y into groups, each of p vertices that share a cluster with q others."""
    if not Y:
        return 0
    losses = []
    for group in subsets_with(members(Y)[0], Y):
        p = group.bit_count()
        q = 0
        for seen in cliques(case, seeing_all(case, group) & ~taken):
            unseen = min(case.most[x] for x in members(group | seen))
            q = max(q, seen.bit_count() + unseen)
        losses.append(comb(p, 2) + p * q + worst_loss(case, Y & ~group, taken))
    return max(losses)


def seeing_all(case: Case, vertices: int) -> int:
    common = -1
    for x in members(vertices):
        common &= case.closed[x]
    return common


def cliques(case: Case, among: int) -> list[int]:
    found = [0]
    for x in members(among):
        found += [clique | 1 << x for clique in found if not clique & ~case.closed[x]]
    return found


def subsets_with(x: int, among: int) -> list[int]:
    found = [1 << x]
    for y in members(among & ~(1 << x)):
        found += [subset | 1 << y for subset in found]
    return found


@cache
def members(vertices: int) -> tuple[int, ...]:
    return tuple(x for x in range(vertices.bit_length()) if vertices >> x & 1)


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)
