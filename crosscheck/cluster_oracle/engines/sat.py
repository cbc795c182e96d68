"""SAT with a cardinality bound, and MaxSAT, through PySAT."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pysat.examples.rc2 import RC2
from pysat.solvers import Solver

from cluster_graphs.labelled import Pair

from ..errors import EngineError
from ..solutions.bounds import Finding, Report
from . import encodings


def solve_by_sat(edges: Sequence[Pair], k: int | None, report: Report) -> None:
    """One call decides. Minimising is a binary search over such calls."""
    if k is not None:
        report(_decide(edges, k))
        return
    report(Finding(edges))
    lower, upper = 0, len(edges)
    while lower < upper:
        finding = _decide(edges, (lower + upper) // 2)
        report(finding)
        if finding.deleted is None:
            lower = finding.lower
        else:
            upper = len(finding.deleted)


def _decide(edges: Sequence[Pair], k: int) -> Finding:
    with Solver(name="cadical153", bootstrap_with=encodings.cnf(edges, k)) as solver:
        if solver.solve():
            return Finding(encodings.deleted_in(solver.get_model(), edges))
    return Finding(lower=k + 1)


def solve_by_maxsat(edges: Sequence[Pair], report: Report) -> None:
    with ReportingRC2(encodings.wcnf(edges), report) as solver:
        report(Finding(encodings.deleted_in(solver.optimal_model(), edges), solver.cost))


class ReportingRC2(RC2):  # type: ignore[misc]
    """RC2 with its usual options, reporting the lower bound that each core proves."""

    def __init__(self, formula: Any, report: Report) -> None:
        super().__init__(formula, solver="g3", adapt=True, exhaust=True, minz=True)
        self._report = report

    def process_core(self) -> None:
        super().process_core()
        self._report(Finding(lower=self.cost))

    def optimal_model(self) -> list[int]:
        model: list[int] | None = self.compute()
        if model is None:  # deleting every edge satisfies the hard clauses
            raise EngineError("RC2 found no model")
        return model
