"""Real graphs, followed down the trees. That ties what a tree means by a good vertex to what the algorithm does."""

from __future__ import annotations

import random
from itertools import permutations

from cluster_corpus import generators
from cluster_deletion.branching_numbers import is_below
from cluster_deletion.by_cluster.rules import BOUND, MOST_CONFLICTS, SMALL, cluster_at
from cluster_deletion.graph import Graph, Vertices, component, largest_conflict_count

from ..growth import mask_of
from .cases import Case, Start
from .search import Tree

_MOST_VERTICES = 20  # enough to leave something unseen around the largest piece
_PLACES_A_GRAPH = 6  # more would mostly repeat the same ways down the tree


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
    while _matches(graph, piece, case):
        step = tree[case]
        match step.kind:
            case "good":
                return case if is_below(cluster_at(graph, piece[step.vertex]).vector, BOUND) else None
            case "split":
                name = 0 if len(_unseen(graph, piece, step.vertex)) <= step.threshold else 1
            case "grow":
                new = min(_unseen(graph, piece, step.vertex))
                name = _seen(graph, piece, new)
                piece = [*piece, new]
            case _:
                return None
        if name not in step.outcomes:
            return None
        case, order = step.outcomes[name]
        piece = [piece[x] for x in order]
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
