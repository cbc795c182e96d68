"""For sparse components: list every clique, and let HiGHS choose among them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import compress

import numpy as np

from ...engines import highs
from ...solutions.steps import Step
from ..incumbent import Incumbent
from ..reduce import Blocks, Clique, pairs
from .model import Packing


def all_cliques(blocks: Blocks, limit: int) -> list[Clique] | None:
    """Every clique, or None if there are more than `limit`."""
    later = [{u for u in around if u > v} for v, around in enumerate(blocks.neighbours)]
    pending: list[tuple[Clique, set[int]]] = [((v,), later[v]) for v in range(len(blocks))]
    cliques = []
    while pending:
        clique, candidates = pending.pop()
        cliques.append(clique)
        if len(cliques) > limit or 2 ** len(clique) > limit + 1:
            return None
        pending += [((*clique, v), candidates & later[v]) for v in candidates]
    return cliques


def solve_by_packing(blocks: Blocks, cliques: list[Clique], best: Incumbent) -> None:
    shares, losses, prices = _model(blocks, cliques, best).relax()
    ceiling = prices.sum() - len(blocks) * min(0.0, losses.min()) + highs.TOLERANCE  # whatever the LP's accuracy
    best.offer(blocks, (cliques[i] for i in np.argsort(-shares)[: np.count_nonzero(shares > 1e-6)]))
    best.steps.add(Step.SET_PACKING)
    best.bound(math.floor(ceiling))
    best.pause()
    # A solution keeps at most the ceiling less its cliques' losses, so one that loses too much is in no better one.
    floor = int(best.kept)
    useful = list(compress(cliques, ceiling - losses >= floor + 1))
    _model(blocks, useful, best).choose(
        lambda chosen: best.offer(blocks, map(useful.__getitem__, chosen)), lambda bound: best.bound(max(bound, floor))
    )


def _model(blocks: Blocks, cliques: Sequence[Clique], best: Incumbent) -> Packing:
    model = Packing(len(blocks), best.pause)
    model.add(cliques, [pairs(blocks.weight(clique)) for clique in cliques])
    return model
