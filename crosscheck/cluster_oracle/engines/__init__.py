"""The engines other than `auto`. Each reports what it proves, and none says what that means: `Bounds` does."""

from __future__ import annotations

from cluster_graphs.labelled import LabelledGraph

from ..bounds import Report

PAPER_ENGINES = ("tsur", "bocker-damaschke", "p3")
ENGINES = ("auto", *PAPER_ENGINES, "sat", "maxsat", "ilp", "ilp-cbc", "brute")
VARIANTS = ("b1-as-printed",)


def require(engine: str) -> None:
    if engine not in ENGINES:
        raise ValueError(f"unknown engine {engine!r}; choose from {', '.join(ENGINES)}")
    if engine == "ilp-cbc":
        from .ilp import cbc

        if cbc() is None:
            raise ValueError("CBC is not installed; put `cbc` on the PATH, or use the engine ilp")


def run(engine: str, graph: LabelledGraph, k: int | None, variant: str | None, report: Report) -> None:
    """Minimise, or decide for k, in this process. Solvers are imported on demand, being slow to load."""
    if engine in PAPER_ENGINES:
        from .paper import solve_by_paper

        solve_by_paper(graph, k, engine, variant, report)
    elif engine in ("ilp", "ilp-cbc"):
        from .ilp import solve_by_ilp

        solve_by_ilp(graph.edges, k, engine == "ilp-cbc", report)
    elif engine == "sat":
        from .sat import solve_by_sat

        solve_by_sat(graph.edges, k, report)
    elif engine == "maxsat":
        from .sat import solve_by_maxsat

        solve_by_maxsat(graph.edges, report)
    elif engine == "brute":
        from .brute import solve_by_brute_force

        solve_by_brute_force(graph.edges, report)
    else:
        from ..auto.portfolio import Portfolio

        report(Portfolio(graph, k).run(cores=0))
