"""The diving heuristic: fix the columns with the largest primal values, solve the LP of the rest again, and so on."""

from __future__ import annotations

import numpy as np

from ..solutions.steps import Step
from .arrays import FloatArray, uniform
from .blocks import Clique
from .bound.column_generation import ITERATIONS, Node
from .bound.master import NEGLIGIBLE, Master

_INTEGRAL = 0.99  # a primal value above this counts as 1
_NOISE = 0.3  # fractional values are scaled down at random by up to this share, so that dives differ
_FIXED_AT_ONCE = 50  # one in this many of the fractional columns, so that a large component needs few stages
_ROUNDS = 4  # of column generation at each stage; the LP need not be solved, only repaired


def dive(node: Node) -> None:
    """Offer the solution that the dive ends in, and what annealing makes of it."""
    lp = node.lp
    floors = node.floors.copy()
    fixed: list[Clique] = []
    covered: set[int] = set()

    def uncovered_part(clique: Clique) -> list[Clique]:
        return [tuple([v for v in clique if v not in covered])]

    while chosen := _columns_to_fix(node, lp):
        for clique in chosen:
            if covered.isdisjoint(clique):
                fixed.append(clique)
                covered.update(clique)
        floors[list(covered)] = node.weights[list(covered)] * node.weights.sum()  # too dear for any clique
        lp = _repaired(node, lp.mapped(uncovered_part, lp.duals), floors)
    if fixed:
        node.best.context.steps.add(Step.DIVING)
    node.best.offer(node.blocks, fixed)
    node.annealer.improve(fixed)


def _columns_to_fix(node: Node, lp: Master) -> list[Clique]:
    """All the integral columns, and then some of the largest fractional ones."""
    is_integral = lp.primal > _INTEGRAL
    ranked = lp.support(np.where(is_integral, 2, 1 - _NOISE * uniform(node.rng, len(lp.columns))))
    integral = np.count_nonzero(is_integral)
    return ranked[: integral + 1 + (len(ranked) - integral) // _FIXED_AT_ONCE]


def _repaired(node: Node, lp: Master, floors: FloatArray) -> Master:
    node_limit = node.best.context.thresholds.pricing_nodes
    columns: list[Clique] = []
    for _ in range(_ROUNDS):
        node.best.checkpoint()
        lp = lp.reoptimised(columns, node.weights, floors, ITERATIONS)
        if node.pricing_is_hard:
            columns = node.price_heuristically(lp)
        else:
            columns = node.pricer.price(lp.duals + NEGLIGIBLE, node_limit).columns
        if not columns:
            break
    return lp
