"""The graph as a replay sees it, with the paper's basic notions written out a second time."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations, pairwise
from typing import TypeVar

from cluster_graphs.labelled import Pair

from .errors import InvalidStep, show

Edges = frozenset[Pair]
Vertices = frozenset[int]
_Found = TypeVar("_Found")

LONG_PATH = 7  # B1 needs this many vertices
B2_CONFLICTS = 4  # B2 needs an F_e of this size
_ALWAYS_SEARCHED_WHOLE = 50  # vertices; in so small a graph, finding what has changed would cost more than it saves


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
    """An immutable graph whose vertices are positions in a trace's header.

    Every node of a trace asks whether some rule applies anywhere. So once a search has found nothing, the graphs that
    are made from this one repeat it only in the components that have changed.
    """

    neighbours: tuple[Vertices, ...]
    # For each search that found nothing, the vertices that have lost or gained an edge since.
    _changed_since: dict[Hashable, Vertices] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def of(cls, order: int, edges: Iterable[Pair]) -> TraceGraph:
        return cls((frozenset(),) * order).with_edges(edges)

    def with_edges(self, edges: Iterable[Pair]) -> TraceGraph:
        return self._with_neighbours({x: self.neighbours[x].union(added) for x, added in _by_end(edges).items()})

    def without(self, edges: Iterable[Pair]) -> TraceGraph:
        return self._with_neighbours({x: self.neighbours[x].difference(lost) for x, lost in _by_end(edges).items()})

    def _with_neighbours(self, changes: dict[int, Vertices]) -> TraceGraph:
        neighbours = list(self.neighbours)
        for x, around in changes.items():
            neighbours[x] = around
        changed_since = {search: changed.union(changes) for search, changed in self._changed_since.items()}
        return TraceGraph(tuple(neighbours), changed_since)

    def _first(self, name: Hashable, search: Callable[[Iterable[int]], Iterator[_Found]]) -> _Found | None:
        """The first thing that `search` finds, when it is given whole components to look in."""
        changed = self._changed_since.get(name)
        found = next(search(self.vertices if changed is None else sorted(self.distances(changed))), None)
        if found is None and len(self.neighbours) > _ALWAYS_SEARCHED_WHOLE:
            self._changed_since[name] = frozenset()
        return found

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

    def edge_with_conflicts(self, least: int) -> Pair | None:
        return self._first(("conflicts", least), partial(self.edges_with_conflicts, least))

    def induced_p3(self, within: Iterable[int] | None = None) -> list[int] | None:
        e = next(self.edges_with_conflicts(1, within), None)
        if e is None:
            return None
        x, y = e
        z = min((self.neighbours[x] ^ self.neighbours[y]) - {x, y})
        return [z, x, y] if z in self.neighbours[x] else [x, y, z]

    def induced_c4(self) -> list[int] | None:
        return self._first("C4", self._induced_c4s)

    def _induced_c4s(self, within: Iterable[int]) -> Iterator[list[int]]:
        """One for each pair of opposite vertices."""
        for u in within:
            around = self.neighbours[u]
            two_steps_away = {w for v in around for w in self.neighbours[v] - around if w > u}
            for w in two_steps_away:
                if opposite := next(self.non_edges(around & self.neighbours[w]), None):
                    yield [u, opposite[0], w, opposite[1]]

    def paths(self, length: int, inner_degree: int = 2, within: Iterable[int] | None = None) -> Iterator[list[int]]:
        """The paths of `length` vertices, induced or not, on which no inner vertex has more than `inner_degree`."""
        for second in self.vertices if within is None else within:
            around = self.neighbours[second]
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
        return self._first(("path", length), lambda within: filter(self.is_induced, self.paths(length, within=within)))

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
