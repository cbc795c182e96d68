"""Checking a certificate with integers alone."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.text import excerpt, word

from ..processes.clock import Clock
from ..solutions.validator import find_fault
from . import FORMAT, VERSIONS, fingerprint
from .cliques import underpriced_clique

_Sets = list[frozenset[int]]  # one for each vertex


class Rejected(Exception):
    """The certificate does not prove what it claims."""


def check_certificate(graph: LabelledGraph, certificate: Any, clock: Clock | None = None) -> tuple[int, int]:
    """The lower bound that it proves, and its solution's cost. Raises `Rejected`, or TimeoutError by the clock."""
    _require(isinstance(certificate, dict) and certificate.get("format") == FORMAT, "this is not a certificate")
    version = certificate.get("version")
    _require(type(version) is int and version in VERSIONS, f"version {excerpt(version)} is not one this release reads")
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
    near = [[[i] for i in range(len(part["vertices"]))] for part in parts]
    for x, y in graph.edges:
        if x not in place or y not in place or place[x][0] != place[y][0]:
            raise Rejected(f"no part covers the edge {word(graph.labels[x])} {word(graph.labels[y])}")
        (p, i), (_, j) = place[x], place[y]
        near[p][i].append(j)
        near[p][j].append(i)

    lower = len(graph.edges)
    for part, lists in zip(parts, near, strict=True):
        closed = list(map(frozenset, lists))
        lower -= _Tree(part["vertices"], clock or Clock()).ceiling(
            part.get("steps"), closed, _twin_groups(part, closed)
        )
    claimed = cost if version == 1 else certificate.get("lower_bound")
    _require(type(claimed) is int and claimed >= 0, "the lower bound must be a whole number")
    _require(lower >= claimed, f"the prices prove only that {lower} deletions are needed, not {claimed}")
    return claimed, cost


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


def _list_of(kind: type, value: Any, what: str) -> list[Any]:
    _require(type(value) is list and all(type(item) is kind for item in value), f"{what}: missing or malformed")
    return list(value)


def _positions(value: Any, order: int, what: str) -> list[int]:
    _require(all(0 <= x < order for x in _list_of(int, value, what)), f"{what}: a position is out of range")
    return list(value)


def _twin_groups(part: dict[str, Any], closed: _Sets) -> _Sets:
    group = [frozenset({x}) for x in range(len(closed))]
    for listed in _list_of(list, part.get("twins"), "the twins"):
        twins = frozenset(_positions(listed, len(closed), "the twins"))
        _require(len({closed[x] for x in twins}) == 1, "some listed twins are not twins")
        _require(all(len(group[x]) == 1 for x in twins), "a vertex is in two classes of twins")
        for x in twins:
            group[x] = twins
    return group


@dataclass(frozen=True)
class _Tree:
    """The proof for a part, or for a region of one. A region has `floors`, which are in its parent's `unit`."""

    names: list[str]
    clock: Clock
    floors: list[int] | None = None
    unit: int = 1

    def ceiling(self, steps: Any, closed: _Sets, group: _Sets) -> int:
        """The most that a clustering is worth, in units. `closed[x]` is N[x]; `group[x]` shares x's cluster."""
        grain = math.gcd(self.unit, *self.floors or ())  # every worth is a multiple of this
        open_cases = [(closed, group)]
        ceiling = 0
        for step in _list_of(dict, steps, "the steps"):
            _require(bool(open_cases), "there are steps after the last case is closed")
            closed, group = open_cases.pop()
            if "branch" not in step:
                total, denominator = self._priced(step, closed, group)
                ceiling = max(ceiling, total * self.unit // denominator // grain * grain)
                continue
            pair = _positions(step["branch"], len(closed), "a branch")
            _require(len(pair) == 2, "a branch needs two vertices")
            x, y = pair
            _require(y in closed[x] and y not in group[x], "a branch is on a pair that is settled already")
            both = group[x] | group[y]
            joined = [both if z in both else old for z, old in enumerate(group)]
            open_cases.append((_cut(closed, group[x], group[y]), group))
            open_cases.append((_cut(closed, both, closed[x] ^ closed[y]), joined))
        _require(not open_cases, "a case of a branch is left without prices")
        return ceiling

    def _priced(self, step: dict[str, Any], closed: _Sets, group: _Sets) -> tuple[int, int]:
        """A case's ceiling, as a fraction."""
        prices, unit = _list_of(int, step.get("prices"), "the prices"), step.get("denominator", 0)
        _require(
            len(prices) == len(closed) and min(prices, default=0) >= 0, "each vertex needs one price, of zero or more"
        )
        _require(type(unit) is int and unit > 0, "the denominator must be a positive integer")
        if floors := self.floors:
            paid = (sum([prices[x] * self.unit - floors[x] * unit for x in together]) for together in set(group))
            _require(min(paid) >= 0, "a price in a region is below its floor")
        total, region = sum(prices), dict[int, int]()
        for i, listed in enumerate(_list_of(dict, step.get("regions", []), "the regions")):
            _require(self.floors is None, "a region has regions of its own")
            inside = _positions(listed.get("vertices"), len(closed), "a region")
            place = {x: p for p, x in enumerate(inside)}
            _require(len(place) == len(inside) and region.keys().isdisjoint(place), "a vertex is twice in the regions")
            region |= dict.fromkeys(inside, i)
            local = ([frozenset([place[y] for y in sets[x] if y in place]) for x in inside] for sets in (closed, group))
            tree = _Tree([self.names[x] for x in inside], self.clock, [prices[x] for x in inside], unit)
            total += tree.ceiling(listed.get("steps"), *local) - sum(prices[x] for x in inside)
        if clique := underpriced_clique(closed, prices, unit, region, self.clock):
            raise Rejected(
                f"this clique keeps more edges than its price: {' '.join(word(self.names[x]) for x in clique)}"
            )
        return total, unit


def _cut(closed: _Sets, left: frozenset[int], right: frozenset[int]) -> _Sets:
    """The graph without the edges between two disjoint sets."""
    return [near - right if x in left else near - left if x in right else near for x, near in enumerate(closed)]
