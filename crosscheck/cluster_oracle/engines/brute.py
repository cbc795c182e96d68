"""Brute force over the partitions into cliques."""

from __future__ import annotations

from collections.abc import Sequence

from cluster_graphs.labelled import Pair

from ..solutions.adjacency import connected_parts, edges_between
from ..solutions.bounds import Finding, Report

LARGEST_COMPONENT = 20  # vertices; the partitions of more are too many to try


def solve_by_brute_force(edges: Sequence[Pair], report: Report) -> None:
    """Reports nothing if a component is too large."""
    parts = list(connected_parts(edges))
    if any(len(vertices) > LARGEST_COMPONENT for vertices, _ in parts):
        return
    clusters = []
    for vertices, local_edges in parts:
        for cluster in best_partition(len(vertices), local_edges):
            clusters.append([vertices[i] for i in cluster])
    deleted = edges_between(clusters, edges)
    report(Finding(deleted, len(deleted)))


def best_partition(order: int, edges: Sequence[Pair]) -> list[set[int]]:
    """Put each vertex in turn into each cluster that it can join, or into a new one."""
    earlier: list[set[int]] = [set() for _ in range(order)]
    for x, y in edges:
        earlier[y].add(x)
    clusters: list[set[int]] = []
    best: list[set[int]] = []
    least = len(edges) + 1

    def place(x: int, cost: int) -> None:
        nonlocal best, least
        if cost >= least:
            return
        if x == order:
            best = [set(cluster) for cluster in clusters]
            least = cost
            return
        for cluster in clusters:
            if cluster <= earlier[x]:
                cut = len(earlier[x]) - len(cluster)
                cluster.add(x)
                place(x + 1, cost + cut)
                cluster.remove(x)
        clusters.append({x})
        place(x + 1, cost + len(earlier[x]))
        clusters.pop()

    place(0, 0)
    return best
