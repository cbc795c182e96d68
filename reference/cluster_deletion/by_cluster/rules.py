"""The five rules, in the order in which they are tried. Three of them solve a component outright."""

from __future__ import annotations

from collections.abc import Iterator
from enum import StrEnum
from functools import cache

from ..algorithms import Algorithm
from ..almost_clique import solve_almost_clique
from ..branching import Branching
from ..branching_numbers import load, upper_bound
from ..choice import Chooser
from ..graph import Edges, Graph, Vertices, components, edge, is_clique
from ..rules.b2 import b2_at
from .dense import solve_dense

MOST_CONFLICTS = 4  # B2 waits for more
MOST_DEGREE = 3 * MOST_CONFLICTS - 3  # above it, a component is dense
SMALL = 10  # vertices
BOUND = upper_bound((1, MOST_CONFLICTS + 1))


class OwnRule(StrEnum):
    MATCHING = "MATCHING"
    SMALL = "SMALL"
    DENSE = "DENSE"
    CLUSTER = "CLUSTER"


def rule_matching(graph: Graph, choose: Chooser) -> Branching | None:
    """A component with no triangle keeps a maximum matching."""
    near = graph.neighbours
    part = choose.among(p for p in _unsolved(graph) if not any(near[x] & near[y] for x in p for y in near[x]))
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
    """The paper's B2, held back to |F_e| >= 5. Branching vector (1, 5) or better."""
    e = choose.scoring(graph.edges, graph.conflict_counts, at_least=MOST_CONFLICTS + 1)
    return None if e is None else b2_at(graph, e)


def rule_dense(graph: Graph, choose: Chooser) -> Branching | None:
    """Once B2 does not apply, a component with a vertex of degree 10 or more is nearly a clique."""
    part = choose.among(p for p in _unsolved(graph) if any(len(graph.neighbours[x]) > MOST_DEGREE for x in p))
    return None if part is None else Branching(OwnRule.DENSE, (min(part),), (solve_dense(graph, part),))


def rule_cluster(graph: Graph, choose: Chooser) -> Branching | None:
    """Branch on the cluster of a vertex whose vector is within the bound: by default, the best.

    The theorem says that there is such a vertex, so a graph without one is an error that must be seen.
    """
    ranked = sorted(
        (cluster_at(graph, v) for part in _unsolved(graph) for v in sorted(part)), key=lambda b: load_at_bound(b.vector)
    )
    good = [branching for branching in ranked if load_at_bound(branching.vector) <= 1]
    if ranked and not good:
        raise AssertionError(f"by-cluster's theorem fails: no vertex is within the bound in the graph {graph.edges}")
    return choose.among(good)


def cluster_at(graph: Graph, v: int) -> Branching:
    """For each clique K through v that could be its cluster, delete the edges that leave K.

    Take an optimum in which K is as large as can be, and a y outside that sees all of K. Were y's cluster no larger
    than |K| + 1, y could move to K at no loss. So K is dropped unless each such y sees a clique of |K| + 1 outside K.
    """
    near = graph.neighbours

    def could_be_cluster(K: Vertices) -> bool:
        seeing_all = frozenset.intersection(*(near[x] for x in K))
        return all(any(len(Q) > len(K) for Q in _cliques(graph, near[y] - K)) for y in seeing_all)

    def leaving(K: Vertices) -> Edges:
        return frozenset([edge(x, y) for x in K for y in near[x] - K])

    clusters = filter(could_be_cluster, (K | {v} for K in _cliques(graph, near[v])))
    return Branching(OwnRule.CLUSTER, (v,), tuple(sorted(map(leaving, clusters), key=len)))


BY_CLUSTER = Algorithm((rule_matching, rule_small, rule_b2, rule_dense, rule_cluster))

load_at_bound = cache(lambda vector: load(vector, BOUND))


def _unsolved(graph: Graph) -> Iterator[Vertices]:
    return (part for part in components(graph, frozenset(graph.vertices)) if not is_clique(graph, part))


def _cliques(graph: Graph, among: Vertices) -> Iterator[Vertices]:
    """Every clique, the empty one included."""
    yield frozenset()
    for x in sorted(among):
        among -= {x}
        yield from (K | {x} for K in _cliques(graph, among & graph.neighbours[x]))
