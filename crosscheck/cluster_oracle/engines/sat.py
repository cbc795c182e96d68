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
from .refutation import Refutation


def solve_by_sat(edges: Sequence[Pair], k: int | None, report: Report, with_proof: bool = False) -> None:
    """One call decides. Minimising is a binary search over such calls. `with_proof`, each "no" is a Refutation."""
    if k is not None:
        report(_decide(edges, k, with_proof))
        return
    report(Finding(edges))
    lower, upper = 0, len(edges)
    while lower < upper:
        finding = _decide(edges, (lower + upper) // 2, with_proof)
        report(finding)
        if finding.deleted is None:
            lower = finding.lower
        else:
            upper = len(finding.deleted)


def _decide(edges: Sequence[Pair], k: int, with_proof: bool) -> Finding:
    with Solver(name="cadical153", bootstrap_with=encodings.cnf(edges, k), with_proof=with_proof) as solver:
        if solver.solve():
            return Finding(encodings.deleted_in(solver.get_model(), edges))
        if with_proof:
            return Refutation(lower=k + 1, k=k, drat=_up_to_the_empty_clause(solver.get_proof()))
    return Finding(lower=k + 1)


def _up_to_the_empty_clause(steps: list[str]) -> bytes:
    """If the formula is refuted while CaDiCaL is still reading it, more steps follow."""
    if "0" not in steps:
        raise EngineError("CaDiCaL's proof lacks the empty clause")
    return "".join(f"{step}\n" for step in steps[: steps.index("0") + 1]).encode()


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
