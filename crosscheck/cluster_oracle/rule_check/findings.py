"""What a run has tried, found and left out."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any

from cluster_deletion.branching_numbers import is_below, upper_bound

from ..judge.trials import Trial
from .optima import Counterexample
from .rule_process import Place

_ROUNDING = Fraction(1, 10**9)  # of `upper_bound`


class Source(StrEnum):
    CONNECTED = "connected"
    DISCONNECTED = "disconnected"
    RELABELLED = "relabelled"
    CORPUS = "corpus"
    FAMILY = "families"
    RANDOM = "random"
    VARIED = "varied"
    GIVEN = "given"


class Gap(StrEnum):
    """Why a graph was left out."""

    SLOW = "slow"  # the rule was slow on a smaller one
    BUDGET = "budget"
    UNDECIDED = "undecided"  # we could not prove its optima in time
    TOO_LARGE = "too_large"  # it was given, but has more vertices than were asked for


class Verdict(StrEnum):
    UNSAFE = "unsafe"
    NO_COUNTEREXAMPLE = "no counterexample"
    NEVER_APPLIED = "never applied"
    UNDECIDED = "undecided"
    INTERRUPTED = "interrupted"


@dataclass(frozen=True)
class Worst:
    vector: tuple[int, ...]
    number: Fraction  # rounded up
    trial: Trial


@dataclass
class Findings:
    """The counters of graphs and places are by number of vertices."""

    rule: str
    after: list[str]
    seed: int
    sources: Counter[Source] = field(default_factory=Counter)
    tried: Counter[int] = field(default_factory=Counter)
    applied_to: Counter[int] = field(default_factory=Counter)
    places: Counter[int] = field(default_factory=Counter)
    passed_over: int = 0  # graphs to which a rule of `after` applies
    left_out: dict[Gap, Counter[int]] = field(default_factory=dict)
    exhausted: int = 0  # every graph with up to so many vertices has been dealt with
    worst: Worst | None = None
    counterexample: Counterexample | None = None
    is_smallest: bool = False  # every smaller graph has been tried
    is_minimal: bool = False  # no single vertex or edge can go
    is_finished: bool = False
    _vectors: set[tuple[int, ...]] = field(default_factory=set)

    @property
    def verdict(self) -> Verdict:
        if self.counterexample:
            return Verdict.UNSAFE
        if not self.is_finished:
            return Verdict.INTERRUPTED
        if Gap.UNDECIDED in self.left_out and (self.sources[Source.GIVEN] or not self.places):
            return Verdict.UNDECIDED
        return Verdict.NO_COUNTEREXAMPLE if self.places else Verdict.NEVER_APPLIED

    def add(self, source: Source, trial: Trial, places: Counter[Place]) -> None:
        self.sources[source] += 1
        self.tried[trial.order] += 1
        if places:
            self.applied_to[trial.order] += 1
            self.places[trial.order] += places.total()
        for vector in sorted({tuple(sorted(map(len, place))) for place in places} - self._vectors):
            self._vectors.add(vector)
            self._rate(vector, trial)

    def leave_out(self, gap: Gap, order: int, graphs: int = 1) -> None:
        self.left_out.setdefault(gap, Counter())[order] += graphs

    def _rate(self, vector: tuple[int, ...], trial: Trial) -> None:
        """Of two vectors with the same number, as any two reductions have, the one that deletes less is worse."""
        worst = self.worst
        if worst and is_below(vector, worst.number - _ROUNDING):
            return
        number = upper_bound(vector)
        if worst is None or (number, -sum(vector)) > (worst.number, -sum(worst.vector)):
            self.worst = Worst(vector, number, trial)

    def to_json(self) -> dict[str, Any]:
        worst = self.worst
        return {
            "status": self.verdict,
            "rule": self.rule,
            "after": self.after,
            "seed": self.seed,
            "applications": self.places.total(),
            "worst_vector": list(worst.vector) if worst else None,
            "branching_number": float(worst.number) if worst else None,
            "worst_graph": _graph(worst.trial) if worst else None,
            "counterexample": self._counterexample(),
            "graphs": dict(self.sources),
            "sizes": [
                {"vertices": n, "graphs": graphs, "applied_to": self.applied_to[n], "applications": self.places[n]}
                for n, graphs in sorted(self.tried.items())
            ],
            "exhaustive_up_to": self.exhausted,
            "passed_over": self.passed_over,
            "left_out": {gap: {"graphs": by.total(), "fewest_vertices": min(by)} for gap, by in self.left_out.items()},
        }

    def _counterexample(self) -> dict[str, Any] | None:
        found = self.counterexample
        if found is None:
            return None
        return {
            **_graph(found.trial),
            "place": found.vertices_of_place,
            "branches": [{"deleted": branch.deleted, "total": branch.total} for branch in found.branches],
            "optimum": len(found.solution),
            "solution": found.solution,
            "smallest": self.is_smallest,
        }


def _graph(trial: Trial) -> dict[str, Any]:
    return {"vertices": trial.order, "edges": trial.edges}
