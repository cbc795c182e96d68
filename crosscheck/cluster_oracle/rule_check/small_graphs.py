"""Every graph of up to 8 vertices, and copies of them under other numberings."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import cache
from itertools import combinations, permutations

from cluster_graphs.labelled import LabelledGraph, Pair

from ..analysis.canonical import canonical
from ..judge.trials import Trial
from .findings import Source

Edges = tuple[Pair, ...]

MOST_VERTICES = 8
EVERY_NUMBERING_UP_TO = 6  # vertices, which make 32,768 numbered graphs; 7 would make two million
_COPIES = {7: 4, 8: 1}  # under a random numbering, of each graph with so many vertices


def small_graphs(order: int, seed: int) -> Iterator[tuple[Source, Trial]]:
    """The graphs with so many vertices, by their number of edges. Each is followed by its copies."""
    rng = random.Random(f"{seed}/{order}")
    for edges in all_graphs(order):
        trial = Trial("small", order, edges)
        yield Source.CONNECTED if trial.belongs(["connected"]) else Source.DISCONNECTED, trial
        for copy in _copies(order, edges, rng):
            yield Source.RELABELLED, Trial("small", order, copy)


@cache
def all_graphs(order: int) -> tuple[Edges, ...]:
    """One graph of each isomorphism class, by number of edges.

    Removing a vertex of least degree leaves a smaller graph, so it is enough to add such a vertex in every way.

    >>> all_graphs(3)
    ((), ((0, 1),), ((0, 1), (0, 2)), ((0, 1), (0, 2), (1, 2)))
    """
    if order <= 1:
        return ((),)
    found: dict[object, Edges] = {}
    for smaller in all_graphs(order - 1):
        for edges in _with_a_vertex_of_least_degree(order - 1, smaller):
            found.setdefault(canonical([0] * order, edges), edges)
    return tuple(sorted(found.values(), key=len))


def _with_a_vertex_of_least_degree(new: int, edges: Edges) -> Iterator[Edges]:
    degrees = [sum(x in edge for edge in edges) for x in range(new)]
    for degree in range(min(degrees) + 2):
        for around in combinations(range(new), degree):
            if all(degrees[x] + (x in around) >= degree for x in range(new)):
                yield tuple(sorted([*edges, *((x, new) for x in around)]))


def _copies(order: int, edges: Edges, rng: random.Random) -> list[Edges]:
    if order <= EVERY_NUMBERING_UP_TO:
        images = list(permutations(range(order)))
    else:
        images = [tuple(rng.sample(range(order), order)) for _ in range(_COPIES[order])]
    renumbered = (LabelledGraph.numbered(order, [(image[x], image[y]) for x, y in edges]) for image in images)
    return sorted({tuple(graph.edges) for graph in renumbered} - {edges})
