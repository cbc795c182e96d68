"""Ways to present a graph so that a port's own tie-break takes a certain path u, v, w."""

from __future__ import annotations

import random
from collections.abc import Sequence
from enum import StrEnum
from itertools import combinations

from ..judge.trials import Trial

# The edges from the hub to u, v and w. Two lift a vertex above the others of a witness, and the third says which of
# them is to come first of all.
_HUB_EDGES = ((3, 2, 2), (2, 3, 2))
_HUB_SIZE = 8  # one vertex for each of those edges, and a degree above any that they give to u, v or w


class Steering(StrEnum):
    SHUFFLED = "shuffled"  # for a port that chooses at random, or by the degrees in the current graph
    FIRST = "first"  # the path gets the lowest numbers
    LAST = "last"  # the path gets the highest numbers
    HUB = "hub"  # for a port that prefers the vertices of highest degree in its input


def steered(trial: Trial, path: Sequence[int], steering: Steering, rng: random.Random) -> Trial:
    if steering == Steering.SHUFFLED:
        return trial.relabelled(rng)
    if steering == Steering.HUB:
        return _with_hub(trial, path, rng).relabelled(rng)
    others = [x for x in range(trial.order) if x not in path]
    order = [*rng.sample(path, len(path)), *rng.sample(others, len(others))]
    if steering == Steering.LAST:
        order.reverse()
    number = {x: i for i, x in enumerate(order)}
    edges = sorted((min(number[x], number[y]), max(number[x], number[y])) for x, y in trial.edges)
    return Trial(trial.name, trial.order, tuple(edges), trial.optimum)


def _with_hub(trial: Trial, path: Sequence[int], rng: random.Random) -> Trial:
    """Join the path to a new clique.

    B2 takes the joining edges one at a time. Where each has been deleted, the port is back at the witness, and still
    ranks u, v and w by the degrees that they had.
    """
    hub = range(trial.order, trial.order + _HUB_SIZE)
    either_way = rng.choice([path, path[::-1]])
    ends = [x for x, count in zip(either_way, rng.choice(_HUB_EDGES), strict=True) for _ in range(count)]
    edges = (*trial.edges, *combinations(hub, 2), *zip(ends, hub, strict=False))
    return Trial(trial.name, trial.order + _HUB_SIZE, edges)
