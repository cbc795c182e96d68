"""Checking a certificate's proof in exact arithmetic. docs/certificates.md gives the argument."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.text import word

from ..processes.clock import Clock
from ..solutions.validator import find_fault
from .cliques import underpriced_clique
from .reader import Branch, Leaf, Part, Region, Rejected, inside, read_certificate, require, shown

__all__ = ["Rejected", "check_certificate"]

_Sets = list[frozenset[int]]  # one for each vertex


def check_certificate(graph: LabelledGraph, certificate: Any, clock: Clock | None = None) -> tuple[int, int]:
    """The lower bound that it proves, and its solution's cost. Raises `Rejected`, or TimeoutError by the clock."""
    claim = read_certificate(graph, certificate)
    fault = find_fault(graph, claim.deleted)
    require(fault is None, f"the solution is invalid: {fault}")

    most_kept = 0
    for index, (part, closed) in enumerate(zip(claim.parts, _neighbourhoods(graph, claim.parts), strict=True)):
        with inside("part", index):
            whole = _Case([graph.labels[x] for x in part.vertices], closed, _twin_groups(part.twins, closed))
            most_kept += _part_ceiling(whole, part.steps, clock or Clock())

    proved = len(graph.edges) - most_kept
    require(proved >= 0, "the prices add up to more than the edges of the graph, so they prove nothing")
    require(
        proved >= claim.lower_bound,
        f"the prices prove only that {proved} deletions are needed, not {shown(claim.lower_bound)}",
    )
    return claim.lower_bound, len(claim.deleted)


@dataclass(frozen=True)
class _Case:
    """The clusterings of a graph that keep each group whole.

    `closed[x]` is x with its neighbours, and `group[x]` is x's group. The vertices of a group are true twins.
    """

    labels: Sequence[object]
    closed: _Sets
    group: _Sets

    def together(self, x: int, y: int) -> _Case:
        """The two groups merge, and lose their edges to any vertex that is adjacent to just one of them."""
        merged = self.group[x] | self.group[y]
        group = [merged if z in merged else old for z, old in enumerate(self.group)]
        return _Case(self.labels, self._without_edges(merged, self.closed[x] ^ self.closed[y]), group)

    def apart(self, x: int, y: int) -> _Case:
        return _Case(self.labels, self._without_edges(self.group[x], self.group[y]), self.group)

    def restricted_to(self, vertices: list[int]) -> _Case:
        """The induced subgraph, in which a vertex is its position in `vertices`."""
        position = {x: i for i, x in enumerate(vertices)}

        def restrict(members: frozenset[int]) -> frozenset[int]:
            return frozenset([position[x] for x in members if x in position])

        return _Case(
            [self.labels[x] for x in vertices],
            [restrict(self.closed[x]) for x in vertices],
            [restrict(self.group[x]) for x in vertices],
        )

    def _without_edges(self, left: frozenset[int], right: frozenset[int]) -> _Sets:
        """`closed`, less the edges between two disjoint sets."""
        closed = list(self.closed)
        for x in left:
            closed[x] -= right
        for y in right:
            closed[y] -= left
        return closed


def _neighbourhoods(graph: LabelledGraph, parts: list[Part]) -> Iterator[_Sets]:
    """For each part, the closed neighbourhood of each position. The parts must be disjoint and hold every edge."""
    part_of: dict[int, int] = {}
    position: dict[int, int] = {}
    for index, part in enumerate(parts):
        for i, x in enumerate(part.vertices):
            if x in part_of:
                raise Rejected(f"vertex {word(graph.labels[x])} is listed twice")
            part_of[x] = index
            position[x] = i

    closed = {x: [i] for x, i in position.items()}
    for x, y in graph.edges:
        if x not in part_of or part_of[x] != part_of.get(y):
            raise Rejected(f"no part covers the edge {word(graph.labels[x])} {word(graph.labels[y])}")
        closed[x].append(position[y])
        closed[y].append(position[x])
    for part in parts:
        yield [frozenset(closed[x]) for x in part.vertices]


def _twin_groups(listed: list[list[int]], closed: _Sets) -> _Sets:
    group = [frozenset({x}) for x in range(len(closed))]
    for twins in map(frozenset, listed):
        require(len({closed[x] for x in twins}) == 1, "some listed twins are not twins")
        require(all(len(group[x]) == 1 for x in twins), "a vertex is in two classes of twins")
        for x in twins:
            group[x] = twins
    return group


def _leaves(root: _Case, steps: list[Branch | Leaf]) -> Iterator[tuple[int, _Case, Leaf]]:
    """Each leaf of the tree, with its index among the steps and the case that it closes."""
    open_cases = [root]
    for index, step in enumerate(steps):
        case = open_cases.pop()
        if isinstance(step, Leaf):
            yield index, case, step
            continue
        with inside("step", index):
            undecided = step.y in case.closed[step.x] and step.y not in case.group[step.x]
            require(undecided, "the branch is on a pair that is settled already")
        open_cases.append(case.apart(step.x, step.y))
        open_cases.append(case.together(step.x, step.y))


def _part_ceiling(whole: _Case, steps: list[Branch | Leaf], clock: Clock) -> int:
    """The most edges that a clustering of the part can keep."""
    ceiling = 0
    for index, case, leaf in _leaves(whole, steps):
        with inside("step", index):
            total = sum(leaf.prices)
            for number, region in enumerate(leaf.regions):
                with inside("region", number):
                    total += _region_ceiling(case, leaf, region, clock)
                total -= sum(leaf.prices[x] for x in region.vertices)
            _check_cliques_are_paid(case, leaf, clock)
        ceiling = max(ceiling, total // leaf.denominator)
    return ceiling


def _region_ceiling(outer_case: _Case, outer: Leaf, region: Region, clock: Clock) -> int:
    """The most that a clustering is worth in the region, times the outer denominator.

    That worth is the edges of the clusters inside the region, plus the outer prices of the region's other vertices.
    """
    outer_prices = [outer.prices[x] for x in region.vertices]
    largest_sum = Fraction(0)
    for index, case, leaf in _leaves(outer_case.restricted_to(region.vertices), region.steps):
        with inside("step", index):
            for group in set(case.group):
                price = sum([leaf.prices[x] for x in group])
                outer_price = sum([outer_prices[x] for x in group])
                covers_it = price * outer.denominator >= outer_price * leaf.denominator
                require(covers_it, "a price in the region is below its outer price")
            _check_cliques_are_paid(case, leaf, clock)
        largest_sum = max(largest_sum, Fraction(sum(leaf.prices), leaf.denominator))
    divisor = math.gcd(outer.denominator, *outer_prices)  # of every worth, so the sum may be rounded down to a multiple
    return largest_sum * outer.denominator // divisor * divisor


def _check_cliques_are_paid(case: _Case, leaf: Leaf, clock: Clock) -> None:
    region_of = {x: number for number, region in enumerate(leaf.regions) for x in region.vertices}
    clique = underpriced_clique(case.closed, leaf.prices, leaf.denominator, region_of, clock)
    if clique:
        names = " ".join(word(case.labels[x]) for x in clique)
        raise Rejected(f"this clique keeps more edges than its price: {names}")
