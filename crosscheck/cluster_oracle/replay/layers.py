"""The sets around an induced path u, v, w, and the instances that B4 makes of them, written out a second time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from cluster_graphs.labelled import Pair

from ..engines.exact import optimum
from .errors import show
from .graph import LONG_PATH, Edges, TraceGraph, Vertices, edge, odd_and_even_edges

HEAVY = 3  # the first stage branches on an edge whose F_e has this size


@dataclass(frozen=True)
class Layers:
    graph: TraceGraph
    path: tuple[int, ...]
    marked: Edges = frozenset()

    @cached_property
    def C(self) -> Vertices:
        return self.graph.common_neighbours(self.path)

    @cached_property
    def B(self) -> Vertices:
        return self.graph.neighbours_of(self.path).difference(self.path, self.C)

    @cached_property
    def D(self) -> Vertices:
        return self.graph.neighbours_of(self.C).difference(self.path, self.B, self.C)

    @cached_property
    def index(self) -> dict[int, int]:
        """For each vertex of some B_i, that i."""
        set_apart = self.C.union(self.D, self.path)
        return {x: i for x, i in self.graph.distances(self.B).items() if x not in set_apart}

    @property
    def depth(self) -> int:
        """How many of B_0, B_1, ... there are."""
        return max(self.index.values(), default=-1) + 1

    def B_i(self, i: int) -> Vertices:
        return frozenset(x for x in self.index if self.index[x] == i)

    def E_i(self, i: int) -> Edges:
        following = self.B_i(i + 1)
        between = frozenset(edge(x, y) for x in self.B_i(i) for y in self.graph.neighbours[x] & following)
        return between - self.marked

    @cached_property
    def heavy_by_layer(self) -> dict[int, list[Pair]]:
        return heavy_edges(self.graph, self.index, not_in_E=self.marked, not_in_F=self.marked)

    @property
    def heavy_as_printed(self) -> dict[int, list[Pair]]:
        """The paper takes the marked edges out of E_1 only, and still counts them in F_e."""
        return heavy_edges(self.graph, self.index, not_in_E=self.marked, not_in_F=frozenset())

    @property
    def j(self) -> int | None:
        """None stands for infinity."""
        return min(self.heavy_by_layer, default=None)

    @property
    def heavy(self) -> list[Pair]:
        """The edges that the first stage may choose: those of E_j with |F_e| >= 3."""
        return [] if self.j is None else sorted(self.heavy_by_layer[self.j])

    def edges_to_mark(self, e: Pair) -> Edges:
        """The edges that become marked when F_e is deleted."""
        if self.j != 1:
            return frozenset()
        shared = self.graph.common_neighbours(e) & self.B_i(1)
        return frozenset(edge(x, end) for x in shared for end in e) - self.marked

    @cached_property
    def outer_paths(self) -> list[list[int]]:
        """The paths that B_2, B_3, ... form, each from end to end.

        If B2 does not apply and j is infinite, these are all the components, by Corollary 11.
        """
        outer = frozenset(x for x, i in self.index.items() if i >= 2)
        paths = []
        reached: set[int] = set()
        for end in sorted(outer):
            if end in reached or len(self.graph.neighbours[end] & outer) > 1:
                continue
            path = list(self.graph.distances([end], within=outer))
            reached.update(path)
            if self.graph.is_induced(path) and all(self.graph.degree(x) == 2 for x in path[1:-1]):
                paths.append(path)
        return paths

    @property
    def long_paths(self) -> list[list[int]]:
        return [path for path in self.outer_paths if len(path) >= LONG_PATH]

    def describe(self) -> list[str]:
        """The layers and the marks, as notes for an error."""
        sets = [f"u,v,w = {show(self.path)}", f"C = {show(self.C)}", f"D = {show(self.D)}"]
        sets += [f"B_{i} = {show(self.B_i(i))}" for i in range(min(self.depth, _LAYERS_SHOWN))]
        if self.depth > _LAYERS_SHOWN:
            sets.append(f"and so on to B_{self.depth - 1}")
        return [f"The layers there should be {', '.join(sets)}.", f"The marked edges should be {show(self.marked)}."]


_LAYERS_SHOWN = 12  # enough for B_0, B_1 and a long path


def heavy_edges(graph: TraceGraph, index: Mapping[int, int], not_in_E: Edges, not_in_F: Edges) -> dict[int, list[Pair]]:
    """For each i that has any, the edges of E_i with |F_e| >= 3."""
    heavy = defaultdict(list)
    for e in graph.edges_with_conflicts(HEAVY, within=index):
        x, y = e
        if y not in index or abs(index[x] - index[y]) != 1 or e in not_in_E:
            continue
        if not not_in_F or len(graph.conflicts(e) - not_in_F) >= HEAVY:
            heavy[min(index[x], index[y])].append(e)
    return dict(heavy)


@dataclass(frozen=True)
class SecondStage:
    """The instance that is left when the edges `cut` are deleted from the long paths, and its component H of v."""

    cut: Edges
    graph: TraceGraph
    H: Vertices

    @property
    def least_deletions(self) -> int:
        return optimum(self.graph.edges(self.H))

    def is_minimum_solution(self, S: Edges) -> bool:
        if len(S) != self.least_deletions or not S.issubset(self.graph.edges(self.H)):
            return False
        return self.graph.without(S).induced_p3(self.H) is None


@dataclass(frozen=True)
class Instance:
    """G_name inside B4. `deleted` holds the edges that the first stage has deleted on the way to it."""

    layers: Layers
    name: str = ""
    deleted: Edges = frozenset()
    parent: Instance | None = None

    @property
    def new_marks(self) -> Edges:
        if self.parent is None:
            return frozenset()
        return self.layers.marked - self.parent.layers.marked

    def split(self, e: Pair) -> tuple[Instance, Instance]:
        """G_1, without e, and G_2, without F_e."""
        graph, path, marked = self.layers.graph, self.layers.path, self.layers.marked
        F_e = graph.conflicts(e)
        first = Layers(graph.without([e]), path, marked)
        second = Layers(graph.without(F_e), path, marked | self.layers.edges_to_mark(e))
        return (
            Instance(first, self.name + "1", self.deleted | {e}, self),
            Instance(second, self.name + "2", self.deleted | F_e, self),
        )

    @cached_property
    def second_stages(self) -> list[SecondStage]:
        """For a first-stage instance: one for each way to take a branch of B1 on every long path."""
        _, v, _ = self.layers.path
        stages = []
        for branches in product(*map(odd_and_even_edges, self.layers.long_paths)):
            cut: Edges = frozenset().union(*branches)
            graph = self.layers.graph.without(cut) if cut else self.layers.graph
            stages.append(SecondStage(cut, graph, graph.component(v)))
        return stages


def minimum_solution(edges: Sequence[Pair]) -> Edges:
    """One smallest solution. An edge belongs to some optimum exactly if deleting it lowers the optimum."""
    kept = set(edges)
    least = optimum(kept)
    for e in sorted(edges):
        if least > 0 and optimum(kept - {e}) < least:
            kept.remove(e)
            least -= 1
    return frozenset(edges) - kept
