"""Replaying the rules of `by-cluster`, written out a second time from docs/by-cluster.md."""

from __future__ import annotations

from itertools import combinations

from ..engines.exact import optimum
from .board import Board, Cut, pair, require


def own_branches(board: Board, rule: str, v: int, claimed: list[Cut]) -> list[Cut]:
    part = set(board.distances([v]))
    require(not board.is_clique(part), f"{rule} is applied to a clique")
    if rule == "CLUSTER":
        require(all(len(board.near[x]) <= 9 for x in (v, *board.near[v])), "CLUSTER needs degrees of at most 9")
        return _clusters(board, v)
    edges = board.edges(part)
    if rule == "MATCHING":
        require(not any(board.common(e) for e in edges), "MATCHING needs a component with no triangle")
    require(rule != "SMALL" or len(part) <= 10, "SMALL needs a component of at most 10 vertices")
    require(rule != "DENSE" or any(len(board.near[x]) > 9 for x in part), "DENSE needs a vertex of degree 10 or more")
    require(len(claimed) == 1 and claimed[0] <= set(edges), f"{rule} has one branch, inside the component")
    with board.without(claimed[0]):
        require(not any(board.conflicts(*e) for e in board.edges(part)), f"{rule} leaves an induced P3")
    # Parity makes large matchings hard for MaxSAT.
    if rule == "MATCHING" and len(edges) > 40:
        import networkx as nx

        least = len(edges) - len(nx.max_weight_matching(nx.Graph(edges)))
    else:
        least = optimum(edges)
    require(len(claimed[0]) == least, f"{rule} deletes {len(claimed[0])} edges, but {least} suffice")
    return claimed


def _clusters(board: Board, v: int) -> list[Cut]:
    def sees_a_larger_clique(y: int, K: set[int]) -> bool:
        return any(board.is_clique(set(Q)) for Q in combinations(board.near[y] - K, len(K) + 1))

    subsets = ({v, *others} for size in range(len(board.near[v]) + 1) for others in combinations(board.near[v], size))
    return [
        frozenset(pair(x, y) for x in K for y in board.near[x] - K)
        for K in subsets
        if board.is_clique(K) and all(sees_a_larger_clique(y, K) for y in board.common(list(K)))
    ]
