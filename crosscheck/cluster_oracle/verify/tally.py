"""What a run has found, in a form that adds up and that a sweep can store."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

# The checks other than the engines themselves.
SAT_PROOFS = "sat's proofs"
RULES = "rules and lemmas"
P3_RULE = "p3's rule"
RELABELLING = "relabelling"
CERTIFICATE = "certificate"
AUTO_STEPS = "auto's steps"

DIED = "process died"  # an outcome that is counted beside "failed"
KEPT_FAILURES = 20  # the rest are only counted, so that a long sweep stays in constant memory


@dataclass(frozen=True)
class Failure:
    name: str
    reasons: list[str]
    graph: str  # as PACE text
    by_name: bool = False  # only the manifest disagrees, so the saved graph alone would pass
    command: str = ""


@dataclass
class Tally:
    """`graphs` counts verified, undecided, failed and crashed graphs, and `checks` counts each check's outcomes.

    `fired` holds the counts that `coverage` names, and `worst` the largest branching number of each rule.
    """

    graphs: Counter[str] = field(default_factory=Counter)
    checks: dict[str, Counter[str]] = field(default_factory=dict)
    fired: Counter[str] = field(default_factory=Counter)
    worst: dict[str, float] = field(default_factory=dict)
    failures: list[Failure] = field(default_factory=list)
    undecided: list[str] = field(default_factory=list)

    @property
    def lost_a_process(self) -> bool:
        return any(outcomes[DIED] for outcomes in self.checks.values())

    @property
    def failed_or_crashed(self) -> int:
        return self.graphs["failed"] + self.graphs["crashed"]

    def count(self, check: str, outcome: str) -> None:
        self.checks.setdefault(check, Counter())[outcome] += 1

    def add(self, other: Tally) -> None:
        self.graphs.update(other.graphs)
        self.fired.update(other.fired)
        for check, outcomes in other.checks.items():
            self.checks.setdefault(check, Counter()).update(outcomes)
        for rule, number in other.worst.items():
            self.worst[rule] = max(number, self.worst.get(rule, 0))
        self.failures = (self.failures + other.failures)[:KEPT_FAILURES]
        self.undecided = (self.undecided + other.undecided)[:KEPT_FAILURES]

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"failures": [vars(failure) for failure in self.failures]}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Tally:
        checks = {check: Counter(outcomes) for check, outcomes in data["checks"].items()}
        failures = [Failure(**failure) for failure in data["failures"]]
        return cls(Counter(data["graphs"]), checks, Counter(data["fired"]), data["worst"], failures, data["undecided"])
