"""The clique LP by column generation.

The LP's own prices swing wildly, so cliques are sought at a point between them and a `centre`: the cheapest prices at
which none was found so far (Wentges's smoothing).
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .blocks import Blocks, Clique, pairs
from .incumbent import Incumbent
from .model import CliqueModel, Floats
from .pricing import SCALE, Pricer
from .tabu import Tabu

_SMOOTHING = 0.7
_WALKS, _STEPS = 80, 3
_FRESH_EVERY, _FRESH_WALKS, _FRESH_STEPS = 20, 16, 25
_COLUMNS_A_ROUND = 60
_COLUMNS_A_BLOCK = 2  # kept when the LP is thinned, which happens at twice as many
_PATIENCE = 1500
_DENSE_DEGREE, _LARGEST_MATRIX = 14, 2000


class Relaxation:
    def __init__(self, blocks: Blocks, cliques: Sequence[Clique], centre: Floats, best: Incumbent) -> None:
        self.blocks, self.centre, self.best = blocks, centre, best
        self.model = CliqueModel(blocks, [*((v,) for v in range(len(blocks))), *cliques], growing=True)
        self.pricer = Pricer(blocks)
        dense = sum(map(len, blocks.neighbours)) >= _DENSE_DEGREE * len(blocks) and len(blocks) <= _LARGEST_MATRIX
        self.tabu = Tabu(blocks) if dense else None
        self.rng = np.random.default_rng(best.rng.getrandbits(32))
        self.searches = 0
        self.proven: list[int] | None = None  # the cheapest prices known to be valid, for each vertex of a block
        self.ceiling = math.inf
        self._resolve()

    def converge(self) -> None:
        """Add cliques until the centre is less than a whole edge above the LP, as far as a heuristic can tell."""
        while self.centre.sum() >= self._goal() and self.ceiling > self.best.kept:
            point = _SMOOTHING * self.centre + (1 - _SMOOTHING) * self.prices
            cliques = self._search(point) if self.tabu else self._price(point)
            if not self._add(cliques):
                self.centre = point

    def prove(self) -> bool:
        """Check the centre exactly, and say whether it held. If it did not, the LP has new work."""
        # Spending the room below the next whole number makes the search shorter.
        room = max(0.0, self._goal() - self.centre.sum())
        point = self.centre + room * self.model.weights / self.model.weights.sum()
        if self.tabu and (cliques := self._search(point, fresh=True)):
            cliques += self.tabu.improve(cliques, self.prices, _STEPS)
        else:
            cliques = self._price(point)
            if self.ceiling < self._goal() or not cliques:
                return True
        for clique in cliques:
            members = list(clique)
            shortfall = pairs(self.blocks.weight(clique)) - point[members].sum()
            point[members] += max(0.0, shortfall) / len(members)
        self.centre = point
        self._add(cliques)
        return False

    def _goal(self) -> float:
        value = max(self.prices.sum(), self.best.kept)
        whole = math.floor(value + 1e-4) + 1
        return float(whole - min(0.05, (whole - value) / 2))

    def _resolve(self) -> None:
        self.used, self.prices = self.model.relax()
        if self.prices.sum() > self.best.kept + 0.5 and self.used[-1][0] > 1 - 1e-6:
            self.best.offer(self.blocks, [clique for _, clique in self.used])

    def _add(self, cliques: Sequence[Clique]) -> bool:
        """Add those cliques that can improve the LP, and solve it again if there were any."""
        price = self.prices.tolist().__getitem__
        useful = [c for c in cliques if pairs(self.blocks.weight(c)) > sum(map(price, c)) + 1e-7]
        order = len(self.blocks)
        if useful and len(self.model.cliques) > 2 * _COLUMNS_A_BLOCK * order + 100:
            profits = self.model.profits((self.centre + self.prices) / 2)
            keep = (profits >= np.sort(profits)[-_COLUMNS_A_BLOCK * order]) | (self.model.profits(self.prices) > -1e-6)
            keep[:order] = True
            self.model.retain(keep)
        if not self.model.add(useful):
            return False
        self._resolve()
        return True

    def _search(self, point: Floats, fresh: bool = False) -> list[Clique]:
        """Walk from the columns that are nearly profitable, and now and then from new cliques."""
        assert self.tabu is not None
        profits = self.model.profits(point)
        near = np.argsort(self.rng.random(len(profits)) - profits)[: max(len(self.blocks), _WALKS)]
        starts = [self.model.cliques[i] for i in self.rng.permutation(near)[:_WALKS]]
        cliques = self.tabu.improve(starts, point, _FRESH_STEPS if fresh else _STEPS)[:_COLUMNS_A_ROUND]
        if fresh or self.searches % _FRESH_EVERY == 0:
            seeds = self.rng.permutation(len(self.blocks))[:_FRESH_WALKS].tolist()
            cliques += self.tabu.improve(self.tabu.grow(seeds, point), point, _FRESH_STEPS)
        self.searches += 1
        return cliques

    def _price(self, point: Floats) -> list[Clique]:
        priced = self.pricer.price(point, _PATIENCE + 10 * len(self.blocks))
        if priced.prices is None and self.tabu is None and len(self.blocks) <= _LARGEST_MATRIX:
            self.tabu = Tabu(self.blocks)  # sparse overall, but with a dense part
        if priced.prices is not None:
            ceiling = sum(p * w for p, w in zip(priced.prices, self.blocks.weights, strict=True)) // SCALE
            if ceiling < self.ceiling:
                self.ceiling, self.proven = ceiling, priced.prices
        return priced.cliques
