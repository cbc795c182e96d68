"""The graph as a replay sees it, with the paper's basic notions written out a second time."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from cluster_graphs.labelled import Pair

from .errors import InvalidStep, show

Edges = frozenset[Pair]
Vertices = frozenset[int]

LONG_PATH = 7  # B1 needs this many vertices
B2_CONFLICTS = 4  # B2 needs an F_e of this size


def edge(x: int, y: int) -> Pair:
    return (x, y) if x < y else (y, x)


def edge_set(listed: Sequence[Sequence[int]]) -> Edges:
    """The edges that a record lists."""
    edges = frozenset([edge(x, y) for x, y in listed])
    if len(edges) < len(listed):
        ordered = sorted(edge(x, y) for x, y in listed)
        repeated = next(e for e, following in pairwise(ordered) if e == following)
        raise InvalidStep(f"the edges {show(listed)}", "each edge once", f"{show(repeated)} more than once")
    return edges


def odd_and_even_edges(path: Sequence[int]) -> list[Edges]:
    """The two branches of P3 or B1. For B3, pass the cycle with its first vertex repeated at the end."""
    edges = [edge(x, y) for x, y in pairwise(path)]
    return [frozenset(edges[0::2]), frozenset(edges[1::2])]


@dataclass(frozen=True)
class TraceGraph:
    """An immutable graph whose vertices are positions in a trace's header."""

    neighbours: tuple[Vertices, ...]

    @classmethod
    def of(cls, order: int, edges: Iterable[Pair]) -> TraceGraph:
        return cls((frozenset(),) * order).with_edges(edges)

    def with_edges(self, edges: Iterable[Pair]) -> TraceGraph:
        neighbours = list(self.neighbours)
        for x, added in _by_end(edges).items():
            neighbours[x] = neighbours[x].union(added)
        return TraceGraph(tuple(neighbours))

    def without(self, edges: Iterable[Pair]) -> TraceGraph:
        neighbours = list(self.neighbours)
        for x, removed in _by_end(edges).items():
            neighbours[x] = neighbours[x].difference(removed)
        return TraceGraph(tuple(neighbours))

    @property
    def vertices(self) -> range:
        return range(len(self.neighbours))

    def degree(self, x: int) -> int:
        return len(self.neighbours[x])

    def edges(self, within: Iterable[int] | None = None) -> list[Pair]:
        """All the edges, or those of the components that make up `within`."""
        vertices = self.vertices if within is None else within
        return [(x, y) for x in vertices for y in self.neighbours[x] if x < y]

    def conflicts(self, e: Sequence[int]) -> Edges:
        """F_e."""
        x, y = e
        of_x, of_y = self.neighbours[x], self.neighbours[y]
        at_x = [edge(x, z) for z in of_x - of_y if z != y]
        at_y = [edge(y, z) for z in of_y - of_x if z != x]
        return frozenset(at_x + at_y)

    def edges_with_conflicts(self, least: int, within: Iterable[int] | None = None) -> Iterator[Pair]:
        """The edges e with |F_e| >= `least`."""
        neighbours = self.neighbours
        for x in self.vertices if within is None else within:
            for y in neighbours[x]:
                # The two ends are themselves in the symmetric difference.
                if x < y and len(neighbours[x] ^ neighbours[y]) - 2 >= least:
                    yield x, y

    def edge_with_conflicts(self, least: int, within: Iterable[int] | None = None) -> Pair | None:
        return next(self.edges_with_conflicts(least, within), None)

    def induced_p3(self, within: Iterable[int] | None = None) -> list[int] | None:
        e = self.edge_with_conflicts(1, within)
        if e is None:
            return None
        x, y = e
        z = min((self.neighbours[x] ^ self.neighbours[y]) - {x, y})
        return [z, x, y] if z in self.neighbours[x] else [x, y, z]

    def induced_c4(self) -> list[int] | None:
        for u, around in enumerate(self.neighbours):
            two_steps_away = {w for v in around for w in self.neighbours[v] - around if w > u}
            for w in two_steps_away:
                if opposite := next(self.non_edges(around & self.neighbours[w]), None):
                    return [u, opposite[0], w, opposite[1]]
        return None

    def paths(self, length: int, inner_degree: int = 2) -> Iterator[list[int]]:
        """The paths of `length` vertices, induced or not, on which no inner vertex has more than `inner_degree`."""
        for second, around in enumerate(self.neighbours):
            if len(around) > inner_degree:
                continue
            pending = [[first, second] for first in around]
            while pending:
                path = pending.pop()
                following = self.neighbours[path[-1]]
                if len(path) == length:
                    yield path
                elif len(following) <= inner_degree:
                    pending += [[*path, x] for x in following if x not in path]

    def path_for_b1(self, length: int = LONG_PATH) -> list[int] | None:
        """An induced path whose inner vertices have degree 2."""
        return next(filter(self.is_induced, self.paths(length)), None)

    def non_edges(self, vertices: Collection[int]) -> Iterator[Pair]:
        return ((x, y) for x, y in combinations(sorted(vertices), 2) if y not in self.neighbours[x])

    def is_clique(self, vertices: Collection[int]) -> bool:
        return all(len(self.neighbours[x].intersection(vertices)) == len(vertices) - 1 for x in vertices)

    def is_induced(self, vertices: Sequence[int], cycle: bool = False) -> bool:
        """Whether the vertices, in this order, are an induced path or cycle."""
        return len(set(vertices)) == len(vertices) and self.misplaced_pair(vertices, cycle) is None

    def misplaced_pair(self, vertices: Sequence[int], cycle: bool = False) -> Pair | None:
        """Two of the vertices that are adjacent though the path or cycle does not join them, or the reverse."""
        closed = [*vertices, vertices[0]] if cycle else vertices
        joined = {edge(x, y) for x, y in pairwise(closed)}
        members = set(vertices)
        adjacent = {edge(x, y) for x in vertices for y in self.neighbours[x] & members}
        return min(joined ^ adjacent, default=None)

    def common_neighbours(self, vertices: Iterable[int]) -> Vertices:
        return frozenset.intersection(*(self.neighbours[x] for x in vertices))

    def neighbours_of(self, vertices: Iterable[int]) -> Vertices:
        return frozenset().union(*(self.neighbours[x] for x in vertices))

    def component(self, v: int, within: Vertices | None = None) -> Vertices:
        return frozenset(self.distances([v], within))

    def distances(self, sources: Iterable[int], within: Vertices | None = None) -> dict[int, int]:
        """For each vertex that can be reached, its distance from the nearest source, nearest first."""
        distance = dict.fromkeys(sources, 0)
        queue = deque(distance)
        while queue:
            x = queue.popleft()
            for y in self.neighbours[x] if within is None else self.neighbours[x] & within:
                if y not in distance:
                    distance[y] = distance[x] + 1
                    queue.append(y)
        return distance


def _by_end(edges: Iterable[Pair]) -> dict[int, list[int]]:
    others = defaultdict(list)
    for x, y in edges:
        others[x].append(y)
        others[y].append(x)
    return others
