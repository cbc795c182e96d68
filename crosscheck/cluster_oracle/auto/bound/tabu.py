"""Heuristic pricing for dense graphs: many tabu searches at once, as rows of a matrix."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np

from .blocks import Blocks, Clique
from .model import Floats

_TENURE = 5
_FORBIDDEN = -1e9


class Tabu:
    def __init__(self, blocks: Blocks) -> None:
        self._weights = np.array(blocks.weights, np.float32)
        self._compatible = np.eye(len(blocks), dtype=bool)
        for v, around in enumerate(blocks.neighbours):
            self._compatible[v, list(around)] = True
        self._conflict_sum = (~self._compatible).astype(np.float32)

    def improve(self, starts: Sequence[Clique], prices: Floats, steps: int) -> list[Clique]:
        """The underpriced cliques met on walks from `starts`, the most profitable first.

        A step drops a block, or adds one and drops those that conflict with it.
        """
        weights, cost = self._weights, prices.astype(np.float32)
        rows = np.arange(len(starts))
        state = np.zeros((len(starts), len(weights)), bool)
        state[np.repeat(rows, list(map(len, starts))), np.fromiter(chain.from_iterable(starts), int)] = True
        weight_lost = (state * weights) @ self._conflict_sum
        cost_saved = (state * cost) @ self._conflict_sum
        frozen_until = np.zeros(state.shape, np.int16)
        best_state, best_profit = state.copy(), np.full(len(starts), _FORBIDDEN)
        for step in range(1, steps + 1):
            sign = 1 - 2 * state.astype(np.float32)
            size = sign * weights - weight_lost
            size += (state @ weights)[:, None]
            profit = size * (size - 1)
            profit *= 0.5
            profit += cost_saved - sign * cost  # less the present clique's cost, which is the same along a row
            np.putmask(profit, (frozen_until >= step) | (size < 1), _FORBIDDEN)
            move = profit.argmax(axis=1)
            reached = profit[rows, move] - state @ cost
            moved = state & self._compatible[move]
            moved[rows, move] = ~state[rows, move]
            better = reached > best_profit
            best_profit[better], best_state[better] = reached[better], moved[better]
            if step < steps:
                changed = moved != state
                np.putmask(frozen_until, changed, step + _TENURE)
                touched = np.flatnonzero(changed.any(axis=0))
                change, conflicts = (changed * sign)[:, touched], self._conflict_sum[touched]
                weight_lost += (change * weights[touched]) @ conflicts
                cost_saved += (change * cost[touched]) @ conflicts
                state = moved
        exact_size = best_state @ weights.astype(float)
        exact_profit = exact_size * (exact_size - 1) / 2 - best_state @ prices
        ranked = np.argsort(-exact_profit)[: np.count_nonzero(exact_profit > 1e-5)]
        return list(dict.fromkeys(tuple(np.flatnonzero(best_state[i]).tolist()) for i in ranked))

    def grow(self, seeds: Sequence[int], prices: Floats) -> list[Clique]:
        """A maximal clique from each seed, preferring cheap blocks that shut few others out."""
        weights = self._weights
        unit = (prices / weights).astype(np.float32)
        worth = weights * (1.25 * unit.max() + 1 - unit)
        rows, move = np.arange(len(seeds)), np.array(seeds)
        state = np.zeros((len(seeds), len(weights)), bool)
        candidates = np.ones_like(state)
        while len(rows):
            state[rows, move] = True
            candidates &= self._compatible[move] & ~state[rows]
            going = candidates.any(axis=1)
            rows, candidates = rows[going], candidates[going]
            score = worth - (candidates * worth) @ self._conflict_sum
            move = np.where(candidates, score, -np.inf).argmax(axis=1)
        return [tuple(np.flatnonzero(row).tolist()) for row in state]
