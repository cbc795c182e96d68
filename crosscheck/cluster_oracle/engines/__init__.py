"""The engines. Each reports what it proves, and none says what that means: `Bounds` does."""

from __future__ import annotations

from collections.abc import Callable

from ..processes.clock import Clock
from ..processes.workers import warm_worker
from ..solutions.bounds import Report, Task

PAPER_ENGINES = ("tsur", "bocker-damaschke", "p3")
BRANCHING_ENGINES = (*PAPER_ENGINES, "by-cluster")
ENGINES = ("auto", *PAPER_ENGINES, "sat", "maxsat", "ilp", "ilp-cbc", "brute", "by-cluster")


def require(engine: str) -> None:
    if engine not in ENGINES:
        raise ValueError(f"unknown engine {engine!r}; choose from {', '.join(ENGINES)}")
    if engine == "ilp-cbc":
        with warm_worker() as worker:
            (is_installed,) = worker.run(Clock(), _report_cbc)
        if not is_installed:
            raise ValueError("CBC is not installed; put `cbc` on the PATH, or use the engine ilp")


def _report_cbc(report: Callable[[bool], None]) -> None:
    from .ilp import cbc

    report(cbc() is not None)


def refute(task: Task, report: Report) -> None:
    """As `run` for `sat`, but each "no" is a Refutation."""
    from .sat import solve_by_sat

    solve_by_sat(task.graph.edges, task.k, report, with_proof=True)


def run(engine: str, task: Task, report: Report) -> None:
    """Work in this process until the task is settled. Solvers are imported on demand, being slow to load."""
    edges = task.graph.edges
    if engine == "auto":
        from ..auto.engine import solve_by_auto

        solve_by_auto(task, report)
    elif engine in ("ilp", "ilp-cbc"):
        from .ilp import solve_by_ilp

        solve_by_ilp(edges, task.k, engine == "ilp-cbc", report)
    elif engine == "sat":
        from .sat import solve_by_sat

        solve_by_sat(edges, task.k, report)
    elif engine == "maxsat":
        from .sat import solve_by_maxsat

        solve_by_maxsat(edges, report)
    elif engine == "brute":
        from .brute import solve_by_brute_force

        solve_by_brute_force(edges, report)
    else:
        from .paper import solve_by_paper

        solve_by_paper(engine, task, report)
