"""Lemmas 2 to 9 and Corollaries 10 and 11, each as a test that returns None where its premises fail."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

from cluster_deletion.graph import as_path, components, induced_c4s, is_clique, largest_conflict_count
from cluster_deletion.layers import Layers


def lemma_2(s: Layers) -> bool | None:
    """Without B2, |B_u| <= 2 and |B_w| <= 2."""
    return len(s.B_u) <= 2 and len(s.B_w) <= 2 if _no_b2(s) else None


def lemma_3(s: Layers) -> bool | None:
    """Without B3, C is a clique."""
    return is_clique(s.graph, s.C) if next(induced_c4s(s.graph), None) is None else None


def lemma_4(s: Layers) -> bool | None:
    """Without B2 and with C a clique, |D| <= 3, and C <= N(x) <= B | C | D for each x in D."""
    if not (_no_b2(s) and is_clique(s.graph, s.C)):
        return None
    return len(s.D) <= 3 and all(s.C <= s.graph.neighbours[x] <= s.B | s.C | s.D for x in s.D)


def lemma_5(s: Layers) -> bool | None:
    """Without B2, |N_next(x)| <= 2 in every layer."""
    if not (_no_b2(s) and _layered(s)):
        return None
    return all(len(s.N_next(x, i)) <= 2 for i, level in enumerate(s.levels) for x in level)


def lemma_6(s: Layers) -> bool | None:
    """|N_next(x)| <= 1 in B_1 to B_j."""
    s = _ignoring_marks(s)
    return _throughout(s, 1, lambda x, i: len(s.N_next(x, i)) <= 1)


def lemma_7(s: Layers) -> bool | None:
    """In B_2 to B_j, |N_same(x)| <= 1, and if it is 1 then N_next(x) is empty."""
    s = _ignoring_marks(s)
    return _throughout(s, 2, lambda x, i: len(s.N_same(x, i)) <= (0 if s.N_next(x, i) else 1))


def lemma_8(s: Layers) -> bool | None:
    """In B_3 to B_j, |N_prev(x)| <= 2, and if it is 2 then N_next(x) and N_same(x) are empty."""
    s = _ignoring_marks(s)
    return _throughout(s, 3, lambda x, i: len(s.N_prev(x, i)) <= (1 if s.N_next(x, i) | s.N_same(x, i) else 2))


def lemma_9(s: Layers) -> bool | None:
    """For x in B_2 with a next vertex x', |N_prev(x)| <= 2. If it is 2 and j >= 3, then N(x') = {x}.

    The paper states the second sentence with no condition (corpus graph `lemma-9-witness`).
    """
    s = _ignoring_marks(s)

    def holds(x: int, i: int) -> bool:
        if i > 2 or not s.N_next(x, 2) or len(s.N_prev(x, 2)) < 2:
            return True
        return len(s.N_prev(x, 2)) == 2 and (s.j < 3 or all(s.graph.neighbours[y] == {x} for y in s.N_next(x, 2)))

    return _throughout(s, 2, holds)


def corollary_10(s: Layers) -> bool | None:
    """|E_j| <= ... <= |E_1| <= |E_0|."""
    if s.j < 1 or not _layered(s):
        return None
    sizes = [len(s.E_i(i)) for i in range(len(s.levels)) if i <= s.j]
    return all(later <= earlier for earlier, later in pairwise(sizes))


def corollary_11(s: Layers) -> bool | None:
    """B_2 to B_j induce at most |E_1| disjoint paths. Marked edges count here: they can lead to a path of their own."""
    if s.j < 2 or not _layered(s):
        return None
    parts = list(components(s.graph, frozenset(x for x, _ in _from_layer(s, 2))))
    return len(parts) <= len(Layers(s.graph, s.path).E_i(1)) and all(as_path(s.graph, part) for part in parts)


STATEMENTS: dict[str, Callable[[Layers], bool | None]] = {
    statement.__name__.replace("_", " ").capitalize(): statement
    for statement in (
        lemma_2,
        lemma_3,
        lemma_4,
        lemma_5,
        lemma_6,
        lemma_7,
        lemma_8,
        lemma_9,
        corollary_10,
        corollary_11,
    )
}


def _no_b2(s: Layers) -> bool:
    return largest_conflict_count(s.graph) <= 3


def _ignoring_marks(s: Layers) -> Layers:
    """j ignores marked edges, so what follows from j is about the graph without them."""
    return Layers(s.graph - s.marked, s.path) if s.marked else s


def _layered(s: Layers) -> bool:
    """Each N_prev(x) is non-empty. The paper says so by definition, but it takes Lemma 4: no route leads through D."""
    return all(s.N_prev(x, i) for i, level in enumerate(s.levels) for x in level)


def _from_layer(s: Layers, first: int) -> Iterator[tuple[int, int]]:
    return ((x, i) for i, level in enumerate(s.levels) if first <= i <= s.j for x in level)


def _throughout(s: Layers, first: int, holds: Callable[[int, int], bool]) -> bool | None:
    """Whether `holds` for each x in each B_i from `first` to j, provided that j >= first and there is such an x."""
    places = list(_from_layer(s, first))
    return all(holds(x, i) for x, i in places) if places and _layered(s) else None
