"""For components with few cliques: a set packing integer program over all of them, solved by HiGHS."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import compress

import numpy as np

from ...engines import highs
from ...solutions.steps import Step
from ..blocks import Blocks, Clique, pairs
from ..incumbent import Incumbent
from .model import ZERO, PackingModel


def solve_by_packing(blocks: Blocks, cliques: list[Clique], best: Incumbent) -> None:
    lp = _model(blocks, cliques, best).solve_relaxation()
    # A partition has at most one clique for each block, so this is a bound even if the duals are slightly infeasible.
    infeasibility = max(0.0, -lp.reduced_costs.min())
    dual_bound = lp.duals.sum() + len(blocks) * infeasibility + highs.TOLERANCE
    best.offer(blocks, [cliques[i] for i in np.argsort(-lp.primal) if lp.primal[i] > ZERO])
    best.offer_bound(math.floor(dual_bound))
    best.context.steps.add(Step.SET_PACKING)
    best.checkpoint()

    # Reduced cost fixing: a solution keeps at most the dual bound less the reduced cost of any of its cliques.
    incumbent_value = int(best.value)
    useful = list(compress(cliques, dual_bound - lp.reduced_costs >= incumbent_value + 1))
    _model(blocks, useful, best).solve_integer_program(
        on_solution=lambda chosen: best.offer(blocks, [useful[i] for i in chosen]),
        on_bound=lambda bound: best.offer_bound(max(bound, incumbent_value)),
    )


def _model(blocks: Blocks, cliques: Sequence[Clique], best: Incumbent) -> PackingModel:
    model = PackingModel(len(blocks), best.checkpoint)
    model.add_columns(cliques, [pairs(blocks.weight(clique)) for clique in cliques])
    return model
