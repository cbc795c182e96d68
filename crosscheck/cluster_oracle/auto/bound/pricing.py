"""Exact pricing: find the cliques that keep more edges than their vertices cost, or prove that there are none.

The arithmetic is in whole multiples of 1 / SCALE, so a ceiling from here does not depend on the LP's accuracy.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .blocks import Blocks, Clique
from .model import Floats

SCALE = 10**7
_RERANK_SHARE = 16  # the blocks are ranked again once this share of them has been branched on


@dataclass(frozen=True)
class Priced:
    """Underpriced cliques and, if the search finished, a price for each block's vertices that leaves none."""

    cliques: list[Clique]
    prices: list[int] | None


def unit_prices(prices: Floats, weights: NDArray[np.int_]) -> NDArray[np.int64]:
    """The price of each vertex of a block, rounded up to whole multiples of 1 / SCALE."""
    return np.ceil(prices / weights * SCALE).astype(np.int64)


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
        """After the first underpriced clique, the search goes on for as many nodes again, and some `patience` more."""
        search = self._search(unit_prices(prices, self.weights), patience + 10 * len(prices))
        try:
            search.explore(0, 0, 0, (1 << len(self._block_of)) - 1, 0)
        except _Enough:
            return Priced(search.found(), None)
        return Priced(search.found(), search.raised)

    def within(self, prices: list[int], loss: int, limit: int) -> list[Clique] | None:
        """Every clique whose price exceeds its edges by at most `loss` / SCALE, or None if there are over `limit`."""
        search = self._search(np.array(prices), limit)
        search.best = -loss - 1
        try:
            search.collect(0, 0, 0, (1 << len(self._block_of)) - 1)
        except _Enough:
            return None
        return search.found()

    def _search(self, prices: NDArray[np.int64], patience: int) -> _Search:
        order = np.argsort(-prices[self._block_of], kind="stable")  # so that the top bit is the cheapest
        position = np.argsort(order)
        around = self._masks(self._tails, position[self._heads])
        itself = self._masks(self._block_of, position)
        return _Search(self._block_of[order].tolist(), around, itself, prices.tolist(), patience)

    def _masks(self, rows: NDArray[np.int_], bits: NDArray[np.int_]) -> list[int]:
        table = np.zeros((len(self.weights), (len(self._block_of) + 7) // 8), np.uint8)
        np.add.at(table, (rows, bits >> 3), (1 << (bits & 7)).astype(np.uint8))
        return [int.from_bytes(row.tobytes(), "little") for row in table]


def _most_urgent(ranked: list[tuple[float, int]]) -> list[int]:
    return [v for _, v in sorted(ranked, reverse=True)[: 1 + len(ranked) // _RERANK_SHARE]]


class _Search:
    """Take or leave the block with the most conflicts, cheap ones first.

    A block with no conflict left stays optional, so that one leaf stands for all the subsets of a clique.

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
        self.urgency = [(1 + price / SCALE) ** -0.5 for price in self.price]
        self.raised = prices
        self.patience = patience
        self.best = 0  # the profit to beat
        self.cliques: list[int] = []

    def found(self) -> list[Clique]:
        return [tuple(sorted(self.block[v] for v in self._in(mask))) for mask in self.cliques]

    def explore(self, held: int, size: int, profit: int, candidates: int, optional: int) -> None:
        """Search the cliques made of `held`, any part of `optional`, and a clique of `candidates`."""
        itself, strangers, weight, urgency = self.itself, self.strangers, self.weight, self.urgency
        while True:
            self.patience += -1 if self.cliques else 1
            if self.patience < 0:
                raise _Enough
            if not self._can_improve(size, profit, candidates | optional):
                return
            ranked, rest = [], candidates
            while rest:
                v = rest.bit_length()
                rest ^= itself[v]
                if conflicts := candidates & strangers[v]:
                    u = conflicts.bit_length()
                    # If v's only conflict is a block as heavy and no cheaper, v can replace it in any clique.
                    # Not at the root, where v's price may yet be raised.
                    if u > v or conflicts != itself[u] or weight[u] != weight[v] or not held:
                        ranked.append((conflicts.bit_count() * urgency[v], v))
                        continue
                    candidates, rest = candidates ^ conflicts, rest ^ conflicts
                candidates ^= itself[v]
                optional |= itself[v]
            if not ranked:
                self._leaf(held, size, profit, optional)
                return
            for v in _most_urgent(ranked):
                candidates ^= itself[v]
                gain = self._gain(v, size)
                self.explore(held | itself[v], size + weight[v], profit + gain, candidates & self.around[v], optional)
                if not held:  # every clique just searched holds v, so v can pay for the worst of them
                    self.raised[self.block[v]] += -(-self.best // weight[v])
                    self.best = 0

    def collect(self, held: int, size: int, profit: int, candidates: int) -> None:
        """Keep every clique of `held` and some `candidates` that beats `best`, until there are `patience` of them."""
        if held and profit > self.best:
            self.cliques.append(held)
            if len(self.cliques) > self.patience:
                raise _Enough
        while candidates and self._can_improve(size, profit, candidates):
            ranked = [((candidates & self.strangers[v]).bit_count() * self.urgency[v], v) for v in self._in(candidates)]
            for v in _most_urgent(ranked):
                candidates ^= self.itself[v]
                gain = self._gain(v, size)
                self.collect(held | self.itself[v], size + self.weight[v], profit + gain, candidates & self.around[v])

    def _in(self, mask: int) -> Iterator[int]:
        """One vertex of each block, the cheapest first."""
        while mask:
            yield (v := mask.bit_length())
            mask ^= self.itself[v]

    def _gain(self, v: int, size: int) -> int:
        weight = self.weight[v]
        return weight * (size * SCALE + (weight - 1) * SCALE // 2 - self.price[v])

    def _can_improve(self, size: int, profit: int, uncoloured: int) -> bool:
        """A clique takes at most one vertex from each colour class, and at best the cheapest."""
        best, price, strangers = self.best, self.price, self.strangers
        if profit > best:
            return True
        edges = size * SCALE
        while uncoloured:
            v = uncoloured.bit_length()
            profit += edges - price[v]
            if profit > best:
                return True
            edges += SCALE
            free = uncoloured
            while free:
                v = free.bit_length()
                uncoloured ^= 1 << (v - 1)
                free &= strangers[v]
        return False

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
