"""The classes of graphs to which a solver may be limited."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from cluster_graphs.labelled import Pair

from ..solutions.adjacency import connected_parts, neighbour_lists

_LARGEST_INTERVAL = 600  # vertices of a component; the test is cubic, so a larger one counts only if it is a path


def _is_connected(order: int, edges: Sequence[Pair]) -> bool:
    return order == 1 or [len(vertices) for vertices, _ in connected_parts(edges)] == [order]


def _is_cograph(_: int, edges: Sequence[Pair]) -> bool:
    """Removing twins, adjacent or not, leaves no edge."""
    near = {x: frozenset(around) for x, around in neighbour_lists(edges).items()}
    while any(near.values()):
        before = len(near)
        for closed in (False, True):
            kept = set({around | {x} if closed else around: x for x, around in near.items()}.values())
            near = {x: near[x] & kept for x in kept}
        if len(near) == before:
            return False
    return True


def _is_split(_: int, edges: Sequence[Pair]) -> bool:
    """By the degrees alone (Hammer and Simeone)."""
    degrees = sorted(map(len, neighbour_lists(edges).values()), reverse=True)
    size = sum(degree >= i for i, degree in enumerate(degrees))
    return sum(degrees[:size]) == size * (size - 1) + sum(degrees[size:])


def _igraph(order: int, edges: Sequence[Pair]) -> Any:
    import igraph

    return igraph.Graph(order, edges)


def _is_chordal(order: int, edges: Sequence[Pair]) -> bool:
    return bool(_igraph(order, edges).is_chordal())


def _is_interval(order: int, edges: Sequence[Pair]) -> bool:
    """Chordal, with no three vertices of which each two are joined by a path that avoids the third's neighbours."""
    parts = (_igraph(len(vertices), local) for vertices, local in connected_parts(edges))
    thick = (part for part in parts if part.maxdegree() > 2 and part.density() < 1)
    return _is_chordal(order, edges) and all(
        part.vcount() <= _LARGEST_INTERVAL and _has_no_triple(part) for part in thick
    )


def _has_no_triple(graph: Any) -> bool:
    import numpy as np

    order = graph.vcount()
    side = np.tile(-1 - np.arange(order), (order, 1))  # side[a, b]: b's component without N[a]; unique within N[a]
    for a in range(order):
        far = sorted(set(range(order)).difference(graph.neighborhood(a)))
        side[a, far] = graph.induced_subgraph(far).connected_components().membership
    for a in range(order):
        avoiding = (side == side[:, [a]]) & (side >= 0)  # [b, c]: a reaches c and avoids N[b]
        if (avoiding & avoiding.T & (side[a] == side[a][:, None])).any():
            return False
    return True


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
