"""Testing p <= |E_1| on every connected graph in which B2 does not apply."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain

from cluster_deletion.graph import Edge, Graph, Path, induced_p3s, is_clique
from cluster_deletion.layers import Layers
from cluster_deletion.stages import split

from .canonical import canonical, closed_masks
from .configurations import LARGEST_C, Configuration, configuration_of
from .growth import mask_of, members, neighbourhoods

ONE_VERTEX = bytes([1])  # there are millions of graphs, so each is packed: its order, then the ends of each edge
_MOST_CONFLICTS = 3  # B2 applies to an edge with more


@dataclass
class Survey:
    """What the first stage did on some graphs, under every choice of path and edges."""

    graphs: int = 0
    instances: int = 0  # with 1 <= j < infinity
    marked: int = 0  # of those, the ones with marked edges
    violations: list[tuple[tuple[Edge, ...], Path]] = field(default_factory=list)
    configurations: set[Configuration] = field(default_factory=set)

    def add(self, other: Survey) -> None:
        self.graphs += other.graphs
        self.instances += other.instances
        self.marked += other.marked
        self.violations += other.violations
        self.configurations |= other.configurations

    def examine(self, root: Layers) -> None:
        """Every instance with j >= 1 counts, those reached from j = 0 too, since the bound applies R(|E_1|) there."""

        @cache
        def deepest(layers: Layers) -> int:
            """p: the most levels that the first stage can take from here."""
            if layers.j == math.inf:
                return 0
            children = (child for e in layers.heavy_edges(int(layers.j)) for child in split(layers, e))
            p = 1 + max(map(deepest, children))
            if layers.j >= 1:
                self.instances += 1
                if layers.marked:
                    self.marked += 1
                if p > len(layers.E_i(1)):
                    self.violations.append((root.graph.edges, root.path))
            return p

        deepest(root)


def survey(graphs: Sequence[bytes]) -> Survey:
    found = Survey(graphs=len(graphs))
    for packed in graphs:
        graph = unpack(packed)
        for path in induced_p3s(graph):
            if path[0] > path[2]:  # the mirror image of another
                continue
            layers = Layers(graph, path)
            if len(layers.C) <= LARGEST_C and is_clique(graph, layers.C):
                found.configurations.add(configuration_of(layers))
                found.examine(layers)
    return found


def extensions(graphs: Sequence[bytes]) -> set[bytes]:
    """The connected graphs with one vertex more to which B2 does not apply.

    All of them arise so, because a connected graph stays connected without one of its vertices.
    """
    larger = set()
    for packed in graphs:
        order = packed[0]
        edges = _edges(packed)
        closed = closed_masks(order, edges)
        for first in range(order):  # the first vertex that the new one sees
            for seen in neighbourhoods(closed, _MOST_CONFLICTS, first, allowed=mask_of(range(first, order))):
                new_edges = [(x, order) for x in members(seen)]
                larger.add(_pack(order + 1, edges + new_edges))
    return larger


def unpack(packed: bytes) -> Graph:
    return Graph.from_edges(packed[0], _edges(packed))


def _pack(order: int, edges: list[Edge]) -> bytes:
    """Isomorphic graphs give the same bytes."""
    _, renamed = canonical([0] * order, edges)
    return bytes([order, *chain.from_iterable(renamed)])


def _edges(packed: bytes) -> list[Edge]:
    return list(zip(packed[1::2], packed[2::2], strict=True))
