"""Closing independent gaps one by one, where branching on all of them would multiply their trees.

A region is a small set of blocks in which the LP is fractional. Prices pay for the cliques that lie in no one region.
Each region is then solved by itself, with those prices as floors: what a block earns by staying out of its clusters.
The prices come from an LP in which a region's columns are whole clusterings of it (a Dantzig-Wolfe decomposition).
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

import networkx as nx
import numpy as np

from ...solutions.steps import Step
from ..bound.pricing import ALONE, SCALE
from ..bound.relaxation import Relaxation
from ..incumbent import Incumbent, Settled
from ..reduce import Blocks, Clique, Worth, pairs
from .branching import close_by_branching, relaxed
from .model import Floats, Packing

_MOST_BLOCKS = 20_000
_MOST_ROUNDS = 60  # of solving the regions
_GRAIN = 60  # floors are multiples of 1 / this, so that a region's tree can end

Region = tuple[int, ...]


@dataclass(frozen=True)
class _Column:
    """One clique, or with a `region` a clustering of it."""

    cliques: tuple[Clique, ...]
    region: Region = ()


def close_by_regions(root: Relaxation) -> None:
    """It gives up when no region can be formed or enlarged. Any better bound has been recorded by then."""
    if root.blocks.dense(root.best.thresholds.dense_degree) or len(root.blocks) > _MOST_BLOCKS:
        return
    master = _Master(root)
    for _ in range(_MOST_ROUNDS):
        shares, prices = master.relax()
        if not master.solve_regions(prices) and not master.merge(shares):
            return


class _Master:
    def __init__(self, root: Relaxation) -> None:
        self.root, self.blocks, self.best = root, root.blocks, root.best
        self._solved: dict[object, Incumbent] = {}
        self._columns = [
            _Column((clique,)) for clique in [*root.pool.cliques, *((v,) for v in range(len(root.blocks)))]
        ]
        self._divide([])

    def relax(self) -> tuple[Floats, Floats]:
        """The LP's shares and prices, once the prices pay for every clique outside the regions."""
        while True:
            shares, _, prices = self._lp.relax()
            prices = prices[: len(self.blocks)]
            if not self._add(
                [_Column((c,)) for c in self.root.pricer.price(prices, self.root.effort, self._label).cliques]
            ):
                ranked = [self._columns[i] for i in np.argsort(-shares) if shares[i] > 1e-6]
                self.best.offer(self.blocks, (clique for column in ranked for clique in column.cliques))
                return shares, prices

    def solve_regions(self, prices: Floats) -> bool:
        """Record the bound that these prices give, and say whether any region has a new column."""
        weights = np.array(self.blocks.weights)
        grained = np.ceil(prices / weights * _GRAIN - 1e-6) / _GRAIN * weights
        priced = self.root.pricer.price(np.where(self._label == ALONE, prices, grained), self.root.effort, self._label)
        grain = np.where(self._label == ALONE, 1, SCALE // _GRAIN)  # the search may have raised some
        priced = replace(priced, prices=(-(-np.array(priced.prices) // grain) * grain).tolist())
        total, columns, proofs = priced.total, [], []
        for region in self._regions:
            floors: list[Worth] = [Fraction(priced.prices[v] * self.blocks.weights[v], SCALE) for v in region]
            inner = self.blocks.induced(region, floors)
            found = self._solve(inner, Fraction(math.gcd(SCALE, *(priced.prices[v] for v in region)), SCALE))
            total += found.kept - sum(floors)
            block = {x: i for i, members in enumerate(inner.members) for x in members}
            cliques = [tuple(sorted({block[x] for x in cluster})) for cluster in found.clusters]
            kept = [c for c in cliques if pairs(inner.weight(c)) > sum(floors[i] for i in c)]
            columns.append(_Column(tuple(sorted(tuple(region[i] for i in c) for c in kept)), region))
            if found.proof:
                vertices = [x for v in region for x in self.blocks.members[v]]
                proofs.append({"vertices": vertices, "steps": found.proof["steps"]})
        if self._regions and self.best.rounded(total) < self.best.ceiling:
            self.best.steps.add(Step.REGIONS)
        self.best.bound(
            self.best.rounded(total), self.root.proof([priced.step() | ({"regions": proofs} if proofs else {})])
        )
        self.best.pause()
        return self._add(columns)

    def merge(self, shares: Floats) -> bool:
        """Join whatever the fractional columns link, where that stays small, and say whether anything changed."""
        links = nx.Graph()
        for i in np.flatnonzero((shares > 1e-6) & (shares < 1 - 1e-6)):
            nx.add_path(links, self._columns[i].region or self._columns[i].cliques[0])
        for region in self._regions:
            nx.add_path(links, region)
        small = [
            part
            for part in nx.connected_components(links)
            if len(part) <= self.best.thresholds.region_blocks and len(part) < len(self.blocks)
        ]
        taken = set().union(*small)
        regions = sorted([*(tuple(sorted(part)) for part in small), *(r for r in self._regions if r[0] not in taken)])
        if changed := regions != self._regions:
            self._divide(regions)
        return changed

    def _divide(self, regions: list[Region]) -> None:
        self._regions, self._label = regions, np.full(len(self.blocks), ALONE)
        for i, region in enumerate(regions):
            self._label[list(region)] = i
        self._row = {region: len(self.blocks) + i for i, region in enumerate(regions)}
        label = self._label.tolist()
        # A block with no neighbour outside its region needs no price.
        self._inner = {v for r in regions for v in r if all(label[u] == label[v] for u in self.blocks.neighbours[v])}
        self._lp = Packing(len(self.blocks) + len(regions), self.best.pause)
        columns, self._columns, self._known = self._columns, [], set[_Column]()
        self._add(columns)

    def _add(self, columns: Sequence[_Column]) -> bool:
        def fits(column: _Column) -> bool:
            if column.region:
                return column.region in self._row
            labels = self._label[list(column.cliques[0])]
            return bool(labels[0] == ALONE or (labels != labels[0]).any())

        new = [column for column in dict.fromkeys(columns) if column not in self._known and fits(column)]
        rows = [
            [v for clique in c.cliques for v in clique if v not in self._inner]
            + ([self._row[c.region]] if c.region else [])
            for c in new
        ]
        self._lp.add(rows, [sum(pairs(self.blocks.weight(clique)) for clique in c.cliques) for c in new])
        self._columns += new
        self._known.update(new)
        return bool(new)

    def _solve(self, inner: Blocks, step: Fraction) -> Incumbent:
        key = tuple(inner.weights), tuple(map(frozenset, inner.neighbours)), tuple(inner.floors)
        if key not in self._solved:
            found = Incumbent(self.best.certify, self.best.pause, step)
            found.thresholds, found.steps = self.best.thresholds, self.best.steps
            with suppress(Settled):
                close_by_branching(relaxed(inner, found))
            self.best.pause()  # if it was the whole that was settled, `found` is unfinished
            self._solved[key] = found
        return self._solved[key]
