"""Column generation at central prices, for dense components.

Prices from the middle of what the known cliques allow need tens of rounds, where the simplex method's extreme ones
need hundreds. They also leave most cliques some slack, which shortens the exact search.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, count

import numpy as np

from .barrier import Barrier
from .blocks import Blocks, Clique
from .incumbent import Incumbent
from .model import CliqueModel, Floats
from .relaxation import Relaxation
from .tabu import Tabu

LARGEST = 1000  # blocks; a Newton step takes cubic time

_FIRST_GAP, _CHILD_GAP = 0.1, 0.002  # as shares of the prices' sum
_SHRINK, _SMALLEST_GAP = 0.6, 0.02
_NEARLY_WHOLE = 0.95
_ROOM = 0.97  # short of a whole edge by more than the exact search adds in rounding prices up
_WALKS, _STEPS, _LONG_STEPS = 150, 6, 30
_FRESH_EVERY, _FRESH_WALKS, _FRESH_STEPS = 4, 16, 20
_COLUMNS_A_BLOCK, _FEWEST_COLUMNS = 2.5, 500
_ROUND_EVERY = 5


class CentralRelaxation(Relaxation):
    def __init__(
        self, blocks: Blocks, cliques: Sequence[Clique], centre: Floats, best: Incumbent, is_root: bool
    ) -> None:
        super().__init__(blocks, centre, best, is_root)
        self._tabu = Tabu(blocks)
        self._gap = 1 + (_FIRST_GAP if is_root else _CHILD_GAP) * float(centre.sum())  # between prices and LP
        grown = self._tabu.grow(range(0, len(blocks), 3), centre) if is_root else []
        self._lp = Barrier(blocks, [*cliques, *grown], centre, self._gap)

    @property
    def cliques(self) -> list[Clique]:
        return self._lp.cliques

    def settle(self) -> None:
        best, lp = self.best, self._lp
        for rounds in count(1):
            self._gap = lp.approach(self._gap)
            self.centre = np.maximum(0.0, lp.prices)
            cliques = self._search(fresh=rounds % _FRESH_EVERY == 0)
            if self.is_root and rounds % _ROUND_EVERY == 0 and lp.floor > best.kept + _NEARLY_WHOLE:
                self._round()
            elif not cliques and self.centre.sum() < best.kept + _ROOM:
                cliques = self._prove(best.kept + _ROOM)
            elif not cliques and self._stays_open():
                cliques = self._prove(self.centre.sum()) if self.is_root else []
                if not cliques and not self._improve():
                    return
            if self.ceiling <= best.kept:
                return
            self._add(cliques, rounds)

    def branching_pair(self) -> tuple[int, int] | None:
        lp = self._lp
        shared = np.triu((lp.members.T * lp.shares) @ lp.members, 1)
        score = np.minimum(shared, 1 - shared) * (1 + np.outer(self.centre, self.centre))
        u, v = divmod(int(score.argmax()), len(score))
        return (u, v) if score[u, v] > 0 else None

    def _stays_open(self) -> bool:
        """Is the LP so clearly above the incumbent that more accuracy cannot close the node?"""
        surplus = self._lp.floor - self.best.kept
        accurate = self._gap < (0.5 if self.is_root else 1.5) * surplus  # the root's bound is the one that users see
        return self._gap <= _SMALLEST_GAP or (surplus > _NEARLY_WHOLE and accurate)

    def _add(self, cliques: Sequence[Clique], rounds: int) -> None:
        """Add cliques, and narrow the gap unless they were far underpriced or it is narrow enough to decide."""
        lp, order = self._lp, len(self.blocks)
        # The allowance grows, so that dropping and finding the same cliques cannot go on for ever.
        allowance = int(max(_COLUMNS_A_BLOCK * order, _FEWEST_COLUMNS)) + rounds
        if len(lp.cliques) - order > 1.25 * allowance:
            lp.thin(allowance)
        profit = lp.add(cliques, self._gap)
        wanted = max(_SMALLEST_GAP, 3 * profit, 0.4 * abs(self.best.kept + 1 - lp.floor))
        self._gap = max(_SHRINK * self._gap, min(self._gap, wanted))

    def _search(self, fresh: bool) -> list[Clique]:
        """Walk from the cliques with large shares, and from new ones if asked or if that finds nothing."""
        cliques = self._tabu.improve(self._likely(), self.centre, _STEPS)
        if fresh or not cliques:
            seeds = self.rng.permutation(len(self.blocks))[:_FRESH_WALKS].tolist()
            cliques += self._tabu.improve(self._tabu.grow(seeds, self.centre), self.centre, _FRESH_STEPS)
        return cliques

    def _likely(self) -> list[Clique]:
        shares = self._lp.shares
        return [self._lp.cliques[i] for i in np.argsort(-shares * self.rng.random(len(shares)))[:_WALKS]]

    def _prove(self, total: float) -> list[Clique]:
        """The cliques that are still underpriced once the prices are raised to this total."""
        weights = np.array(self.blocks.weights)
        point = self.centre + (total - self.centre.sum()) * weights / weights.sum()
        if cliques := self._tabu.improve(self._likely(), point, _LONG_STEPS):
            return cliques
        cliques = self.price(point).cliques
        return cliques and cliques + self._tabu.improve(cliques, self.centre, _STEPS)

    def _round(self) -> None:
        lp = self._lp
        ranked = [lp.cliques[i] for i in np.argsort(-lp.shares) if i >= len(self.blocks)]
        self.best.round(self.blocks, ranked[:300], effort=3, rebuilds=30)

    def _improve(self) -> bool:
        """Look for a better solution near the LP's, and say whether one was found."""
        lp, before = self._lp, self.best.kept
        # Between several best solutions the centre is fractional, and a vertex is not.
        used, _ = CliqueModel(self.blocks, list(compress(lp.cliques, lp.shares >= min(1e-3, lp.shares.max())))).relax()
        self.best.round(self.blocks, (clique for _, clique in used), 3, len(self.blocks) if self.is_root else 30)
        return self.best.kept > before
