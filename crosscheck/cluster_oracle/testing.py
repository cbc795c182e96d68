"""For testing a Python solver with pytest and Hypothesis. The strategies need the [testing] extra."""

from __future__ import annotations

import random
from collections.abc import Hashable, Iterable
from itertools import combinations
from numbers import Integral
from typing import Any

from cluster_corpus import generators
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled
from cluster_graphs.result import Status

from .runner import solve
from .validator import find_fault

__all__ = ["assert_optimal", "assert_valid", "graphs", "low_conflict_graphs"]


def assert_valid(G: Any, deleted: Iterable[Iterable[Hashable]]) -> None:
    """Raise AssertionError, naming the fault, unless deleting these edges makes G a cluster graph."""
    __tracebackhide__ = True
    graph = as_labelled(G)
    number = {label: x for x, label in enumerate(graph.labels)}
    pairs = [tuple(pair) for pair in deleted]
    for pair in pairs:
        if len(pair) != 2 or not all(label in number for label in pair):
            raise AssertionError(f"{pair!r} is not a pair of the graph's vertices")
    if fault := find_fault(graph, [(number[x], number[y]) for x, y in pairs]):
        raise AssertionError(fault)


def assert_optimal(G: Any, answer: int | Iterable[Iterable[Hashable]], time_limit: float | None = None) -> None:
    """Raise AssertionError unless `answer` is an optimal set of edges, or the optimal number of them.

    Raises TimeoutError if the optimum is not known within the limit, so that the test neither passes nor blames you.
    """
    __tracebackhide__ = True
    if isinstance(answer, int | Integral):
        cost = int(answer)
    else:
        cost = len(deleted := list(answer))
        assert_valid(G, deleted)
    best = solve(G, time_limit=time_limit)
    if best.status != Status.OPTIMAL:
        raise TimeoutError(f"the optimum is only known to lie in {best.lower_bound}..{best.cost}")
    if cost != best.cost:
        raise AssertionError(f"the answer has {cost} deletions, but the optimum is {best.cost}: {best.deleted}")


def graphs(min_vertices: int = 0, max_vertices: int = 9) -> Any:
    """A strategy for networkx graphs on 0..n-1, which shrink towards few vertices and edges."""
    from hypothesis import strategies

    def on(order: int) -> Any:
        pairs = list(combinations(range(order), 2))
        present = strategies.lists(strategies.booleans(), min_size=len(pairs), max_size=len(pairs))
        return present.map(lambda flags: _network(order, [e for e, flag in zip(pairs, flags, strict=True) if flag]))

    return strategies.integers(min_vertices, max_vertices).flatmap(on)


def low_conflict_graphs(min_vertices: int = 4, max_vertices: int = 14) -> Any:
    """A strategy for connected graphs with every |F_e| <= 3, which reach the rules that random graphs miss.

    A graph that cannot be grown further may stop short of `min_vertices`.
    """
    from hypothesis import strategies

    def grow(order: int, seed: int) -> Any:
        graph = generators.low_conflict(order, random.Random(seed))
        return _network(graph.order, list(graph.edges))

    return strategies.builds(grow, strategies.integers(min_vertices, max_vertices), strategies.integers(0, 2**32))


def _network(order: int, edges: list[tuple[int, int]]) -> Any:
    return LabelledGraph(range(order), edges).to_networkx()
