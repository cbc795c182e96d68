"""The kinds of solver, and how the answers of each are graded."""

from __future__ import annotations

import signal
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cluster_graphs.text import counted, excerpt

from ..processes.clock import Clock
from ..solutions.answers import Invalid, Malformed
from .process import Run
from .protocol import WORDS, Lines
from .solver import Solver
from .trials import Trial
from .verdicts import Grade, Known, Verdict

# Besides 0, SAT solvers exit with 10 and 20, and `solve -k` with 1.
_STATUSES_WITH_YES = (0, 10)
_STATUSES_WITH_NO = (0, 1, 20)
_STATUSES_AFTER_SIGTERM = (0, -signal.SIGTERM, 128 + signal.SIGTERM)  # the last is how a shell reports the second


@dataclass(frozen=True)
class AnsweringSolver(Solver):
    """A solver that prints an answer in one of the forms of `Protocol`."""

    def budgets(self, known: Known) -> Sequence[int | None]:
        """The k of each run on a graph."""
        return [None]

    @abstractmethod
    def assess(self, run: Run, trial: Trial, known: Known, k: int | None) -> Grade:
        """The grade of one run."""


@dataclass(frozen=True)
class Minimiser(AnsweringSolver):
    """It prints a solution or its cost, which may be at most `max_ratio` times the optimum."""

    max_ratio: float | None = 1

    def grade(self, trial: Trial, known: Known, stop: Clock | None = None) -> Grade:
        run = self.run(trial, stop=stop)
        return replace(self.assess(run, trial, known, None), seconds=run.seconds)

    def shows_without_optimum(self, verdict: Verdict) -> bool:
        return self.protocol.answer != "cost" and verdict != Verdict.SUBOPTIMAL

    def assess(self, run: Run, trial: Trial, known: Known, k: int | None) -> Grade:
        if fault := self.fault(run, _STATUSES_AFTER_SIGTERM if run.terminated else (0,)):
            return fault
        lines: Lines = []
        try:
            lines = self.protocol.lines(run.stdout)
            cost = self.protocol.cost(trial, lines)
        except Invalid as error:
            has_finished_printing = lines and run.stdout.endswith(b"\n")
            if run.terminated and run.status != 0 and not has_finished_printing:
                when = f"it got SIGTERM after {self.limits.seconds:g} s, before it had printed its answer"
                return Grade(Verdict.TIME, f"{when}; if it is slow to start, raise --time-limit")
            return _rejection(error)
        return self._compare(cost, known)

    def _compare(self, cost: int, known: Known) -> Grade:
        is_only_a_claim = self.protocol.answer == "cost"
        size = counted(cost, "deletion")
        if cost < known.lower and is_only_a_claim:
            return Grade(Verdict.INVALID, f"it claims {cost}, but {known}", cost)
        if cost < known.lower:
            return _refutes_our_bound(cost, known)
        if self.max_ratio and cost > self.max_ratio * known.cost:
            ours = known if known.is_exact else f"we have a solution with {known.cost}"
            return Grade(Verdict.SUBOPTIMAL, f"{size}, but {ours}", cost)
        praise = ""
        if cost < known.cost:
            answer = f"it claims {size}" if is_only_a_claim else size
            praise = f"{answer}, better than our best of {known.cost}"
        if self.max_ratio and cost > self.max_ratio * known.lower:
            return Grade(Verdict.ORACLE, f"{praise or size}; we only know that {known}", cost, undecided=True)
        return Grade(Verdict.ACCEPTED, praise, cost)


@dataclass(frozen=True)
class Heuristic(Minimiser):
    """Any valid answer is accepted and scored, unless a `max_ratio` is given."""

    max_ratio: float | None = None

    def options(self) -> list[str]:
        words = [*super().options(), "--heuristic"]
        if self.max_ratio is not None:
            words += ["--max-ratio", str(self.max_ratio)]
        return words


@dataclass(frozen=True)
class Decider(AnsweringSolver):
    """It says whether k deletions suffice. A yes may be followed by a solution."""

    def options(self) -> list[str]:
        return [*super().options(), "--decide"]

    def budgets(self, known: Known) -> Sequence[int | None]:
        """The least k that is surely a yes, and the greatest that is surely a no."""
        return [known.cost, known.lower - 1] if known.lower > 0 else [known.cost]

    def grade(self, trial: Trial, known: Known, stop: Clock | None = None) -> Grade:
        seconds = 0.0
        for k in self.budgets(known):
            run = self.run(trial, k, stop)
            seconds += run.seconds
            grade = self.assess(run, trial, known, k)
            if grade.verdict != Verdict.ACCEPTED:
                return replace(grade, detail=f"for k = {k}: {grade.detail}", seconds=seconds)
        if not known.is_exact:
            return Grade(Verdict.ORACLE, f"right as far as we can tell, but {known}", seconds=seconds, undecided=True)
        return Grade(Verdict.ACCEPTED, seconds=seconds)

    def assess(self, run: Run, trial: Trial, known: Known, k: int | None) -> Grade:
        assert k is not None
        if run.exceeded and (fault := self.fault(run)):
            return fault
        try:
            lines = self.protocol.lines(run.stdout, deciding=True)
        except Malformed as error:
            return self.fault(run) or _rejection(error)
        word = lines[0][1] if lines else ""
        says_yes = WORDS.get(word.lower())
        statuses: tuple[int, ...] = (0,)
        if says_yes is not None and b"Traceback" not in run.stderr:
            statuses = _STATUSES_WITH_YES if says_yes else _STATUSES_WITH_NO
        return self.fault(run, statuses) or self._assess_reply(word, lines[1:], trial, known, k)

    def _assess_reply(self, word: str, solution: Lines, trial: Trial, known: Known, k: int) -> Grade:
        says_yes = WORDS.get(word.lower())
        if says_yes is None or (solution and not says_yes):
            expected = "expected yes, perhaps with a solution, or no alone"
            return Grade(Verdict.MALFORMED, f"{expected}, but found {excerpt(word)}")
        if solution:
            try:
                cost = self.protocol.cost(trial, solution)
            except Invalid as error:
                return _rejection(error)
            if cost > k:
                return Grade(Verdict.INVALID, f"it says yes, but its solution has {counted(cost, 'deletion')}")
            if cost < known.lower:
                return _refutes_our_bound(cost, known)
        if says_yes == (k >= known.cost):
            return Grade(Verdict.ACCEPTED)
        return Grade(Verdict.INVALID if says_yes else Verdict.SUBOPTIMAL, f"it says {word}, but {known}")


def _rejection(error: Invalid) -> Grade:
    return Grade(Verdict.MALFORMED if isinstance(error, Malformed) else Verdict.INVALID, str(error))


def _refutes_our_bound(cost: int, known: Known) -> Grade:
    return Grade(Verdict.ORACLE, f"the solver has a valid solution of {cost}, though we hold that {known}", cost)
