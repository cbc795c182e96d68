"""Exact pricing: find the cliques that keep more edges than their vertices cost, or prove that there are none.

The arithmetic is in whole multiples of 1 / SCALE, so a ceiling from here does not depend on the LP's accuracy.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .blocks import Blocks, Clique
from .model import Floats

SCALE = 10**6


@dataclass(frozen=True)
class Priced:
    """Underpriced cliques and, if the search finished, a price for each block's vertices that leaves none."""

    cliques: list[Clique]
    prices: list[int] | None


class _Enough(Exception):
    pass


class Pricer:
    """Works on original vertices, since a colouring bounds an unweighted clique best. Blocks move as one."""

    def __init__(self, blocks: Blocks) -> None:
        self.weights = np.array(blocks.weights)
        units = [
            range(end - len(block), end) for block, end in zip(blocks.members, np.cumsum(self.weights), strict=True)
        ]
        rows = [[x for u in around for x in units[u]] for around in blocks.neighbours]
        self._block_of = np.repeat(np.arange(len(blocks)), self.weights)
        self._tails = np.repeat(np.arange(len(blocks)), [len(row) for row in rows])
        self._heads = np.array([x for row in rows for x in row], int)

    def price(self, prices: Floats, patience: int) -> Priced:
        """After the first underpriced clique, the search goes on for as many nodes again, and `patience` more."""
        unit_prices = np.ceil(prices / self.weights * SCALE).astype(np.int64)
        order = np.argsort(-unit_prices[self._block_of], kind="stable")  # so that the top bit is the cheapest
        position = np.argsort(order)
        around = self._masks(self._tails, position[self._heads])
        itself = self._masks(self._block_of, position)
        search = _Search(self._block_of[order].tolist(), around, itself, unit_prices.tolist(), patience)
        try:
            search.explore(0, 0, 0, (1 << len(order)) - 1, 0)
        except _Enough:
            return Priced(search.found(), None)
        return Priced(search.found(), search.raised)

    def _masks(self, rows: NDArray[np.int_], bits: NDArray[np.int_]) -> list[int]:
        table = np.zeros((len(self.weights), (len(self._block_of) + 7) // 8), np.uint8)
        np.add.at(table, (rows, bits >> 3), (1 << (bits & 7)).astype(np.uint8))
        return [int.from_bytes(row.tobytes(), "little") for row in table]


class _Search:
    """Bron-Kerbosch with pivots left optional, so that one leaf stands for all the subsets of a maximal clique.

    Vertex sets are bit masks, and the lists are indexed by `bit_length()`.
    """

    def __init__(
        self, block_at: list[int], around: list[int], itself: list[int], prices: list[int], patience: int
    ) -> None:
        everything = (1 << len(block_at)) - 1
        strangers = [everything ^ a ^ b for a, b in zip(around, itself, strict=True)]
        self.block = [0, *block_at]
        self.around, self.itself, self.strangers, self.price, self.weight = (
            [column[v] for v in self.block]
            for column in (around, itself, strangers, prices, [mask.bit_count() for mask in itself])
        )
        self.raised = prices
        self.patience = patience
        self.best = 0  # the profit to beat
        self.cliques: list[int] = []

    def found(self) -> list[Clique]:
        cliques = []
        for mask in self.cliques:
            clique = []
            while mask:
                clique.append(self.block[mask.bit_length()])
                mask ^= self.itself[mask.bit_length()]
            cliques.append(tuple(sorted(clique)))
        return cliques

    def explore(self, held: int, size: int, profit: int, candidates: int, optional: int) -> None:
        """Search the cliques made of `held`, any part of `optional`, and a clique of `candidates`."""
        itself, strangers = self.itself, self.strangers
        while True:
            self.patience += -1 if self.cliques else 1
            if self.patience < 0:
                raise _Enough
            needed = self._needed(size, profit, candidates | optional)
            if needed is None:
                return
            pivot, fewest, rest = 0, len(strangers), candidates
            while rest:
                v = rest.bit_length()
                rest ^= itself[v]
                count = (candidates & strangers[v]).bit_count()
                if count == 0:
                    candidates ^= itself[v]
                    optional |= itself[v]
                elif count < fewest:
                    pivot, fewest = v, count
            if not pivot:
                self._leaf(held, size, profit, optional)
                return
            by_colour = profit <= self.best and needed.bit_count() <= fewest
            branches = needed if by_colour else candidates & strangers[pivot]
            while branches:
                v = (branches & -branches).bit_length()
                others = ~itself[v]
                branches, candidates, optional = branches & others, candidates & others, optional & others
                gain = self._gain(v, size)
                self.explore(
                    held | itself[v], size + self.weight[v], profit + gain, candidates & self.around[v], optional
                )
                if not held:  # every clique just searched holds v, so v can pay for the worst of them
                    self.raised[self.block[v]] += -(-self.best // self.weight[v])
                    self.best = 0
            if by_colour:
                return
            candidates &= self.around[pivot]
            optional |= itself[pivot]

    def _gain(self, v: int, size: int) -> int:
        weight = self.weight[v]
        return weight * (size * SCALE + (weight - 1) * SCALE // 2 - self.price[v])

    def _needed(self, size: int, profit: int, uncoloured: int) -> int | None:
        """Vertices of which a better clique needs one, or None if there is no better clique.

        A clique takes at most one vertex from each colour class, and at best the cheapest.
        """
        best, price, strangers = self.best, self.price, self.strangers
        if profit > best:
            return uncoloured
        edges = size * SCALE
        while uncoloured:
            v = uncoloured.bit_length()
            profit += edges - price[v]
            if profit > best:
                return uncoloured
            edges += SCALE
            free = uncoloured
            while free:
                v = free.bit_length()
                uncoloured ^= 1 << (v - 1)
                free &= strangers[v]
        return None

    def _leaf(self, held: int, size: int, profit: int, optional: int) -> None:
        """Of each size, the best subset of `optional` is the cheapest."""
        at_root, before, winner, rest = not held, self.best, 0, optional
        while True:
            if profit > self.best:
                self.best, winner = profit, held
            if not rest:
                break
            v = rest.bit_length()
            rest ^= self.itself[v]
            held, size, profit = held | self.itself[v], size + self.weight[v], profit + self._gain(v, size)
        if winner:
            if before:  # keep only the best under each vertex of the root
                self.cliques.pop()
            self.cliques.append(winner)
        while at_root and winner and optional:
            v = optional.bit_length()
            optional ^= self.itself[v]
            self.raised[self.block[v]] = max(self.price[v], (size - 1) * SCALE // 2)
