"""The three stages of B4."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from .almost_clique import solve_almost_clique
from .branching import FirstStageInstance, Mark, SecondStageInstance, Split, ThirdStageInstance
from .choice import Chooser
from .graph import Edge, Edges, Path, as_path, component, components, conflicts, edge
from .layers import Layers
from .rules.b1 import LONG_PATH, b1_at


def first_stage(
    layers: Layers, choose: Chooser, name: str = "", deleted: Edges = frozenset()
) -> Iterator[Split | Mark | FirstStageInstance]:
    """Branch on {e} and F_e, for an edge e of E_j with |F_e| >= 3, until j is infinite in every instance."""
    if layers.j == math.inf:
        yield FirstStageInstance(name, layers, deleted)
        return
    # By default the largest F_e, which is a choice that the paper's accounting for 1.393 covers. Not all are.
    heavy = layers.heavy_edges(int(layers.j))
    e = choose.scoring(heavy, [len(conflicts(layers.graph, e)) for e in heavy], at_least=3)
    assert e is not None
    F_e = conflicts(layers.graph, e)
    yield Split(name, layers, deleted, e, F_e)
    G_1, G_2 = split(layers, e)
    yield from first_stage(G_1, choose, name + "1", deleted | {e})
    if newly_marked := G_2.marked - layers.marked:
        yield Mark(name + "2", newly_marked)
    yield from first_stage(G_2, choose, name + "2", deleted | F_e)


def split(layers: Layers, e: Edge) -> tuple[Layers, Layers]:
    """G_1 = G - {e} and G_2 = G - F_e, the second with its new marks."""
    G_1 = layers.graph - frozenset({e})
    G_2 = layers.graph - conflicts(layers.graph, e)
    marked = layers.marked | edges_to_mark(layers, e)
    return replace(layers, graph=G_1), replace(layers, graph=G_2, marked=marked)


def edges_to_mark(layers: Layers, e: Edge) -> Edges:
    """For j = 1 and e = (x, y): the edges (x', x) and (x', y) for every x' in both N_same(x) and N_prev(y)."""
    if layers.j != 1:
        return frozenset()
    x, y = e  # in either order: both sets are the vertex's neighbours in B_1
    return frozenset(edge(other, end) for other in layers.N_same(x, 1) & layers.N_prev(y, 2) for end in (x, y))


def second_stage(first: FirstStageInstance) -> Iterator[SecondStageInstance]:
    """Apply B1 to each of the q long paths that B_2, B_3, ... form, giving 2^q instances."""
    graph = first.layers.graph
    paths = []
    for vertices in components(graph, frozenset().union(*first.layers.levels[2:])):
        path = as_path(graph, vertices)
        assert path is not None, "Corollary 11"
        if len(path) >= LONG_PATH:
            paths.append(path)
    for branches in product(*(b1_at(path).deletions for path in paths)):
        cut: Edges = frozenset().union(*branches)
        yield SecondStageInstance(first.name, graph - cut, first.deleted | cut, tuple(paths), cut)


def third_stage(second: SecondStageInstance, path: Path) -> ThirdStageInstance:
    """Solve H, the component of v, by Lemma 1. Its clique is C."""
    _, v, _ = path
    H = component(second.graph, v, second.graph.vertices)
    S = solve_almost_clique(second.graph, H)
    return ThirdStageInstance(second.name, second.deleted | S, H, H - Layers(second.graph, path).C, S)
