"""What is known about an optimum so far, and how long there is to learn more."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.result import Result, Status

from .validator import find_fault


class EngineError(RuntimeError):
    """An engine crashed or gave an answer that does not hold. The fault is ours, not the input's."""


class LostCluster(EngineError):
    """The machines that a sweep was running on are gone."""


class WrongAnswer(EngineError):
    """An engine ran, but what it reported is provably wrong."""


Proof = dict[str, Any]  # one part of a certificate


def proof_by_prices(prices: list[int], denominator: int) -> Proof:
    return {"twins": [], "steps": [{"prices": prices, "denominator": denominator}]}


@dataclass(frozen=True)
class Task:
    """What an engine is asked: to minimise, or to decide for k. Only `auto` heeds `jobs` and `certify`."""

    graph: LabelledGraph
    k: int | None = None
    variant: str | None = None
    jobs: int = 1
    certify: bool = False


@dataclass(frozen=True)
class Finding:
    """An engine's report: a solution, a proven lower bound, or both. `proofs` prove that bound."""

    deleted: Sequence[Pair] | None = None
    lower: int = 0
    proofs: list[Proof] | None = None


Report = Callable[[Finding], None]


def status_of(lower: int, cost: int | None, k: int | None) -> Status:
    """The status follows from the bounds alone, so an engine that stops early can only leave it unknown."""
    if k is None:
        return Status.OPTIMAL if cost == lower else Status.UNKNOWN
    if cost is not None and cost <= k:
        return Status.YES
    return Status.NO if lower > k else Status.UNKNOWN


class Bounds:
    """The best validated solution and the best lower bound."""

    def __init__(self, graph: LabelledGraph, engine: str, k: int | None) -> None:
        self.graph, self.engine, self.k = graph, engine, k
        self.deleted: Sequence[Pair] | None = None
        self.lower = 0
        self.proofs: list[Proof] | None = None  # of `lower`, if the engine gives them

    @property
    def cost(self) -> int | None:
        return None if self.deleted is None else len(self.deleted)

    @property
    def status(self) -> Status:
        return status_of(self.lower, self.cost, self.k)

    def result(self, status: Status | None = None) -> Result:
        status = status or self.status
        return Result.of(self.graph, status, None if status == Status.NO else self.deleted, self.lower, self.engine)

    def add(self, finding: Finding) -> None:
        if finding.deleted is not None and (self.cost is None or len(finding.deleted) < self.cost):
            if fault := find_fault(self.graph, finding.deleted):
                raise WrongAnswer(f"{self.engine} gave an invalid solution: {fault}")
            self.deleted = finding.deleted
        if finding.lower > self.lower or (finding.lower == self.lower and finding.proofs is not None):
            self.lower, self.proofs = finding.lower, finding.proofs
        if self.cost is not None and self.lower > self.cost:
            raise WrongAnswer(f"{self.engine} claims a lower bound of {self.lower}, but {self.cost} deletions suffice")


class Clock:
    """A time limit that starts now, and that a signal handler, or a `parent` clock, can bring forward."""

    def __init__(self, limit: float | None = None, parent: Clock | None = None) -> None:
        if limit is not None and not limit >= 0:
            raise ValueError(f"the time limit must be a number of seconds, zero or more, not {limit}")
        self.deadline = time.monotonic() + (math.inf if limit is None else limit)
        self.interrupted = False
        self._parent = parent

    @property
    def remaining(self) -> float:
        if self.interrupted or (self._parent and self._parent.expired):
            return 0.0
        return max(0.0, self.deadline - time.monotonic())

    @property
    def expired(self) -> bool:
        return self.remaining == 0
