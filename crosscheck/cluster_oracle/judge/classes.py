"""The classes of graphs to which a solver may be limited."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from cluster_graphs.labelled import Pair

from ..solutions.adjacency import connected_parts, neighbour_lists

_LARGEST_INTERVAL = 600  # vertices of a component; the test is cubic, so a larger one counts only if it is a path


def _is_connected(order: int, edges: Sequence[Pair]) -> bool:
    return order == 1 or any(len(vertices) == order for vertices, _ in connected_parts(edges))


def _is_cograph(_: int, edges: Sequence[Pair]) -> bool:
    """Removing twins, adjacent or not, leaves no edge."""
    near = {x: frozenset(around) for x, around in neighbour_lists(edges).items()}
    while any(near.values()):
        fewer = _without_twins(_without_twins(near, adjacent=False), adjacent=True)
        if len(fewer) == len(near):
            return False
        near = fewer
    return True


def _without_twins(near: dict[int, frozenset[int]], adjacent: bool) -> dict[int, frozenset[int]]:
    """The graph on one vertex for each neighbourhood, closed if the twins are `adjacent` and otherwise open."""
    representative = {}
    for x, around in near.items():
        representative[around | {x} if adjacent else around] = x
    kept = set(representative.values())
    return {x: near[x] & kept for x in kept}


def _is_split(_: int, edges: Sequence[Pair]) -> bool:
    """By the degrees alone (Hammer and Simeone)."""
    degrees = sorted(map(len, neighbour_lists(edges).values()), reverse=True)
    clique = [degree for rank, degree in enumerate(degrees) if degree >= rank]
    independent = degrees[len(clique) :]
    return sum(clique) == len(clique) * (len(clique) - 1) + sum(independent)


def _igraph(order: int, edges: Sequence[Pair]) -> Any:
    import igraph

    return igraph.Graph(order, edges)


def _is_chordal(order: int, edges: Sequence[Pair]) -> bool:
    return bool(_igraph(order, edges).is_chordal())


def _is_interval(order: int, edges: Sequence[Pair]) -> bool:
    """Chordal, and without an asteroidal triple (Lekkerkerker and Boland)."""
    if not _is_chordal(order, edges):
        return False
    for vertices, local in connected_parts(edges):
        part = _igraph(len(vertices), local)
        is_path_or_clique = part.maxdegree() <= 2 or part.density() == 1
        if not is_path_or_clique and (len(vertices) > _LARGEST_INTERVAL or _has_asteroidal_triple(part)):
            return False
    return True


def _has_asteroidal_triple(graph: Any) -> bool:
    """Three vertices of which each two are joined by a path that avoids the third's neighbours."""
    import numpy as np

    order = graph.vcount()
    # side[a, b] is the component of b once N[a] is removed. Each b in N[a] gets a negative number of its own.
    side = np.tile(-1 - np.arange(order), (order, 1))
    for a in range(order):
        far = sorted(set(range(order)).difference(graph.neighborhood(a)))
        side[a, far] = graph.induced_subgraph(far).connected_components().membership
    for a in range(order):
        # Each of these is indexed by [b, c].
        a_to_c_avoids_b = (side == side[:, [a]]) & (side >= 0)
        a_to_b_avoids_c = a_to_c_avoids_b.T
        b_to_c_avoids_a = side[a] == side[a][:, None]
        if (a_to_c_avoids_b & a_to_b_avoids_c & b_to_c_avoids_a).any():
            return True
    return False


CLASSES: dict[str, Callable[[int, Sequence[Pair]], bool]] = {
    "nonempty": lambda _, edges: bool(edges),
    "no-isolated": lambda order, edges: len(neighbour_lists(edges)) == order,
    "connected": _is_connected,
    "split": _is_split,
    "cograph": _is_cograph,
    "chordal": _is_chordal,
    "interval": _is_interval,
}


def belongs(classes: Sequence[str], order: int, edges: Sequence[Pair]) -> bool:
    return all(test(order, edges) for name, test in CLASSES.items() if name in classes)
