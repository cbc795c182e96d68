"""The exchange, which shows that a clique K through v need not be tried as the cluster of v.

A clique Y of neighbours of v joins K, and the members of K that miss someone in Y leave as a cluster of their own.
Lemma 1 of docs/by-cluster.md shows that K can be dropped if that pays whatever clusters Y comes from.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import comb

from ..graph import Vertices

MOST_JOINING = 4  # the size of Y; a larger one is safe too, but has many more partitions to try

Neighbours = Sequence[Vertices]
# Given a group of Y, and its common neighbours outside K and Y: how many others can share a cluster with the group?
MostOthers = Callable[[Vertices, Vertices], int]


def exchange_pays(near: Neighbours, K: Vertices, Y: Vertices, most_others: MostOthers) -> bool:
    """Does Y joining K always keep more edges, or as many with a larger cluster for v?"""
    staying = len(K.intersection(*(near[y] for y in Y)))
    leaving = len(K) - staying
    if leaving > len(Y):
        return False
    gain = comb(len(Y), 2) + staying * len(Y) - staying * leaving
    affordable = gain if len(Y) > leaving else gain - 1

    def loss(group: Vertices) -> int:
        """The edges that a group gives up by leaving the cluster that it shared."""
        common = frozenset.intersection(*(near[y] for y in group)) - K - Y
        return comb(len(group), 2) + len(group) * most_others(group, common)

    return all(sum(map(loss, groups)) <= affordable for groups in _partitions(Y))


def cliques(near: Neighbours, among: Vertices) -> Iterator[Vertices]:
    """Every clique within `among`, the empty one included."""
    yield frozenset()
    for x in sorted(among):
        among -= {x}
        for others in cliques(near, among & near[x]):
            yield others | {x}


def _partitions(vertices: Vertices) -> Iterator[list[Vertices]]:
    """The first is into single vertices, which is the one that most often shows an exchange not to pay."""
    if not vertices:
        yield []
        return
    first, *rest = vertices
    for size in range(len(vertices)):
        for others in combinations(rest, size):
            group = frozenset([first, *others])
            for groups in _partitions(vertices - group):
                yield [group, *groups]
