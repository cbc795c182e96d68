"""The graph as a replay sees it, with the paper's definitions written out a second time."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import combinations, pairwise

from cluster_graphs.labelled import Pair
from cluster_graphs.text import word

Cut = frozenset[Pair]


class Wrong(Exception):
    """A step that the paper does not allow."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Wrong(complaint)


def pair(x: int, y: int) -> Pair:
    return (x, y) if x < y else (y, x)


def as_cut(edges: Sequence[Sequence[int]]) -> Cut:
    cut = frozenset([pair(x, y) for x, y in edges])
    require(len(cut) == len(edges), "an edge is listed twice")
    return cut


def alternating(path: Sequence[int]) -> list[Cut]:
    """The odd and the even edges of a path, or of a cycle given with its first vertex repeated."""
    edges = [pair(x, y) for x, y in pairwise(path)]
    return [frozenset(edges[::2]), frozenset(edges[1::2])]


class Board:
    def __init__(self, labels: Sequence[str], edges: Cut) -> None:
        self.labels = labels
        self.near: list[set[int]] = [set() for _ in labels]
        self.restore(edges)

    def restore(self, cut: Cut) -> None:
        for x, y in cut:
            self.near[x].add(y)
            self.near[y].add(x)

    def delete(self, cut: Cut) -> None:
        for x, y in cut:
            if y not in self.near[x]:
                raise Wrong(f"{self.name((x, y))} is not an edge at this point")
            self.near[x].remove(y)
            self.near[y].remove(x)

    @contextmanager
    def without(self, cut: Cut) -> Iterator[None]:
        self.delete(cut)
        yield
        self.restore(cut)

    def name(self, vertices: Iterable[int]) -> str:
        return "-".join(word(self.labels[x]) for x in vertices)

    def spell(self, cut: Iterable[Pair]) -> str:
        return "{" + ", ".join(map(self.name, sorted(cut))) + "}"

    def edges(self, vertices: Iterable[int] | None = None) -> list[Pair]:
        return [
            (x, y) for x in (range(len(self.near)) if vertices is None else vertices) for y in self.near[x] if x < y
        ]

    def conflicts(self, x: int, y: int) -> Cut:
        near = self.near
        return frozenset([pair(a, z) for a, b in ((x, y), (y, x)) for z in near[a] if z != b and z not in near[b]])

    def edge_with_conflicts(self, least: int) -> Pair | None:
        return next((e for e in self.edges() if len(self.near[e[0]] ^ self.near[e[1]]) - 2 >= least), None)

    def is_clique(self, vertices: set[int]) -> bool:
        return all(len(self.near[x] & vertices) == len(vertices) - 1 for x in vertices)

    def is_induced(self, vertices: Sequence[int], cycle: bool = False) -> bool:
        last = len(vertices) - 1
        return len(set(vertices)) > last and all(
            (vertices[j] in self.near[vertices[i]]) == (j == i + 1 or (cycle and (i, j) == (0, last)))
            for i, j in combinations(range(last + 1), 2)
        )

    def long_thin_path(self) -> list[int] | None:
        """An induced path of 7 vertices whose inner ones have degree 2."""
        for x, around in enumerate(self.near):
            for start in around if len(around) == 2 else ():
                path = [start, x]
                while len(path) < 7 and len(self.near[path[-1]]) == 2:
                    path.extend(self.near[path[-1]] - {path[-2]})
                if len(path) == 7 and self.is_induced(path):
                    return path
        return None

    def induced_c4(self) -> list[int] | None:
        for u, around in enumerate(self.near):
            for w in {w for v in around for w in self.near[v] - around if w > u}:
                common = around & self.near[w]
                for v in common:
                    if others := common - self.near[v] - {v}:
                        return [u, v, w, min(others)]
        return None

    def common(self, vertices: Sequence[int]) -> set[int]:
        return set.intersection(*(self.near[x] for x in vertices))

    def distances(self, sources: Iterable[int], within: set[int] | None = None) -> dict[int, int]:
        distance = dict.fromkeys(sources, 0)
        queue = deque(distance)
        while queue:
            x = queue.popleft()
            for y in self.near[x] if within is None else self.near[x] & within:
                if y not in distance:
                    distance[y] = distance[x] + 1
                    queue.append(y)
        return distance

    def layer_of(self, path: Sequence[int]) -> dict[int, int]:
        """For each vertex of some B_i, that i."""
        C = self.common(path)
        B = {x for a in path for x in self.near[a]} - C - set(path)
        D = {x for c in C for x in self.near[c]} - B
        return {x: i for x, i in self.distances(B).items() if x not in path and x not in C and x not in D}
