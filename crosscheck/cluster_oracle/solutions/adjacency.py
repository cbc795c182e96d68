"""The few graph routines that the cross-checker needs. The reference has its own, so a bug cannot agree with itself."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from cluster_graphs.labelled import Pair


def neighbour_lists(edges: Iterable[Pair]) -> dict[int, list[int]]:
    """The neighbours of each vertex that has any."""
    neighbours = defaultdict(list)
    for x, y in edges:
        neighbours[x].append(y)
        neighbours[y].append(x)
    return dict(neighbours)


def connected_parts(edges: Iterable[Pair]) -> Iterator[tuple[list[int], tuple[Pair, ...]]]:
    """Each component with an edge: its vertices in order, and its edges in terms of positions in that list."""
    neighbours = neighbour_lists(edges)
    seen: set[int] = set()
    for start in neighbours:
        if start in seen:
            continue
        seen.add(start)
        vertices = [start]
        for x in vertices:
            for y in neighbours[x]:
                if y not in seen:
                    seen.add(y)
                    vertices.append(y)
        vertices.sort()
        position = {x: i for i, x in enumerate(vertices)}
        yield vertices, tuple([(i, position[y]) for i, x in enumerate(vertices) for y in neighbours[x] if x < y])


def edges_between(clusters: Iterable[Iterable[int]], edges: Sequence[Pair]) -> list[Pair]:
    """The edges that a clustering deletes. A vertex in no cluster is alone."""
    cluster_of = {x: i for i, cluster in enumerate(clusters) for x in cluster}

    def is_kept(x: int, y: int) -> bool:
        return x in cluster_of and cluster_of[x] == cluster_of.get(y)

    return [e for e in edges if not is_kept(*e)]
