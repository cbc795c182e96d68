"""Rules such as a researcher might propose. The unsafe ones say what they overlook."""

from itertools import combinations, pairwise

import networkx as nx


def leaving(G, cluster):
    return {(x, y) for x in cluster for y in G[x] if y not in cluster}


def conflicts(G, u, v):
    return {(a, x) for a, b in ((u, v), (v, u)) for x in G[a] if x != b and x not in G[b]}


def induced_paths(G, length, may_be_inner=lambda v: True):
    def extend(path):
        if len(path) == length:
            yield path
        elif len(path) == 1 or may_be_inner(path[-1]):
            for x in G[path[-1]]:
                if x not in path and not any(x in G[y] for y in path[:-1]):
                    yield from extend([*path, x])

    for v in G:
        yield from extend([v])


def _largest_cliques(G):
    cliques = list(nx.find_cliques(G))
    size = max(map(len, cliques))
    return [clique for clique in cliques if len(clique) == size]


# Safe.


def p3(G):
    for v in G:
        for u, w in combinations(G[v], 2):
            if w not in G[u]:
                yield [{(u, v)}, {(v, w)}]


def b2(G):
    for u, v in G.edges:
        if len(conflicts(G, u, v)) >= 4:
            yield [{(u, v)}, conflicts(G, u, v)]


def tail(G):
    for v in G:
        if G.degree(v) == 2:
            for leaf, other in (list(G[v]), list(G[v])[::-1]):
                if G.degree(leaf) == 1:
                    yield [{(v, other)}]


def b1(G):
    for path in induced_paths(G, 7, lambda v: G.degree(v) == 2):
        edges = list(pairwise(path))
        yield [edges[::2], edges[1::2]]


def loose_clique_of_ten(G):
    """Splitting the clique would cost more than all the edges that leave it."""
    for clique in nx.find_cliques(G):
        if len(clique) >= 10 and 0 < len(leaving(G, clique)) < len(clique):
            yield [leaving(G, clique)]


# Unsafe.


def any_edge(G):
    """It may be a cluster. This one is for tests that need a failure at once."""
    for edge in G.edges:
        yield [{edge}]


def b1_as_printed(G):
    """An inner vertex may have other neighbours."""
    for path in induced_paths(G, 7):
        edges = list(pairwise(path))
        yield [edges[::2], edges[1::2]]


def some_largest_clique(G):
    """Each of its vertices may do better in a smaller clique."""
    branches = [leaving(G, clique) for clique in _largest_cliques(G)]
    if all(branches):
        yield branches


def barely_seen_clique_of_ten(G):
    """Those who see little of it may form a larger clique with one of its vertices."""
    for clique in nx.find_cliques(G):
        cut = leaving(G, clique)
        if len(clique) >= 10 and cut and all(len(set(G[y]) & set(clique)) <= 2 for _, y in cut):
            yield [cut]


def every_third_edge_of_a_long_path(G):
    """The path's edges alternate, so two that lie an even way apart can both be needed."""
    for path in induced_paths(G, 16, lambda v: G.degree(v) == 2):
        edges = list(pairwise(path))
        yield [{edges[3], edges[6]}, {edges[9], edges[12]}]


def triangle_after_b2(G):
    """Meant for graphs without B2. In a long component, a triangle with four ways out may still be broken up."""
    for part in nx.connected_components(G):
        for clique in nx.find_cliques(G.subgraph(part)) if len(part) >= 12 else ():
            if len(clique) == 3 and len(leaving(G, clique)) == 4:
                yield [leaving(G, clique)]
