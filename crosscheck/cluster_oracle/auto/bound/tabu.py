"""Heuristic pricing, for dense components on which the exact search is too slow to run in every round."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..compiled import Floats, Ints, compiled, flattened
from ..reduce import Blocks, Clique

_TENURE = 5
_WORTH_ADDING = 1e-3  # edges for each block
_HELD, _FROZEN, _WEIGHT_LOST, _PRICE_SAVED = range(4)  # what a walk knows of each block


class Tabu:
    def __init__(self, blocks: Blocks) -> None:
        self._weights = np.array(blocks.weights, float)
        self._strangers = 1 - np.eye(len(blocks), dtype=np.float32)
        starts, heads = flattened(blocks.neighbours)
        self._strangers[np.repeat(np.arange(len(blocks)), np.diff(starts)), heads] = 0

    def improve(self, cliques: Sequence[Clique], kicks: Ints, prices: Floats, steps: int) -> list[Clique]:
        """The best underpriced clique on a walk from each clique. Its first step adds its kick, unless that is -1."""
        found, state = np.zeros((len(cliques), len(prices))), np.zeros((4, len(prices)))
        _walk(*flattened(cliques), kicks, self._strangers, self._weights, prices + _WORTH_ADDING, steps, state, found)
        return [tuple(np.flatnonzero(row).tolist()) for row in found[found.any(axis=1)]]


@compiled
def _walk(
    starts: Ints,
    members: Ints,
    kicks: Ints,
    strangers: NDArray[np.float32],
    weights: Floats,
    prices: Floats,
    steps: int,
    state: Floats,
    found: Floats,
) -> None:
    """A step drops a block, or adds one and drops those that conflict with it."""
    order = len(weights)
    for walk in range(len(kicks)):
        for v in range(order):
            state[_HELD, v] = state[_FROZEN, v] = state[_WEIGHT_LOST, v] = state[_PRICE_SAVED, v] = 0
        size = cost = best = 0.0
        for i in range(starts[walk], starts[walk + 1]):
            size, cost = _flip(members[i], strangers, weights, prices, state, size, cost)
        for step in range(1, steps + 1):
            move, most = kicks[walk] if step == 1 else -1, -1e18
            for v in range(order if move < 0 else 0):
                sign = 1 - 2 * state[_HELD, v]
                reached = size + sign * weights[v] - state[_WEIGHT_LOST, v]
                profit = reached * (reached - 1) / 2 + state[_PRICE_SAVED, v] - sign * prices[v]
                if profit > most and state[_FROZEN, v] < step and reached > 0:
                    move, most = v, profit
            for v in range(order if move >= 0 else 0):
                if v == move or state[_HELD, v] * strangers[move, v]:
                    size, cost = _flip(v, strangers, weights, prices, state, size, cost)
                    state[_FROZEN, v] = step + _TENURE
            if size * (size - 1) / 2 - cost > best + 1e-9:
                best = size * (size - 1) / 2 - cost
                for v in range(order):
                    found[walk, v] = state[_HELD, v]


@compiled
def _flip(
    v: int, strangers: NDArray[np.float32], weights: Floats, prices: Floats, state: Floats, size: float, cost: float
) -> tuple[float, float]:
    sign = 1 - 2 * state[_HELD, v]
    state[_HELD, v] += sign
    weight, price = sign * weights[v], sign * prices[v]
    for u in range(len(weights)):
        state[_WEIGHT_LOST, u] += weight * strangers[v, u]
        state[_PRICE_SAVED, u] += price * strangers[v, u]
    return size + weight, cost + price
