"""What judging one trial can come to."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

from .trials import LargeCase, Trial


class Verdict(StrEnum):
    ACCEPTED = "accepted"
    INVALID = "invalid"
    SUBOPTIMAL = "suboptimal"
    MALFORMED = "malformed output"
    CRASH = "crash"
    TIME = "time limit"
    MEMORY = "memory limit"
    OUTPUT = "output limit"
    ORACLE = "oracle failure"  # ours, not the solver's


LIMITS = (Verdict.TIME, Verdict.MEMORY, Verdict.OUTPUT)


class Known(NamedTuple):
    """What we know of the optimum: a proven lower bound, and the cost of our best solution."""

    lower: int
    cost: int

    @property
    def is_exact(self) -> bool:
        return self.lower == self.cost

    def __str__(self) -> str:
        if self.is_exact:
            return f"the optimum is {self.cost}"
        return f"the optimum is in {self.lower}..{self.cost}"


@dataclass(frozen=True)
class Grade:
    verdict: Verdict
    detail: str = ""
    cost: int | None = None  # of the solver's answer
    seconds: float = 0
    undecided: bool = False  # an oracle failure in which we only ran out of time
    output: bytes = b""  # what the solver printed on a failure, if that is to be saved with the graph


@dataclass(frozen=True)
class LeftOut:
    """A case that the solver was not given."""

    case: LargeCase | None  # None for a small one
    reason: Literal["--class", "--max-vertices", "an earlier size"]


@dataclass(frozen=True)
class Outcome:
    trial: Trial
    grade: Grade
    known: Known | None  # unless our engine failed

    @property
    def is_out_of_reach(self) -> bool:
        """The solver met a limit on a graph that it need not finish."""
        return self.trial.optional and self.grade.verdict in LIMITS

    @property
    def is_failure(self) -> bool:
        return self.grade.verdict not in (Verdict.ACCEPTED, Verdict.ORACLE) and not self.is_out_of_reach
