"""Tests of the case analysis from outside. The proof rests on none of them.

The checker is given trees that are no proof. And real graphs are followed down the real trees, which ties what the
checker means by a case and a good vertex to what the algorithm does.
"""

from __future__ import annotations

import random
from itertools import permutations

from cluster_corpus import generators
from cluster_deletion.branching_numbers import is_below
from cluster_deletion.by_cluster.rules import BOUND, MOST_CONFLICTS, SMALL, cluster_at
from cluster_deletion.graph import Graph, Vertices, component, largest_conflict_count

from ..growth import mask_of
from .checker import Case, Start, Tree, grow, narrowed, renumbered, split
from .search import find_tree

_MOST_VERTICES = 20  # enough to leave something unseen around the largest piece
_PLACES_A_GRAPH = 6  # more would mostly repeat the same ways down the tree


def false_trees(start: Start) -> dict[str, Tree]:
    """Trees that the checker must reject, by what is wrong with each. `start` must admit the square of a cycle."""
    tree = find_tree(start.case, start.top_degree)
    last_leaf = [case for case, step in tree.items() if step[0] == "good"][-1]
    # The search grows a case only if none of its finished vertices is good.
    not_good = next(case for case, step in tree.items() if step[0] == "grow" and 0 in case.most)
    return {
        "a case removed": {case: step for case, step in tree.items() if case != last_leaf},
        "a false leaf": {**tree, not_good: ("good", not_good.most.index(0), {})},
        "only exchanges of one vertex": find_tree(start.case, start.top_degree, most_joining=1),
    }


def random_graphs(count: int) -> list[Graph]:
    """Of `count` seeded attempts, the connected graphs that neither SMALL nor B2 takes."""
    rng = random.Random(0)
    graphs = []
    for _ in range(count):
        if rng.random() < 0.5:
            order = rng.randint(SMALL + 1, _MOST_VERTICES)
            made = generators.low_conflict(order, rng, most=rng.randint(3, MOST_CONFLICTS))
        else:
            degree = rng.randint(4, 11)
            order = max(SMALL, degree) + rng.randint(1, 3)  # in a larger graph, such degrees force a large F_e
            made = generators.wide(order, rng, degree, MOST_CONFLICTS)
        graph = Graph.from_edges(made.order, made.edges)
        is_connected = len(component(graph, 0, graph.vertices)) == made.order
        if is_connected and made.order > SMALL and largest_conflict_count(graph) <= MOST_CONFLICTS:
            graphs.append(graph)
    return graphs


def places(graph: Graph, start: Start) -> list[list[int]]:
    """A few of the lists of vertices at which the graph matches the start."""
    if start.top_degree is not None and max(map(len, graph.neighbours)) > start.top_degree:
        return []
    pieces = map(list, permutations(graph.vertices, len(start.case.closed)))
    matching = [piece for piece in pieces if _matches(graph, piece, start.case)]
    return random.Random(0).sample(matching, min(len(matching), _PLACES_A_GRAPH))


def follow(graph: Graph, piece: list[int], start: Start, tree: Tree) -> Case | None:
    """The good case that the graph reaches. None if it leaves the tree, or if the real rule is not below the bound."""
    case = start.case
    while case in tree and _matches(graph, piece, case):
        match tree[case]:
            case ("good", v, _):
                return case if is_below(cluster_at(graph, piece[v]).vector, BOUND) else None
            case ("split", x, t, orders):
                outcome = 0 if len(_unseen(graph, piece, x)) <= t else 1
                outcomes = split(case, x, t)
            case ("grow", x, orders):
                new = min(_unseen(graph, piece, x))
                outcome = _seen(graph, piece, new)
                outcomes = grow(case, x, start.top_degree)
                piece = [*piece, new]
            case _:
                return None
        following = narrowed(outcomes[outcome]) if outcome in outcomes else None
        if following is None or outcome not in orders:
            return None
        case = renumbered(following, orders[outcome])
        piece = [piece[x] for x in orders[outcome]]
    return None


def _matches(graph: Graph, piece: list[int], case: Case) -> bool:
    return all(
        _seen(graph, piece, vertex) | 1 << x == case.closed[x]
        and case.fewest[x] <= len(_unseen(graph, piece, x)) <= case.most[x]
        for x, vertex in enumerate(piece)
    )


def _seen(graph: Graph, piece: list[int], vertex: int) -> int:
    return mask_of(x for x, other in enumerate(piece) if other in graph.neighbours[vertex])


def _unseen(graph: Graph, piece: list[int], x: int) -> Vertices:
    return graph.neighbours[piece[x]].difference(piece)
