"""The reference, as an engine."""

from __future__ import annotations

from cluster_deletion import search
from cluster_deletion.graph import Graph
from cluster_deletion.registry import algorithm_named
from cluster_graphs.labelled import LabelledGraph

from ..solutions.bounds import Finding, Report


def solve_by_paper(graph: LabelledGraph, k: int | None, name: str, variant: str | None, report: Report) -> None:
    root = Graph.from_edges(graph.order, graph.edges)
    algorithm = algorithm_named(name, variant)
    if k is not None:
        report(finding_of(search.decide(root, k, algorithm)))
        return
    for decision in search.deepen(root, algorithm):
        report(finding_of(decision))


def finding_of(decision: search.Decision) -> Finding:
    return Finding(None if decision.deleted is None else sorted(decision.deleted), decision.lower_bound)
