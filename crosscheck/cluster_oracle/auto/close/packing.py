"""For sparse components: list every clique, and let HiGHS choose among them."""

from __future__ import annotations

import math

from .. import highs
from .blocks import Announce, Blocks, Clique
from .incumbent import Incumbent
from .model import CliqueModel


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


def solve_by_packing(blocks: Blocks, cliques: list[Clique], announce: Announce) -> None:
    best = Incumbent(announce)
    model = CliqueModel(blocks, cliques)
    used, prices = model.relax()
    profits = model.profits(prices)
    ceiling = prices.sum() + len(blocks) * max(0.0, profits.max())  # valid whatever the LP's accuracy
    best.bound(math.floor(ceiling + highs.TOLERANCE))
    for effort in (0, 10):
        best.round(blocks, (clique for _, clique in used), effort)
        if best.closed:
            return
    # A solution keeps at most the ceiling less its cliques' losses, so one that loses too much is in no better one.
    model.retain(ceiling + profits + highs.TOLERANCE >= best.kept + 1)
    choose_better(model, blocks, best)


def choose_better(model: CliqueModel, blocks: Blocks, best: Incumbent) -> None:
    """Settle the optimum, given a model that has every clique of any better solution."""
    model.choose(lambda chosen: best.offer(blocks, chosen), lambda bound: best.bound(max(bound, best.kept)))
