"""Column generation with the simplex method, for sparse or large components.

The LP's own prices swing wildly, so cliques are sought at a point between them and a `centre`: the cheapest prices at
which none was found so far (Wentges's smoothing).
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations, compress

import numpy as np

from .blocks import LARGEST_MATRIX, Blocks, Clique, pairs
from .incumbent import Incumbent
from .model import CliqueModel, Floats
from .relaxation import Relaxation
from .tabu import Tabu

_SMOOTHING = 0.7
_WALKS, _STEPS = 80, 3
_FRESH_EVERY, _FRESH_WALKS, _FRESH_STEPS = 20, 16, 25
_COLUMNS_A_ROUND = 60
_COLUMNS_A_BLOCK = 2  # kept when the LP is thinned, which happens at twice as many


class SmoothedRelaxation(Relaxation):
    def __init__(
        self, blocks: Blocks, cliques: Sequence[Clique], centre: Floats, best: Incumbent, is_root: bool
    ) -> None:
        super().__init__(blocks, centre, best, is_root)
        self.model = CliqueModel(blocks, [*((v,) for v in range(len(blocks))), *cliques], growing=True)
        self.tabu = Tabu(blocks) if blocks.dense else None
        self.searches = 0
        self._resolve()

    @property
    def cliques(self) -> list[Clique]:
        return self.model.cliques

    def settle(self) -> None:
        while True:
            self._converge()
            if self._has_gap():
                self.best.round(self.blocks, (clique for _, clique in self.used), effort=10)
            if self.ceiling <= self.best.kept or (not self.is_root and self._has_gap()) or self._prove():
                break
        if self.is_root and self._has_gap():
            self._choose_among_columns()

    def branching_pair(self) -> tuple[int, int] | None:
        shared: Counter[tuple[int, int]] = Counter()
        for share, clique in self.used:
            if share < 1 - 1e-6:
                for pair in combinations(clique, 2):
                    shared[pair] += share  # type: ignore[assignment]
        price = self.centre.tolist()
        return max(shared, key=lambda p: min(shared[p], 1 - shared[p]) * (1 + price[p[0]] * price[p[1]]), default=None)

    def _choose_among_columns(self) -> None:
        """A short integer search over the columns that could be in a better solution."""
        promising = self.model.profits(self.prices) >= self.best.kept + 1 - self.prices.sum() - 1e-3
        model = CliqueModel(self.blocks, list(compress(self.cliques, promising)))
        model.choose(lambda chosen: self.best.offer(self.blocks, chosen), nodes=20)

    def _has_gap(self) -> bool:
        return bool(self.prices.sum() + 1e-4 >= self.best.kept + 1)

    def _converge(self) -> None:
        """Add cliques until the centre is less than a whole edge above the LP, as far as a heuristic can tell."""
        while self.centre.sum() >= self._goal() and self.ceiling > self.best.kept:
            point = _SMOOTHING * self.centre + (1 - _SMOOTHING) * self.prices
            cliques = self._search(point) if self.tabu else self._price(point)
            if not self._add(cliques):
                self.centre = point

    def _prove(self) -> bool:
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
        priced = self.price(point)
        if priced.prices is None and self.tabu is None and len(self.blocks) <= LARGEST_MATRIX:
            self.tabu = Tabu(self.blocks)  # sparse overall, but with a dense part
        return priced.cliques
