"""The one plain check that every answer passes before anyone sees it."""

from __future__ import annotations

from collections.abc import Iterable

from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.text import word


def find_fault(graph: LabelledGraph, deleted: Iterable[Pair]) -> str | None:
    """Why deleting these edges does not leave a cluster graph, or None if it does.

    >>> find_fault(LabelledGraph("abc", [(0, 1), (1, 2)]), [])
    'an induced P3 remains: a - b - c, with no edge between a and c'
    """

    def name(x: int) -> str:
        return word(graph.labels[x] if 0 <= x < graph.order else x)

    kept = set(graph.edges)
    for x, y in deleted:
        pair = (x, y) if x < y else (y, x)
        if pair not in kept:
            return f"{name(x)} {name(y)} is {'repeated' if pair in graph.edges else 'not an edge'}"
        kept.remove(pair)

    path = _induced_p3(kept)
    if path is None:
        return None
    u, v, w = map(name, path)
    return f"an induced P3 remains: {u} - {v} - {w}, with no edge between {u} and {w}"


def _induced_p3(edges: Iterable[Pair]) -> tuple[int, int, int] | None:
    """In a cluster graph, adjacent vertices have the same closed neighbourhood. A difference is an induced P3."""
    closed: dict[int, list[int]] = {}
    for x, y in edges:
        closed.setdefault(x, [x]).append(y)
        closed.setdefault(y, [y]).append(x)
    checked: set[int] = set()
    for x in sorted(closed):
        if x in checked:
            continue
        cluster = set(closed[x])
        for y in closed[x]:
            if difference := cluster.symmetric_difference(closed[y]):
                z = min(difference)
                return (y, x, z) if z in cluster else (x, y, z)
        checked |= cluster
    return None
