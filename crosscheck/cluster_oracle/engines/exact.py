"""The optimum of a modest graph, in this process, for checks that ask about thousands of related graphs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from cluster_graphs.labelled import Pair

from ..solutions.adjacency import connected_parts, edges_between, neighbour_lists
from .brute import best_partition

_BRUTE_FORCE_VERTICES = 11


def optimum(edges: Iterable[Pair]) -> int:
    """
    >>> optimum([(0, 1), (1, 2), (2, 3), (0, 3)])
    2
    """
    return sum(_connected_optimum(len(vertices), local) for vertices, local in connected_parts(edges))


@lru_cache(maxsize=20_000)
def _connected_optimum(order: int, edges: tuple[Pair, ...]) -> int:
    if order <= _BRUTE_FORCE_VERTICES:
        return len(edges_between(best_partition(order, edges), edges))

    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    # MaxSAT, adding only the clauses that a model violates: an almost-clique has millions of others.
    variable = {pair: i for i, (x, y) in enumerate(edges, start=1) for pair in ((x, y), (y, x))}
    formula = WCNF()
    for i in range(1, len(edges) + 1):
        formula.append([-i], weight=1)
    formula.extend([variable[u, v], variable[v, w]] for u, v, w in _open_paths(edges))
    with RC2(formula, solver="g3", adapt=True, exhaust=True, minz=True) as solver:
        while True:
            model = set(solver.compute())
            violated = list(_open_paths([e for e in edges if variable[e] not in model]))
            if not violated:
                return int(solver.cost)
            for u, v, w in violated:
                solver.add_clause([variable[u, v], variable[v, w], -variable[u, w]])


def _open_paths(edges: Iterable[Pair]) -> Iterator[tuple[int, int, int]]:
    around = {x: set(others) for x, others in neighbour_lists(edges).items()}
    return ((u, v, w) for v in around for u in around[v] for w in around[v] - around[u] if u < w)
