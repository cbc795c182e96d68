"""The optimum of a modest graph, in this process, for checks that ask about thousands of related graphs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from cluster_graphs.labelled import Pair

from ..solutions.adjacency import connected_parts, edges_between, neighbour_lists
from .brute import best_partition

_BRUTE_FORCE_VERTICES = 11  # up to here, trying every partition is quicker than starting a solver
_REMEMBERED = 20_000  # components; related graphs share most of theirs


def optimum(edges: Iterable[Pair]) -> int:
    """
    >>> optimum([(0, 1), (1, 2), (2, 3), (0, 3)])
    2
    """
    return sum(_connected_optimum(len(vertices), local) for vertices, local in connected_parts(edges))


@lru_cache(maxsize=_REMEMBERED)
def _connected_optimum(order: int, edges: tuple[Pair, ...]) -> int:
    if order <= _BRUTE_FORCE_VERTICES:
        return len(edges_between(best_partition(order, edges), edges))
    return _optimum_by_maxsat(edges)


def _optimum_by_maxsat(edges: tuple[Pair, ...]) -> int:
    """A transitivity clause is added only once a model violates it, since an almost-clique has millions."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    variable = {}  # true if the edge is deleted
    formula = WCNF()
    for i, (x, y) in enumerate(edges, start=1):
        variable[x, y] = variable[y, x] = i
        formula.append([-i], weight=1)
    formula.extend([variable[u, v], variable[v, w]] for u, v, w in _induced_p3s(edges))
    with RC2(formula, solver="g3", adapt=True, exhaust=True, minz=True) as solver:
        while True:
            model = set(solver.compute())
            violated = list(_induced_p3s([e for e in edges if variable[e] not in model]))
            if not violated:
                return int(solver.cost)
            for u, v, w in violated:
                solver.add_clause([variable[u, v], variable[v, w], -variable[u, w]])


def _induced_p3s(edges: Iterable[Pair]) -> Iterator[tuple[int, int, int]]:
    neighbours = {x: set(others) for x, others in neighbour_lists(edges).items()}
    for v, around in neighbours.items():
        for u in around:
            yield from ((u, v, w) for w in around - neighbours[u] if u < w)
