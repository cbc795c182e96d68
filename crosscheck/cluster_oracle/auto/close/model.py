"""Set packing in HiGHS: choose columns that share no row, for the greatest worth."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from ...engines import highs
from ...errors import EngineError
from ..incumbent import Settled

Floats = NDArray[np.float64]


class Packing:
    def __init__(self, rows: int, pause: Callable[[], None]) -> None:
        self._pause = pause
        self._highs = highspy.Highs()
        self._set(output_flag=False, threads=1, presolve="off")
        none = np.zeros(0, np.int32)
        self._highs.addRows(rows, np.full(rows, -math.inf), np.ones(rows), 0, np.zeros(rows, np.int32), none, [])

    def add(self, columns: Sequence[Sequence[int]], worths: Sequence[float]) -> None:
        rows, sizes = np.fromiter(chain.from_iterable(columns), np.int32), np.fromiter(map(len, columns), np.int32)
        count, starts = len(columns), (np.cumsum(sizes) - sizes).astype(np.int32)
        bounds = np.zeros(count), np.full(count, math.inf)
        self._highs.addCols(count, -np.array(worths, float), *bounds, len(rows), starts, rows, np.ones(len(rows)))

    def relax(self) -> tuple[Floats, Floats, Floats]:
        """Solve the LP: each column's share and loss, and each row's price."""
        self._pause()
        self._highs.run()
        if self._highs.getModelStatus() != highs.OPTIMAL:  # numerical trouble on a warm start
            self._highs.clearSolver()
            self._highs.run()
        if (status := self._highs.getModelStatus()) not in (highs.OPTIMAL, highs.EMPTY):
            raise EngineError(f"HiGHS could not solve the clique LP: {status}")
        solution = self._highs.getSolution()
        return np.array(solution.col_value), np.array(solution.col_dual), np.maximum(0.0, -np.array(solution.row_dual))

    def choose(self, found: Callable[[list[int]], None], bounded: Callable[[int], None]) -> None:
        """Solve the integer program, passing on each better choice of columns, and each ceiling."""
        count = self._highs.getNumCol()
        self._highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
        self._set(mip_rel_gap=0.0, presolve="on")

        def pass_on(values: Sequence[float]) -> None:
            found(np.flatnonzero(np.asarray(values) > 0.5).tolist())

        def observe(kind: int, _message: str, data: Any, orders: Any, *_: object) -> None:
            if kind == highs.NEW_SOLUTION:
                pass_on(data.mip_solution)
                return
            if math.isfinite(data.mip_dual_bound):
                bounded(math.floor(highs.TOLERANCE - data.mip_dual_bound))
            try:
                self._pause()
            except Settled:
                orders.user_interrupt = True

        self._highs.setCallback(observe, None)
        self._highs.startCallback(highs.NEW_SOLUTION)
        self._highs.startCallback(highs.HEARTBEAT)
        self._highs.run()
        if self._highs.getModelStatus() in (highs.OPTIMAL, highs.EMPTY):
            pass_on(self._highs.getSolution().col_value)
            bounded(round(-self._highs.getObjectiveValue()))

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
