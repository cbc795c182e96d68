"""The five rules, in the order in which they are tried. Three of them solve a component outright."""

from __future__ import annotations

from enum import StrEnum
from fractions import Fraction
from functools import cache, lru_cache

from ..algorithms import Algorithm
from ..almost_clique import solve_almost_clique
from ..branching import Branching
from ..branching_numbers import is_below
from ..choice import Chooser
from ..graph import Edges, Graph, Vertices, components, edge, is_clique
from ..rules.b2 import b2_at
from .dense import solve_dense
from .exchange import MOST_JOINING, cliques, exchange_pays

MOST_CONFLICTS = 5  # B2 waits for an edge with more
BOUND = Fraction("1.2852")  # just above the branching number of B2's vector (1, 6)
SMALL = 10  # vertices; some components within this size have no vertex for CLUSTER
LOW_DEGREE = 8  # CLUSTER takes a vertex of at most this degree, and DENSE a component that has none
MOST_DEGREE = LOW_DEGREE + MOST_CONFLICTS  # of a neighbour of CLUSTER's vertex


class OwnRule(StrEnum):
    MATCHING = "MATCHING"
    SMALL = "SMALL"
    DENSE = "DENSE"
    CLUSTER = "CLUSTER"


def rule_matching(graph: Graph, choose: Chooser) -> Branching | None:
    """A component with no triangle keeps a maximum matching."""
    part = choose.among(p for p in _unsolved(graph) if not _has_triangle(graph, p))
    if part is None:
        return None

    import networkx as nx  # slow to import

    edges = [e for e in graph.edges if e[0] in part]
    kept = {edge(*e) for e in nx.max_weight_matching(nx.Graph(edges))}
    return Branching(OwnRule.MATCHING, (min(part),), (frozenset(edges) - kept,))


def rule_small(graph: Graph, choose: Chooser) -> Branching | None:
    """A component of up to 10 vertices takes constant time."""
    part = choose.among(p for p in _unsolved(graph) if len(p) <= SMALL)
    return None if part is None else Branching(OwnRule.SMALL, (min(part),), (solve_almost_clique(graph, part),))


def rule_b2(graph: Graph, choose: Chooser) -> Branching | None:
    """The paper's B2, held back to |F_e| >= 6. Branching vector (1, 6) or better."""
    e = choose.scoring(graph.edges, graph.conflict_counts, at_least=MOST_CONFLICTS + 1)
    return None if e is None else b2_at(graph, e)


def rule_dense(graph: Graph, choose: Chooser) -> Branching | None:
    """Once B2 does not apply, a component in which every degree is at least 9 is nearly a clique."""
    part = choose.among(p for p in _unsolved(graph) if not _of_low_degree(graph, p))
    return None if part is None else Branching(OwnRule.DENSE, (min(part),), (solve_dense(graph, part),))


def rule_cluster(graph: Graph, choose: Chooser) -> Branching | None:
    """Branch on the cluster of a vertex of low degree whose vector is below the bound.

    The theorem says that there is such a vertex, so a graph without one is an error that must be seen.
    """
    if not _unsolved(graph):
        return None
    vertices = [v for part in _unsolved(graph) for v in _of_low_degree(graph, part)]
    vertices.sort(key=lambda v: len(graph.neighbours[v]))  # the lowest degrees are the quickest to try
    while (v := choose.among(vertices)) is not None:
        branching = cluster_at(graph, v)
        if is_below(branching.vector, BOUND):
            return branching
        vertices.remove(v)
    raise AssertionError(f"by-cluster's theorem fails: no vertex is within the bound in the graph {graph.edges}")


def cluster_at(graph: Graph, v: int, most_joining: int = MOST_JOINING) -> Branching:
    """For each clique K through v that no exchange drops, delete the edges that leave K."""
    near = graph.neighbours
    around_v = sorted(cliques(near, near[v]), key=len)
    joining = [Y for Y in around_v if 1 <= len(Y) <= most_joining]

    @cache
    def clique_number(among: Vertices) -> int:
        if is_clique(graph, among):
            return len(among)
        x = min(among)
        return max(1 + clique_number(among & near[x]), clique_number(among - {x}))

    def is_dropped(K: Vertices) -> bool:
        outside = (Y for Y in joining if Y.isdisjoint(K))
        return any(exchange_pays(near, K, Y, lambda _, common: clique_number(common)) for Y in outside)

    def leaving(K: Vertices) -> Edges:
        return frozenset([edge(x, y) for x in K for y in near[x] - K])

    through_v = [others | {v} for others in around_v]
    branches = [leaving(K) for K in through_v if not is_dropped(K)]
    return Branching(OwnRule.CLUSTER, (v,), tuple(sorted(branches, key=len)))


BY_CLUSTER = Algorithm((rule_matching, rule_small, rule_b2, rule_dense, rule_cluster))


@lru_cache(maxsize=1)  # each rule in turn asks about the same graph
def _unsolved(graph: Graph) -> list[Vertices]:
    return [part for part in components(graph, frozenset(graph.vertices)) if not is_clique(graph, part)]


def _has_triangle(graph: Graph, part: Vertices) -> bool:
    near = graph.neighbours
    return any(near[x] & near[y] for x in part for y in near[x])


def _of_low_degree(graph: Graph, part: Vertices) -> list[int]:
    return [v for v in sorted(part) if len(graph.neighbours[v]) <= LOW_DEGREE]
