"""Exact pricing: raise any duals until they pay for every clique, and name the cliques that made that necessary.

The search is in integers, so a bound from here does not depend on the accuracy of whatever proposed the duals.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...solutions.bounds import Proof
from ..arrays import FloatArray, IntArray, flattened, row_of_each_item, zeros
from ..blocks import Blocks, Clique
from ..kernels import clique_search

SCALE = clique_search.SCALE
NO_REGION = clique_search.NONE

_ROUNDING_NOISE = 1e-3  # of 1 / SCALE: a dual that is an exact multiple but for this is not rounded up
_NODES_PER_SLICE = 1_000_000  # at most, in one call of the kernel; most roots need far fewer than their limit


@dataclass(frozen=True)
class FeasibleDuals:
    """`prices` are for each vertex of a block, in multiples of 1 / SCALE.

    Each of `underpriced` is a clique that the proposed duals did not pay for, as the number of vertices that it takes
    from each block. `padded` says that prices were also raised to end a search that grew too long.
    """

    blocks: Blocks
    prices: list[int]
    underpriced: list[dict[int, int]]
    padded: bool

    @property
    def total(self) -> Fraction:
        return Fraction(sum([p * w for p, w in zip(self.prices, self.blocks.weights, strict=True)]), SCALE)

    @property
    def columns(self) -> list[Clique]:
        return [tuple(sorted(clique)) for clique in self.underpriced]

    def as_step(self) -> Proof:
        """As a step of a certificate."""
        price = {x: p for block, p in zip(self.blocks.members, self.prices, strict=True) for x in block}
        return {"prices": [price[x] for x in range(len(price))], "denominator": SCALE}


class Pricer:
    """Blocks are ranked by degree, so that none has many higher neighbours."""

    def __init__(self, blocks: Blocks, checkpoint: Callable[[], None] = lambda: None) -> None:
        self._blocks, self._checkpoint = blocks, checkpoint
        self._weights = np.array(blocks.weights)
        self._least_prices = np.array([-(-f * SCALE // w) for f, w in zip(blocks.floors, blocks.weights, strict=True)])
        starts, heads = flattened(blocks.neighbours)
        tails = row_of_each_item(starts)
        degrees = np.bincount(tails, self._weights[heads], len(blocks)) + self._weights
        self._roots = np.argsort(-degrees, kind="stable")
        rank = np.argsort(self._roots)
        upward = rank[heads] < rank[tails]
        self._higher = heads[upward]
        self._starts = np.searchsorted(tails[upward], np.arange(len(blocks) + 1))
        self._most_vertices = int(np.bincount(tails[upward], self._weights[self._higher], len(blocks)).max())

    def price(self, duals: FloatArray, node_limit: int, regions: IntArray | None = None) -> FeasibleDuals:
        """`node_limit` is for the search from one root. Cliques inside one of the `regions` are left unpaid."""
        order = len(self._blocks)
        prices = np.ceil(duals / self._weights * SCALE - _ROUNDING_NOISE).astype(np.int64)
        prices = np.maximum(prices, self._least_prices)
        graph = clique_search.Graph(
            roots=self._roots,
            starts=self._starts,
            higher=self._higher,
            weights=self._weights,
            prices=prices,
            regions=np.full(order, NO_REGION) if regions is None else regions,
            has_regions=regions is not None,
        )
        of_root, of_higher = zeros(order), zeros(len(self._higher))
        found, search = clique_search.Found(of_root, of_higher), self._new_search()
        paddings = 0
        for first, last in clique_search.raise_prices.slices(order, _NODES_PER_SLICE // node_limit):
            self._checkpoint()
            paddings += clique_search.raise_prices(graph, search, found, node_limit, first, last)
        return FeasibleDuals(self._blocks, prices.tolist(), self._cliques(of_root, of_higher), paddings > 0)

    def _new_search(self) -> clique_search.Search:
        vertices = self._most_vertices
        words = vertices // 64 + 1
        return clique_search.Search(
            first_vertex=np.full(len(self._blocks), clique_search.NONE),
            block=zeros(vertices),
            price=zeros(vertices),
            closed=zeros(vertices * words),
            held=zeros((vertices + 1) * words),
            optional=zeros((vertices + 1) * words),
            candidates=zeros((vertices + 1) * words),
            uncoloured=zeros(words),
            colourable=zeros(words),
            best_clique=zeros(words),
            best_profit=zeros(1),
            nodes_left=zeros(1),
            vertices=zeros(1),
        )

    def _cliques(self, of_root: IntArray, of_higher: IntArray) -> list[dict[int, int]]:
        cliques = {root: {root: int(of_root[root])} for root in np.flatnonzero(of_root).tolist()}
        entries = np.flatnonzero(of_higher)
        roots = np.searchsorted(self._starts, entries, side="right") - 1
        blocks, counts = self._higher[entries], of_higher[entries]
        for root, block, count in zip(roots.tolist(), blocks.tolist(), counts.tolist(), strict=True):
            cliques[root][block] = count
        return list(cliques.values())
