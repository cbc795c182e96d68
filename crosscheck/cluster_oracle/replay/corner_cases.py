"""The situations in which a slip in a port would show.

That a trace holds a mark says little: a port that writes its marks down and then ignores them gives the same trace
almost everywhere. So what is counted is, for example, an instance whose j would be different without the marks.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from cluster_graphs.labelled import Pair

from ..engines.exact import optimum
from .graph import B2_CONFLICTS, LONG_PATH, Edges, TraceGraph, Vertices
from .layers import HEAVY, Instance, Layers, SecondStage, heavy_edges

# Each case is listed with the rule that a port must have to show it.
OF_SEARCH = ("the answer is no", "a yes uses all of k", "a yes leaves some of k")
OF_B1 = (
    "B1 with no path longer than 7",
    "B1 with both ends of degree 3 or more",
    "B1 on a run whose ends meet",
    "B1 on a cycle",
    "B1 goes before an induced C4",
)
OF_B2 = (
    "B2 with no |F_e| above 4",
    "B2 with |F_e| > 4",
    "B2 with F_e at both ends",
    "B2 on an edge of a triangle",
    "B2 goes before an induced C4",
)
OF_B4 = (
    "B1 passes over a path of 6",
    "B1 passes over a path with a chord",
    "B1 passes over an inner vertex of degree 3",
    "B2 passes over |F_e| = 3",
    "keeping C out of B_i changes j",
    "keeping D out of B_i changes j",
    "keeping B out of D changes j",
    "a vertex of B that sees only v changes j",
    "finding the layers anew changes j",
    "two layers have an |F_e| >= 3",
    "a split with j > 2",
    "a split with every |F_e| > 3",
    "a later split with j = 1",
    "the first stage reaches p > 4",
    "a split with j = 0 marks no triangle",
    "the marks change j",
    "leaving marks out of F_e changes j",
    "inherited marks change j",
    "keeping G_2's marks out of G_1 changes j",
    "keeping G_12's marks out of G_2 changes j",
    "second stage leaves a path of 6",
    "second stage takes a path of 7",
    "second stage takes a longer path",
    "a long path ends in a leaf",
    "a long path returns to B_2",
    "a P3 is left outside H",
    "every minimum S cuts some largest clique",
    "every minimum S cuts each largest clique",
    "no minimum S has an edge of largest F_e",
    "every minimum S cuts C",
)
OF_B5 = (
    "B5 applies B4 at once with |C| > 1",
    "B5 applies B4 after B3",
    "B5 applies B4 with finite j",
    "B5 applies B2 though C is a clique",
    "B5 applies B2 though C is no clique",
)

_EARLIER_BOUND_ON_P = 4  # what Böcker and Damaschke claimed, and the paper refutes
_LARGEST_H_FOR_GREEDY = 12  # vertices; finding where greed fails solves H many times over


def of_result(k: int, solution: Edges | None) -> Iterator[str]:
    if solution is None:
        yield "the answer is no"
    elif len(solution) == k:
        yield "a yes uses all of k"
    else:
        yield "a yes leaves some of k"


def of_turn(graph: TraceGraph, rule: str, witness: Sequence[int]) -> Iterator[str]:
    """The cases in finding the rule for a node."""
    if rule == "B1":
        yield from _of_b1(graph, witness)
    elif rule == "B2":
        yield from _of_b2(graph, witness)
    elif rule in ("B4", "B5"):
        yield from _of_rules_passed_over(graph)


def _of_b1(graph: TraceGraph, path: Sequence[int]) -> Iterator[str]:
    thin = frozenset(x for x in graph.vertices if graph.degree(x) == 2)
    run = graph.component(path[1], within=thin)
    ends = graph.neighbours_of(run) - run
    if not ends:
        yield "B1 on a cycle"
    elif graph.is_clique(ends):
        yield "B1 on a run whose ends meet"
    if graph.degree(path[0]) > 2 and graph.degree(path[-1]) > 2:
        yield "B1 with both ends of degree 3 or more"
    if graph.edge_with_conflicts(B2_CONFLICTS):
        return  # a port that overlooked this path could rightly apply B2
    if not graph.path_for_b1(LONG_PATH + 1):
        yield "B1 with no path longer than 7"
    if graph.induced_c4():
        yield "B1 goes before an induced C4"


def _of_b2(graph: TraceGraph, e: Sequence[int]) -> Iterator[str]:
    shared = graph.common_neighbours(e)
    if shared:
        yield "B2 on an edge of a triangle"
    if all(graph.degree(end) > len(shared) + 1 for end in e):
        yield "B2 with F_e at both ends"
    if len(graph.conflicts(e)) > B2_CONFLICTS:
        yield "B2 with |F_e| > 4"
    if graph.path_for_b1():
        return  # a port that overlooked this edge could rightly apply B1
    if not graph.edge_with_conflicts(B2_CONFLICTS + 1):
        yield "B2 with no |F_e| above 4"
    if graph.induced_c4():
        yield "B2 goes before an induced C4"


def _of_rules_passed_over(graph: TraceGraph) -> Iterator[str]:
    """B4 or B5 is applied, where an earlier rule very nearly applies."""
    if graph.path_for_b1(LONG_PATH - 1):
        yield "B1 passes over a path of 6"
    if any(not graph.is_induced(path) for path in graph.paths(LONG_PATH)):
        yield "B1 passes over a path with a chord"
    if any(graph.is_induced(path) for path in graph.paths(LONG_PATH, inner_degree=3)):
        yield "B1 passes over an inner vertex of degree 3"
    if graph.edge_with_conflicts(B2_CONFLICTS - 1):
        yield "B2 passes over |F_e| = 3"


def inside_b5(graph: TraceGraph, path: Sequence[int], instance: str, rule: str) -> Iterator[str]:
    """The cases in applying `rule` to one of B5's instances."""
    C = graph.common_neighbours(path)
    if rule == "B2":
        yield "B5 applies B2 though C is a clique" if graph.is_clique(C) else "B5 applies B2 though C is no clique"
    if rule == "B4":
        if instance:
            yield "B5 applies B4 after B3"
        elif len(C) > 1:
            yield "B5 applies B4 at once with |C| > 1"
        if Layers(graph, tuple(path)).j is not None:
            yield "B5 applies B4 with finite j"


def of_instance(instance: Instance) -> Iterator[str]:
    """The cases that one instance of B4 shows."""
    layers = instance.layers
    for case, j in _misread_j(instance):
        if j != layers.j:
            yield case
    if len(layers.heavy_by_layer) > 1:
        yield "two layers have an |F_e| >= 3"
    if layers.j is not None and layers.j > 2:
        yield "a split with j > 2"
    if layers.j == 1 and instance.parent is not None:
        yield "a later split with j = 1"
    if layers.heavy and all(len(layers.graph.conflicts(e)) > HEAVY for e in layers.heavy):
        yield "a split with every |F_e| > 3"
    if instance.parent is not None:
        yield from _of_split(instance.parent, instance)
    if layers.j is None:
        yield from _of_long_paths(layers)
        for stage in instance.second_stages:
            yield from _of_third_stage(stage, layers.C)


def _misread_j(instance: Instance) -> Iterator[tuple[str, int | None]]:
    """The value of j under each misreading that could matter here."""
    layers = instance.layers
    graph, marked, nothing = layers.graph, layers.marked, frozenset[Pair]()

    def j_with(
        index: Mapping[int, int] = layers.index, not_in_E: Edges = marked, not_in_F: Edges = marked
    ) -> int | None:
        return min(heavy_edges(graph, index, not_in_E, not_in_F), default=None)

    def index_with(sources: Vertices, admitted: Vertices) -> dict[int, int]:
        return graph.distances(sources, within=admitted.union(layers.index))

    if layers.C:
        yield "keeping C out of B_i changes j", j_with(index_with(layers.B, layers.C))
        far_from_C = layers.B - graph.neighbours_of(layers.C)
        yield "keeping B out of D changes j", j_with({x: i for x, i in layers.index.items() if i or x in far_from_C})
    if layers.D:
        yield "keeping D out of B_i changes j", j_with(index_with(layers.B, layers.D))
    u, _, w = layers.path
    near_the_ends = layers.B & graph.neighbours_of((u, w))
    if near_the_ends != layers.B:
        yield "a vertex of B that sees only v changes j", j_with(index_with(near_the_ends, frozenset()))
    if instance.parent is not None:
        yield "finding the layers anew changes j", j_with(instance.parent.layers.index)
    if marked:
        yield "the marks change j", j_with(not_in_E=nothing, not_in_F=nothing)
        yield "leaving marks out of F_e changes j", j_with(not_in_F=nothing)
        yield "inherited marks change j", j_with(not_in_E=instance.new_marks, not_in_F=instance.new_marks)


def _of_split(parent: Instance, child: Instance) -> Iterator[str]:
    if len(child.name) == _EARLIER_BOUND_ON_P + 1:
        yield "the first stage reaches p > 4"
    if child.name.endswith("1"):
        (e,) = child.deleted - parent.deleted
        if parent.layers.j == 0 and parent.layers.graph.common_neighbours(e) & parent.layers.B:
            yield "a split with j = 0 marks no triangle"
        if _would_change_j(child.layers, parent.layers.edges_to_mark(e)):
            yield "keeping G_2's marks out of G_1 changes j"
    if child.new_marks and parent.name.endswith("1") and parent.parent is not None:
        (e,) = parent.deleted - parent.parent.deleted
        _, taken_next = parent.parent.split(e)
        if _would_change_j(taken_next.layers, child.new_marks):
            yield "keeping G_12's marks out of G_2 changes j"


def _would_change_j(layers: Layers, marks: Edges) -> bool:
    return bool(marks) and replace(layers, marked=layers.marked | marks).j != layers.j


def _of_long_paths(layers: Layers) -> Iterator[str]:
    for path in layers.outer_paths:
        if len(path) == LONG_PATH - 1:
            yield "second stage leaves a path of 6"
        if len(path) == LONG_PATH:
            yield "second stage takes a path of 7"
        if len(path) > LONG_PATH:
            yield "second stage takes a longer path"
        if len(path) >= LONG_PATH:
            if layers.index[path[0]] == layers.index[path[-1]]:
                yield "a long path returns to B_2"
            else:
                yield "a long path ends in a leaf"


def _of_third_stage(stage: SecondStage, C: Vertices) -> Iterator[str]:
    others = (x for x in stage.graph.vertices if x not in stage.H)
    if stage.graph.induced_p3(others):
        yield "a P3 is left outside H"
    if len(stage.H) <= _LARGEST_H_FOR_GREEDY:
        position = {x: i for i, x in enumerate(sorted(stage.H))}
        edges = frozenset((position[x], position[y]) for x, y in stage.graph.edges(stage.H))
        yield from _failures_of_greed(TraceGraph.of(len(position), edges), frozenset(position[c] for c in C))


@lru_cache(maxsize=10_000)
def _failures_of_greed(H: TraceGraph, C: Vertices) -> tuple[str, ...]:
    """The greedy methods whose first move on H can be, or must be, one that no optimum makes."""
    edges = frozenset(H.edges())
    least = optimum(edges)

    def is_optimal(deleted: Edges) -> bool:
        return len(deleted) + optimum(edges - deleted) == least

    def cut_around(clique: Vertices) -> Edges:
        return frozenset(e for e in edges if len(clique.intersection(e)) == 1)

    cases = []
    cliques = _cliques(H)
    largest = [clique for clique in cliques if len(clique) == len(cliques[-1])]
    misleading = [clique for clique in largest if not is_optimal(cut_around(clique))]
    if any(len(clique) > 2 for clique in misleading):
        cases.append("every minimum S cuts some largest clique")
    if len(misleading) == len(largest):
        cases.append("every minimum S cuts each largest clique")
    most_conflicts = max(len(H.conflicts(e)) for e in edges)
    if not any(is_optimal(frozenset({e})) for e in H.edges_with_conflicts(most_conflicts)):
        cases.append("no minimum S has an edge of largest F_e")
    if len(C) > 1 and not any(is_optimal(cut_around(clique)) for clique in cliques if clique >= C):
        cases.append("every minimum S cuts C")
    return tuple(cases)


def _cliques(graph: TraceGraph) -> list[Vertices]:
    """All of them, the smallest first."""
    cliques = [frozenset({x}) for x in graph.vertices]
    for clique in cliques:
        cliques += [clique | {x} for x in graph.common_neighbours(clique) if x > max(clique)]
    return cliques
