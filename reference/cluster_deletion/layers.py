"""The sets that Section 3 of the paper defines around an induced path u, v, w."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from .graph import Edge, Edges, Graph, Path, Vertices, conflicts, edge


@dataclass(frozen=True)
class Layers:
    """A, B, C, D, B_i, E_i and j for one graph and path, given the edges marked so far.

    >>> layers = Layers(Graph.from_edges(7, [(0, 1), (1, 2), (0, 3), (3, 4), (4, 5), (4, 6)]), (0, 1, 2))
    >>> sorted(layers.B), sorted(layers.B_i(2)), layers.j
    ([3], [5, 6], 0)
    """

    graph: Graph
    path: Path
    marked: Edges = frozenset()

    @cached_property
    def A(self) -> Vertices:
        return frozenset(self.path)

    @cached_property
    def B(self) -> Vertices:
        """The vertices outside A with one or two neighbours in A."""
        return self._neighbours_of(self.A) - self.A - self.C

    @property
    def B_u(self) -> Vertices:
        """The vertices of B adjacent to exactly one of u and v."""
        u, v, _ = self.path
        return self.B & (self.graph.neighbours[u] ^ self.graph.neighbours[v])

    @property
    def B_w(self) -> Vertices:
        """The vertices of B adjacent to exactly one of w and v."""
        _, v, w = self.path
        return self.B & (self.graph.neighbours[w] ^ self.graph.neighbours[v])

    @cached_property
    def C(self) -> Vertices:
        """The vertices adjacent to all of A."""
        u, v, w = self.path
        return self.graph.neighbours[u] & self.graph.neighbours[v] & self.graph.neighbours[w]

    @cached_property
    def D(self) -> Vertices:
        """The vertices outside A, B and C with a neighbour in C."""
        return self._neighbours_of(self.C) - self.A - self.B - self.C

    @cached_property
    def levels(self) -> tuple[Vertices, ...]:
        """B_0, B_1, ...: the vertices outside A, C and D, by their distance in G from B."""
        excluded = self.A | self.C | self.D
        levels, frontier, seen = [], self.B, set(self.B)
        while frontier:
            levels.append(frontier - excluded)
            frontier = self._neighbours_of(frontier) - seen
            seen |= frontier
        while levels and not levels[-1]:
            levels.pop()
        return tuple(levels)

    def B_i(self, i: int) -> Vertices:
        """B_i, where B_-1 is A and B_0 is B."""
        if i == -1:
            return self.A
        return self.levels[i] if i < len(self.levels) else frozenset()

    def N_next(self, x: int, i: int) -> Vertices:
        """For x in B_i, its neighbours in B_i+1."""
        return self.graph.neighbours[x] & self.B_i(i + 1)

    def N_same(self, x: int, i: int) -> Vertices:
        """For x in B_i, its neighbours in B_i."""
        return self.graph.neighbours[x] & self.B_i(i)

    def N_prev(self, x: int, i: int) -> Vertices:
        """For x in B_i, its neighbours in B_i-1."""
        return self.graph.neighbours[x] & self.B_i(i - 1)

    def E_i(self, i: int) -> list[Edge]:
        """The unmarked edges between B_i and B_i+1, sorted."""
        return sorted({edge(x, y) for x in self.B_i(i) for y in self.N_next(x, i)} - self.marked)

    def heavy_edges(self, i: int) -> list[Edge]:
        """The edges e of E_i with |F_e| >= 3.

        Marked edges do not count towards the 3. The paper only takes them out of E_1, which lets j fall back to 0
        and breaks its bound p <= |E_1| (corpus graph `marking-witness`).
        """
        return [e for e in self.E_i(i) if len(conflicts(self.graph, e) - self.marked) >= 3]

    @cached_property
    def j(self) -> float:
        """The least i for which E_i has a heavy edge, or infinity."""
        return next((i for i in range(len(self.levels)) if self.heavy_edges(i)), math.inf)

    def _neighbours_of(self, vertices: Vertices) -> Vertices:
        return frozenset().union(*[self.graph.neighbours[x] for x in vertices])
