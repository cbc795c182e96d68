"""A greedy solution and a rough bound, in one linear pass: where `auto` starts, and what any engine falls back on."""

from __future__ import annotations

from collections.abc import Sequence

from cluster_graphs.labelled import LabelledGraph, Pair

from ..processes.clock import Clock
from .adjacency import edges_between, neighbour_lists
from .bounds import Finding, proof_by_prices

_VERTICES_BETWEEN_CLOCKS = 256  # reading the clock costs as much as placing a vertex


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
    """From the highest degree down, each vertex joins the largest cluster it can, and takes the lowest free colour.

    A cluster's vertices have different colours 0, 1, 2, ..., so its edges number at most the sum of its colours.
    """
    neighbours = neighbour_lists(edges)
    cluster_of: dict[int, int] = {}
    colour: dict[int, int] = {}
    clusters: list[list[int]] = []
    for done, x in enumerate(sorted(neighbours, key=lambda x: -len(neighbours[x]))):
        if done % _VERTICES_BETWEEN_CLOCKS == 0 and clock.expired:
            break
        neighbours_in: dict[int, int] = {}  # for each cluster
        used_colours = set()
        for y in neighbours[x]:
            if y in cluster_of:
                neighbours_in[cluster_of[y]] = neighbours_in.get(cluster_of[y], 0) + 1
                used_colours.add(colour[y])
        colour[x] = min(set(range(len(used_colours) + 1)) - used_colours)
        joinable = [i for i, count in neighbours_in.items() if count == len(clusters[i])]
        if joinable:
            cluster_of[x] = max(joinable, key=neighbours_in.__getitem__)
            clusters[cluster_of[x]].append(x)
        else:
            cluster_of[x] = len(clusters)
            clusters.append([x])
    return clusters, colour
