"""The best solution and upper bound known for one component, shared by the methods that work on it."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

from ..errors import EngineError
from ..solutions.bounds import Proof
from ..solutions.steps import Step
from ..solutions.thresholds import Thresholds
from .blocks import Blocks, Clique, Value

if TYPE_CHECKING:
    from .bound.master import Master
    from .bound.pricing import PricingRound

_LARGEST_DENSE = 1000  # blocks; tabu search lists all the pairs that are not edges


class Settled(Exception):
    """There is nothing more for this method to do."""


@dataclass(frozen=True)
class Context:
    """What all the methods of one solve share. They add to `steps`, and call `give_way` to let others have the core."""

    thresholds: Thresholds = field(default_factory=Thresholds)
    certify: bool = False
    give_way: Callable[[], None] = lambda: None
    steps: set[Step] = field(default_factory=set)

    def is_dense(self, blocks: Blocks) -> bool:
        return blocks.mean_degree >= self.thresholds.dense_degree and len(blocks) <= _LARGEST_DENSE


class Incumbent:
    """`value` is what `clusters` keep. Every solution's value is a multiple of `granularity`."""

    def __init__(self, context: Context, granularity: Value = 1) -> None:
        self.context = context
        self.granularity = granularity
        self.value: Value = -1
        self.clusters: list[list[int]] = []
        self.upper_bound: Value | float = math.inf
        self.proof: Proof | None = None
        self.root_lp: Master | None = None  # once it is near enough to its optimum to dive from
        self.long_pricing: PricingRound | None = None  # one under way that a spare core could share
        self.lock = threading.Lock()

    @property
    def is_optimal(self) -> bool:
        return self.value == self.upper_bound

    def checkpoint(self) -> None:
        """Methods call this often: it lets others have the core, and ends the method once the gap is closed."""
        self.context.give_way()
        if self.is_optimal:
            raise Settled

    def offer(self, blocks: Blocks, cliques: Iterable[Clique]) -> bool:
        """Complete these cliques to a solution, and say whether it is the new best."""
        partition = blocks.completed(cliques)
        value = sum(map(blocks.value, partition))
        return value > self.value and self.offer_clusters([blocks.vertices(clique) for clique in partition], value)

    def offer_clusters(self, clusters: list[list[int]], value: Value) -> bool:
        with self.lock:
            if value <= self.value:
                return False
            self.value, self.clusters = value, clusters
            self._check()
            return True

    def offer_bound(self, upper_bound: Value, proof: Proof | None = None) -> bool:
        """Say whether it is the new best. When certifying, a bound counts only with its proof."""
        with self.lock:
            if upper_bound >= self.upper_bound or (self.context.certify and proof is None):
                return False
            self.upper_bound, self.proof = upper_bound, proof
            self._check()
            return True

    def rounded_down(self, bound: Fraction) -> Value:
        return bound // self.granularity * self.granularity

    def _check(self) -> None:
        if self.value > self.upper_bound:
            raise EngineError(f"auto keeps {self.value} edges of a component, but proved at most {self.upper_bound}")
