"""Simulated annealing over the partitions of the blocks into cliques."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..native import Kernel
from .primitives import Floats, Ints

NONE = -1
MOST_MOVED = 3  # blocks in one move. One that displaces more than two others is hardly ever accepted.
_RANDOM_BITS = 31
_RANDOM_RANGE = 1 << _RANDOM_BITS
_MULTIPLIER = 2_147_483_085  # times 2^31, less 1, it is a safe prime, which gives the generator its long period


class Graph(NamedTuple):
    """The neighbours of block v, in order, are neighbours[starts[v]:starts[v + 1]]."""

    order: int
    starts: Ints
    neighbours: Ints
    weights: Ints
    floors: Floats


class Partition(NamedTuple):
    """Each cluster is a doubly linked list of blocks. There are always some empty ones among the `capacity`."""

    capacity: int
    cluster: Ints  # this and the next two are for each block
    following: Ints
    previous: Ints
    first: Ints  # this and the next two are for each cluster
    size: Ints
    floor: Floats


class Scratch(NamedTuple):
    moved: Ints  # the blocks of the present move
    adjacent: Ints  # for each cluster, how many of its vertices a block is adjacent to; zero between uses
    random: Ints  # one number: the generator's state
    empty: Ints  # one number: the cluster that was last found empty


@Kernel
def anneal(graph: Graph, partition: Partition, scratch: Scratch, moves: int, temperature: float) -> None:
    """A move puts a block in a neighbour's cluster, or alone. Members not adjacent to it go where they can."""
    for _ in range(moves):
        v = _random_below(scratch, graph.order)
        pick = graph.starts[v] + _random_below(scratch, graph.starts[v + 1] - graph.starts[v] + 1)
        if pick < graph.starts[v + 1]:
            target = partition.cluster[graph.neighbours[pick]]
        else:
            target = _empty_cluster(partition, scratch)
        origin = partition.cluster[v]
        if target == origin:
            continue
        count = _list_moved(graph, partition, scratch, v, target)
        if count > MOST_MOVED:
            continue
        gain = _move(graph, partition, v, target)
        for i in range(1, count):
            gain += _move(
                graph, partition, scratch.moved[i], _best_cluster(graph, partition, scratch, scratch.moved[i])
            )
        if gain < 0 and _random_below(scratch, _RANDOM_RANGE) > _RANDOM_RANGE * math.exp(gain / temperature):
            for i in range(1, count):
                _move(graph, partition, scratch.moved[i], target)
            _move(graph, partition, v, origin)


def _random_below(scratch: Scratch, limit: int) -> int:
    """By Marsaglia's multiply-with-carry generator, whose state is a carry above 31 random bits."""
    state = scratch.random[0]
    state = _MULTIPLIER * (state & (_RANDOM_RANGE - 1)) + (state >> _RANDOM_BITS)
    scratch.random[0] = state
    return (state & (_RANDOM_RANGE - 1)) * limit >> _RANDOM_BITS


def _empty_cluster(partition: Partition, scratch: Scratch) -> int:
    while partition.size[scratch.empty[0]] > 0:
        scratch.empty[0] = (scratch.empty[0] + 1) % partition.capacity
    return scratch.empty[0]


def _list_moved(graph: Graph, partition: Partition, scratch: Scratch, v: int, target: int) -> int:
    """List v and the members of the target that are not its neighbours. The count stops once it is too large."""
    scratch.moved[0] = v
    count = 1
    member = partition.first[target]
    while member != NONE and count <= MOST_MOVED:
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


def _best_cluster(graph: Graph, partition: Partition, scratch: Scratch, v: int) -> int:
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


def _move(graph: Graph, partition: Partition, v: int, target: int) -> float:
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


def _value(partition: Partition, cluster: int) -> float:
    edges = partition.size[cluster] * (partition.size[cluster] - 1) / 2
    return edges if edges > partition.floor[cluster] else partition.floor[cluster]
