"""The audit of rule CLUSTER at every vertex. A search applies it at one vertex only, and never within SMALL's size."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction

from cluster_deletion.by_cluster.rules import LOW_DEGREE, MOST_CONFLICTS, SMALL, cluster_at
from cluster_deletion.graph import Graph, Vertices, components, is_clique, largest_conflict_count

from ..engines.exact import optimum

STATED_BOUND = Fraction("1.2852")  # written out again, so that a change to the rule's own constant is noticed

_BEYOND_SMALL = "CLUSTER beyond SMALL"
_SEVERAL_JOIN = "CLUSTER needs |Y| >= 2"
FEATURES = (_BEYOND_SMALL, _SEVERAL_JOIN)


def audit_every_vertex(graph: Graph, fired: Counter[str]) -> list[str]:
    """The faults: at each vertex of low degree, some branch of CLUSTER must keep the optimum."""
    faults = []
    for part in components(graph, frozenset(graph.vertices)):
        if not is_clique(graph, part):
            faults += _audit_component(graph, part, fired)
    return faults


def _audit_component(graph: Graph, part: Vertices, fired: Counter[str]) -> list[str]:
    faults = []
    edges = frozenset(e for e in graph.edges if e[0] in part)
    best = optimum(edges)
    for v in sorted(part):
        if len(graph.neighbours[v]) > LOW_DEGREE:
            continue
        branches = cluster_at(graph, v).deletions
        if not any(len(branch) + optimum(edges - branch) == best for branch in branches):
            spelled = " ".join(f"{x + 1}-{y + 1}" for x, y in sorted(edges))
            faults.append(f"CLUSTER on {v + 1} is unsafe: no branch keeps the optimum {best}, in the graph {spelled}")
        if len(part) > SMALL and largest_conflict_count(graph) <= MOST_CONFLICTS:
            fired[_BEYOND_SMALL] += 1
            if len(branches) < len(cluster_at(graph, v, most_joining=1).deletions):
                fired[_SEVERAL_JOIN] += 1
    return faults
