"""Tabu search for a clique whose edges exceed its price."""

from __future__ import annotations

from typing import NamedTuple

from ..native import Kernel
from .primitives import Floats, Ints

NONE = -1
_TENURE = 5  # steps for which a block may not move again; enough to leave a local optimum, in a walk of tens of steps


class Graph(NamedTuple):
    """The blocks that are not adjacent to block v are conflicts[starts[v]:starts[v + 1]]."""

    order: int
    starts: Ints
    conflicts: Ints
    weights: Floats
    prices: Floats


class Walk(NamedTuple):
    """The present clique, and what moving each block into it or out of it would do."""

    inside: Ints
    tabu_until: Ints
    size_change: Floats
    price_change: Floats
    size: Floats  # one number
    price: Floats  # one number


class Starts(NamedTuple):
    """Walk i starts from members[starts[i]:starts[i + 1]], and first adds the block kicks[i] unless that is NONE."""

    starts: Ints
    members: Ints
    kicks: Ints


@Kernel
def search(graph: Graph, walk: Walk, origins: Starts, steps: int, walks: tuple[int, int], found: Ints) -> None:
    """Do this range of walks. Row i of `found` marks the most underpriced clique of walk i, if it meets one."""
    for i in range(walks[0], walks[1]):
        _empty(graph, walk)
        for j in range(origins.starts[i], origins.starts[i + 1]):
            _flip(graph, walk, origins.members[j])
        best_profit = 0.0
        for step in range(steps):
            move = origins.kicks[i]
            if step > 0 or move == NONE:
                move = _best_move(graph, walk, step)
            if move != NONE:
                _make_move(graph, walk, move, step)
            profit = walk.size[0] * (walk.size[0] - 1) / 2 - walk.price[0]
            if profit > best_profit + 1e-9:
                best_profit = profit
                for v in range(graph.order):
                    found[i * graph.order + v] = walk.inside[v]


def _empty(graph: Graph, walk: Walk) -> None:
    walk.size[0] = walk.price[0] = 0.0
    for v in range(graph.order):
        walk.inside[v] = walk.tabu_until[v] = 0
        walk.size_change[v] = graph.weights[v]
        walk.price_change[v] = graph.prices[v]


def _best_move(graph: Graph, walk: Walk, step: int) -> int:
    best, best_profit = NONE, -1e18
    for v in range(graph.order):
        size = walk.size[0] + walk.size_change[v]
        profit = size * (size - 1) / 2 - walk.price_change[v]
        if profit > best_profit and walk.tabu_until[v] <= step and size > 0:
            best, best_profit = v, profit
    return best


def _make_move(graph: Graph, walk: Walk, v: int, step: int) -> None:
    """Drop v, or add it and drop the blocks that conflict with it."""
    for i in range(graph.starts[v], graph.starts[v + 1]):
        if walk.inside[graph.conflicts[i]]:
            _flip(graph, walk, graph.conflicts[i])
            walk.tabu_until[graph.conflicts[i]] = step + 1 + _TENURE
    _flip(graph, walk, v)
    walk.tabu_until[v] = step + 1 + _TENURE


def _flip(graph: Graph, walk: Walk, v: int) -> None:
    """Drop v, or add it when nothing in the clique conflicts with it."""
    weight, price = walk.size_change[v], walk.price_change[v]
    walk.inside[v] = 1 - walk.inside[v]
    walk.size[0] += weight
    walk.price[0] += price
    walk.size_change[v] = -weight
    walk.price_change[v] = -price
    for i in range(graph.starts[v], graph.starts[v + 1]):
        walk.size_change[graph.conflicts[i]] -= weight
        walk.price_change[graph.conflicts[i]] -= price
