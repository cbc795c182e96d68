"""The restricted master LP, by a first-order method that carries on as columns come and go."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ..arrays import FloatArray, IntArray, flattened, row_of_each_item
from ..blocks import Blocks, Clique
from ..kernels import pdhg

NEGLIGIBLE = 1e-3  # a primal value this small is the method's noise

# An unused column leaves once its reduced cost exceeds this many edges plus this share of its value.
_PURGE_EDGES = 0.3
_PURGE_SHARE = 0.01
_ENTRIES_PER_SLICE = 20_000_000  # matrix entries visited in one call of the kernel, which takes some 30 ms


@dataclass(frozen=True)
class Master:
    """Primal values of the columns and duals of the blocks, which approach the optimum together.

    Neither is quite feasible. `objective` estimates the LP's value from the primal side.
    """

    columns: list[Clique]
    primal: FloatArray
    duals: FloatArray
    objective: float = 0

    @classmethod
    def of(cls, blocks: Blocks, partition: list[Clique]) -> Master:
        """With the duals that would prove this partition optimal: each cluster's edges, shared among its vertices."""
        prices = np.zeros(len(blocks))
        for clique in partition:
            prices[list(clique)] = (blocks.weight(clique) - 1) / 2
        return cls(partition, np.ones(len(partition)), prices * blocks.weights)

    def support(self, bias: FloatArray | float = 1) -> list[Clique]:
        """The columns in use, from the largest primal value times `bias` down."""
        order = np.argsort(-self.primal * bias)
        return [self.columns[i] for i in order[self.primal[order] > NEGLIGIBLE].tolist()]

    def mapped(self, images: Callable[[Clique], Sequence[Clique]], duals: FloatArray) -> Master:
        """A warm start for a related LP, in which each column's primal value is divided among its images."""
        primal: dict[Clique, float] = defaultdict(float)
        for column, amount in zip(self.columns, self.primal.tolist(), strict=True):
            new_columns = images(column)
            for image in new_columns:
                primal[image] += amount / len(new_columns)
        primal.pop((), None)
        return Master(list(primal), np.array(list(primal.values())), duals)

    def reoptimised(self, new: Iterable[Clique], weights: IntArray, floors: FloatArray, iterations: int) -> Master:
        """With the new columns added, some iterations done, and the useless columns purged."""
        columns = list(dict.fromkeys([*self.columns, *new]))
        starts, members = flattened(columns)
        column_of = row_of_each_item(starts)
        rows = len(floors)

        def summed_over_columns(per_block: FloatArray | IntArray) -> FloatArray:
            return np.bincount(column_of, per_block[members], len(columns)).astype(float)

        sizes = summed_over_columns(weights)
        values = sizes * (sizes - 1) / 2
        primal = np.concatenate([self.primal, np.zeros(len(columns) - len(self.primal))])
        duals = np.maximum(self.duals, floors)

        # Pock and Chambolle's diagonal preconditioning, with longer steps for high duals, which have further to go.
        scale = 1 + duals / weights / 2
        row_lengths = np.maximum(1, np.bincount(members, minlength=rows))
        primal_variables = pdhg.Variables(primal.copy(), primal.copy(), primal, 1 / summed_over_columns(scale))
        dual_variables = pdhg.Variables(duals.copy(), duals.copy(), duals, scale / row_lengths)
        lp = pdhg.Program(len(columns), rows, starts, members, values, floors)
        for first, last in pdhg.iterate.slices(iterations, _ENTRIES_PER_SLICE // (len(members) + rows)):
            pdhg.iterate(lp, primal_variables, dual_variables, np.zeros(rows), first, last)

        # A row that is overused is charged at its dual, and one with slack earns its floor.
        slack = 1 - np.bincount(members, primal[column_of], rows)
        objective = primal @ values + duals @ np.minimum(0, slack) + floors @ np.maximum(0, slack)
        reduced_costs = summed_over_columns(duals) - values
        keep = (primal > 0) | (reduced_costs < _PURGE_EDGES + _PURGE_SHARE * values)
        return Master(list(compress(columns, keep)), primal[keep], duals, float(objective))
