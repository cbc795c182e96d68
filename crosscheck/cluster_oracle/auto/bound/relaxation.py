"""The clique LP of one case, solved by generating cliques as they are needed.

Every exact pricing gives a bound, long before the LP is solved. However the prices are found, a ceiling comes only from
that search: rounding error can cost time, never a bound.
"""

from __future__ import annotations

import math
from functools import cached_property
from itertools import count

import numpy as np

from ...solutions.bounds import Proof
from ...solutions.steps import Step
from ..improve import Annealer
from ..incumbent import Incumbent
from ..reduce import Blocks, Clique, Worth
from .gradient import Pool
from .pricing import SCALE, Priced, Pricer
from .tabu import Tabu

_STEPS = 100  # of the gradient method, between searches for cliques
_WALKS, _WALK_STEPS, _LONG_WALK_STEPS = 100, 10, 40
_SETTLED = 0.02  # of the incumbent's step: how near the proven prices must come to the shares' worth
_SHARE_ANNEALED = 0.2  # of the open cases
_DIVE_ROUNDS = 4


class Relaxation:
    """`proven` holds the cheapest prices that are known to be valid."""

    def __init__(
        self, blocks: Blocks, best: Incumbent, pool: Pool, parent: Relaxation | None = None, seed: int = 0
    ) -> None:
        self.blocks, self.best, self.pool, self.is_root = blocks, best, pool, parent is None
        self.rng: np.random.Generator = parent.rng if parent else np.random.default_rng(seed)
        self.effort: int = parent.effort if parent else self.best.thresholds.pricing_nodes
        self.proven: Priced | None = None
        self.ceiling: Worth | float = math.inf
        self._weights, self._floors = np.array(blocks.weights), np.array(blocks.floors, float)

    @cached_property
    def pricer(self) -> Pricer:
        return Pricer(self.blocks)

    @cached_property
    def annealer(self) -> Annealer:
        return Annealer(self.blocks, self.best, int(self.rng.integers(2**32)))

    @cached_property
    def _tabu(self) -> Tabu:
        return Tabu(self.blocks)

    @property
    def closed(self) -> bool:
        return self.ceiling <= self.best.kept

    def settle(self) -> None:
        """Work until the ceiling is no better than the incumbent, or the LP is better and fractional."""
        new: list[Clique] = []
        best, step = self.best, float(self.best.step)
        for rounds in count(1):
            best.pause()
            self.pool = pool = self.pool.advanced(new, self._weights, self._floors, _STEPS + rounds)
            if new:
                best.steps.add(Step.COLUMN_GENERATION)
            surplus = pool.worth - float(best.kept)
            milestone = self.is_root and rounds >= 8 and rounds.bit_count() == 1
            # The root's bound is what users see. Any other case need only be known to stay open.
            if self.is_root or surplus < step:
                new, total = self._generate(milestone)
            else:
                new, total = [], float(pool.prices.sum())
            if self.closed:
                return
            doubt = total - pool.worth - 2 * len(self.blocks) / SCALE
            clearly_open = surplus >= step and doubt < (0.05 if self.is_root else 0.5) * surplus
            settled = (clearly_open or doubt < _SETTLED * step) and any(self.blocks.neighbours)
            if settled or milestone or doubt < _SETTLED * step:
                before = best.kept
                best.offer(self.blocks, pool.ranked())
                if self.is_root or self.rng.random() < _SHARE_ANNEALED:
                    self.annealer.round(pool.ranked(), self.best.thresholds.annealing_moves)
                    best.guide = pool if self.is_root else best.guide
                if self.closed or (settled and best.kept == before):
                    return

    def dive(self) -> None:
        """Offer a solution: fix the cliques with the largest shares, solve the rest again, and so on."""
        pool, floors = self.pool, self._floors.copy()
        fixed: list[Clique] = []
        gone: set[int] = set()
        while ranked := pool.ranked(np.where(pool.shares > 0.99, 2, self.rng.uniform(0.7, 1, len(pool.shares)))):
            whole = np.count_nonzero(pool.shares > 0.99)
            for clique in ranked[: whole + 1 + (len(ranked) - whole) // 50]:
                if gone.isdisjoint(clique):
                    fixed.append(clique)
                    gone.update(clique)
            floors[list(gone)] = self._weights[list(gone)] * self._weights.sum()  # too dear for any clique
            pool = pool.mapped(lambda clique: [tuple([v for v in clique if v not in gone])], pool.prices)
            new: list[Clique] = []
            for _ in range(_DIVE_ROUNDS):
                self.best.pause()
                pool = pool.advanced(new, self._weights, floors, _STEPS)
                new = (
                    self._guess(pool)
                    if self._is_hard
                    else self.pricer.price(pool.prices + 1e-3, self.best.thresholds.pricing_nodes).cliques
                )
                if not new:
                    break
        if fixed:
            self.best.steps.add(Step.DIVING)
        self.best.offer(self.blocks, fixed)
        self.annealer.round(fixed, self.best.thresholds.annealing_moves)

    def proof(self, steps: list[Proof]) -> Proof | None:
        branches = any("prices" not in step or "regions" in step for step in steps)
        twins = [block for block in self.blocks.members if branches and len(block) > 1]
        return {"twins": twins, "steps": steps} if self.best.certify else None

    @property
    def _is_hard(self) -> bool:
        return self.blocks.dense(self.best.thresholds.dense_degree) and self.effort > self.best.thresholds.pricing_nodes

    def _guess(self, pool: Pool) -> list[Clique]:
        """Walk from the cliques with large shares and, if that finds little, further and with a kick."""
        found: list[Clique] = []
        for steps in (_WALK_STEPS, _LONG_WALK_STEPS) if self._is_hard else ():
            starts = pool.ranked(self.rng.random(len(pool.shares)))[:_WALKS]
            starts *= _WALKS // max(1, len(starts)) if steps > _WALK_STEPS else 1
            kicks = (
                self.rng.integers(len(self.blocks), size=len(starts))
                if steps > _WALK_STEPS
                else np.full(len(starts), -1)
            )
            found += self._tabu.improve(starts, kicks, pool.prices, steps)
            if len(found) >= 10:
                break
        if found:
            self.best.steps.add(Step.TABU_SEARCH)
        return found

    def _generate(self, bound_wanted: bool) -> tuple[list[Clique], float]:
        """Underpriced cliques, and what the prices come to once they pay for all, as far as that is known."""
        pool, best = self.pool, self.best
        guessed, total = self._guess(pool), float(pool.prices.sum())
        if guessed and not bound_wanted:
            return guessed, math.inf
        # Spending the room below the next step makes a hard search shorter.
        room = max(0.0, float(best.kept) + 0.97 * float(best.step) - total) * self._is_hard
        priced = self.pricer.price(pool.prices + room * self._weights / self._weights.sum(), self.effort)
        if (ceiling := best.rounded(priced.total)) < self.ceiling:
            self.ceiling, self.proven = ceiling, priced
            if ceiling < best.ceiling:
                best.steps.add(Step.EXACT_PRICING)
            if self.is_root:
                best.bound(ceiling, self.proof([priced.step()]))
        if priced.padded and not guessed:  # try harder next time, unless the prices are not worth it yet
            unripe = len(priced.cliques) >= 10 and (self._is_hard or priced.total - total < 3 * abs(total - pool.worth))
            self.effort *= 1 if unripe else 2
        return guessed + priced.cliques, float(priced.total) - room
