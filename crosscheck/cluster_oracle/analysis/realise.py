"""A real graph for a configuration: one that B4 can be applied to."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from cluster_deletion.graph import Edge, Graph, largest_conflict_count
from cluster_graphs.labelled import LabelledGraph

from .configurations import Configuration


def realise(configuration: Configuration) -> LabelledGraph | None:
    """A matching graph with every |F_e| <= 3, made by merging and joining the pendant vertices, if there is one."""
    J = configuration.labelled()
    first_of_B_2 = len(configuration.kinds)
    pendants_at = [x for x, y in J.edges if y >= first_of_B_2]
    for groups in sorted(_groupings(pendants_at), key=len, reverse=True):
        N_prev = dict(enumerate(groups, start=first_of_B_2))
        order = first_of_B_2 + len(groups)
        E_1 = [(x, y) for y in N_prev for x in N_prev[y]]
        joinable = [(y, z) for y, z in combinations(N_prev, 2) if N_prev[y] & N_prev[z]]
        for joined in _subsets(joinable):
            graph = Graph.from_edges(order, [*configuration.edges, *E_1, *joined])
            if largest_conflict_count(graph) <= 3:
                return LabelledGraph(J.labels[:order], graph.edges)
    return None


def _groupings(pendants_at: list[int]) -> Iterator[list[set[int]]]:
    """The ways to merge the pendants at these vertices of B_1. Each group is the N_prev of one vertex of B_2."""
    if not pendants_at:
        yield []
        return
    *earlier, x = pendants_at
    for groups in _groupings(earlier):
        yield [*groups, {x}]
        for i, group in enumerate(groups):
            if x not in group:
                yield [*groups[:i], group | {x}, *groups[i + 1 :]]


def _subsets(edges: list[Edge]) -> Iterator[tuple[Edge, ...]]:
    for size in range(len(edges) + 1):
        yield from combinations(edges, size)
