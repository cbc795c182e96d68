"""Checking a certificate with integers alone. Sets of vertices are bit masks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.text import excerpt, word

from ..bounds import Clock
from ..validator import find_fault
from . import FORMAT, VERSION, fingerprint


class Rejected(Exception):
    """The certificate does not prove what it claims."""


def check_certificate(graph: LabelledGraph, certificate: Any, clock: Clock | None = None) -> int:
    """The optimum that the certificate proves. Raises `Rejected`, or TimeoutError if the clock runs out."""
    _require(isinstance(certificate, dict) and certificate.get("format") == FORMAT, "this is not a certificate")
    version = certificate.get("version")
    _require(type(version) is int and version == VERSION, f"version {excerpt(version)} is not one this release reads")
    _require(certificate.get("graph") == fingerprint(graph), "the certificate is for another graph")
    number = {str(label): x for x, label in enumerate(graph.labels)}

    def vertices(names: Any, what: str) -> list[int]:
        for name in _list_of(str, names, what):
            _require(name in number, f"{what} names {excerpt(name)}, which is not a vertex")
        return [number[name] for name in names]

    deleted = [vertices(pair, "the solution") for pair in _list_of(list, certificate.get("deleted"), "the solution")]
    _require(all(len(pair) == 2 for pair in deleted), "the solution must be a list of pairs")
    fault = find_fault(graph, [(x, y) for x, y in deleted])
    _require(fault is None, f"the solution is invalid: {fault}")
    cost = certificate.get("cost")
    _require(type(cost) is int and cost == len(deleted), f"the cost is not {len(deleted)}, the size of the solution")

    parts = _list_of(dict, certificate.get("parts"), "the parts")
    place: dict[int, Pair] = {}
    for p, part in enumerate(parts):
        for i, x in enumerate(vertices(part.get("vertices"), "a part")):
            _require(x not in place, f"vertex {word(graph.labels[x])} is listed twice")
            place[x] = p, i
    closed = [[1 << i for i in range(len(part["vertices"]))] for part in parts]
    for x, y in graph.edges:
        if x not in place or y not in place or place[x][0] != place[y][0]:
            raise Rejected(f"no part covers the edge {word(graph.labels[x])} {word(graph.labels[y])}")
        (p, i), (_, j) = place[x], place[y]
        closed[p][i] |= 1 << j
        closed[p][j] |= 1 << i

    lower = len(graph.edges) - sum(_ceiling(*both, clock or Clock()) for both in zip(parts, closed, strict=True))
    _require(lower >= cost, f"the prices prove only that {lower} deletions are needed, not {cost}")
    return len(deleted)


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


def _list_of(kind: type, value: Any, what: str) -> list[Any]:
    _require(type(value) is list and all(type(item) is kind for item in value), f"{what}: missing or malformed")
    return list(value)


def _members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _ceiling(part: dict[str, Any], closed: list[int], clock: Clock) -> int:
    """The most edges that a clustering of one part keeps, by its proof. `closed[x]` is x and its neighbours."""
    order = len(closed)

    def positions(value: Any, what: str) -> list[int]:
        _require(all(0 <= x < order for x in _list_of(int, value, what)), f"{what}: a position is out of range")
        return list(value)

    group = [1 << x for x in range(order)]  # the vertices that share x's cluster by now
    for twins in _list_of(list, part.get("twins"), "the twins"):
        _require(len({closed[x] for x in positions(twins, "the twins")}) == 1, "some listed twins are not twins")
        _require(all(group[x] == 1 << x for x in twins), "a vertex is in two classes of twins")
        mask = sum(1 << x for x in set(twins))
        for x in twins:
            group[x] = mask

    open_cases = [(closed, group)]
    ceiling = 0
    for step in _list_of(dict, part.get("steps"), "the steps"):
        _require(bool(open_cases), "there are steps after the last case is closed")
        closed, group = open_cases.pop()
        if "branch" in step:
            _require(len(pair := positions(step["branch"], "a branch")) == 2, "a branch needs two vertices")
            x, y = pair
            _require(bool(closed[x] >> y & 1) and group[x] != group[y], "a branch is on a pair that is settled already")
            both = group[x] | group[y]
            joined = [both if both >> z & 1 else mask for z, mask in enumerate(group)]
            open_cases.append((_cut(closed, group[x], group[y]), group))
            open_cases.append((_cut(closed, both, closed[x] ^ closed[y]), joined))
            continue
        prices, denominator = _list_of(int, step.get("prices"), "the prices"), step.get("denominator")
        _require(len(prices) == order and min(prices, default=0) >= 0, "each vertex needs one price, of zero or more")
        _require(type(denominator) is int and denominator > 0, "the denominator must be a positive integer")
        if clique := _underpriced_clique(closed, prices, denominator, clock):
            raise Rejected(
                f"this clique keeps more edges than its price: {' '.join(word(part['vertices'][x]) for x in clique)}"
            )
        ceiling = max(ceiling, sum(prices) // denominator)
    _require(not open_cases, "a case of a branch is left without prices")
    return ceiling


def _cut(closed: list[int], left: int, right: int) -> list[int]:
    """The graph without the edges between two disjoint sets."""
    return [
        mask & ~right if left >> x & 1 else mask & ~left if right >> x & 1 else mask for x, mask in enumerate(closed)
    ]


def _underpriced_clique(closed: list[int], prices: list[int], unit: int, clock: Clock) -> list[int]:
    """A clique K whose price is below unit * |K|(|K|-1)/2, or the empty list.

    A case is every clique made of all of `taken`, any of `free`, and a clique of `undecided`. The first two are
    adjacent to everything in the case.
    """
    by_price = sorted(range(len(closed)), key=prices.__getitem__)
    rank = {x: i for i, x in enumerate(by_price)}
    near = [sum(1 << rank[y] for y in _members(closed[x])) for x in by_price]
    price = sorted(prices)

    cases: list[tuple[tuple[int, ...], int, int]] = [((), 0, (1 << len(closed)) - 1)]
    while cases:
        if clock.expired:
            raise TimeoutError
        taken, free, undecided = cases.pop()
        # Split the rest into independent sets. A clique has at most one vertex of each, at best the cheapest.
        chosen, left = list(taken), free | undecided
        surplus = unit * (len(taken) * (len(taken) - 1) // 2) - sum(price[x] for x in taken)
        while left and surplus <= 0:
            cheapest = (left & -left).bit_length() - 1
            surplus += unit * len(chosen) - price[cheapest]
            chosen.append(cheapest)
            independent = left
            while independent:
                lowest = independent & -independent
                left ^= lowest
                independent &= ~near[lowest.bit_length() - 1]
        if surplus <= 0:
            continue
        missing = {x: (undecided & ~near[x]).bit_count() for x in _members(undecided)}
        if not any(missing.values()):
            return sorted(by_price[x] for x in chosen)
        universal = sum(1 << x for x, count in missing.items() if count == 0)
        free, undecided = free | universal, undecided ^ universal
        # A clique has a first vertex among those that miss the most, or has none of them. Cheap ones decide most.
        ranked = sorted(_members(undecided), key=lambda x: -(missing[x] ** 2) * unit // (price[x] + unit))
        tried = set()
        for x in ranked[: 1 + len(ranked) // 16]:
            undecided ^= 1 << x
            if (near[x], price[x]) not in tried:  # a twin at the same price would repeat the search
                tried.add((near[x], price[x]))
                cases.append(((*taken, x), free, undecided & near[x]))
        cases.append((taken, free, undecided))
    return []
