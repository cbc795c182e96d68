"""Tabu search for a clique whose edges exceed its price.

The profit is convex in the clique's size, so a walk that followed it would slide down to a single cheap block. Each
walk follows a tangent instead, on which every vertex earns about as many edges as the first clique has vertices.

Range: sizes and prices are doubles. Every integer is an index or counts steps, so none can wrap.
"""

from __future__ import annotations

from dataclasses import dataclass

import cython
from cython import cclass, cfunc, declare, nogil

from .calling import Kernel

if cython.compiled:
    from cython.cimports.primitives import NONE, Floats, Int, Ints, Void
else:
    from .primitives import NONE, Floats, Int, Ints, Void

# A block may not move again for this many steps, and up to so many more. With a fixed number, long walks go in circles.
_LEAST_TENURE = declare(Int, 5)
_TENURE_SPREAD = declare(Int, 11)


@cclass
@dataclass(eq=False, repr=False)
class Graph:
    """The blocks that are not adjacent to block v are conflicts[starts[v]:starts[v + 1]]."""

    order: Int
    starts: Ints
    conflicts: Ints
    weights: Floats
    prices: Floats


@cclass
@dataclass(eq=False, repr=False)
class Walk:
    """The present clique, and what moving each block into it or out of it would do."""

    inside: Ints
    tabu_until: Ints
    size_change: Floats
    price_change: Floats
    size: float = 0.0
    price: float = 0.0


@cclass
@dataclass(eq=False, repr=False)
class Starts:
    """Walk i starts from members[starts[i]:starts[i + 1]], and first adds the block kicks[i] unless that is NONE."""

    starts: Ints
    members: Ints
    kicks: Ints


@Kernel
def search(graph: Graph, walk: Walk, origins: Starts, steps: Int, walks: tuple[Int, Int], found: Ints) -> None:
    """Do this range of walks. Row i of `found` marks the most underpriced clique of walk i, if it meets one."""
    with nogil:
        for i in range(walks[0], walks[1]):
            _walk(graph, walk, origins, steps, i, found)


@cfunc
@nogil
def _walk(graph: Graph, walk: Walk, origins: Starts, steps: Int, i: Int, found: Ints) -> Void:
    _empty(graph, walk)
    for j in range(origins.starts[i], origins.starts[i + 1]):
        _flip(graph, walk, origins.members[j])
    slope = walk.size + i % 3 - 1  # one less, the same or one more
    best_profit = 0.0
    for step in range(steps):
        move = origins.kicks[i]
        if step > 0 or move == NONE:
            move = _best_move(graph, walk, step, slope)
        if move != NONE:
            _make_move(graph, walk, move, step)
        profit = walk.size * (walk.size - 1) / 2 - walk.price
        if profit > best_profit + 1e-9:
            best_profit = profit
            for v in range(graph.order):
                found[i * graph.order + v] = walk.inside[v]


@cfunc
@nogil
def _empty(graph: Graph, walk: Walk) -> Void:
    walk.size = walk.price = 0.0
    for v in range(graph.order):
        walk.inside[v] = walk.tabu_until[v] = 0
        walk.size_change[v] = graph.weights[v]
        walk.price_change[v] = graph.prices[v]


@cfunc
@nogil
def _best_move(graph: Graph, walk: Walk, step: Int, slope: float) -> Int:
    best, best_gain = NONE, -1e18
    for v in range(graph.order):
        gain = slope * walk.size_change[v] - walk.price_change[v]
        if gain > best_gain and walk.tabu_until[v] <= step:
            best, best_gain = v, gain
    return best


@cfunc
@nogil
def _make_move(graph: Graph, walk: Walk, v: Int, step: Int) -> Void:
    """Drop v, or add it and drop the blocks that conflict with it."""
    free_again = step + 1 + _LEAST_TENURE + (7 * step + v) % _TENURE_SPREAD
    for i in range(graph.starts[v], graph.starts[v + 1]):
        if walk.inside[graph.conflicts[i]]:
            _flip(graph, walk, graph.conflicts[i])
            walk.tabu_until[graph.conflicts[i]] = free_again
    _flip(graph, walk, v)
    walk.tabu_until[v] = free_again


@cfunc
@nogil
def _flip(graph: Graph, walk: Walk, v: Int) -> Void:
    """Drop v, or add it when nothing in the clique conflicts with it."""
    weight, price = walk.size_change[v], walk.price_change[v]
    walk.inside[v] = 1 - walk.inside[v]
    walk.size += weight
    walk.price += price
    walk.size_change[v] = -weight
    walk.price_change[v] = -price
    for i in range(graph.starts[v], graph.starts[v + 1]):
        walk.size_change[graph.conflicts[i]] -= weight
        walk.price_change[graph.conflicts[i]] -= price
