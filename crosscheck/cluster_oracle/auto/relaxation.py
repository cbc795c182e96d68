"""The clique LP of one node of branch and price, solved by generating cliques as they are needed.

However the prices are found, a ceiling comes only from the exact search. Rounding error can cost time, never a bound.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

import numpy as np

from .blocks import Blocks, Clique
from .incumbent import Incumbent
from .model import Floats
from .pricing import SCALE, Priced
from .regions import pricer_for

_PATIENCE = 1500


class Relaxation(ABC):
    """The `centre` is the best guess so far at the right prices."""

    def __init__(self, blocks: Blocks, centre: Floats, best: Incumbent, is_root: bool) -> None:
        self.blocks, self.centre, self.best, self.is_root = blocks, centre, best, is_root
        self.rng = np.random.default_rng(best.rng.getrandbits(32))
        self.proven: list[int] | None = None  # the cheapest prices known to be valid, for each vertex of a block
        self.ceiling = math.inf
        self.pricer = pricer_for(blocks)

    @property
    @abstractmethod
    def cliques(self) -> list[Clique]:
        """Those in the LP now."""

    @abstractmethod
    def settle(self) -> None:
        """Work until the ceiling is no better than the incumbent, or the LP is better and fractional."""

    @abstractmethod
    def branching_pair(self) -> tuple[int, int] | None:
        """Two dear blocks u < v that the LP puts together about half of the time."""

    def price(self, point: Floats) -> Priced:
        priced = self.pricer.price(point, _PATIENCE)
        if priced.prices is not None:
            ceiling = sum(p * w for p, w in zip(priced.prices, self.blocks.weights, strict=True)) // SCALE
            if ceiling < self.ceiling:
                self.ceiling, self.proven = ceiling, priced.prices
                if self.is_root:
                    self.best.bound(ceiling)
        return priced
