"""The clique LP by a primal-dual interior-point method that carries on as cliques come and go.

HiGHS has such a method, but it starts afresh each time, and does not stop at a well-centred point.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np

from .blocks import Blocks, Clique
from .model import Floats

_TO_THE_BOUNDARY = 0.9
_USUAL_STEPS, _PATIENT_STEPS, _MOST_STEPS = 3, 6, 20


class Barrier:
    """Shares of cliques that cover each block once, and prices that leave each clique a positive slack.

    The first cliques are the single blocks, which keep the Newton system regular.
    """

    def __init__(self, blocks: Blocks, cliques: Sequence[Clique], prices: Floats, gap: float) -> None:
        self.prices = prices
        self.cliques: list[Clique] = []
        self.members = np.zeros((0, len(blocks)))
        self.shares = self.slacks = self._values = np.zeros(0)
        self._weights = np.array(blocks.weights, float)
        self.add([*((v,) for v in range(len(blocks))), *cliques], gap)

    @property
    def floor(self) -> float:
        """About the least that the LP can be worth."""
        return float(self.prices.sum() - self.shares @ self.slacks)

    def add(self, cliques: Sequence[Clique], gap: float) -> float:
        """Add those that are new, with an ordinary slack that later steps make true. Returns the largest profit."""
        known, order = set(self.cliques), len(self.prices)
        new = [clique for clique in dict.fromkeys(cliques) if clique not in known]
        members = np.zeros((len(new), order))
        members[np.repeat(np.arange(len(new)), list(map(len, new))), np.fromiter(chain.from_iterable(new), int)] = 1
        sizes = members @ self._weights
        values = sizes * (sizes - 1) / 2
        profits = values - members @ self.prices
        ordinary = np.median(self.slacks[order:]) if len(self.cliques) > order else gap / 20
        slacks = np.maximum(np.abs(profits), ordinary)
        self.cliques += new
        self.members = np.vstack([self.members, members])
        self._values = np.concatenate([self._values, values])
        self.slacks = np.concatenate([self.slacks, slacks])
        self.shares = np.concatenate([self.shares, gap / len(self.cliques) / slacks])
        return float(profits.max(initial=0))

    def thin(self, count: int) -> None:
        """Keep the single blocks, and this many of the tightest other cliques."""
        order = len(self.prices)
        keep = np.concatenate([np.arange(order), order + np.argsort(self.slacks[order:])[:count]])
        self.cliques = [self.cliques[i] for i in keep]
        self.members, self._values = self.members[keep], self._values[keep]
        self.shares, self.slacks = self.shares[keep], self.slacks[keep]

    def approach(self, gap: float) -> float:
        """Step towards the central point at which the prices exceed the shares' worth by `gap`.

        If the steps stay short, that point is too near the boundary for now. Returns the gap that was aimed at last.
        """
        step = 1
        while (length := self._step(gap / len(self.cliques))) < 1 and (step < _USUAL_STEPS or length < 0.5):
            if (step := step + 1) > _PATIENT_STEPS:
                gap *= 2
            if step > _MOST_STEPS:
                break
        return gap

    def _step(self, product: float) -> float:
        """Aim at share * slack = `product` for every clique. Returns how much of the full step the prices took."""
        members, shares, slacks = self.members, self.shares, self.slacks
        ratio = shares / slacks
        untrue = self._values + slacks - members @ self.prices
        scaled = members * np.sqrt(ratio)[:, None]
        system = scaled.T @ scaled
        system.flat[:: len(system) + 1] *= 1 + 1e-12
        price_step = np.linalg.solve(system, (product / slacks + ratio * untrue) @ members - 1)
        slack_step = members @ price_step - untrue
        share_step = product / slacks - shares - ratio * slack_step
        length = _longest(slacks, slack_step)
        self.prices, self.slacks = self.prices + length * price_step, slacks + length * slack_step
        self.shares = shares + _longest(shares, share_step) * share_step
        return length


def _longest(positive: Floats, step: Floats) -> float:
    return _TO_THE_BOUNDARY / max(_TO_THE_BOUNDARY, float((-step / positive).max()))
