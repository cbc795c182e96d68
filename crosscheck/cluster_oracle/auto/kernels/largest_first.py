"""Branch and bound that chooses the clusters from the largest down. It serves `judge`, and `auto` does not use it.

It maximises the edges kept. Some optimum has these properties, and so has what is left of it after each cluster:

- The largest cluster is a maximal clique. A vertex adjacent to all of it would do better to join it.
- If there is a triangle, the largest cluster has 3 vertices or more. A triangle breaks up at most 3 pairs.
- If there is none, the clusters are a maximum matching, which can be made to cover any one vertex that has an edge.

Range: a set of vertices is one word, so there are at most MOST_VERTICES.
"""

from __future__ import annotations

from dataclasses import dataclass

import cython
from cython import cclass, cfunc, nogil

from .calling import Kernel

if cython.compiled:
    from cython.cimports.primitives import Int, Ints, bit, bit_count, lowest_bit
else:
    from .primitives import Int, Ints, bit, bit_count, lowest_bit

MOST_VERTICES = 62  # so that a set is a positive number


@cclass
@dataclass(eq=False, repr=False)
class Search:
    neighbours: Ints
    cliques: Ints  # a stack: the maximal cliques of what is left, at each depth
    capacity: Int  # of that stack
    budget: Int  # how many more steps may be taken


@Kernel
def most_kept(search: Search, order: Int) -> int | None:
    """The most edges that a clustering keeps, or None if the budget or the stack ran out."""
    everything = bit(order) - 1
    with nogil:
        kept = _cluster(search, everything, everything, 0, -1)
    return None if search.budget < 0 else kept


@cfunc
@nogil
def _cluster(search: Search, left: Int, last: Int, first: Int, to_beat: Int) -> Int:
    """The most that `left` keeps with clusters that may follow `last`, or `to_beat` if that is more.

    The stack is free from `first` on.
    """
    if search.budget < 0 or bit_count(left) * (bit_count(last) - 1) // 2 <= to_beat:
        return to_beat
    end = _push_maximal_cliques(search, 0, left, 0, first)
    largest = 0
    for i in range(first, end):
        largest = max(largest, bit_count(search.cliques[i]))
    if largest <= 2:
        return _match(search, left, to_beat)
    for size in range(min(largest, bit_count(last)), 2, -1):
        edges = size * (size - 1) // 2
        bound = _bound(search, first, end, last, size)
        for i in range(first, end):
            clique = search.cliques[i]
            if bound > to_beat and bit_count(clique) == size and _may_follow(clique, last):
                to_beat = edges + _cluster(search, left & ~clique, clique, end, to_beat - edges)
    return to_beat


@cfunc
@nogil
def _may_follow(clique: Int, last: Int) -> bool:
    """Clusters are chosen by falling size and then by falling number, so that no partition is reached twice."""
    if bit_count(clique) == bit_count(last):
        return clique <= last
    return bit_count(clique) < bit_count(last)


@cfunc
@nogil
def _push_maximal_cliques(search: Search, clique: Int, candidates: Int, excluded: Int, end: Int) -> Int:
    """Bron and Kerbosch's search, with a pivot. Returns the new end of the stack."""
    search.budget -= 1
    if end == search.capacity:
        search.budget = -1
    if search.budget < 0:
        return end
    if candidates | excluded == 0:
        search.cliques[end] = clique
        return end + 1
    pivot = lowest_bit(excluded or candidates)
    branches = candidates & ~search.neighbours[pivot]
    while branches:
        v = lowest_bit(branches)
        around = search.neighbours[v]
        end = _push_maximal_cliques(search, clique | bit(v), candidates & around, excluded & around, end)
        branches ^= bit(v)
        candidates ^= bit(v)
        excluded |= bit(v)
    return end


@cfunc
@nogil
def _bound(search: Search, first: Int, end: Int, last: Int, largest: Int) -> Int:
    """Fill clusters from the `largest` size down, with any vertices that lie in a clique of that size.

    A cluster as large as the last is a largest of those left, so it is itself one of the maximal cliques.
    """
    kept = placed = 0
    for size in range(largest, 1, -1):
        eligible = 0
        for i in range(first, end):
            clique = search.cliques[i]
            if bit_count(clique) >= size and (size < bit_count(last) or _may_follow(clique, last)):
                eligible |= clique
        clusters = (bit_count(eligible) - placed) // size
        kept += clusters * size * (size - 1) // 2
        placed += clusters * size
    return kept


@cfunc
@nogil
def _match(search: Search, left: Int, to_beat: Int) -> Int:
    """The size of a maximum matching, or `to_beat` if that is more. It tries each partner of a least-degree vertex."""
    search.budget -= 1
    matchable = 0
    chosen, least = 0, bit_count(left)
    unseen = left
    while unseen:
        v = lowest_bit(unseen)
        unseen ^= bit(v)
        degree = bit_count(search.neighbours[v] & left)
        if degree > 0:
            matchable += 1
        if 0 < degree < least:
            chosen, least = v, degree
    to_beat = max(to_beat, 0)
    partners = search.neighbours[chosen] & left
    while partners and matchable // 2 > to_beat and search.budget >= 0:
        partner = bit(lowest_bit(partners))
        partners ^= partner
        to_beat = 1 + _match(search, left & ~(bit(chosen) | partner), to_beat - 1)
    return to_beat
