"""Set packing in HiGHS: choose columns that use no row more than once, for the greatest value."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np

from ...engines import highs
from ...errors import EngineError
from ..arrays import FloatArray, flattened
from ..incumbent import Settled

ZERO = 1e-6  # HiGHS's values are accurate to better than this


class LpSolution(NamedTuple):
    primal: FloatArray
    reduced_costs: FloatArray  # what a column's rows cost beyond its value
    duals: FloatArray


class PackingModel:
    """HiGHS minimises, so values and duals change sign on their way in and out."""

    def __init__(self, rows: int, checkpoint: Callable[[], None]) -> None:
        self._checkpoint = checkpoint
        self._highs = highspy.Highs()
        self._set(output_flag=False, threads=1, presolve="off")
        starts, no_entries = np.zeros(rows, np.int32), np.zeros(0, np.int32)
        self._highs.addRows(rows, np.full(rows, -math.inf), np.ones(rows), 0, starts, no_entries, [])

    def add_columns(
        self, columns: Sequence[Collection[int]], values: Sequence[float], coefficients: Sequence[float] | None = None
    ) -> None:
        """Each column is its rows. `coefficients` run through all the columns in order, and by default are all 1."""
        starts, rows = flattened(columns)
        entries = np.ones(len(rows)) if coefficients is None else np.array(coefficients, float)
        lower, upper = np.zeros(len(columns)), np.full(len(columns), math.inf)
        matrix = len(rows), starts[:-1].astype(np.int32), rows.astype(np.int32), entries
        self._highs.addCols(len(columns), -np.array(values, float), lower, upper, *matrix)

    def solve_relaxation(self) -> LpSolution:
        self._checkpoint()
        self._highs.run()
        if not self._is_solved():  # numerical trouble on a warm start
            self._highs.clearSolver()
            self._highs.run()
        if not self._is_solved():
            raise EngineError(f"HiGHS could not solve the clique LP: {self._highs.getModelStatus()}")
        solution = self._highs.getSolution()
        duals = np.maximum(0.0, -np.array(solution.row_dual))
        return LpSolution(np.array(solution.col_value), np.array(solution.col_dual), duals)

    def solve_integer_program(
        self, on_solution: Callable[[list[int]], object], on_bound: Callable[[int], object]
    ) -> None:
        """Each better choice of columns is passed on, and so is each upper bound."""
        count = self._highs.getNumCol()
        self._highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
        self._set(mip_rel_gap=0.0, presolve="on")
        self._set(mip_heuristic_run_feasibility_jump=False)  # it takes most of a small solve, and we have a solution

        def observe(kind: int, _message: str, data: Any, orders: Any, *_: object) -> None:
            if kind == highs.NEW_SOLUTION:
                on_solution(_chosen(data.mip_solution))
                return
            if math.isfinite(data.mip_dual_bound):
                on_bound(math.floor(highs.TOLERANCE - data.mip_dual_bound))
            try:
                self._checkpoint()
            except Settled:
                orders.user_interrupt = True

        self._highs.setCallback(observe, None)
        self._highs.startCallback(highs.NEW_SOLUTION)
        self._highs.startCallback(highs.HEARTBEAT)
        self._highs.run()
        if self._is_solved():
            on_solution(_chosen(self._highs.getSolution().col_value))
            on_bound(round(-self._highs.getObjectiveValue()))

    def _is_solved(self) -> bool:
        return self._highs.getModelStatus() in (highs.OPTIMAL, highs.EMPTY)

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)


def _chosen(values: Sequence[float]) -> list[int]:
    return [i for i, value in enumerate(values) if value > 0.5]
