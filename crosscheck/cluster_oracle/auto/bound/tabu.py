"""Heuristic pricing, for dense components on which the exact search is too slow to run in every round."""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np

from ..arrays import FloatArray, flattened, zeros
from ..blocks import Blocks, Clique
from ..kernels import tabu
from ..kernels.primitives import NONE

_LEAST_PROFIT = 1e-3  # edges for each block; less than that is the LP's own inaccuracy
_MOVES_PER_SLICE = 20_000_000  # moves weighed in one call of the kernel, which takes some 30 ms


class TabuPricer:
    def __init__(self, blocks: Blocks) -> None:
        everything = set(range(len(blocks)))
        self._starts, self._conflicts = flattened([everything - near - {v} for v, near in enumerate(blocks.neighbours)])
        self._weights = np.array(blocks.weights, float)

    def price(
        self, duals: FloatArray, origins: Sequence[Clique], steps: int, rng: random.Random | None = None
    ) -> list[Clique]:
        """The most underpriced clique on a walk from each origin. With `rng`, each walk first adds a random block."""
        order = len(duals)
        graph = tabu.Graph(order, self._starts, self._conflicts, self._weights, duals + _LEAST_PROFIT)
        walk = tabu.Walk(zeros(order), zeros(order), np.zeros(order), np.zeros(order))
        kicks = np.array([rng.randrange(order) if rng else NONE for _ in origins], np.int64)
        starts = tabu.Starts(*flattened(origins), kicks)
        found = zeros(len(origins) * order)
        for walks in tabu.search.slices(len(origins), _MOVES_PER_SLICE // (steps * order)):
            tabu.search(graph, walk, starts, steps, walks, found)
        rows = found.reshape(len(origins), order)
        return [tuple(np.flatnonzero(row).tolist()) for row in rows[rows.any(axis=1)]]
