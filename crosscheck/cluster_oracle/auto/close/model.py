"""The clique model in HiGHS: choose disjoint cliques so as to keep the most edges."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import chain, compress
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from .. import highs
from ..bounds import EngineError
from .blocks import Blocks, Clique

Floats = NDArray[np.float64]
_PRIMAL_SIMPLEX = 4


class CliqueModel:
    """A row for each block and a column for each clique added so far."""

    def __init__(self, blocks: Blocks, cliques: Sequence[Clique], growing: bool = False) -> None:
        self.weights = np.array(blocks.weights)
        self.cliques: list[Clique] = []
        self._known: set[Clique] = set()
        self._members = np.zeros(0, np.int32)
        self._sizes = np.zeros(0, np.int32)
        self._values: Floats = np.zeros(0)
        self._highs = highspy.Highs()
        self._set(output_flag=False, threads=1, presolve="off")
        if growing:  # new columns leave the last basis primal feasible
            self._set(simplex_strategy=_PRIMAL_SIMPLEX)
        rows = len(blocks)
        self._highs.addRows(
            rows, np.full(rows, -math.inf), np.ones(rows), 0, np.zeros(rows, np.int32), self._members, []
        )
        self.add(cliques)

    def add(self, cliques: Sequence[Clique]) -> int:
        """Add those that are new, and say how many were."""
        new = [clique for clique in dict.fromkeys(cliques) if clique not in self._known]
        if count := len(new):
            members = np.fromiter(chain.from_iterable(new), np.int32)
            sizes = np.fromiter(map(len, new), np.int32)
            starts = (np.cumsum(sizes) - sizes).astype(np.int32)
            weight = np.add.reduceat(self.weights[members], starts)
            values = weight * (weight - 1) / 2
            bounds = np.zeros(count), np.full(count, math.inf)
            self._highs.addCols(count, -values, *bounds, len(members), starts, members, np.ones(len(members)))
            self.cliques += new
            self._known.update(new)
            self._members = np.concatenate([self._members, members])
            self._sizes = np.concatenate([self._sizes, sizes])
            self._values = np.concatenate([self._values, values])
        return count

    def retain(self, keep: NDArray[np.bool_]) -> None:
        dropped = np.flatnonzero(~keep).astype(np.int32)
        self._highs.deleteCols(len(dropped), dropped)
        self.cliques = list(compress(self.cliques, keep))
        self._known = set(self.cliques)
        self._members = self._members[np.repeat(keep, self._sizes)]
        self._sizes, self._values = self._sizes[keep], self._values[keep]

    def profits(self, prices: Floats) -> Floats:
        """For each column, the edges that it keeps less the price of its blocks."""
        return self._values - np.add.reduceat(prices[self._members], np.cumsum(self._sizes) - self._sizes)

    def relax(self) -> tuple[list[tuple[float, Clique]], Floats]:
        """Solve the LP: the cliques in use with their shares, largest first, and the price of each block."""
        self._highs.run()
        if self._highs.getModelStatus() != highs.OPTIMAL:  # numerical trouble on a warm start
            self._highs.clearSolver()
            self._highs.run()
        if (status := self._highs.getModelStatus()) != highs.OPTIMAL:
            raise EngineError(f"HiGHS could not solve the clique LP: {status}")
        solution = self._highs.getSolution()
        shares = np.array(solution.col_value)
        used = np.flatnonzero(shares > 1e-6)
        used = used[np.lexsort((-self._values[used], -shares[used].round(6)))]
        return [(shares[i], self.cliques[i]) for i in used], np.maximum(0.0, -np.array(solution.row_dual))

    def choose(
        self,
        found: Callable[[list[Clique]], None],
        bounded: Callable[[int], None] | None = None,
        nodes: int | None = None,
    ) -> None:
        """Solve the integer program, passing on each better choice and each better ceiling for these columns."""
        count = len(self.cliques)
        self._highs.clearSolver()
        self._highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
        self._set(mip_rel_gap=0.0, presolve="on", **({} if nodes is None else {"mip_max_nodes": nodes}))

        def pass_on(values: Sequence[float]) -> None:
            found([self.cliques[i] for i in np.flatnonzero(np.asarray(values) > 0.5)])

        def observe(kind: int, _message: str, data: Any, *_: object) -> None:
            if kind == highs.NEW_SOLUTION:
                pass_on(data.mip_solution)
            elif bounded and math.isfinite(data.mip_dual_bound):
                bounded(math.floor(highs.TOLERANCE - data.mip_dual_bound))

        self._highs.setCallback(observe, None)
        self._highs.startCallback(highs.NEW_SOLUTION)
        self._highs.startCallback(highs.HEARTBEAT)
        self._highs.run()
        if self._highs.getModelStatus() == highs.OPTIMAL:
            pass_on(self._highs.getSolution().col_value)
            if bounded:
                bounded(round(-self._highs.getObjectiveValue()))

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
