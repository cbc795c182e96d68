"""Solving the integer program through PuLP 3 or 4.

The solvers are given no time limit, since they misreport their status when they reach one. The process is killed
instead, and HiGHS's callbacks have passed its bounds on by then.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import pulp

from cluster_graphs.labelled import Pair

from ..errors import EngineError
from ..solutions.bounds import Finding, Report
from . import highs, integer_program

# On a model with fewer edges, this heuristic of HiGHS takes twice as long as all the rest of the solve.
_EDGES_FOR_FEASIBILITY_JUMP = 50


def cbc() -> Any:
    """The CBC that PuLP 3 bundles, or one on the PATH, or None."""
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        solvers = [
            getattr(pulp, name)(msg=False, gapRel=0) for name in ("PULP_CBC_CMD", "COIN_CMD") if hasattr(pulp, name)
        ]
    return next((solver for solver in solvers if solver.available()), None)


def solve_by_ilp(edges: Sequence[Pair], k: int | None, use_cbc: bool, report: Report) -> None:
    if not edges:  # an empty model has no status to speak of
        report(Finding([]))
        return
    problem, variables = integer_program.problem(edges, k)
    optimal, infeasible = _run_cbc(problem) if use_cbc else _run_highs(problem, edges, k, report)
    if optimal:
        deleted = _chosen(edges, (variable.value() for variable in variables))
        report(Finding(deleted, len(deleted)))
    elif infeasible and k is not None:
        report(Finding(lower=k + 1))
    else:
        raise EngineError("the ILP solver stopped without a proof")


def _chosen(edges: Sequence[Pair], values: Iterable[float]) -> list[Pair]:
    return [e for e, value in zip(edges, values, strict=True) if round(value)]


def _run_cbc(problem: Any) -> tuple[bool, bool]:
    """Whether it proved a solution optimal, and whether it proved that there is none."""
    outcome = problem.solve(cbc())
    if hasattr(outcome, "status"):  # PuLP 4
        return outcome.status.name == "Optimal", outcome.status.name == "Infeasible"
    return problem.sol_status == pulp.LpSolutionOptimal, outcome == pulp.LpStatusInfeasible


def _run_highs(problem: Any, edges: Sequence[Pair], k: int | None, report: Report) -> tuple[bool, bool]:
    """As `_run_cbc`, and each better solution and bound is reported on the way."""
    proven = 0

    def observe(kind: int, _message: str, data: Any, *_: object) -> None:
        nonlocal proven
        if kind == highs.NEW_SOLUTION:
            report(Finding(_chosen(edges, data.mip_solution)))
        elif k is None and proven + highs.TOLERANCE < data.mip_dual_bound < math.inf:
            proven = math.ceil(data.mip_dual_bound - highs.TOLERANCE)
            report(Finding(lower=proven))

    solver = pulp.HiGHS(
        msg=False,
        gapRel=0,
        threads=1,
        callbackTuple=(observe, None),
        callbacksToActivate=[highs.NEW_SOLUTION, highs.HEARTBEAT],
        mip_heuristic_run_feasibility_jump=len(edges) >= _EDGES_FOR_FEASIBILITY_JUMP,
    )
    problem.solve(solver)
    status = problem.solverModel.getModelStatus()
    return status == highs.OPTIMAL, status == highs.INFEASIBLE
