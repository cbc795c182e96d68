"""Faults for the checker to find. Each is the reference itself, as a variant or with one of its parts replaced."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cached_property
from unittest.mock import patch

import networkx as nx

import cluster_corpus
from cluster_deletion.algorithms import VARIANTS
from cluster_deletion.by_cluster.exchange import MostOthers, Neighbours, exchange_pays
from cluster_deletion.graph import Edge, Edges, Graph, Vertices, conflicts
from cluster_deletion.layers import Layers
from cluster_deletion.stages import edges_to_mark
from cluster_oracle.traces.run import trace_search

from .reports import Application
from .translate import Record, of_trace


@dataclass(frozen=True)
class Slip:
    """`fault` is what the checker must say of the first wrong step, in the search of the corpus's `graph`."""

    algorithm: str
    name: str
    graph: str
    fault: str
    replaced: Mapping[str, object] = field(default_factory=dict)

    def steps(self) -> list[Application]:
        entry = cluster_corpus.find(self.graph)
        assert entry is not None, f"the corpus has no graph {self.graph}"
        graph, variant = cluster_corpus.build(entry.source), self.name if self.name in VARIANTS else None
        records: list[Record] = []
        with ExitStack() as patches:
            for target, replacement in self.replaced.items():
                patches.enter_context(patch(target, replacement))
            trace_search(graph, records.append, entry.optimum, self.algorithm, variant=variant)
        return list(of_trace(records))


class _LayersWithGreatestJ(Layers):
    @cached_property
    def j(self) -> float:
        return max((i for i in range(len(self.levels)) if self.heavy_edges(i)), default=math.inf)


def _conflicts_at_one_end(graph: Graph, e: Edge) -> Edges:
    return frozenset(other for other in conflicts(graph, e) if e[0] in other)


def _half_of_the_marks(layers: Layers, e: Edge) -> Edges:
    return frozenset(mark for mark in edges_to_mark(layers, e) if e[0] in mark)


def _all_but_first_cluster(graph: Graph, part: Vertices) -> Edges:
    """Keep one clique that cannot grow."""
    cluster: set[int] = set()
    for x in sorted(part):
        if cluster <= graph.neighbours[x]:
            cluster.add(x)
    return frozenset(e for e in graph.edges if e[0] in part and not cluster.issuperset(e))


def _exchange_without_losses(near: Neighbours, K: Vertices, Y: Vertices, _: MostOthers) -> bool:
    return exchange_pays(near, K, Y, lambda group, common: 0)


_RULES = "cluster_deletion.by_cluster.rules"

SLIPS = (
    Slip("tsur", "b1-as-printed", "b1-witness", "an inner vertex of B1's path does not have degree 2"),
    Slip("tsur", "marking-as-printed", "marking-witness", "the split is not on a heavy edge of E_j"),
    Slip("tsur", "no-marking", "marking-witness", "the split is not on a heavy edge of E_j"),
    Slip(
        "tsur",
        "B2 sees one end of its edge",
        "friendship-4",
        "the branches are not the rule's",
        {"cluster_deletion.rules.b2.conflicts": _conflicts_at_one_end},
    ),
    Slip(
        "tsur",
        "B5 is passed over",
        "multipartite-2-2-2",
        "B5 applies",
        {"cluster_deletion.algorithms.rule_b5": lambda *_, layers: None},
    ),
    Slip(
        "tsur",
        "j is the greatest index",
        "counterexample",
        "j is too large",
        {"cluster_deletion.algorithms.Layers": _LayersWithGreatestJ},
    ),
    Slip(
        "tsur",
        "only one edge of a pair is marked",
        "marking-witness",
        "the marks are wrong",
        {"cluster_deletion.stages.edges_to_mark": _half_of_the_marks},
    ),
    Slip(
        "tsur",
        "a long path has 8 vertices",
        "b4-second-stage",
        "the second stage left a long path",
        {"cluster_deletion.stages.LONG_PATH": 8},
    ),
    Slip(
        "tsur",
        "the third stage is greedy",
        "b4-c-and-d",
        "S is not a smallest solution",
        {"cluster_deletion.stages.solve_almost_clique": _all_but_first_cluster},
    ),
    Slip(
        "by-cluster",
        "the matching is only maximal",
        "b1-witness",
        "S is not a smallest solution",
        {"networkx.max_weight_matching": nx.maximal_matching},
    ),
    Slip(
        "by-cluster",
        "SMALL takes 11 vertices",
        "low-conflict-3",
        "SMALL's component is too large",
        {f"{_RULES}.SMALL": 11},
    ),
    Slip(
        "by-cluster",
        "B2 takes 5 conflicts",
        "exchange-witness",
        "B2's edge has too few conflicts",
        {f"{_RULES}.MOST_CONFLICTS": 4},
    ),
    Slip(
        "by-cluster",
        "DENSE takes degree 4",
        "cycle-square-13",
        "DENSE's component has a low degree",
        {f"{_RULES}.LOW_DEGREE": 3},
    ),
    Slip(
        "by-cluster",
        "DENSE is greedy",
        "rules-0",
        "S is not a smallest solution",
        {f"{_RULES}.solve_dense": _all_but_first_cluster},
    ),
    Slip(
        "by-cluster",
        "the exchange forgets a loss",
        "counterexample",
        "the branches are not those of the cliques to try",
        {f"{_RULES}.exchange_pays": _exchange_without_losses},
    ),
    Slip(
        "by-cluster",
        "CLUSTER takes any vertex",
        "counterexample",
        "the branches are not within the bound",
        {f"{_RULES}.is_below": lambda vector, bound: True},
    ),
)
