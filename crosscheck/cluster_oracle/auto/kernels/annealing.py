"""Simulated annealing over the partitions of the blocks into cliques.

Range: the blocks hold fewer than 2^31 vertices, and the generator's state is below 2^62.
"""

from __future__ import annotations

from dataclasses import dataclass

import cython
from cython import cclass, cfunc, declare, nogil

from .calling import Kernel

if cython.compiled:
    from cython.cimports.primitives import NONE, Floats, Int, Ints, Void, bit, exp
else:
    from .primitives import NONE, Floats, Int, Ints, Void, bit, exp

MOST_MOVED = 3  # blocks in one move. One that displaces more than two others is hardly ever accepted.
_MOST_MOVED = declare(Int, MOST_MOVED)
_RANDOM_BITS = declare(Int, 31)
_RANDOM_RANGE = declare(Int, bit(_RANDOM_BITS))
_MULTIPLIER = declare(
    Int, 2_147_483_085
)  # times 2^31, less 1, it is a safe prime, which gives the generator its long period


@cclass
@dataclass(eq=False, repr=False)
class Graph:
    """The neighbours of block v, in order, are neighbours[starts[v]:starts[v + 1]]."""

    order: Int
    starts: Ints
    neighbours: Ints
    weights: Ints
    floors: Floats


@cclass
@dataclass(eq=False, repr=False)
class Partition:
    """Each cluster is a doubly linked list of blocks. There are always some empty ones among the `capacity`."""

    capacity: Int
    cluster: Ints  # this and the next two are for each block
    following: Ints
    previous: Ints
    first: Ints  # this and the next two are for each cluster
    size: Ints
    floor: Floats


@cclass
@dataclass(eq=False, repr=False)
class Scratch:
    moved: Ints  # the blocks of the present move
    adjacent: Ints  # for each cluster, how many of its vertices a block is adjacent to; zero between uses
    random: Int  # the generator's state
    empty: Int = 0  # the cluster that was last found empty


@Kernel
def anneal(graph: Graph, partition: Partition, scratch: Scratch, moves: Int, temperature: float) -> None:
    with nogil:
        for _ in range(moves):
            _try_a_move(graph, partition, scratch, temperature)


@cfunc
@nogil
def _try_a_move(graph: Graph, partition: Partition, scratch: Scratch, temperature: float) -> Void:
    """A move puts a block in a neighbour's cluster, or alone. Members not adjacent to it go where they can."""
    v = _random_below(scratch, graph.order)
    pick = graph.starts[v] + _random_below(scratch, graph.starts[v + 1] - graph.starts[v] + 1)
    if pick < graph.starts[v + 1]:
        target = partition.cluster[graph.neighbours[pick]]
    else:
        target = _empty_cluster(partition, scratch)
    origin = partition.cluster[v]
    if target == origin:
        return
    count = _list_moved(graph, partition, scratch, v, target)
    if count > _MOST_MOVED:
        return
    gain = _move(graph, partition, v, target)
    for i in range(1, count):
        gain += _move(graph, partition, scratch.moved[i], _best_cluster(graph, partition, scratch, scratch.moved[i]))
    if gain < 0 and _random_below(scratch, _RANDOM_RANGE) > _RANDOM_RANGE * exp(gain / temperature):
        for i in range(1, count):
            _move(graph, partition, scratch.moved[i], target)
        _move(graph, partition, v, origin)


@cfunc
@nogil
def _random_below(scratch: Scratch, limit: Int) -> Int:
    """By Marsaglia's multiply-with-carry generator, whose state is a carry above 31 random bits."""
    state = scratch.random
    state = _MULTIPLIER * (state & (_RANDOM_RANGE - 1)) + (state >> _RANDOM_BITS)
    scratch.random = state
    return (state & (_RANDOM_RANGE - 1)) * limit >> _RANDOM_BITS


@cfunc
@nogil
def _empty_cluster(partition: Partition, scratch: Scratch) -> Int:
    while partition.size[scratch.empty] > 0:
        scratch.empty = (scratch.empty + 1) % partition.capacity
    return scratch.empty


@cfunc
@nogil
def _list_moved(graph: Graph, partition: Partition, scratch: Scratch, v: Int, target: Int) -> Int:
    """List v and the members of the target that are not its neighbours. The count stops once it is too large."""
    scratch.moved[0] = v
    count = 1
    member = partition.first[target]
    while member != NONE and count <= _MOST_MOVED:
        low, high = graph.starts[v], graph.starts[v + 1]
        while high - low > 1:  # a binary search
            middle = (low + high) >> 1
            if graph.neighbours[middle] <= member:
                low = middle
            else:
                high = middle
        if graph.neighbours[low] != member:
            scratch.moved[count] = member
            count += 1
        member = partition.following[member]
    return count


@cfunc
@nogil
def _best_cluster(graph: Graph, partition: Partition, scratch: Scratch, v: Int) -> Int:
    """The largest cluster that v can join, which may be an empty one."""
    best = _empty_cluster(partition, scratch)
    for i in range(graph.starts[v], graph.starts[v + 1]):
        cluster = partition.cluster[graph.neighbours[i]]
        scratch.adjacent[cluster] += graph.weights[graph.neighbours[i]]
        if scratch.adjacent[cluster] == partition.size[cluster] and partition.size[cluster] > partition.size[best]:
            best = cluster
    for i in range(graph.starts[v], graph.starts[v + 1]):
        scratch.adjacent[partition.cluster[graph.neighbours[i]]] = 0
    return best


@cfunc
@nogil
def _move(graph: Graph, partition: Partition, v: Int, target: Int) -> float:
    """Put v at the head of the target's list, and return the gain in value."""
    origin, following, previous = partition.cluster[v], partition.following[v], partition.previous[v]
    if following != NONE:
        partition.previous[following] = previous
    if previous != NONE:
        partition.following[previous] = following
    else:
        partition.first[origin] = following
    head = partition.first[target]
    if head != NONE:
        partition.previous[head] = v
    partition.cluster[v] = target
    partition.following[v] = head
    partition.previous[v] = NONE
    partition.first[target] = v

    before = _value(partition, origin) + _value(partition, target)
    partition.size[origin] -= graph.weights[v]
    partition.size[target] += graph.weights[v]
    partition.floor[origin] -= graph.floors[v]
    partition.floor[target] += graph.floors[v]
    return _value(partition, origin) + _value(partition, target) - before


@cfunc
@nogil
def _value(partition: Partition, cluster: Int) -> float:
    edges = partition.size[cluster] * (partition.size[cluster] - 1) / 2
    return edges if edges > partition.floor[cluster] else partition.floor[cluster]
