"""One method on one graph: `method.py METHOD FILE START LIMIT`. Each line printed is [seconds, bound, cost].

The textbook models run on one core and in this process, until the benchmark kills it.
"""

from __future__ import annotations

import json
import sys
import time

from cluster_graphs import formats
from cluster_graphs.reading.options import Options
from cluster_graphs.reading.source import load
from cluster_oracle import engines
from cluster_oracle.engines import encodings, runner
from cluster_oracle.processes.clock import Clock
from cluster_oracle.processes.workers import usable_cores
from cluster_oracle.solutions.bounds import Bounds, Finding, Report, Task


def solve_by_cp_sat(task: Task, report: Report) -> None:
    from ortools.sat.python import cp_model

    edges = task.graph.edges
    model = cp_model.CpModel()
    deleted = [model.new_bool_var("") for _ in edges]
    for clause in encodings.clauses(edges):
        model.add_bool_or([deleted[literal - 1] if literal > 0 else ~deleted[-literal - 1] for literal in clause])
    model.minimize(sum(deleted))

    class Solutions(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            report(Finding([e for e, variable in zip(edges, deleted, strict=True) if self.value(variable)]))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.best_bound_callback = lambda bound: report(Finding(lower=round(bound)))
    if solver.solve(model, Solutions()) == cp_model.OPTIMAL:
        report(Finding(lower=round(solver.objective_value)))


def main(method: str, path: str, start: str, limit: str) -> None:
    clock = Clock(max(0, float(start) + float(limit) - time.monotonic()))
    task = Task(formats.parse(load(path), Options()).graph, jobs=usable_cores())
    bounds = Bounds(task.graph, method, None)

    def show(lower: int, cost: int | None) -> None:
        seconds = round(time.monotonic() - float(start), 3)
        print(json.dumps([seconds, lower, len(task.graph.edges) if cost is None else cost]), flush=True)

    def report(finding: Finding) -> None:
        bounds.add(finding)
        show(bounds.lower, bounds.cost)

    if method == "auto":
        result, _ = runner.run(method, task, clock, show)
        show(result.lower_bound, result.cost)
    elif method == "cp-sat":
        solve_by_cp_sat(task, report)
    else:
        engines.run(method, task, report)


if __name__ == "__main__":
    main(*sys.argv[1:])
