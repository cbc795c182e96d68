"""Replaying the rules of `by-cluster`, written out a second time from docs/by-cluster.md.

A trace is held to the rules that wrote it, which its version tells.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import Literal

from ..engines.exact import optimum
from ..traces.reader import OWN_RULES, Record
from .errors import InvalidStep, show
from .graph import Edges, TraceGraph, Vertices, edge

_SMALL_VERTICES = 10
_MATCHING_BY_MAXSAT_EDGES = 40  # parity makes larger matchings hard for MaxSAT


@dataclass(frozen=True)
class _Rules:
    """What differs between the versions."""

    b2_conflicts: int  # B2 needs an F_e of this size
    dense_degree: int  # DENSE needs this degree
    dense_vertex: Literal["some vertex", "every vertex"]  # that must have it
    most_degree: int  # of CLUSTER's vertex and its neighbours
    most_joining: int  # |Y|; the test of version 2 is the exchange with one vertex


_VERSION_2 = _Rules(b2_conflicts=5, dense_degree=10, dense_vertex="some vertex", most_degree=9, most_joining=1)
_VERSION_3 = _Rules(b2_conflicts=6, dense_degree=9, dense_vertex="every vertex", most_degree=13, most_joining=4)


def check_turn(graph: TraceGraph, record: Record, version: int) -> None:
    rule = record["rule"]
    least = _rules_of(version).b2_conflicts
    if rule not in ("B2", *OWN_RULES):
        raise InvalidStep("the rule", f"one of B2, {', '.join(OWN_RULES)}", rule)
    if rule == "B2":
        F_e = graph.conflicts(record["witness"])
        if len(F_e) < least:
            raise InvalidStep("B2 in by-cluster", f"|F_e| >= {least}", f"F_e = {show(F_e)}")
    if rule in ("DENSE", "CLUSTER"):
        e = graph.edge_with_conflicts(least)
        if e is not None:
            raise InvalidStep("the rule", f"B2, which applies to {show(e)}", rule)


def expected_branches(graph: TraceGraph, record: Record, claimed: list[Edges], version: int) -> list[Edges]:
    rule = record["rule"]
    (v,) = record["witness"]
    part = graph.component(v)
    if graph.is_clique(part):
        raise InvalidStep(f"the component for {rule}", "one with an induced P3", f"the clique {show(part)}")
    if rule == "CLUSTER":
        return _cluster_branches(graph, v, _rules_of(version))
    _check_component(graph, rule, part, _rules_of(version))
    _check_solution(graph, rule, part, claimed)
    return claimed


def _rules_of(version: int) -> _Rules:
    return _VERSION_3 if version >= 3 else _VERSION_2


def _check_component(graph: TraceGraph, rule: str, part: Vertices, rules: _Rules) -> None:
    subject = f"the component for {rule}"
    if rule == "MATCHING":
        for e in graph.edges(part):
            if graph.common_neighbours(e):
                raise InvalidStep(subject, "no triangle", f"one on the edge {show(e)}")
    if rule == "SMALL" and len(part) > _SMALL_VERTICES:
        raise InvalidStep(subject, f"at most {_SMALL_VERTICES} vertices", str(len(part)))
    if rule == "DENSE":
        degrees = [graph.degree(x) for x in part]
        degree = min(degrees) if rules.dense_vertex == "every vertex" else max(degrees)
        if degree < rules.dense_degree:
            expected = f"{rules.dense_vertex} to have degree {rules.dense_degree} or more"
            raise InvalidStep(subject, expected, f"degrees from {min(degrees)} to {max(degrees)}")


def _check_solution(graph: TraceGraph, rule: str, part: Vertices, claimed: list[Edges]) -> None:
    """Any optimal solution of the component will do."""
    edges = graph.edges(part)
    if len(claimed) != 1 or not claimed[0].issubset(edges):
        raise InvalidStep(f"the branches of {rule}", "one, inside the component", show(claimed))
    path = graph.without(claimed[0]).induced_p3(part)
    if path is not None:
        raise InvalidStep(f"what {rule} leaves", "a cluster graph", f"the induced P3 {show(path)}")
    if rule == "MATCHING" and len(edges) > _MATCHING_BY_MAXSAT_EDGES:
        import networkx as nx

        least = len(edges) - len(nx.max_weight_matching(nx.Graph(edges)))
    else:
        least = optimum(edges)
    if len(claimed[0]) != least:
        raise InvalidStep(f"the deletions of {rule}", f"{least}, which suffice", str(len(claimed[0])))


def _cluster_branches(graph: TraceGraph, v: int, rules: _Rules) -> list[Edges]:
    around = graph.neighbours
    degree = max(map(graph.degree, (v, *around[v])))
    if degree > rules.most_degree:
        raise InvalidStep("the degrees for CLUSTER", f"at most {rules.most_degree}", str(degree))

    branches = []
    for others in _cliques(graph, around[v]):
        K = others | {v}
        joining = (Y for Y in _cliques(graph, around[v] - K) if 1 <= len(Y) <= rules.most_joining)
        if not any(_drops(graph, K, Y) for Y in joining):
            branches.append(frozenset(edge(x, y) for x in K for y in around[x] - K))
    return branches


def _drops(graph: TraceGraph, K: Vertices, Y: Vertices) -> bool:
    T = Y | (K & graph.common_neighbours(Y))
    if len(T) < len(K):
        return False
    gain = comb(len(T), 2) + comb(len(K - T), 2) - comb(len(K), 2)

    def worst_loss(rest: Vertices) -> int:
        """Take out each possible group in turn, and partition what is left."""
        losses = [0]
        for group in _cliques(graph, rest):
            if group and min(rest) in group:
                q = max(map(len, _cliques(graph, graph.common_neighbours(group) - K - Y)))
                losses.append(comb(len(group), 2) + len(group) * q + worst_loss(rest - group))
        return max(losses)

    return gain >= worst_loss(Y) if len(T) > len(K) else gain > worst_loss(Y)


def _cliques(graph: TraceGraph, among: Vertices) -> Iterator[Vertices]:
    """The smallest first, beginning with the empty one."""
    for size in range(len(among) + 1):
        of_this_size = [frozenset(chosen) for chosen in combinations(among, size) if graph.is_clique(chosen)]
        if not of_this_size:
            return
        yield from of_this_size
