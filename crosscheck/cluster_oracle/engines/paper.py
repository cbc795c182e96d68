"""The reference, as an engine."""

from __future__ import annotations

from cluster_deletion import search
from cluster_deletion.graph import Graph
from cluster_deletion.registry import algorithm_named

from ..solutions.bounds import Finding, Report, Task


def solve_by_paper(name: str, task: Task, report: Report) -> None:
    root = Graph.from_edges(task.graph.order, task.graph.edges)
    algorithm = algorithm_named(name, task.variant, task.rules)
    if task.k is not None:
        report(finding_of(search.decide(root, task.k, algorithm)))
        return
    for decision in search.deepen(root, algorithm):
        report(finding_of(decision))


def finding_of(decision: search.Decision) -> Finding:
    return Finding(None if decision.deleted is None else sorted(decision.deleted), decision.lower_bound)
