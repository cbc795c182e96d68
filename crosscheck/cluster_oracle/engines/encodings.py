"""The textbook clauses, for SAT and MaxSAT. Variable i + 1 is true when edge i is deleted.

For each path u - v - w, the kept edges must be transitive: one of uv and vw goes, or else uw exists and stays.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from cluster_graphs.labelled import Pair


def clauses(edges: Sequence[Pair]) -> Iterator[list[int]]:
    """
    >>> list(clauses([(0, 1), (1, 2)]))
    [[1, 2]]
    """
    variable: dict[int, dict[int, int]] = {}
    for i, (x, y) in enumerate(edges, start=1):
        variable.setdefault(x, {})[y] = i
        variable.setdefault(y, {})[x] = i
    for at_v in variable.values():
        for (u, uv), (w, vw) in combinations(at_v.items(), 2):
            uw = variable[u].get(w)
            yield [uv, vw] if uw is None else [uv, vw, -uw]


def cnf(edges: Sequence[Pair], k: int) -> Iterator[list[int]]:
    """Satisfiable exactly when at most k deletions suffice. Variables past the edges belong to the counter."""
    from pysat.card import CardEnc, EncType

    yield from clauses(edges)
    if k < 0:
        yield from ([1], [-1])
    elif k < len(edges):
        yield from CardEnc.atmost(list(range(1, len(edges) + 1)), k, encoding=EncType.kmtotalizer).clauses


def wcnf(edges: Sequence[Pair]) -> Any:
    """A MaxSAT formula whose cost is the number of deletions."""
    from pysat.formula import WCNF

    formula = WCNF()
    for i in range(1, len(edges) + 1):
        formula.append([-i], weight=1)
    formula.hard = list(clauses(edges))
    return formula


def deleted_in(model: Sequence[int], edges: Sequence[Pair]) -> list[Pair]:
    """The edges that a SAT model deletes."""
    return [edges[literal - 1] for literal in model if 0 < literal <= len(edges)]
