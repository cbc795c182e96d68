"""What is known about an optimum so far."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.result import Result, Status
from cluster_graphs.user_rules import UserRule

from ..errors import WrongAnswer
from .adjacency import edges_between
from .steps import Step
from .thresholds import Thresholds
from .validator import find_fault

Proof = dict[str, Any]  # one part of a certificate


def proof_by_prices(prices: list[int], denominator: int) -> Proof:
    return {"twins": [], "steps": [{"prices": prices, "denominator": denominator}]}


@dataclass(frozen=True)
class Task:
    """What an engine is asked: to minimise, or to decide for k. `jobs`, `certify` and `thresholds` are for `auto`."""

    graph: LabelledGraph
    k: int | None = None
    variant: str | None = None
    jobs: int = 1
    certify: bool = False
    thresholds: Thresholds = field(default_factory=Thresholds)
    with_clusters: bool = True  # in the result; they take a list for every isolated vertex
    rules: tuple[UserRule, ...] = ()  # for a branching engine to try before its own


@dataclass(frozen=True)
class Finding:
    """An engine's report: a solution, a proven lower bound, or both. `proofs` prove that bound."""

    deleted: Sequence[Pair] | None = None
    lower: int = 0
    proofs: list[Proof] | None = None
    steps: frozenset[Step] = frozenset()  # those of `auto` that have done their work so far
    notes: Sequence[str] = ()  # for the user
    clusters: Sequence[Sequence[int]] | None = None  # a solution in place of `deleted`, in a fraction of the memory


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
        self.steps: set[Step] = set()

    @property
    def cost(self) -> int | None:
        return None if self.deleted is None else len(self.deleted)

    @property
    def status(self) -> Status:
        return status_of(self.lower, self.cost, self.k)

    def result(self, status: Status | None = None, with_clusters: bool = True) -> Result:
        status = status or self.status
        deleted = None if status == Status.NO else self.deleted
        return Result.of(self.graph, status, deleted, self.lower, self.engine, with_clusters=with_clusters)

    def add(self, finding: Finding) -> None:
        self.steps |= finding.steps
        deleted = finding.deleted if finding.clusters is None else edges_between(finding.clusters, self.graph.edges)
        if deleted is not None and (self.cost is None or len(deleted) < self.cost):
            if fault := find_fault(self.graph, deleted):
                raise WrongAnswer(f"{self.engine} gave an invalid solution: {fault}")
            self.deleted = deleted
        if finding.lower > self.lower or (finding.lower == self.lower and finding.proofs is not None):
            self.lower, self.proofs = finding.lower, finding.proofs
        if self.cost is not None and self.lower > self.cost:
            raise WrongAnswer(f"{self.engine} claims a lower bound of {self.lower}, but {self.cost} deletions suffice")
