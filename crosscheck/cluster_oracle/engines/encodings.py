"""The textbook encodings. Variable i + 1 is true when edge i is deleted.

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


def ilp(edges: Sequence[Pair], k: int | None = None) -> tuple[Any, list[Any]]:
    """A PuLP problem that minimises the deletions, with at most k of them if k is given, and its variables."""
    import pulp

    problem = pulp.LpProblem("cluster_deletion", pulp.LpMinimize)
    digits = len(str(len(edges)))  # padded, because PuLP 3 orders its columns by name
    x = [problem.add_variable(f"x{i:0{digits}}", cat="Binary") for i in range(1, len(edges) + 1)]
    problem += pulp.lpSum(x)
    for clause in clauses(edges):
        uv, vw = x[clause[0] - 1], x[clause[1] - 1]
        uw = x[-clause[2] - 1] if len(clause) == 3 else 1  # a pair that is no edge counts as deleted
        problem += uv + vw >= uw
    if k is not None:
        problem += pulp.lpSum(x) <= max(-1, min(k, len(edges)))  # the same limit, within what a float holds
    return problem, x


def deleted_in(model: Sequence[int], edges: Sequence[Pair]) -> list[Pair]:
    """The edges that a SAT model deletes."""
    return [edges[literal - 1] for literal in model if 0 < literal <= len(edges)]
