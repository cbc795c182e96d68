"""The immutable graph that the rules work on, and the paper's basic notions."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

Edge = tuple[int, int]
Edges = frozenset[Edge]
Vertices = frozenset[int]
Path = tuple[int, ...]


def edge(x: int, y: int) -> Edge:
    """The edge between x and y, smaller end first."""
    return (x, y) if x < y else (y, x)


def edges_along(path: Sequence[int]) -> list[Edge]:
    """The edges e_1, e_2, ... of a path, in order."""
    return [edge(x, y) for x, y in pairwise(path)]


@dataclass(frozen=True)
class Graph:
    """A simple graph on the vertices 0..n-1. `neighbours[v]` is the paper's N(v); `edges` is sorted."""

    neighbours: tuple[Vertices, ...] = field(hash=False)
    edges: tuple[Edge, ...]

    @classmethod
    def from_edges(cls, order: int, pairs: Iterable[Sequence[int]]) -> Graph:
        edges = tuple(sorted({edge(x, y) for x, y in pairs}))
        neighbours: list[set[int]] = [set() for _ in range(order)]
        for x, y in edges:
            neighbours[x].add(y)
            neighbours[y].add(x)
        return cls(tuple(map(frozenset, neighbours)), edges)

    @property
    def vertices(self) -> range:
        return range(len(self.neighbours))

    def __sub__(self, deleted: Edges) -> Graph:
        """G - F."""
        neighbours = list(self.neighbours)
        for x, y in deleted:
            neighbours[x] -= {y}
            neighbours[y] -= {x}
        return Graph(tuple(neighbours), tuple([e for e in self.edges if e not in deleted]))

    @cached_property
    def conflict_counts(self) -> list[int]:
        """|F_e| for each edge e, in the order of `edges`. The two ends themselves are in the difference."""
        neighbours = self.neighbours
        return [len(neighbours[x] ^ neighbours[y]) - 2 for x, y in self.edges]


def conflicts(graph: Graph, e: Edge) -> Edges:
    """F_e: the edges that form an induced P3 with e.

    >>> sorted(conflicts(Graph.from_edges(4, [(0, 1), (1, 2), (1, 3), (0, 3)]), (0, 1)))
    [(1, 2)]
    """
    x, y = e
    of_x, of_y = graph.neighbours[x], graph.neighbours[y]
    return frozenset([edge(x, z) for z in of_x - of_y if z != y] + [edge(y, z) for z in of_y - of_x if z != x])


def largest_conflict_count(graph: Graph) -> int:
    """The largest |F_e|. B2 applies exactly when it is at least 4."""
    return max(graph.conflict_counts, default=0)


def is_cluster_graph(graph: Graph) -> bool:
    """Every component is a clique, which is to say that there is no induced P3."""
    return not any(graph.conflict_counts)


def non_edges(graph: Graph, vertices: Vertices) -> Iterator[Edge]:
    """The non-adjacent pairs among `vertices`."""
    for x in sorted(vertices):
        yield from ((x, y) for y in sorted(vertices - graph.neighbours[x]) if x < y)


def is_clique(graph: Graph, vertices: Vertices) -> bool:
    return all(len(vertices - graph.neighbours[x]) == 1 for x in vertices)


def induced_p3s(graph: Graph) -> Iterator[Path]:
    """Every induced path u, v, w, in both directions."""
    for u, of_u in enumerate(graph.neighbours):
        for v in sorted(of_u):
            for w in sorted(graph.neighbours[v] - of_u):
                if w != u:
                    yield u, v, w


def induced_c4s(graph: Graph) -> Iterator[Path]:
    """Every induced cycle u, v, w, u', from each start and in both directions."""
    neighbours = graph.neighbours
    for u, v, w in induced_p3s(graph):
        for other in sorted((neighbours[u] & neighbours[w]) - neighbours[v]):
            if other != v:
                yield u, v, w, other


def component(graph: Graph, start: int, within: Collection[int]) -> Vertices:
    """The vertices of the component of `start` in G[within]."""
    found, pending = {start}, [start]
    while pending:
        for x in graph.neighbours[pending.pop()] - found:
            if x in within:
                found.add(x)
                pending.append(x)
    return frozenset(found)


def components(graph: Graph, within: Vertices) -> Iterator[Vertices]:
    """The components of G[within], ordered by their smallest vertex."""
    seen: set[int] = set()
    for start in sorted(within):
        if start not in seen:
            found = component(graph, start, within)
            seen |= found
            yield found


def as_path(graph: Graph, vertices: Vertices) -> Path | None:
    """The connected graph G[vertices] listed from end to end, or None if it is not a path."""
    degree = {x: len(graph.neighbours[x] & vertices) for x in vertices}
    ends = [x for x in vertices if degree[x] < 2]
    if not ends or max(degree.values()) > 2:
        return None
    path = [min(ends)]
    while len(path) < len(vertices):
        (following,) = (graph.neighbours[path[-1]] & vertices) - set(path[-2:])
        path.append(following)
    return tuple(path)
