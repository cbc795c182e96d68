"""The optimum of a graph with a few dozen vertices, in well under a millisecond.

`auto` takes some tens of milliseconds on such a graph, which is too long for tens of thousands of them. This search
gives only the number, and nobody is blamed on its word alone: `Judge.outcome` first has `auto` confirm it.

It maximises the edges kept, choosing the clusters from the largest down. Some optimum has these properties:

- The largest cluster is a maximal clique. A vertex adjacent to all of it would do better to join it.
- If there is a triangle, the largest cluster has 3 vertices or more. A triangle breaks up at most 3 pairs.
- If there is none, the clusters are a maximum matching, which can be made to cover any one vertex that has an edge.

The same holds for what is left after each cluster. Sets of vertices are bit masks.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cluster_graphs.labelled import Pair

from ..auto.compiled import Ints, bit_count, compiled, lowest_bit

MOST_VERTICES = 62  # so that a set is a positive 64-bit number

_MOST_STEPS = 100_000  # about 2 ms. A count and not a time, so that the same graphs are given up on everywhere
_CAPACITY = 4096  # of each stack and of the list of cliques
_GAVE_UP = -1
_ANY_TRIPLE = 0b111  # stands for the last cluster where pairs may follow in any order


def quick_optimum(order: int, edges: Sequence[Pair]) -> int | None:
    """The fewest deletions, or None if the search is too long.

    >>> quick_optimum(4, [(0, 1), (1, 2), (2, 3), (0, 3)])
    2
    """
    if order > MOST_VERTICES:
        return None
    near = [0] * order
    for x, y in edges:
        near[x] |= 1 << y
        near[y] |= 1 << x
    nodes, calls = np.empty((2, _CAPACITY, 3), np.int64)
    cliques, room = np.empty(_CAPACITY, np.int64), np.empty(order, np.int64)
    kept = _most_kept(np.array(near, np.int64), nodes, calls, cliques, room)
    return None if kept == _GAVE_UP else len(edges) - kept


@compiled
def _most_kept(near: Ints, nodes: Ints, calls: Ints, cliques: Ints, room: Ints) -> int:
    """Depth-first branch and bound. The other arrays are working space.

    A node holds the vertices left, the edges kept so far, and the last cluster chosen (at first, every vertex).
    """
    everything = (1 << len(near)) - 1
    pending = _push(nodes, 0, everything, 0, everything)
    best = 0
    steps = 0
    while pending:
        pending -= 1
        left, kept, last = nodes[pending, 0], nodes[pending, 1], nodes[pending, 2]
        best = max(best, kept)
        if 2 * kept + bit_count(left) * (bit_count(last) - 1) <= 2 * best + 1:
            continue  # even clusters as large as the last would not gain a whole edge
        count, spent = _maximal_cliques(near, left, calls, cliques)
        steps += spent
        if steps > _MOST_STEPS or pending + count >= _CAPACITY:
            return _GAVE_UP
        largest = _measure_room(cliques, count, last, room)
        if largest == 2 and kept + _most_kept_within(room, 2) > best:
            pending = _branch_on_partner(near, left, kept, nodes, pending)
        for size in range(3, largest + 1):  # the largest are pushed last, and so tried first
            if kept + _most_kept_within(room, size) <= best:
                continue
            for clique in cliques[:count]:
                if bit_count(clique) == size and _may_follow(clique, last):
                    pending = _push(nodes, pending, left & ~clique, kept + size * (size - 1) // 2, clique)
    return best


@compiled
def _maximal_cliques(near: Ints, left: int, calls: Ints, cliques: Ints) -> tuple[int, int]:
    """Bron and Kerbosch's search, with a pivot. Gives how many it stored in `cliques`, and the steps that it took."""
    pending = _push(calls, 0, 0, left, 0)
    count = 0
    steps = 0
    while pending and count < _CAPACITY:
        pending -= 1
        steps += 1
        clique, candidates, excluded = calls[pending, 0], calls[pending, 1], calls[pending, 2]
        if candidates | excluded == 0:
            cliques[count] = clique
            count += 1
            continue
        branches = candidates & ~near[lowest_bit(excluded or candidates)]
        while branches:
            v = lowest_bit(branches)
            pending = _push(calls, pending, clique | 1 << v, candidates & near[v], excluded & near[v])
            branches ^= 1 << v
            candidates ^= 1 << v
            excluded |= 1 << v
    return count, steps


@compiled
def _may_follow(clique: int, last: int) -> bool:
    """Clusters are chosen by falling size and then by falling mask, so that no partition is reached twice."""
    if bit_count(clique) == bit_count(last):
        return clique <= last
    return bit_count(clique) < bit_count(last)


@compiled
def _measure_room(cliques: Ints, count: int, last: int, room: Ints) -> int:
    """Set room[v] to the size of the largest cluster that v can still get. Gives the size of the largest clique.

    A cluster as large as the last one is a largest of those left, so it is one of these maximal cliques.
    """
    for v in range(len(room)):
        room[v] = 0
    largest = 0
    for clique in cliques[:count]:
        largest = max(largest, bit_count(clique))
        size = bit_count(clique) if _may_follow(clique, last) else bit_count(last) - 1
        members = clique
        while members:
            v = lowest_bit(members)
            room[v] = max(room[v], size)
            members ^= 1 << v
    return largest


@compiled
def _most_kept_within(room: Ints, largest: int) -> int:
    """A bound on the edges kept: fill clusters from the largest size down, with any vertices that have the room."""
    kept = 0
    placed = 0
    for size in range(largest, 1, -1):
        available = -placed
        for most in room:
            if most >= size:
                available += 1
        clusters = available // size
        kept += clusters * size * (size - 1) // 2
        placed += clusters * size
    return kept


@compiled
def _branch_on_partner(near: Ints, left: int, kept: int, nodes: Ints, pending: int) -> int:
    """There is no triangle. Push a node for each partner of a vertex of least degree."""
    chosen, least = 0, len(near)
    for v in range(len(near)):
        degree = bit_count(near[v] & left)
        if left & 1 << v and 0 < degree < least:
            chosen, least = v, degree
    partners = near[chosen] & left
    while partners:
        partner = 1 << lowest_bit(partners)
        pending = _push(nodes, pending, left & ~(1 << chosen | partner), kept + 1, _ANY_TRIPLE)
        partners ^= partner
    return pending


@compiled
def _push(stack: Ints, height: int, first: int, second: int, third: int) -> int:
    stack[height, 0] = first
    stack[height, 1] = second
    stack[height, 2] = third
    return height + 1
