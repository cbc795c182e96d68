"""Closing independent gaps one by one, where branching on all of them would multiply their trees.

A region is a small set of blocks in which the LP is fractional. Prices pay for the cliques that lie in no one region.
Each region is then solved by itself, with those prices as floors: what a block earns by staying out of its clusters.
This is a Dantzig-Wolfe decomposition. The prices are the duals of a master LP in which a region's columns are whole
clusterings of it, and the regions are its subproblems.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ...solutions.adjacency import connected_parts
from ...solutions.bounds import Proof
from ...solutions.steps import Step
from ..arrays import FloatArray
from ..blocks import Blocks, Clique, Value, pairs
from ..bound.column_generation import Node, solved_root
from ..bound.pricing import NO_REGION, SCALE, FeasibleDuals
from ..incumbent import Incumbent, Settled
from .branching import close_by_branching
from .model import ZERO, PackingModel

_MOST_BLOCKS = 20_000  # in the component; beyond that, the simplex method takes too long on the master
_MOST_ROUNDS = 60  # a decomposition that has not closed the gap by then is only tailing off
_FLOOR_DENOMINATOR = 60  # with floors this coarse, rounding down prunes a region's tree; it divides SCALE

Region = tuple[int, ...]


@dataclass(frozen=True)
class _Column:
    """One clique, or with a `region` a clustering of it. A clique may take only some of the twins in a block."""

    cliques: tuple[Clique, ...]
    region: Region = ()
    partly_taken: tuple[tuple[int, int], ...] = ()  # such blocks, each with the number of vertices taken


def close_by_regions(root: Node) -> None:
    """It gives up when no region can be formed or enlarged. Any better bound has been recorded by then."""
    if len(root.blocks) > _MOST_BLOCKS:
        return
    decomposition = _Decomposition(root)
    for _ in range(_MOST_ROUNDS):
        primal, duals = decomposition.solve_master()
        if not decomposition.solve_subproblems(duals) and not decomposition.enlarge_regions(primal):
            return


class _Decomposition:
    """The master has a row for each block, and a convexity row for each region."""

    def __init__(self, root: Node) -> None:
        self._root, self._blocks, self._best = root, root.blocks, root.best
        self._solved: dict[object, Incumbent] = {}
        singletons = [(v,) for v in range(len(root.blocks))]
        self._columns = [_Column((clique,)) for clique in [*root.lp.columns, *singletons]]
        self._build_master([])

    def solve_master(self) -> tuple[FloatArray, FloatArray]:
        """Its primal values and the blocks' duals, once those pay for every clique that is not inside a region."""
        while True:
            lp = self._master.solve_relaxation()
            duals = lp.duals[: len(self._blocks)]
            if not self._add([self._clique_column(taken) for taken in self._price(duals).underpriced]):
                break
        used = [self._columns[i] for i in np.argsort(-lp.primal) if lp.primal[i] > ZERO]
        self._best.offer(self._blocks, [clique for column in used for clique in column.cliques])
        return lp.primal, duals

    def solve_subproblems(self, duals: FloatArray) -> bool:
        """Record the bound that these duals give, and say whether any region has a new column."""
        feasible = self._coarsened(duals)
        bound = feasible.total
        columns, proofs = [], []
        for region in self._regions:
            prices = [feasible.prices[v] for v in region]
            floors: list[Value] = [Fraction(feasible.prices[v] * self._blocks.weights[v], SCALE) for v in region]
            subproblem = self._blocks.induced(region, floors)
            optimum = self._solve(subproblem, granularity=Fraction(math.gcd(SCALE, *prices), SCALE))
            bound += optimum.value - sum(floors)
            columns.append(_clustering_column(region, subproblem, optimum.clusters))
            if optimum.proof:
                proofs.append({"vertices": self._blocks.vertices(region), "steps": optimum.proof["steps"]})
        step: Proof = feasible.as_step()
        if proofs:
            step["regions"] = proofs
        if self._best.offer_bound(self._best.rounded_down(bound), self._root.proof([step])) and self._regions:
            self._best.context.steps.add(Step.REGIONS)
        self._best.checkpoint()
        return self._add(columns)

    def enlarge_regions(self, primal: FloatArray) -> bool:
        """Join whatever the fractional columns link, where that stays small, and say whether anything changed."""
        linked = list(self._regions)
        for column, amount in zip(self._columns, primal.tolist(), strict=True):
            if amount > ZERO and (amount < 1 - ZERO or column.partly_taken):
                linked.append(column.region or column.cliques[0])
        largest = min(self._best.context.thresholds.region_blocks, len(self._blocks) - 1)
        parts = connected_parts([link for blocks in linked for link in pairwise(blocks)])
        joined = [tuple(part) for part, _ in parts if len(part) <= largest]
        covered = {v for region in joined for v in region}
        regions = sorted(joined + [region for region in self._regions if region[0] not in covered])
        if regions == self._regions:
            return False
        self._build_master(regions)
        return True

    def _price(self, duals: FloatArray) -> FeasibleDuals:
        return self._root.pricer.price(duals, self._root.node_limit, self._region_of if self._regions else None)

    def _coarsened(self, duals: FloatArray) -> FeasibleDuals:
        """Feasible duals near these, in which the prices inside regions are multiples of 1 / _FLOOR_DENOMINATOR."""
        in_region = self._region_of != NO_REGION
        grain = np.array(self._blocks.weights) / _FLOOR_DENOMINATOR
        feasible = self._price(np.where(in_region, np.ceil(duals / grain - ZERO) * grain, duals))
        prices = np.array(feasible.prices)
        prices[in_region] += -prices[in_region] % (SCALE // _FLOOR_DENOMINATOR)  # the search may have raised some
        return replace(feasible, prices=prices.tolist())

    def _build_master(self, regions: list[Region]) -> None:
        self._regions = regions
        self._region_of = np.full(len(self._blocks), NO_REGION)
        self._convexity_row = {}
        self._interior: set[int] = set()  # blocks with no neighbour outside their region, which need no price
        for i, region in enumerate(regions):
            self._region_of[list(region)] = i
            self._convexity_row[region] = len(self._blocks) + i
            self._interior.update(v for v in region if self._blocks.neighbours[v].issubset(region))
        self._master = PackingModel(len(self._blocks) + len(regions), self._best.checkpoint)
        old_columns = self._columns
        self._columns = []
        self._known: set[_Column] = set()
        self._add(old_columns)

    def _clique_column(self, taken: dict[int, int]) -> _Column:
        partly_taken = [(v, count) for v, count in sorted(taken.items()) if count < self._blocks.weights[v]]
        return _Column((tuple(sorted(taken)),), partly_taken=tuple(partly_taken))

    def _belongs_in_master(self, column: _Column) -> bool:
        if column.region:
            return column.region in self._convexity_row
        regions_met = set(self._region_of[list(column.cliques[0])].tolist())
        return NO_REGION in regions_met or len(regions_met) > 1

    def _add(self, columns: Sequence[_Column]) -> bool:
        """Say whether any of them was new."""
        new = [c for c in dict.fromkeys(columns) if c not in self._known and self._belongs_in_master(c)]
        entries = [self._entries(column) for column in new]
        coefficients = [coefficient for rows in entries for coefficient in rows.values()]
        self._master.add_columns(entries, [self._value(column) for column in new], coefficients)
        self._columns += new
        self._known.update(new)
        return bool(new)

    def _entries(self, column: _Column) -> dict[int, float]:
        entries = {v: 1.0 for clique in column.cliques for v in clique if v not in self._interior}
        for v, count in column.partly_taken:
            entries[v] = count / self._blocks.weights[v]
        if column.region:
            entries[self._convexity_row[column.region]] = 1.0
        return entries

    def _value(self, column: _Column) -> int:
        left_out = sum(self._blocks.weights[v] - count for v, count in column.partly_taken)
        return sum(pairs(self._blocks.weight(clique) - left_out) for clique in column.cliques)

    def _solve(self, subproblem: Blocks, granularity: Fraction) -> Incumbent:
        key = tuple(subproblem.weights), tuple(map(frozenset, subproblem.neighbours)), tuple(subproblem.floors)
        if key not in self._solved:
            optimum = Incumbent(replace(self._best.context, give_way=self._best.checkpoint), granularity)
            with suppress(Settled):
                close_by_branching(solved_root(subproblem, optimum))
            self._best.checkpoint()  # if it was the whole component that was settled, `optimum` is unfinished
            self._solved[key] = optimum
        return self._solved[key]


def _clustering_column(region: Region, subproblem: Blocks, clusters: list[list[int]]) -> _Column:
    """The subproblem's clusters that are worth more than their floors, in the component's numbering."""
    block_of = {x: v for v, members in enumerate(subproblem.members) for x in members}
    cliques = []
    for cluster in clusters:
        clique = sorted({block_of[x] for x in cluster})
        if pairs(len(cluster)) > subproblem.floor(clique):
            cliques.append(tuple([region[v] for v in clique]))
    return _Column(tuple(sorted(cliques)), region)
