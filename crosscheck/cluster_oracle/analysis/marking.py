"""Testing p <= |E_1| on every connected graph in which B2 does not apply."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations

from cluster_deletion.graph import Edge, Graph, Path, induced_p3s, is_clique
from cluster_deletion.layers import Layers
from cluster_deletion.stages import split

from .canonical import canonical, closed_masks
from .configurations import LARGEST_C, Configuration, configuration_of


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
            if layers.j > len(layers.levels):
                return 0
            p = 1 + max(deepest(child) for e in layers.heavy_edges(int(layers.j)) for child in split(layers, e))
            if layers.j >= 1:
                self.instances += 1
                self.marked += bool(layers.marked)
                if p > len(layers.E_i(1)):
                    self.violations.append((root.graph.edges, root.path))
            return p

        deepest(root)


def survey(graphs: Sequence[bytes]) -> Survey:
    found = Survey(graphs=len(graphs))
    for packed in graphs:
        graph = unpack(packed)
        for path in induced_p3s(graph):
            layers = Layers(graph, path)
            if path[0] < path[2] and len(layers.C) <= LARGEST_C and is_clique(graph, layers.C):
                found.configurations.add(configuration_of(layers))
                found.examine(layers)
    return found


ONE_VERTEX = bytes([1])  # a graph is packed as its order, then the ends of each edge


def extensions(graphs: Sequence[bytes]) -> set[bytes]:
    """The graphs of the class that have one vertex more. All arise so: a connected graph has a non-cut vertex."""
    larger = set()
    for packed in graphs:
        order, edges = packed[0], _edges(packed)
        for around in _neighbourhoods(order, edges):
            _, renamed = canonical([0] * (order + 1), [*edges, *((x, order) for x in range(order) if around >> x & 1)])
            larger.add(bytes([order + 1, *(x for e in renamed for x in e)]))
    return larger


def unpack(packed: bytes) -> Graph:
    return Graph.from_edges(packed[0], _edges(packed))


def _edges(packed: bytes) -> list[Edge]:
    return list(zip(packed[1::2], packed[2::2], strict=True))


def _neighbourhoods(order: int, edges: list[Edge]) -> Iterator[int]:
    """What a new vertex can see: a set within 3 of N[x] for each x in it, which splits no edge with |F_e| = 3."""
    masks = closed_masks(order, edges)
    full = [1 << x | 1 << y for x, y in edges if (masks[x] ^ masks[y]).bit_count() == 3]
    for x, mask in enumerate(masks):
        lower = mask & ((1 << x) - 1)  # x is the first member, so these must go
        for size in range(4 - lower.bit_count()):
            for flips in _masks_of_size(order - x - 1, size):
                around = mask ^ lower ^ (flips << (x + 1))
                for pair in full:
                    if 0 != around & pair != pair:
                        break
                else:
                    if all((masks[y] ^ around).bit_count() <= 3 for y in range(x, order) if around >> y & 1):
                        yield around


@cache
def _masks_of_size(bits: int, size: int) -> list[int]:
    return [sum(1 << i for i in chosen) for chosen in combinations(range(bits), size)]
