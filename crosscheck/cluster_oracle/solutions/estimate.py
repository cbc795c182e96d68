"""A greedy solution and a rough bound, in one linear pass: where `auto` starts, and what any engine falls back on."""

from __future__ import annotations

from collections.abc import Sequence

from cluster_graphs.labelled import LabelledGraph, Pair

from ..processes.clock import Clock
from .adjacency import edges_between, neighbour_lists
from .bounds import Finding, proof_by_prices


def estimate(graph: LabelledGraph, clock: Clock, certify: bool = False) -> Finding:
    """If the clock runs out, the vertices not reached stay alone, and there is no bound."""
    if clock.expired:
        return Finding(graph.edges)
    clusters, colour = cluster_and_colour(graph.edges, clock)
    deleted = edges_between(clusters, graph.edges)
    if clock.expired:
        return Finding(deleted)
    proofs = [{"vertices": list(colour), **proof_by_prices(list(colour.values()), 1)}] if certify else None
    return Finding(deleted, len(graph.edges) - sum(colour.values()), proofs)


def cluster_and_colour(edges: Sequence[Pair], clock: Clock) -> tuple[list[list[int]], dict[int, int]]:
    """A cluster's vertices have different colours 0, 1, 2, ..., so its edges number at most the sum of its colours."""
    neighbours = neighbour_lists(edges)
    home: dict[int, int] = {}
    colour: dict[int, int] = {}
    clusters: list[list[int]] = []
    for done, x in enumerate(sorted(neighbours, key=lambda x: -len(neighbours[x]))):
        if done % 256 == 255 and clock.expired:
            break
        seen: dict[int, int] = {}
        taken = set()
        for y in neighbours[x]:
            if y in home:
                seen[home[y]] = seen.get(home[y], 0) + 1
                taken.add(colour[y])
        colour[x] = min(set(range(len(taken) + 1)) - taken)
        open_to_x = [i for i, count in seen.items() if count == len(clusters[i])]
        home[x] = max(open_to_x, key=seen.__getitem__, default=len(clusters))
        if not open_to_x:
            clusters.append([])
        clusters[home[x]].append(x)
    return clusters, colour
