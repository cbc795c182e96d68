"""The clique LP over a pool of cliques, by a first-order method that carries on as cliques come and go."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ..compiled import Floats, Ints, compiled, flattened
from ..reduce import Blocks, Clique

_MOST_LOSS, _MOST_LOSS_AN_EDGE = 0.3, 0.01  # an unused clique that loses more leaves the pool


@dataclass(frozen=True)
class Pool:
    """Shares of cliques and prices of blocks, which approach the optimum together. `worth` is about the shares'."""

    cliques: list[Clique]
    shares: Floats
    prices: Floats
    worth: float = 0

    @classmethod
    def of(cls, blocks: Blocks, partition: list[Clique]) -> Pool:
        """With the prices that would prove this partition optimal."""
        prices = np.zeros(len(blocks))
        for clique in partition:
            prices[list(clique)] = (blocks.weight(clique) - 1) / 2
        return cls(partition, np.ones(len(partition)), prices * blocks.weights)

    def ranked(self, noise: Floats | float = 1) -> list[Clique]:
        """The cliques in use, largest share first."""
        return [self.cliques[i] for i in np.argsort(-self.shares * noise) if self.shares[i] > 1e-3]

    def mapped(self, images: Callable[[Clique], Sequence[Clique]], prices: Floats) -> Pool:
        """A start for a related LP, in which each clique's share is divided among its images."""
        shares: dict[Clique, float] = defaultdict(float)
        for clique, share in zip(self.cliques, self.shares.tolist(), strict=True):
            for image in (found := images(clique)):
                shares[image] += share / len(found)
        shares.pop((), None)
        return Pool(list(shares), np.array(list(shares.values())), prices)

    def advanced(self, new: Iterable[Clique], weights: Ints, floors: Floats, steps: int) -> Pool:
        cliques = list(dict.fromkeys([*self.cliques, *new]))
        shares = np.concatenate([self.shares, np.zeros(len(cliques) - len(self.shares))])
        prices, order = np.maximum(self.prices, floors), len(floors)
        starts, members = flattened(cliques)

        def over_cliques(values: Floats) -> Floats:
            return np.add.reduceat(values[members], starts[:-1]) if cliques else np.zeros(0)

        sizes = over_cliques(weights.astype(float))
        values = sizes * (sizes - 1) / 2
        scale = 1 + prices / weights / 2  # a dear block's price has further to go
        primal = np.array([shares, shares, 1 / over_cliques(scale)])
        dual = np.array([prices, prices, scale / np.maximum(1, np.bincount(members, minlength=order)), floors])
        _iterate(starts, members, values, primal, dual, shares, prices, np.zeros(order), steps)
        spare = 1 - np.bincount(members, np.repeat(shares, np.diff(starts)), order)
        worth = shares @ values + prices @ np.minimum(0, spare) + floors @ np.maximum(0, spare)
        keep = (shares > 0) | (over_cliques(prices) - values < _MOST_LOSS + _MOST_LOSS_AN_EDGE * values)
        return Pool(list(compress(cliques, keep)), shares[keep], prices, float(worth))


@compiled
def _iterate(
    starts: Ints,
    members: Ints,
    values: Floats,
    primal: Floats,
    dual: Floats,
    shares: Floats,
    prices: Floats,
    cover: Floats,
    steps: int,
) -> None:
    """The primal-dual hybrid gradient method, reflected, and drawn back to its start as in Halpern's iteration.

    The rows of `primal` and `dual` are the present point, the start and the step lengths; `dual` then has the floors.
    """
    for step in range(steps):
        pull = 1 / (step + 2)
        for i in range(len(values)):
            profit = values[i]
            for j in range(starts[i], starts[i + 1]):
                profit -= dual[0, members[j]]
            shares[i] = max(0.0, primal[0, i] + primal[2, i] * profit)
            reflected = 2 * shares[i] - primal[0, i]
            primal[0, i] = reflected + pull * (primal[1, i] - reflected)
            if reflected:
                for j in range(starts[i], starts[i + 1]):
                    cover[members[j]] += reflected
        for v in range(len(prices)):
            prices[v] = max(dual[3, v], dual[0, v] + dual[2, v] * (cover[v] - 1))
            reflected = 2 * prices[v] - dual[0, v]
            dual[0, v], cover[v] = reflected + pull * (dual[1, v] - reflected), 0
