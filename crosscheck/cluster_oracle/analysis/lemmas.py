"""Lemmas 2 to 9 and Corollaries 10 and 11, each as a test that returns None where its premises fail."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

from cluster_deletion.graph import as_path, components, induced_c4s, is_clique, largest_conflict_count
from cluster_deletion.layers import Layers


def lemma_2(layers: Layers) -> bool | None:
    """Without B2, |B_u| <= 2 and |B_w| <= 2."""
    if not _no_b2(layers):
        return None
    return len(layers.B_u) <= 2 and len(layers.B_w) <= 2


def lemma_3(layers: Layers) -> bool | None:
    """Without B3, C is a clique."""
    if any(induced_c4s(layers.graph)):
        return None
    return is_clique(layers.graph, layers.C)


def lemma_4(layers: Layers) -> bool | None:
    """Without B2 and with C a clique, |D| <= 3, and C <= N(x) <= B | C | D for each x in D."""
    if not (_no_b2(layers) and is_clique(layers.graph, layers.C)):
        return None
    allowed = layers.B | layers.C | layers.D
    return len(layers.D) <= 3 and all(layers.C <= layers.graph.neighbours[x] <= allowed for x in layers.D)


def lemma_5(layers: Layers) -> bool | None:
    """Without B2, |N_next(x)| <= 2 in every layer."""
    if not (_no_b2(layers) and _layered(layers)):
        return None
    return all(len(layers.N_next(x, i)) <= 2 for i, level in enumerate(layers.levels) for x in level)


def lemma_6(layers: Layers) -> bool | None:
    """|N_next(x)| <= 1 in B_1 to B_j."""
    layers = _ignoring_marks(layers)
    return _throughout(layers, 1, lambda x, i: len(layers.N_next(x, i)) <= 1)


def lemma_7(layers: Layers) -> bool | None:
    """In B_2 to B_j, |N_same(x)| <= 1, and if it is 1 then N_next(x) is empty."""
    layers = _ignoring_marks(layers)

    def holds(x: int, i: int) -> bool:
        same = layers.N_same(x, i)
        return not same or (len(same) == 1 and not layers.N_next(x, i))

    return _throughout(layers, 2, holds)


def lemma_8(layers: Layers) -> bool | None:
    """In B_3 to B_j, |N_prev(x)| <= 2, and if it is 2 then N_next(x) and N_same(x) are empty."""
    layers = _ignoring_marks(layers)

    def holds(x: int, i: int) -> bool:
        previous = layers.N_prev(x, i)
        if len(previous) == 2:
            return not layers.N_next(x, i) and not layers.N_same(x, i)
        return len(previous) < 2

    return _throughout(layers, 3, holds)


def lemma_9(layers: Layers) -> bool | None:
    """For x in B_2 with a next vertex x', |N_prev(x)| <= 2. If it is 2 and j >= 3, then N(x') = {x}.

    The paper states the second sentence with no condition (corpus graph `lemma-9-witness`).
    """
    layers = _ignoring_marks(layers)

    def holds(x: int, i: int) -> bool:
        following = layers.N_next(x, i)
        if i > 2 or not following:
            return True
        previous = layers.N_prev(x, i)
        if len(previous) == 2 and layers.j >= 3:
            return all(layers.graph.neighbours[y] == {x} for y in following)
        return len(previous) <= 2

    return _throughout(layers, 2, holds)


def corollary_10(layers: Layers) -> bool | None:
    """|E_j| <= ... <= |E_1| <= |E_0|."""
    if layers.j < 1 or not _layered(layers):
        return None
    sizes = [len(layers.E_i(i)) for i in range(len(layers.levels)) if i <= layers.j]
    return all(later <= earlier for earlier, later in pairwise(sizes))


def corollary_11(layers: Layers) -> bool | None:
    """B_2 to B_j induce at most |E_1| disjoint paths. Marked edges count here: they can lead to a path of their own."""
    if layers.j < 2 or not _layered(layers):
        return None
    parts = list(components(layers.graph, frozenset(x for x, _ in _from_layer(layers, 2))))
    E_1_with_marked = Layers(layers.graph, layers.path).E_i(1)
    return len(parts) <= len(E_1_with_marked) and all(as_path(layers.graph, part) for part in parts)


STATEMENTS: dict[str, Callable[[Layers], bool | None]] = {
    "Lemma 2": lemma_2,
    "Lemma 3": lemma_3,
    "Lemma 4": lemma_4,
    "Lemma 5": lemma_5,
    "Lemma 6": lemma_6,
    "Lemma 7": lemma_7,
    "Lemma 8": lemma_8,
    "Lemma 9": lemma_9,
    "Corollary 10": corollary_10,
    "Corollary 11": corollary_11,
}


def _no_b2(layers: Layers) -> bool:
    return largest_conflict_count(layers.graph) <= 3


def _ignoring_marks(layers: Layers) -> Layers:
    """j ignores marked edges, so what follows from j is about the graph without them."""
    return Layers(layers.graph - layers.marked, layers.path) if layers.marked else layers


def _layered(layers: Layers) -> bool:
    """Each N_prev(x) is non-empty. The paper says so by definition, but it takes Lemma 4: no route leads through D."""
    return all(layers.N_prev(x, i) for i, level in enumerate(layers.levels) for x in level)


def _from_layer(layers: Layers, first: int) -> Iterator[tuple[int, int]]:
    return ((x, i) for i, level in enumerate(layers.levels) if first <= i <= layers.j for x in level)


def _throughout(layers: Layers, first: int, holds: Callable[[int, int], bool]) -> bool | None:
    """Whether `holds` for each x in each B_i from `first` to j, provided that j >= first and there is such an x."""
    places = list(_from_layer(layers, first))
    if not places or not _layered(layers):
        return None
    return all(holds(x, i) for x, i in places)
