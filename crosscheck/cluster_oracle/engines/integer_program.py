"""The integer program, written from the problem's definition. Variable i is 1 when edge i is deleted.

In a cluster graph, no three vertices have exactly two edges among them. So of three vertices with two edges, one edge
must go, and a triangle may lose any number of edges but one.

This shares no code with the clauses in `encodings`, so that a slip in either makes the engines disagree.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cluster_graphs.labelled import Pair


class Inequality(NamedTuple):
    """The sum of each variable times its coefficient is `at_least` this much."""

    coefficients: dict[int, int]
    at_least: int


def inequalities(edges: Sequence[Pair], k: int | None = None) -> Iterator[Inequality]:
    """Their solutions in 0 and 1 are the ways to leave a cluster graph, with at most k deletions if k is given.

    >>> list(inequalities([(0, 1), (1, 2)]))
    [Inequality(coefficients={0: 1, 1: 1}, at_least=1)]
    """
    for sides in _sides_of_connected_triples(edges):
        if len(sides) == 2:
            yield Inequality(dict.fromkeys(sides, 1), at_least=1)
        else:
            for side in sides:  # if it goes, so does another
                yield Inequality(dict.fromkeys(sides, 1) | {side: -1}, at_least=0)
    if k is not None:
        limit = max(-1, min(k, len(edges)))  # the same limit, within what a float holds
        yield Inequality(dict.fromkeys(range(len(edges)), -1), at_least=-limit)


def _sides_of_connected_triples(edges: Sequence[Pair]) -> Iterator[list[int]]:
    """The numbers of the edges among each three vertices that have two or more. Each is met at its last edge."""
    neighbours: defaultdict[int, set[int]] = defaultdict(set)  # by the edges so far
    position = {frozenset(edge): i for i, edge in enumerate(edges)}
    for i, (a, b) in enumerate(edges):
        for c in sorted(neighbours[a] | neighbours[b]):
            pairs = (frozenset((a, c)), frozenset((b, c)))
            others = [position[pair] for pair in pairs if pair in position]
            if max(others) < i:
                yield [*others, i]
        neighbours[a].add(b)
        neighbours[b].add(a)


def problem(edges: Sequence[Pair], k: int | None = None) -> tuple[Any, list[Any]]:
    """A PuLP problem that minimises the deletions, and its variables, which are named from x1."""
    import pulp

    model = pulp.LpProblem("cluster_deletion", pulp.LpMinimize)
    digits = len(str(len(edges)))  # padded, because PuLP 3 orders its columns by name
    x = [model.add_variable(f"x{i:0{digits}}", cat="Binary") for i in range(1, len(edges) + 1)]
    model += pulp.lpSum(x)
    for coefficients, at_least in inequalities(edges, k):
        model += pulp.lpSum(coefficient * x[i] for i, coefficient in coefficients.items()) >= at_least
    return model, x
