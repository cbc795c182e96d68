"""How far a run got: the random cases of each kind, and the sizes of each large family."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from .random_cases import Plan
from .trials import LargeCase
from .verdicts import LeftOut, Outcome, Verdict


@dataclass
class Tally:
    """What became of some random cases."""

    given: int = 0
    accepted: Counter[int] = field(default_factory=Counter)  # by number of vertices
    alone: int = 0  # of those accepted, the ones that had a run to themselves
    cut_off: int = 0  # those whose run met a limit
    rejected_runs: int = 0
    batches: int = 0
    seconds: float = 0

    def add(self, other: Tally) -> None:
        self.given += other.given
        self.accepted += other.accepted
        self.alone += other.alone
        self.cut_off += other.cut_off
        self.rejected_runs += other.rejected_runs
        self.batches += other.batches
        self.seconds += other.seconds


@dataclass(frozen=True)
class Coverage:
    """The random cases of a run."""

    seed: int
    plan: Plan
    kinds: Mapping[str, Tally]
    spared_from: Mapping[str, int]  # the number of vertices from which a kind was not given
    unions_too_slow: bool

    @property
    def total(self) -> Tally:
        total = Tally()
        for tally in self.kinds.values():
            total.add(tally)
        return total

    @property
    def options(self) -> list[str]:
        """With the run's other options, these give the same graphs in the same runs."""
        words = ["--seed", str(self.seed), "--cases", str(self.total.given)]
        if self.plan != Plan():
            words += ["--at-most", str(self.plan)]
        return words


@dataclass(frozen=True)
class Reach:
    """How far a solver got in one family of large cases."""

    family: str
    direction: str
    reached: int | None  # the largest size that it got right, in every variant that it was given
    of: int
    stopped_by: Verdict | None
    stopped_at: int | None
    left_out: str | None  # the option that kept the larger sizes from it


def reach(cases: Sequence[LargeCase], outcomes: Sequence[Outcome], left_out: Sequence[LeftOut]) -> list[Reach]:
    """A row for each family."""
    largest = {case.family: case for case in cases}
    return [_reach(top, outcomes, left_out) for top in largest.values()]


def _reach(top: LargeCase, outcomes: Sequence[Outcome], left_out: Sequence[LeftOut]) -> Reach:
    passed = set()
    stopped_by = stopped_at = None
    for outcome in outcomes:
        case = outcome.trial.large_case
        if case is None or case.family != top.family:
            continue
        if outcome.grade.verdict == Verdict.ACCEPTED:
            passed.add(case.size)
        elif outcome.is_failure or outcome.is_out_of_reach:
            stopped_by, stopped_at = outcome.grade.verdict, case.size
            passed.discard(case.size)
    reached = max(passed, default=None)
    option = None
    for each in left_out:
        is_beyond_reach = each.case and each.case.family == top.family and each.case.size > (reached or 0)
        if is_beyond_reach and each.reason != "an earlier size":
            option = option or each.reason
    return Reach(top.family, top.direction, reached, top.size, stopped_by, stopped_at, option)
