"""A real graph for a configuration: one that B4 can be applied to."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from cluster_deletion.graph import Graph, largest_conflict_count
from cluster_graphs.labelled import LabelledGraph

from .configurations import Configuration


def realise(configuration: Configuration) -> LabelledGraph | None:
    """A matching graph with every |F_e| <= 3, made by merging and joining the pendant vertices, if there is one."""
    picture = configuration.labelled()
    inner = len(configuration.kinds)
    stems = [x for x, y in picture.edges if y >= inner]
    for groups in sorted(_groupings(stems), key=len, reverse=True):
        edges = [*configuration.edges, *((x, inner + i) for i, group in enumerate(groups) for x in group)]
        joinable = [(inner + i, inner + j) for (i, a), (j, b) in combinations(enumerate(groups), 2) if a & b]
        for size in range(len(joinable) + 1):
            for joined in combinations(joinable, size):
                graph = Graph.from_edges(inner + len(groups), [*edges, *joined])
                if largest_conflict_count(graph) <= 3:
                    return LabelledGraph(picture.labels[: inner + len(groups)], graph.edges)
    return None


def _groupings(stems: list[int]) -> Iterator[list[set[int]]]:
    """The ways to share out the edges towards B_2 among its vertices."""
    if not stems:
        yield []
        return
    for groups in _groupings(stems[:-1]):
        yield [*groups, {stems[-1]}]
        for i, group in enumerate(groups):
            if stems[-1] not in group:
                yield [*groups[:i], group | {stems[-1]}, *groups[i + 1 :]]
