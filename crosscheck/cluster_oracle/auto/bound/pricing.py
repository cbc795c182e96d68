"""Exact pricing: raise any duals until they pay for every clique, and name the cliques that made that necessary.

The search is in integers, so a bound from here does not depend on the accuracy of whatever proposed the duals.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...errors import EngineError
from ...solutions.bounds import Proof
from ..arrays import FloatArray, IntArray, flattened, row_of_each_item, zeros
from ..blocks import Blocks, Clique
from ..kernels import clique_search
from ..kernels.primitives import NONE

SCALE = clique_search.SCALE
NO_REGION = NONE

_ROUNDING_NOISE = 1e-3  # of 1 / SCALE: a dual that is an exact multiple but for this is not rounded up
_NODES_PER_SLICE = 1_000_000  # at most, in one call of the kernel; most roots need far fewer than their limit
_NAP_SECONDS = 0.005  # while another thread ends its last root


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
    nodes: int  # that the search took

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
        self.blocks, self.checkpoint = blocks, checkpoint
        self.weights = np.array(blocks.weights)
        starts, heads = flattened(blocks.neighbours)
        tails = row_of_each_item(starts)
        degrees = np.bincount(tails, self.weights[heads], len(blocks)) + self.weights
        self.roots = np.argsort(-degrees, kind="stable")
        rank = np.argsort(self.roots)
        upward = rank[heads] < rank[tails]
        self.higher = heads[upward]
        self.starts = np.searchsorted(tails[upward], np.arange(len(blocks) + 1))
        vertices_above = np.bincount(tails[upward], self.weights[self.higher], len(blocks))
        self.most_vertices = int(vertices_above.max())
        if (vertices_above + self.weights).max() > clique_search.MOST_VERTICES:
            raise EngineError(
                f"auto cannot search for cliques among more than {clique_search.MOST_VERTICES:,} vertices"
            )
        scaled_floors = np.array([int(floor * SCALE) for floor in blocks.floors])
        self.least_prices = (scaled_floors + self.weights - 1) // self.weights

    def price(self, duals: FloatArray, node_limit: int, regions: IntArray | None = None) -> FeasibleDuals:
        """`node_limit` is for the search from one root. Cliques inside one of the `regions` are left unpaid."""
        return PricingRound(self, duals, node_limit, regions).result()


class PricingRound:
    """One search from every root. Other threads may `take_part`, and each root goes to whichever is free.

    Each thread raises a copy of the prices. A clique stays paid for when prices rise, so their maximum is feasible.
    """

    def __init__(self, pricer: Pricer, duals: FloatArray, node_limit: int, regions: IntArray | None = None) -> None:
        self._pricer, self._node_limit, self._regions = pricer, node_limit, regions
        prices = np.ceil(duals / pricer.weights * SCALE - _ROUNDING_NOISE)
        self._prices = np.maximum(np.clip(prices, 0, clique_search.MOST_PRICE).astype(np.int64), pricer.least_prices)
        self._underpriced: list[dict[int, int]] = []
        self._paddings = self._nodes = 0
        self._slices = clique_search.raise_prices.slices(len(prices), _NODES_PER_SLICE // node_limit)
        self._roots_left = len(prices)  # until their results are in
        self._lock = threading.Lock()

    def result(self) -> FeasibleDuals:
        self.take_part()
        while self._roots_left > 0:
            self._pricer.checkpoint()
            time.sleep(_NAP_SECONDS)
        padded = self._paddings > 0
        return FeasibleDuals(self._pricer.blocks, self._prices.tolist(), self._underpriced, padded, self._nodes)

    def take_part(self) -> None:
        pricer, order = self._pricer, len(self._prices)
        prices, higher = self._prices.copy(), pricer.higher.copy()  # the search changes both
        regions = np.full(order, NO_REGION) if self._regions is None else self._regions
        has_regions = self._regions is not None
        graph = clique_search.Graph(pricer.roots, pricer.starts, higher, pricer.weights, prices, regions, has_regions)
        of_root, of_higher = zeros(order), zeros(len(higher))
        found, search = clique_search.Found(of_root, of_higher), _new_search(order, pricer.most_vertices)
        roots_done = paddings = 0
        for first, last in iter(self._next_slice, None):
            pricer.checkpoint()
            paddings += clique_search.raise_prices(graph, search, found, self._node_limit, first, last)
            roots_done += last - first
        with self._lock:
            self._prices = np.maximum(self._prices, prices)
            self._underpriced += _cliques(pricer.starts, higher, of_root, of_higher)
            self._paddings += paddings
            self._nodes += search.nodes_in_all
            self._roots_left -= roots_done

    def _next_slice(self) -> tuple[int, int] | None:
        with self._lock:
            return next(self._slices, None)


def _new_search(order: int, vertices: int) -> clique_search.Search:
    words = vertices // 64 + 1
    return clique_search.Search(
        first_vertex=np.full(order, NONE),
        block=zeros(vertices),
        price=zeros(vertices),
        closed=zeros(vertices * words),
        held=zeros((vertices + 1) * words),
        optional=zeros((vertices + 1) * words),
        candidates=zeros((vertices + 1) * words),
        uncoloured=zeros(words),
        colourable=zeros(words),
        best_clique=zeros(words),
    )


def _cliques(starts: IntArray, higher: IntArray, of_root: IntArray, of_higher: IntArray) -> list[dict[int, int]]:
    cliques = {root: {root: int(of_root[root])} for root in np.flatnonzero(of_root).tolist()}
    entries = np.flatnonzero(of_higher)
    roots = np.searchsorted(starts, entries, side="right") - 1
    for root, block, count in zip(roots.tolist(), higher[entries].tolist(), of_higher[entries].tolist(), strict=True):
        cliques[root][block] = count
    return list(cliques.values())
