"""Replaying the rules of `by-cluster`, written out a second time from docs/by-cluster.md."""

from __future__ import annotations

from itertools import combinations

from ..engines.exact import optimum
from ..traces.reader import OWN_RULES, Record
from .errors import InvalidStep, show
from .graph import Edges, TraceGraph, Vertices, edge

_B2_CONFLICTS = 5
_MOST_DEGREE = 9
_SMALL_VERTICES = 10
_MATCHING_BY_MAXSAT_EDGES = 40  # parity makes larger matchings hard for MaxSAT


def check_turn(graph: TraceGraph, record: Record, version: int) -> None:
    rule = record["rule"]
    if rule not in ("B2", *OWN_RULES):
        raise InvalidStep("the rule", f"one of B2, {', '.join(OWN_RULES)}", rule)
    if rule == "B2" and len(F_e := graph.conflicts(record["witness"])) < _B2_CONFLICTS:
        raise InvalidStep("B2 in by-cluster", f"|F_e| >= {_B2_CONFLICTS}", f"F_e = {show(F_e)}")
    if rule in ("DENSE", "CLUSTER") and (e := graph.edge_with_conflicts(_B2_CONFLICTS)):
        raise InvalidStep("the rule", f"B2, which applies to {show(e)}", rule)


def expected_branches(graph: TraceGraph, record: Record, claimed: list[Edges], version: int) -> list[Edges]:
    rule, (v,) = record["rule"], record["witness"]
    part = graph.component(v)
    if graph.is_clique(part):
        raise InvalidStep(f"the component for {rule}", "one with an induced P3", f"the clique {show(part)}")
    if rule == "CLUSTER":
        degree = max(map(graph.degree, (v, *graph.neighbours[v])))
        if degree > _MOST_DEGREE:
            raise InvalidStep("the degrees for CLUSTER", f"at most {_MOST_DEGREE}", str(degree))
        return _clusters(graph, v)
    _check_component(graph, rule, part)

    edges = graph.edges(part)
    if len(claimed) != 1 or not claimed[0].issubset(edges):
        raise InvalidStep(f"the branches of {rule}", "one, inside the component", show(claimed))
    if path := graph.without(claimed[0]).induced_p3(part):
        raise InvalidStep(f"what {rule} leaves", "a cluster graph", f"the induced P3 {show(path)}")
    if rule == "MATCHING" and len(edges) > _MATCHING_BY_MAXSAT_EDGES:
        import networkx as nx

        least = len(edges) - len(nx.max_weight_matching(nx.Graph(edges)))
    else:
        least = optimum(edges)
    if len(claimed[0]) != least:
        raise InvalidStep(f"the deletions of {rule}", f"{least}, which suffice", str(len(claimed[0])))
    return claimed


def _check_component(graph: TraceGraph, rule: str, part: Vertices) -> None:
    subject = f"the component for {rule}"
    if rule == "MATCHING" and (e := next(filter(graph.common_neighbours, graph.edges(part)), None)):
        raise InvalidStep(subject, "no triangle", f"one on the edge {show(e)}")
    if rule == "SMALL" and len(part) > _SMALL_VERTICES:
        raise InvalidStep(subject, f"at most {_SMALL_VERTICES} vertices", str(len(part)))
    if rule == "DENSE" and (degree := max(map(graph.degree, part))) <= _MOST_DEGREE:
        raise InvalidStep(subject, f"a degree above {_MOST_DEGREE}", f"none above {degree}")


def _clusters(graph: TraceGraph, v: int) -> list[Edges]:
    around = graph.neighbours

    def sees_a_larger_clique(y: int, K: set[int]) -> bool:
        return any(graph.is_clique(Q) for Q in combinations(around[y] - K, len(K) + 1))

    subsets = ({v, *others} for size in range(len(around[v]) + 1) for others in combinations(around[v], size))
    return [
        frozenset(edge(x, y) for x in K for y in around[x] - K)
        for K in subsets
        if graph.is_clique(K) and all(sees_a_larger_clique(y, K) for y in graph.common_neighbours(K))
    ]
