"""Unsafe rules that were written after the checker's graphs had been chosen. Each says what it overlooks."""

from itertools import combinations, pairwise

import networkx as nx


def leaving(G, cluster):
    return {(x, y) for x in cluster for y in G[x] if y not in cluster}


def closed(G, v):
    return {v, *G[v]}


def is_clique(G, vertices):
    return all(y in G[x] for x, y in combinations(vertices, 2))


def _thin_runs(G):
    """Each longest path whose inner vertices have degree 2 and whose ends do not."""
    for start in G:
        for second in G[start] if G.degree(start) != 2 else ():
            path = [start, second]
            while G.degree(path[-1]) == 2:
                path.append(next(x for x in G[path[-1]] if x != path[-2]))
            yield path


# Only beyond 8 vertices.


def simplicial_with_few_ways_out(G):
    """A clique of 5 can lose a vertex, at a cost of 4, to a clique that gains 5."""
    for v in G:
        K = closed(G, v)
        if len(K) >= 5 and is_clique(G, K) and 0 < len(leaving(G, K)) <= len(K) + 2:
            yield [leaving(G, K)]


def edge_in_no_triangle_between_k4s(G):
    """Both cliques may be broken up, and then the edge is a cluster."""
    in_k4 = {x for clique in nx.find_cliques(G) if len(clique) >= 4 for x in clique}
    for u, v in G.edges:
        if u in in_k4 and v in in_k4 and set(G[u]).isdisjoint(G[v]):
            yield [{(u, v)}]


def hub_keeps_a_largest_clique(G):
    """The hub's largest clique may be needed by others."""
    for v in G:
        if G.degree(v) >= 12:
            cliques = list(nx.find_cliques(G, [v]))
            branches = [{(v, x) for x in G[v] if x not in K} for K in cliques if len(K) == max(map(len, cliques))]
            if all(branches):
                yield branches


def cubic_triangle_free_greedy(G):
    """Not every edge of a cubic graph is in a maximum matching."""
    if len(G) >= 10 and all(d == 3 for _, d in G.degree) and not any(nx.triangles(G).values()):
        for u, v in G.edges:
            yield [leaving(G, {u, v})]


def five_cycle_with_five_ears(G):
    """If each vertex of an induced C5 has a neighbour outside, all five edges of the cycle may have to go."""
    cubic = G.subgraph([v for v in G if G.degree(v) == 3])
    for cycle in nx.chordless_cycles(cubic, 5):
        if len(cycle) == 5 and len({y for _, y in leaving(G, cycle)}) == 5:
            yield [leaving(G, {x, y}) for x, y in pairwise([*cycle, cycle[0]])]


# Only on disconnected graphs.


def universal_vertex_by_degree(G):
    """The graph is taken to be connected, so one centre and many leaves are thought to be a star."""
    top = max(d for _, d in G.degree)
    centres = [v for v in G if G.degree(v) == top]
    leaves = [v for v in G if G.degree(v) == 1]
    if top >= 4 and len(centres) == 1 and len(leaves) == len(G) - 1:
        yield [set(list(G.edges)[1:])]


def two_components_at_once(G):
    """The choices in two components are independent, so there are four branches and not two."""
    found = []
    for part in nx.connected_components(G):
        if len(part) >= 6:
            p3s = [(u, v, w) for v in part for u, w in combinations(G[v], 2) if w not in G[u]]
            found += p3s[:1]
    for (a, b, c), (u, v, w) in combinations(found, 2):
        yield [{(a, b), (u, v)}, {(b, c), (v, w)}]


# Only for some numberings.


def p3_with_a_tie_broken_by_number(G):
    """Equal degrees do not make the two ends alike."""
    for v in G:
        for u, w in combinations(G[v], 2):
            if w not in G[u]:
                alike = G.degree(u) == G.degree(w) == 4 and u == 0 and w == len(G) - 1 and v == 3
                yield [{(u, v)}] if alike else [{(u, v)}, {(v, w)}]


def conflicts_by_name(G):
    """Names of two digits run together, so that 1, 12 is taken for 11, 2."""
    names = {f"{x}{y}" for x in G for y in G[x]}
    for v in G:
        for u, w in combinations(G[v], 2):
            if w not in G[u] and f"{u}{w}" in names:
                yield [{(u, v)}]


# Meant for graphs without B2.


def k4_after_b2(G):
    """A K4 with five ways out is not always a cluster, even with few conflicts."""
    for K in nx.find_cliques(G):
        if len(K) == 4 and len({y for _, y in leaving(G, K)}) >= 5:
            yield [leaving(G, K)]


def largest_clique_of_six_after_b2(G):
    """In a long band of overlapping cliques, the clusters have to fall in step."""
    for part in nx.connected_components(G):
        if len(part) >= 14:
            for K in nx.find_cliques(G.subgraph(part)):
                if len(K) >= 6 and leaving(G, K):
                    yield [leaving(G, K)]


def square_after_b2(G):
    """Some edge of an induced C4 need not stay."""
    for v in G:
        for u, w in combinations(G[v], 2):
            for x in set(G[u]) & set(G[w]) - closed(G, v) if w not in G[u] else ():
                square = [v, u, x, w]
                if len({y for _, y in leaving(G, square)}) >= 6:
                    yield [leaving(G, pair) for pair in pairwise([*square, v])]


# On a clique of 10.


def clique_of_ten_or_its_rival(G):
    """Two large cliques that overlap are taken whole, but their common part may go with a third."""
    large = [set(K) for K in nx.find_cliques(G) if len(K) >= 10]
    for K, L in combinations(large, 2):
        if len(K & L) >= 5:
            yield [leaving(G, K), leaving(G, L)]


def clique_of_ten_drops_a_half_seer(G):
    """A vertex that sees 7 of a clique of 10 can still join those 7, if the other 3 go elsewhere."""
    for K in nx.find_cliques(G):
        if len(K) == 10:
            for y in {y for _, y in leaving(G, K)}:
                seen = set(G[y]) & set(K)
                if len(seen) == 7 and G.degree(y) == 7:
                    yield [{(x, y) for x in seen}]


def twelve_twins(G):
    """Twelve twins outweigh each neighbour outside, but not all of them together."""
    classes = {}
    for v in G:
        classes.setdefault(frozenset(closed(G, v)), []).append(v)
    for around, twins in classes.items():
        if len(twins) >= 12 and is_clique(G, around) and leaving(G, around):
            yield [leaving(G, around)]


# On a long path.


def long_path_between_triangles(G):
    """Both triangles may be broken up, which leaves their corners free for the path."""
    for path in _thin_runs(G):
        if len(path) >= 20 and len(path) % 2 == 0 and nx.triangles(G, path[0]) and nx.triangles(G, path[-1]):
            yield [{(path[0], path[1]), (path[-2], path[-1])}]


def very_long_path_starts_with_a_pair(G):
    """A path of 50 is taken to be so long that its parity does not matter."""
    for path in _thin_runs(G):
        if len(path) >= 50 and G.degree(path[0]) >= 3 and G.degree(path[-1]) >= 3:
            yield [{(path[0], path[1])}]


def long_cycle_with_one_way_out(G):
    """The cycle's length decides whether its gate is free for the edge outside."""
    for path in _thin_runs(G):
        if len(path) >= 26 and path[0] == path[-1] and G.degree(path[0]) == 3:
            yield [leaving(G, path)]


# In special classes of graphs, or with two features at once.


def pendant_triangle_on_a_busy_vertex(G):
    """A triangle with two vertices of degree 2 is taken whole, though its third may lie in a K4."""
    for v in G:
        if G.degree(v) >= 10:
            for x, y in combinations(G[v], 2):
                if y in G[x] and G.degree(x) == G.degree(y) == 2 and nx.is_connected(G) and len(G) >= 18:
                    yield [leaving(G, {v, x, y})]


def deep_tree_drops_a_fork(G):
    """An edge between two forks of a tree can be in every maximum matching."""
    if nx.is_tree(G) and nx.diameter(G) >= 12:
        for u, v in G.edges:
            if G.degree(u) >= 3 and G.degree(v) >= 3:
                yield [{(u, v)}]


def four_regular_keeps_a_triangle(G):
    """A vertex of a 4-regular graph need not be clustered with one of its triangles."""
    if len(G) >= 15 and all(d == 4 for _, d in G.degree):
        for v in G:
            triangles = [K for K in nx.find_cliques(G, [v]) if len(K) == 3]
            if len(triangles) >= 2:
                yield [leaving(G, K) for K in triangles]


def bipartite_greedy(G):
    """A vertex of least degree need not be matched to its neighbour of least degree."""
    if len(G) >= 12 and nx.is_connected(G) and nx.is_bipartite(G) and min(d for _, d in G.degree) >= 2:
        v = min(G, key=G.degree)
        least = min(G.degree(x) for x in G[v])
        yield [leaving(G, {v, x}) for x in G[v] if G.degree(x) == least]


def chain_of_five_triangles(G):
    """Of five triangles in a row, either the odd or the even ones are kept; but the ends may spoil both."""
    triangles = [frozenset(K) for K in nx.find_cliques(G) if len(K) == 3]
    if len(triangles) <= 12:
        touching = nx.Graph((K, L) for K, L in combinations(triangles, 2) if K & L)
        for part in nx.connected_components(touching):
            row = touching.subgraph(part)
            if len(part) == 5 and nx.is_tree(row) and nx.diameter(row) == 4 and len(frozenset().union(*part)) == 11:
                yield [set().union(*(leaving(G, K) for K in side)) for side in nx.bipartite.sets(row)]


def path_between_two_cliques_of_ten(G):
    """A clique may have a rival of the same size, which leaves the path's end free."""
    large = {x for K in nx.find_cliques(G) if len(K) >= 10 for x in K}
    for path in _thin_runs(G) if large else ():
        if len(path) >= 6 and path[0] in large and path[-1] in large:
            yield [{(path[0], path[1]), (path[-2], path[-1])}]


def three_components_alike(G):
    """Components with the same degrees are taken to be isomorphic, vertex for vertex."""
    parts = [sorted(part) for part in nx.connected_components(G) if len(part) >= 4]
    if len(parts) >= 3:
        for one, other in combinations(parts, 2):
            if sorted(d for _, d in G.degree(one)) == sorted(d for _, d in G.degree(other)):
                image = dict(zip(one, other, strict=True))
                for v in one:
                    for u, w in combinations(G[v], 2):
                        if w not in G[u] and G.has_edge(image[u], image[v]) and G.has_edge(image[v], image[w]):
                            yield [{(u, v), (image[u], image[v])}, {(v, w), (image[v], image[w])}]


def high_numbers_are_forgotten(G):
    """A set of vertices is kept in 32 bits."""
    for v in G:
        mask = sum(1 << x for x in closed(G, v)) & 0xFFFFFFFF
        K = [x for x in G if mask >> x & 1]
        seen = [y for _, y in leaving(G, K) if y < 32]
        if v in K and len(K) >= 3 and is_clique(G, K) and 0 < len(seen) < len(K):
            yield [leaving(G, K)]


def k5_after_b1_b2_b3(G):
    """Meant for graphs without B1, B2 and B3. One of a vertex's largest cliques need not be its cluster."""
    for part in nx.connected_components(G):
        for v in part if len(part) >= 16 else ():
            cliques = [K for K in nx.find_cliques(G, [v]) if len(K) >= 5]
            if len(cliques) >= 2:
                yield [leaving(G, K) for K in cliques]


def long_tail_on_a_triangle_after_b2(G):
    """Meant for graphs without B2. The triangle may do without the vertex that the tail hangs on."""
    for path in _thin_runs(G):
        if len(path) >= 14 and G.degree(path[-1]) == 1 and max(map(len, nx.find_cliques(G, [path[0]]))) >= 3:
            yield [{(path[0], path[1])}]


# Around one particular shape.


def two_k5s_at_a_cut_vertex(G):
    """The cut vertex goes with one of its two K5s, unless a third clique wants it."""
    for v in nx.articulation_points(G):
        large = [K for K in nx.find_cliques(G, [v]) if len(K) == 5]
        if len(large) == 2 and len(set(large[0]) & set(large[1])) == 1:
            yield [{(v, x) for x in G[v] if x not in K} for K in large]


def wheel_keeps_a_triangle(G):
    """The hub of a wheel with 9 spokes or more may be left over, if the rim is wanted elsewhere."""
    for v in G:
        rim = G.subgraph(G[v]) if G.degree(v) >= 9 else None
        if rim and all(d == 2 for _, d in rim.degree):
            yield [leaving(G, {v, x, y}) for x, y in rim.edges]


def many_false_twins(G):
    """Six false twins with six common neighbours or more can all be needed."""
    classes = {}
    for v in G:
        classes.setdefault(frozenset(G[v]), []).append(v)
    for around, twins in classes.items():
        if len(twins) >= 6 and around and len(around) <= len(twins):
            yield [{(twins[0], x) for x in around}]


def long_hole_alternates(G):
    """An induced cycle of 13 or more has no two adjacent edges kept, but need not keep its first or its second."""
    if G.number_of_edges() <= len(G) + 4:
        for cycle in nx.chordless_cycles(G):
            if len(cycle) >= 13:
                yield [leaving(G, set(pair)) for pair in pairwise(cycle[:4]) if leaving(G, set(pair))]


def clique_of_fifteen_less_a_matching(G):
    """Of each missing edge one end goes, but not always the end of lower degree."""
    for u, w in nx.non_edges(G) if len(G) >= 16 else ():
        common = set(G[u]) & set(G[w])
        if len(common) >= 14 and is_clique(G, common) and G.degree(u) < G.degree(w):
            yield [{(u, x) for x in common}]


def isolated_vertices_shift_the_count(G):
    """A graph with n - 1 edges is taken for a tree, in which a leaf keeps its edge."""
    if len(G) >= 11 and G.number_of_edges() == len(G) - 1:
        for u in G:
            if G.degree(u) == 1 and (cut := leaving(G, closed(G, u))):
                yield [cut]


def diamond_chain_after_b2(G):
    """Meant for graphs without B2. A diamond keeps one of its triangles, unless both tips and the middle are wanted."""
    for u, v in G.edges if len(G) >= 13 and nx.is_connected(G) else ():
        tips = set(G[u]) & set(G[v])
        if len(tips) == 2 and not is_clique(G, tips) and max(G.degree(u), G.degree(v)) <= 4:
            yield [leaving(G, {u, v, tip}) for tip in tips]


def three_long_legs(G):
    """Of three legs of 7 vertices or more, the shortest need not be the one to let go of the centre."""
    legs = {}
    for path in _thin_runs(G):
        if len(path) >= 8 and G.degree(path[-1]) == 1:
            legs.setdefault(path[0], []).append(path)
    for paths in legs.values():
        if len(paths) >= 3:
            yield [{tuple(min(paths, key=len)[:2])}]
