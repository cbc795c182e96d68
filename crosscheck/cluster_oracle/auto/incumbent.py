"""The best solution and ceiling known for one component, shared by the methods that work on it."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from ..errors import EngineError
from ..solutions.bounds import Proof
from ..solutions.steps import Step
from ..solutions.thresholds import Thresholds
from .reduce import Blocks, Clique, Worth


class Settled(Exception):
    """There is nothing more for this method to do."""


class Incumbent:
    """Every solution's worth is a multiple of `step`. With `certify`, a ceiling counts only with its proof."""

    def __init__(self, certify: bool, give_way: Callable[[], object] = lambda: None, step: Worth = 1) -> None:
        self.certify, self.give_way, self.step = certify, give_way, step
        self.thresholds = Thresholds()
        self.steps: set[Step] = set()
        self.kept: Worth = -1
        self.clusters: list[list[int]] = []
        self.ceiling: Worth | float = math.inf
        self.proof: Proof | None = None
        self.guide: Any = None  # the LP's pool, once it is worth diving from
        self.closed = threading.Event()
        self.lock = threading.Lock()

    def pause(self) -> None:
        """Methods call this often: it lets others have the core, and ends the method once the gap is closed."""
        self.give_way()
        if self.closed.is_set():
            raise Settled

    def offer(self, blocks: Blocks, cliques: Iterable[Clique]) -> None:
        partition = blocks.completed(cliques)
        if (kept := sum(map(blocks.worth, partition))) > self.kept:
            self.offer_clusters([[x for v in clique for x in blocks.members[v]] for clique in partition], kept)

    def offer_clusters(self, clusters: list[list[int]], kept: Worth) -> None:
        with self.lock:
            if kept > self.kept:
                self.kept, self.clusters = kept, clusters
                self._compare()

    def rounded(self, total: Fraction) -> Worth:
        return total // self.step * self.step

    def bound(self, ceiling: Worth, proof: Proof | None = None) -> None:
        with self.lock:
            if ceiling < self.ceiling and (proof or not self.certify):
                self.ceiling, self.proof = ceiling, proof
                self._compare()

    def _compare(self) -> None:
        if self.kept > self.ceiling:
            raise EngineError(f"auto keeps {self.kept} edges of a component in which it proved at most {self.ceiling}")
        if self.kept == self.ceiling:
            self.closed.set()
