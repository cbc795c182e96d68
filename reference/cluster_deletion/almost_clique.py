"""Lemma 1: an exact solution for an almost-clique, in time polynomial in the size of its clique.

The paper only cites the algorithm. This one picks one cluster at a time, memoised on the vertices left, and has two
complete ways to list the candidates:

- Any vertex lies in some cluster, so try every clique through a vertex of small degree. This peels the thin paths.
- A largest cluster of an optimum is a maximal clique, since moving a vertex into it from a cluster that is no larger
  would keep more edges. So try every maximal clique. If deleting X leaves a clique there are at most 2^|X| of them,
  because each is determined by its part in X.

A step removes a vertex of X, or the whole clique, or a vertex of a clique that is already small. So the depth, like
the width, is bounded by a function of |X| alone.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import combinations
from math import comb

from .graph import Edge, Edges, Graph, Vertices, components, is_clique

_SMALL_DEGREE = 4  # at most 16 cliques pass through such a vertex

# The same small H comes up at many nodes, and again for each k. These two limits bound the memory spent on that.
_REMEMBERED_EDGES = 40
_REMEMBERED_GRAPHS = 20_000

_Clustering = tuple[int, tuple[Vertices, ...]]  # the number of edges kept, and the clusters


def solve_almost_clique(graph: Graph, H: Vertices) -> Edges:
    """A smallest set S of edges such that G[H] - S is a cluster graph.

    >>> sorted(solve_almost_clique(Graph.from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)]), frozenset(range(4))))
    [(2, 3)]
    """
    names = sorted(H)
    number = {x: i for i, x in enumerate(names)}
    edges = tuple([(number[x], number[y]) for x, y in graph.edges if x in number and y in number])
    solve = _solve_remembered if len(edges) <= _REMEMBERED_EDGES else _solve
    return frozenset([(names[x], names[y]) for x, y in solve(len(names), edges)])


def _solve(order: int, edges: tuple[Edge, ...]) -> list[Edge]:
    graph = Graph.from_edges(order, edges)

    def best(vertices: Vertices, chosen: Vertices) -> _Clustering:
        """The best clustering of `vertices` that has `chosen` as a cluster."""
        parts = [best_connected(part) for part in components(graph, vertices - chosen)]
        kept = comb(len(chosen), 2) + sum(kept for kept, _ in parts)
        return kept, (chosen, *(cluster for _, clusters in parts for cluster in clusters))

    @cache
    def best_connected(vertices: Vertices) -> _Clustering:
        return max((best(vertices, c) for c in _candidates(graph, vertices)), key=lambda found: found[0])

    _, clusters = best(frozenset(graph.vertices), frozenset())
    cluster_of = {x: cluster for cluster in clusters for x in cluster}
    return [(x, y) for x, y in edges if y not in cluster_of[x]]


_solve_remembered = lru_cache(maxsize=_REMEMBERED_GRAPHS)(_solve)


def _candidates(graph: Graph, vertices: Vertices) -> Iterable[Vertices]:
    """Cliques of the connected graph G[vertices], one of which is a cluster of some optimum."""
    if is_clique(graph, vertices):
        return [vertices]
    around = {x: sorted(graph.neighbours[x] & vertices) for x in sorted(vertices)}
    pivot = min(around, key=lambda x: len(around[x]))
    if len(around[pivot]) <= _SMALL_DEGREE:
        sizes = range(len(around[pivot]), -1, -1)
        subsets = (frozenset((pivot, *others)) for size in sizes for others in combinations(around[pivot], size))
        return [subset for subset in subsets if is_clique(graph, subset)]

    import networkx as nx  # slow to import, and most instances never get here

    maximal_cliques = [frozenset(clique) for clique in nx.find_cliques(nx.Graph(around))]
    return sorted(maximal_cliques, key=sorted)
