"""One textbook model on one graph, on one core and with no worker process: `baseline.py METHOD FILE`."""

from __future__ import annotations

import json
import sys

from cluster_deletion import Status
from cluster_graphs import formats
from cluster_graphs.formats.source import Options, load
from cluster_oracle import encodings, engines
from cluster_oracle.bounds import Bounds, Finding


def solve_by_cp_sat(bounds: Bounds) -> None:
    from ortools.sat.python import cp_model

    edges = bounds.graph.edges
    model = cp_model.CpModel()
    x = [model.new_bool_var("") for _ in edges]
    for clause in encodings.clauses(edges):
        model.add_bool_or([x[i - 1] if i > 0 else ~x[-i - 1] for i in clause])
    model.minimize(sum(x))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if solver.solve(model) == cp_model.OPTIMAL:
        deleted = [e for e, variable in zip(edges, x, strict=True) if solver.value(variable)]
        bounds.add(Finding(deleted, len(deleted)))


def main(method: str, path: str) -> int:
    bounds = Bounds(formats.parse(load(path), Options()).graph, method, None)
    if method == "cp-sat":
        solve_by_cp_sat(bounds)
    else:
        engines.run(method, bounds.graph, None, None, bounds.add)
    print(json.dumps({"cost": bounds.cost}))
    return 0 if bounds.status == Status.OPTIMAL else 3


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
