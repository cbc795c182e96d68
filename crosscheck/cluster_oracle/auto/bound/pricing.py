"""Exact pricing: raise any prices until they pay for every clique, and name the cliques that made that necessary.

With the blocks ranked by degree, a clique lies among its lowest block, the root, and that block's higher neighbours.
So each root gets a small search of its own, and pays for the most underpriced clique in it. The arithmetic is in whole
multiples of 1 / SCALE, so a ceiling from here does not depend on the accuracy of whatever proposed the prices.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...solutions.bounds import Proof
from ..compiled import Floats, Ints, bit_count, compiled, flattened, lowest_bit
from ..reduce import Blocks, Clique

SCALE = 12_000_000
ALONE = -1  # the region of a block that is in none

# The sets of vertices that a case of the search holds, as rows of bits, and its numbers.
_HELD, _OPTIONAL, _CANDIDATES = range(3)
_SIZE, _PROFIT, _MUST_CROSS = range(3)
_WINNER, _FOREIGN, _UNCOLOURED, _FREE = range(4)  # spare rows


@dataclass(frozen=True)
class Priced:
    """Valid `prices` for each vertex of a block. If `padded`, they were raised to end a search that grew long."""

    blocks: Blocks
    prices: list[int]
    cliques: list[Clique]
    padded: bool

    @property
    def total(self) -> Fraction:
        return Fraction(sum([p * w for p, w in zip(self.prices, self.blocks.weights, strict=True)]), SCALE)

    def step(self) -> Proof:
        """As a step of a certificate."""
        price = {x: p for block, p in zip(self.blocks.members, self.prices, strict=True) for x in block}
        return {"prices": [price[x] for x in range(len(price))], "denominator": SCALE}


class Pricer:
    def __init__(self, blocks: Blocks) -> None:
        self.blocks = blocks
        self._weights = weights = np.array(blocks.weights)
        self._floors = np.array([int(floor * SCALE) for floor in blocks.floors])
        starts, heads = flattened(blocks.neighbours)
        tails = np.repeat(np.arange(len(blocks)), np.diff(starts))
        self._roots = np.argsort(-np.bincount(tails, weights[heads], len(blocks)) - weights, kind="stable")
        place = np.argsort(self._roots)
        upward = place[heads] < place[tails]
        tails, self._higher = tails[upward], heads[upward]
        self._starts = np.searchsorted(tails, np.arange(len(blocks) + 1))
        self._widest = int(np.bincount(tails, weights[self._higher], len(blocks)).max()) + 1

    def price(self, prices: Floats, effort: int, regions: Ints | None = None) -> Priced:
        """`effort` limits the cases tried for one root. Cliques inside one of the `regions` are left unpaid."""
        order, widest, weights = len(self.blocks), self._widest, self._weights
        unit = np.maximum(np.ceil(prices / weights * SCALE - 1e-3).astype(np.int64), -(-self._floors // weights))
        words = widest // 64 + 1
        in_clique = np.zeros(len(self._higher), np.int64)
        underpriced = np.zeros(order, np.int64)
        space = tuple(np.zeros(shape, np.int64) for shape in ((widest, words), (widest + 1, 3, words), (4, words)))
        lists = tuple(np.zeros(shape, np.int64) for shape in ((widest + 1, 3), widest, widest))
        graph = self._starts, self._higher, weights, np.full(order, ALONE) if regions is None else regions
        place = np.full(order, -1)
        padded = _pay(self._roots, graph, unit, effort, underpriced, in_clique, place, *space, *lists)
        cliques = []
        for root in np.flatnonzero(underpriced).tolist():
            span = slice(self._starts[root], self._starts[root + 1])
            cliques.append(tuple(sorted([root, *(v - 1 for v in in_clique[span].tolist() if v)])))
        return Priced(self.blocks, unit.tolist(), cliques, padded)


@compiled
def _pay(
    roots: Ints,
    graph: tuple[Ints, Ints, Ints, Ints],
    unit: Ints,
    effort: int,
    underpriced: Ints,
    in_clique: Ints,
    place: Ints,
    near: Ints,
    cases: Ints,
    spare: Ints,
    numbers: Ints,
    price: Ints,
    block: Ints,
) -> bool:
    """Raise `unit` root by root. A root's worst clique is left beside its neighbours in `in_clique`, counted from 1."""
    starts, higher, weights, regions = graph
    padded = False
    for root in roots:
        first, last, size = starts[root], starts[root + 1], weights[root]
        words = _lay_out(root, graph, unit, place, near, spare, block)
        count = 0
        for i in range(first, last):
            count += weights[higher[i]]
        padding = (unit[root] + SCALE) // 4096
        while True:
            for word in range(words):
                cases[0, _HELD, word] = cases[0, _OPTIONAL, word] = cases[0, _CANDIDATES, word] = 0
            for x in range(count):
                cases[0, _CANDIDATES, x >> 6] |= 1 << (x & 63)
                price[x] = unit[block[x]]
            numbers[0, _SIZE], numbers[0, _MUST_CROSS] = size, regions[root] != ALONE
            numbers[0, _PROFIT] = size * ((size - 1) * (SCALE // 2) - unit[root])
            profit, finished = _search(words, near, price, block, cases, numbers, spare, effort)
            if profit and not underpriced[root]:
                underpriced[root], i = 1, first
                for x in range(count):
                    if spare[_WINNER, x >> 6] >> (x & 63) & 1 and (i == first or in_clique[i - 1] != block[x] + 1):
                        in_clique[i], i = block[x] + 1, i + 1
            if finished:
                unit[root] += (profit + size - 1) // size
                break
            padded, padding = True, 2 * padding  # the same for all, so that they stay in order
            unit[root] += padding
            for i in range(first, last):
                unit[higher[i]] += padding
    return padded


@compiled
def _lay_out(
    root: int, graph: tuple[Ints, Ints, Ints, Ints], unit: Ints, place: Ints, near: Ints, spare: Ints, block: Ints
) -> int:
    """Number the vertices above the root, cheapest first, and fill in N[x] for each. Returns the words used."""
    starts, higher, weights, regions = graph
    first, last = starts[root], starts[root + 1]
    for i in range(first + 1, last):  # an insertion sort, since the last call left them nearly in order
        v, j = higher[i], i
        while j > first and unit[higher[j - 1]] > unit[v]:
            higher[j], j = higher[j - 1], j - 1
        higher[j] = v
    count = 0
    for i in range(first, last):
        place[higher[i]] = count
        for _ in range(weights[higher[i]]):
            block[count], count = higher[i], count + 1
    words = count // 64 + 1
    for word in range(words):
        spare[_FOREIGN, word] = 0
        for x in range(count):
            near[x, word] = 0
    for x in range(count):
        v = block[x]
        if regions[v] != regions[root]:
            spare[_FOREIGN, x >> 6] |= 1 << (x & 63)
        for i in range(starts[v] - 1, starts[v + 1]):
            u = v if i < starts[v] else higher[i]
            if place[u] >= 0:
                for y in range(place[u], place[u] + weights[u]):
                    near[x, y >> 6] |= 1 << (y & 63)
                    near[y, x >> 6] |= 1 << (x & 63)
    for i in range(first, last):
        place[higher[i]] = -1
    return words


@compiled
def _search(
    words: int, near: Ints, price: Ints, block: Ints, cases: Ints, numbers: Ints, spare: Ints, effort: int
) -> tuple[int, bool]:
    """The largest profit, the edges less the prices, if it is positive; and whether the search finished.

    A case is every clique of all the held vertices, any optional ones, and a clique of candidates. It is split by
    taking or leaving one candidate with its twins, since the profit is convex in how many of them are taken.
    """
    best = top = 0
    while top >= 0:
        effort -= 1
        if effort < 0:
            return best, False
        size, profit, must_cross = numbers[top, _SIZE], numbers[top, _PROFIT], numbers[top, _MUST_CROSS]
        if not _may_beat(best - profit, size, top, words, near, price, cases, spare):
            top -= 1
            continue
        x = _choose(top, must_cross, words, near, price, cases, spare)
        if x < 0 and not must_cross:  # of each size, the best choice of optional vertices is the cheapest
            for y in range(-1, 64 * words):
                if y >= 0:
                    if not cases[top, _OPTIONAL, y >> 6] >> (y & 63) & 1:
                        continue
                    cases[top, _HELD, y >> 6] |= 1 << (y & 63)
                    profit, size = profit + size * SCALE - price[y], size + 1
                if profit > best:
                    best = profit
                    for word in range(words):
                        spare[_WINNER, word] = cases[top, _HELD, word]
        if x < 0:
            top -= 1
            continue
        for word in range(words):
            cases[top + 1, _HELD, word] = cases[top, _HELD, word]
            cases[top + 1, _OPTIONAL, word] = cases[top, _OPTIONAL, word]
            cases[top + 1, _CANDIDATES, word] = cases[top, _CANDIDATES, word] & near[x, word]
        y = x
        while y < len(block) and y < 64 * words and block[y] == block[x]:
            if cases[top, _CANDIDATES, y >> 6] >> (y & 63) & 1:
                cases[top, _CANDIDATES, y >> 6] ^= 1 << (y & 63)
                cases[top + 1, _CANDIDATES, y >> 6] ^= 1 << (y & 63)
                cases[top + 1, _HELD, y >> 6] |= 1 << (y & 63)
                profit, size = profit + size * SCALE - price[y], size + 1
            y += 1
        top += 1
        numbers[top, _SIZE], numbers[top, _PROFIT], numbers[top, _MUST_CROSS] = size, profit, 0
    return best, True


@compiled
def _may_beat(needed: int, size: int, top: int, words: int, near: Ints, price: Ints, cases: Ints, spare: Ints) -> bool:
    """A clique takes at most one vertex from each colour class, and at best the cheapest."""
    for word in range(words):
        spare[_UNCOLOURED, word] = cases[top, _CANDIDATES, word]
    for start in range(words):
        optional = cases[top, _OPTIONAL, start]
        while needed >= 0 and (spare[_UNCOLOURED, start] | optional):
            bit = lowest_bit(spare[_UNCOLOURED, start] | optional)
            needed, size = needed - size * SCALE + price[64 * start + bit], size + 1
            if optional >> bit & 1:
                optional ^= 1 << bit
                continue
            for word in range(start, words):
                spare[_FREE, word] = spare[_UNCOLOURED, word]
            for word in range(start, words):
                while spare[_FREE, word]:
                    x = 64 * word + lowest_bit(spare[_FREE, word])
                    spare[_UNCOLOURED, word] ^= 1 << (x & 63)
                    for later in range(word, words):
                        spare[_FREE, later] &= ~near[x, later]
    return needed < 0


@compiled
def _choose(top: int, must_cross: int, words: int, near: Ints, price: Ints, cases: Ints, spare: Ints) -> int:
    """The candidate to split on, a cheap one with many conflicts, or -1. Those without a conflict become optional."""
    chosen, most = -1, 0.0
    for word in range(words):
        left = cases[top, _CANDIDATES, word] & (spare[_FOREIGN, word] if must_cross else -1)
        while left:
            lowest = 1 << lowest_bit(left)
            x, conflicts, rival = 64 * word + lowest_bit(left), 0, 0
            if must_cross:
                return x
            for other in range(words):
                strangers = cases[top, _CANDIDATES, other] & ~near[x, other]
                conflicts += bit_count(strangers)
                rival = 64 * other + lowest_bit(strangers) if strangers else rival
            if conflicts == 1 and rival > x:  # x can replace its one rival, which is no cheaper, in any clique
                cases[top, _CANDIDATES, rival >> 6] ^= 1 << (rival & 63)
                conflicts = 0
            if conflicts == 0:
                cases[top, _CANDIDATES, word] ^= lowest
                cases[top, _OPTIONAL, word] |= lowest
            elif conflicts * conflicts > most * (price[x] + SCALE):
                chosen, most = x, conflicts * conflicts / (price[x] + SCALE)
            left = (left ^ lowest) & cases[top, _CANDIDATES, word]
    return chosen
