"""Pricing a large sparse component piece by piece.

With the blocks ranked by degree, a clique lies among its lowest block and that block's higher neighbours. Where those
are few, the cliques are listed once and priced as arrays. The rest are searched in overlapping regions, so that no bit
mask is as long as the component.
"""

from __future__ import annotations

from itertools import chain

import numpy as np
from numpy.typing import NDArray

from .blocks import Blocks, Clique
from .model import Floats
from .pricing import SCALE, Priced, Pricer, unit_prices

LARGEST_WHOLE = 20_000  # vertices; a search, like the certificate checker, holds a bit for each pair
_LARGEST = 100_000
_SPLIT_ABOVE, _REGION = 1000, 100  # blocks
_FEW_HIGHER = 7
_MOST_OVERLAP = 6


def can_price(blocks: Blocks) -> bool:
    if (order := sum(blocks.weights)) <= LARGEST_WHOLE:
        return True
    regions = _regions(_higher_neighbours(blocks)) if order <= _LARGEST else None
    return regions is not None and all(blocks.weight(region) <= LARGEST_WHOLE for region in regions)


def pricer_for(blocks: Blocks) -> Pricer | RegionalPricer:
    if len(blocks) <= _SPLIT_ABOVE or (regions := _regions(higher := _higher_neighbours(blocks))) is None:
        return Pricer(blocks)
    listed: list[Clique] = [(v,) for v in range(len(blocks))]
    pending: list[tuple[Clique, set[int]]] = [((v,), s) for v, s in enumerate(higher) if len(s) <= _FEW_HIGHER]
    while pending:
        clique, candidates = pending.pop()
        for v in candidates:
            listed.append((*clique, v))
            pending.append((listed[-1], candidates & higher[v]))
    return RegionalPricer(blocks, listed, regions)


def _higher_neighbours(blocks: Blocks) -> list[set[int]]:
    rank = [(len(around), v) for v, around in enumerate(blocks.neighbours)]
    return [{u for u in around if rank[u] > rank[v]} for v, around in enumerate(blocks.neighbours)]


def _regions(higher: list[set[int]]) -> list[list[int]] | None:
    """Sets that hold every block with many higher neighbours, with those neighbours. None if they overlap too much."""
    crowded = [{v, *above} for v, above in enumerate(higher) if len(above) > _FEW_HIGHER]
    regions: list[set[int]] = []
    # Groups that share their top blocks overlap most, and this order brings them together.
    for group in sorted(crowded, key=lambda group: sorted((len(higher[v]), v) for v in group)):
        if not regions or (len(regions[-1]) >= _REGION and not regions[-1] >= group):
            regions.append(set())
        regions[-1] |= group
    return list(map(sorted, regions)) if sum(map(len, regions)) <= _MOST_OVERLAP * len(higher) else None


class RegionalPricer:
    """Answers as a `Pricer` does. Every clique must be `listed`, lowest block first, or lie in one of the `regions`."""

    def __init__(self, blocks: Blocks, listed: list[Clique], regions: list[list[int]]) -> None:
        self._regions = [(region, Pricer(blocks.induced(region))) for region in regions]
        self._listed, self._weights = listed, np.array(blocks.weights)
        self._members = np.fromiter(chain.from_iterable(listed), int)
        self._starts = np.cumsum([0, *map(len, listed[:-1])])
        sizes = np.add.reduceat(self._weights[self._members], self._starts)
        self._values = sizes * (sizes - 1) // 2 * SCALE

    def price(self, prices: Floats, patience: int) -> Priced:
        """Raising a price spoils no piece's proof, so each block takes the highest that any piece asks."""
        raised = unit_prices(prices, self._weights)
        profits = self._profits(raised.tolist())
        worst_first = np.flatnonzero(profits > 0)[np.argsort(-profits[profits > 0], kind="stable")]
        lowest, first = np.unique(self._members[self._starts[worst_first]], return_index=True)
        raised[lowest] += -(-profits[worst_first[first]] // self._weights[lowest])
        cliques, finished = [tuple(sorted(self._listed[i])) for i in worst_first[first]], True
        for region, pricer in self._regions:
            priced = pricer.price(prices[region], patience)
            cliques += [tuple(region[i] for i in clique) for clique in priced.cliques]
            if priced.prices is None:
                finished = False
            else:
                raised[region] = np.maximum(raised[region], priced.prices)
        return Priced(cliques, raised.tolist() if finished else None)

    def within(self, prices: list[int], loss: int, limit: int) -> list[Clique] | None:
        cliques = {tuple(sorted(self._listed[i])) for i in np.flatnonzero(self._profits(prices) >= -loss)}
        for region, pricer in self._regions:
            if len(cliques) > limit or (found := pricer.within([prices[v] for v in region], loss, limit)) is None:
                return None
            cliques.update(tuple(region[i] for i in clique) for clique in found)
        return sorted(cliques) if len(cliques) <= limit else None

    def _profits(self, prices: list[int]) -> NDArray[np.int64]:
        costs = np.add.reduceat((self._weights * prices)[self._members], self._starts)
        return np.asarray(self._values - costs)
