"""The clique LP at one node of the branch-and-price tree, solved by generating columns as they are needed.

Every exact pricing gives a bound, long before the LP is solved. However the duals are found, a bound comes only from
that search: rounding error can cost time, but never gives a wrong bound.
"""

from __future__ import annotations

import math
import random
from functools import cached_property
from itertools import count

import numpy as np

from ...solutions.bounds import Proof
from ...solutions.steps import Step
from ..annealing import Annealer
from ..arrays import FloatArray, uniform
from ..blocks import Blocks, Clique, Value
from ..incumbent import Incumbent
from .master import Master
from .pricing import SCALE, FeasibleDuals, Pricer, PricingRound
from .tabu import TabuPricer

ITERATIONS = 100  # of the first-order method between pricings, which then take about equally long

_WALKS = 100  # of tabu search in a round
_SHORT_WALK = 10  # steps; enough while the duals are still far from feasible
_LONG_WALK = 40
_LONGER_WALKS = (160, 640, 2560)
_MOVES_PER_NODE = 50  # tabu search weighs this many moves in a tenth of the time of a node of the exact search
_NODE_LIMIT_GROWTH = 3  # a search that is cut short is wasted, and all of those together cost half as much as the last
_SHARED_NODE_LIMIT = 20_000  # from here on, a round of exact pricing takes long enough to be worth sharing
_MANY_COLUMNS = 10  # a round that finds so many will move the duals, so a deeper search can wait

# Column generation ends when the duality gap is this share of the objective's granularity.
_CONVERGED = 0.02
# If the node cannot be pruned anyway, it ends at this share of the LP's lead over the incumbent.
_GOOD_ENOUGH_AT_ROOT = 0.05  # the root's bound is what users see
_GOOD_ENOUGH_TO_BRANCH = 0.5
_USABLE_SLACK = 0.97  # of the granularity; the rest is left for the prices that the search raises
_FIRST_MILESTONE = 8  # rounds; then, and at each doubling, the root gives a bound and a solution in any case
_ANNEALING_CHANCE = 0.2  # at a node other than the root; annealing at all of them would dominate the search


class Node:
    """`feasible_duals` are the cheapest found so far, and prove `upper_bound`."""

    def __init__(self, blocks: Blocks, best: Incumbent, lp: Master, rng: random.Random) -> None:
        self.blocks, self.best, self.lp, self.rng = blocks, best, lp, rng
        self.is_root = True
        self.node_limit = best.context.thresholds.pricing_nodes
        self._exact_nodes = 0  # in the last round of exact pricing
        self.feasible_duals: FeasibleDuals | None = None
        self.upper_bound: Value | float = math.inf
        self.weights = np.array(blocks.weights)
        self.floors = np.array(blocks.floors, float)

    @cached_property
    def pricer(self) -> Pricer:
        return Pricer(self.blocks, self.best.checkpoint)

    @cached_property
    def annealer(self) -> Annealer:
        return Annealer(self.blocks, self.best, self.rng)

    @cached_property
    def _tabu(self) -> TabuPricer:
        return TabuPricer(self.blocks)

    @property
    def is_pruned(self) -> bool:
        return self.upper_bound <= self.best.value

    @property
    def pricing_is_hard(self) -> bool:
        context = self.best.context
        return context.is_dense(self.blocks) and self.node_limit > context.thresholds.pricing_nodes

    def solved_child(self, blocks: Blocks, lp: Master) -> Node:
        child = Node(blocks, self.best, lp, self.rng)
        child.is_root = False
        child.node_limit = self.node_limit
        child.solve()
        return child

    def solve(self) -> None:
        """Work until the node is pruned, or its LP is known to be better than the incumbent."""
        columns: list[Clique] = []
        for round_number in count(1):
            self.best.checkpoint()
            self.lp = self.lp.reoptimised(columns, self.weights, self.floors, ITERATIONS + round_number)
            if columns:
                self.best.context.steps.add(Step.COLUMN_GENERATION)
            is_milestone = self.is_root and round_number >= _FIRST_MILESTONE and round_number.bit_count() == 1
            columns, dual_value = self._price(is_milestone)
            if self.is_pruned:
                return
            has_converged = self._has_converged(dual_value)
            if has_converged or is_milestone:
                improved = self._round_to_a_solution()
                can_branch = any(self.blocks.neighbours)
                if self.is_pruned or (has_converged and can_branch and not improved):
                    return

    def proof(self, steps: list[Proof]) -> Proof | None:
        """The part of a certificate that has these steps. Prices alone need no word about twins."""
        if not self.best.context.certify:
            return None
        prices_alone = all("prices" in step and "regions" not in step for step in steps)
        twins = [] if prices_alone else [block for block in self.blocks.members if len(block) > 1]
        return {"twins": twins, "steps": steps}

    def price_heuristically(self, lp: Master, exact_nodes: int = 0) -> list[Clique]:
        """Walk from the columns in use and, while that finds little, further and from a random first step.

        The longer walks are taken only if they cost far less than the `exact_nodes` of the search that they put off.
        """
        origins = lp.support(uniform(self.rng, len(lp.columns)))[:_WALKS]
        found = set(self._tabu.price(lp.duals, origins, _SHORT_WALK))
        affordable_steps = _MOVES_PER_NODE * exact_nodes / (_WALKS * len(self.blocks))
        for steps in [_LONG_WALK, *(steps for steps in _LONGER_WALKS if steps <= affordable_steps)]:
            if origins and len(found) < _MANY_COLUMNS:
                found.update(self._tabu.price(lp.duals, origins * (_WALKS // len(origins)), steps, self.rng))
        if found:
            self.best.context.steps.add(Step.TABU_SEARCH)
        return sorted(found)

    def _lead(self) -> float:
        """By how much the LP is better than the incumbent."""
        return self.lp.objective - float(self.best.value)

    def _has_converged(self, dual_value: float) -> bool:
        rounding_error = 2 * len(self.blocks) / SCALE
        duality_gap = dual_value - self.lp.objective - rounding_error
        if duality_gap < _CONVERGED * self.best.granularity:
            return True
        good_enough = _GOOD_ENOUGH_AT_ROOT if self.is_root else _GOOD_ENOUGH_TO_BRANCH
        return self._lead() >= self.best.granularity and duality_gap < good_enough * self._lead()

    def _round_to_a_solution(self) -> bool:
        """Say whether the incumbent improved."""
        before = self.best.value
        self.best.offer(self.blocks, self.lp.support())
        if self.is_root or self.rng.random() < _ANNEALING_CHANCE:
            self.annealer.improve(self.lp.support())
        if self.is_root:
            self.best.root_lp = self.lp
        return self.best.value > before

    def _price(self, needs_bound: bool) -> tuple[list[Clique], float]:
        """New columns, and what the duals add up to once they are feasible, as far as that is known."""
        dual_value = float(self.lp.duals.sum())
        if not self.is_root and self._lead() >= self.best.granularity:
            return [], dual_value  # more columns could only raise the LP, and it is too high to prune already
        columns = self.price_heuristically(self.lp, self._exact_nodes) if self.pricing_is_hard else []
        if columns and not needs_bound:
            return columns, math.inf

        # The duals may rise to just below the next value above the incumbent, which makes a hard search shorter.
        slack = 0.0
        if self.pricing_is_hard:
            slack = max(0.0, float(self.best.value) + _USABLE_SLACK * float(self.best.granularity) - dual_value)
        feasible = self._price_exactly(self.lp.duals + slack * self.weights / self.weights.sum())
        self._record(feasible)
        if feasible.padded and not columns and self._deserves_a_longer_search(feasible, dual_value):
            self.node_limit *= _NODE_LIMIT_GROWTH
        return columns + feasible.columns, float(feasible.total) - slack

    def _price_exactly(self, duals: FloatArray) -> FeasibleDuals:
        pricing = PricingRound(self.pricer, duals, self.node_limit)
        if self.node_limit >= _SHARED_NODE_LIMIT:
            self.best.long_pricing = pricing
        feasible = pricing.result()
        self.best.long_pricing = None
        self._exact_nodes = feasible.nodes
        return feasible

    def _deserves_a_longer_search(self, feasible: FeasibleDuals, dual_value: float) -> bool:
        """Not while there are many new columns, unless padding has cost far more than the master's inaccuracy."""
        if len(feasible.underpriced) < _MANY_COLUMNS:
            return True
        padding_dominates = feasible.total - dual_value >= 3 * abs(dual_value - self.lp.objective)
        return padding_dominates and not self.pricing_is_hard

    def _record(self, feasible: FeasibleDuals) -> None:
        bound = self.best.rounded_down(feasible.total)
        if bound >= self.upper_bound:
            return
        self.upper_bound, self.feasible_duals = bound, feasible
        if self.is_root and self.best.offer_bound(bound, self.proof([feasible.as_step()])):
            self.best.context.steps.add(Step.EXACT_PRICING)


def solved_root(blocks: Blocks, best: Incumbent) -> Node:
    """The first columns are the clusters of an annealed solution."""
    rng = random.Random(0)
    root = Node(blocks, best, Master.of(blocks, Annealer(blocks, best, rng).from_scratch()), rng)
    root.solve()
    return root
