"""Judging a solver on many cases at once, and shrinking one that it fails."""

from __future__ import annotations

import math
from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace

from cluster_graphs.result import Result

from ..engines.runner import run
from ..errors import EngineError
from ..processes.clock import Clock
from ..solutions.bounds import Task
from .large_cases import CORPUS
from .shrinking import shrink, shrink_by_size
from .solver import Solver
from .trials import LargeCase, Trial
from .verdicts import Grade, Known, LeftOut, Outcome, Verdict

_SHRINKING_ORACLE_SECONDS = 10  # a smaller graph that takes our engine longer is passed over


@dataclass(frozen=True)
class Judge:
    solver: Solver
    oracle_seconds: float  # the time limit of our own engine
    large_case_seconds: float  # the solver's time limit on an optional trial: a large or a random case
    classes: Sequence[str] = ()
    most_vertices: float = math.inf

    def admits(self, trial: Trial) -> bool:
        return trial.order <= self.most_vertices and trial.belongs(self.classes)

    def outcomes(self, cases: Sequence[Trial | LargeCase], jobs: int) -> Generator[Outcome | LeftOut, None, None]:
        """One for each case, in order. Closing the iterator stops every run."""
        stop = Clock()
        latest: dict[str, Future[Outcome | LeftOut]] = {}  # of each family
        with ThreadPoolExecutor(jobs) as threads:
            try:
                futures = []
                for case in cases:
                    if isinstance(case, LargeCase):
                        future = threads.submit(self._attempt_large, case, latest.get(case.family), stop)
                        latest[case.family] = future
                    else:
                        future = threads.submit(self._attempt, case, stop)
                    futures.append(future)
                for future in futures:
                    yield future.result()
            finally:
                stop.interrupted = True
                threads.shutdown(cancel_futures=True)

    def outcome(self, trial: Trial, stop: Clock | None = None) -> Outcome:
        """An optional trial's own optimum is taken on trust, until the solver would be blamed."""
        if trial.optional and trial.optimum is not None:
            outcome = self.graded(trial, Known(trial.optimum, trial.optimum), stop)
            return self.confirmed(outcome, stop) if outcome.is_failure else outcome
        try:
            return self.graded(trial, self.known(trial, stop), stop)
        except EngineError as error:
            return Outcome(trial, Grade(Verdict.ORACLE, str(error)), None)

    def graded(self, trial: Trial, known: Known, stop: Clock | None = None) -> Outcome:
        solver = self.solver.within(self.large_case_seconds) if trial.optional else self.solver
        return Outcome(trial, solver.grade(trial, known, stop), known)

    def confirmed(self, outcome: Outcome, stop: Clock | None = None) -> Outcome:
        """The outcome, unless our engine contradicts the optimum that it rests on."""
        try:
            self.known(outcome.trial, stop)
        except EngineError as error:
            return Outcome(outcome.trial, Grade(Verdict.ORACLE, str(error)), None)
        return outcome

    def shrunk(self, failure: Outcome, seconds: float) -> tuple[Outcome, bool]:
        """The smallest failure with the same verdict, and whether it is known to be minimal."""
        smallest = failure
        verdict = failure.grade.verdict
        hurried = replace(self, oracle_seconds=min(self.oracle_seconds, _SHRINKING_ORACLE_SECONDS))

        def still_fails(smaller: Trial) -> bool:
            nonlocal smallest
            trial = replace(smaller, optional=failure.trial.optional, large_case=failure.trial.large_case)
            if not self.admits(trial):
                return False
            if self.solver.shows_without_optimum(verdict):
                nothing_known = Known(0, len(trial.edges))
                if self.graded(trial, nothing_known).grade.verdict != verdict:
                    return False
            outcome = hurried.outcome(trial)
            if outcome.grade.verdict != verdict:
                return False
            smallest = outcome
            return True

        clock = Clock(seconds)
        _, minimal = shrink(shrink_by_size(failure.trial, still_fails, clock), still_fails, clock)
        return smallest, minimal

    def answer(self, trial: Trial, stop: Clock | None = None) -> Result:
        """Our own engine's."""
        return run("auto", Task(trial.graph), Clock(self.oracle_seconds, stop))[0]

    def known(self, trial: Trial, stop: Clock | None = None) -> Known:
        """What our engine proves. Raises EngineError if that contradicts the trial's own optimum."""
        result = self.answer(trial, stop)
        known = Known(result.lower_bound, len(result.deleted or ()))
        if trial.optimum is not None and not known.lower <= trial.optimum <= known.cost:
            raise EngineError(f"we get that {known}, but our own record says {trial.optimum}")
        return known

    def _attempt(self, trial: Trial, stop: Clock) -> Outcome | LeftOut:
        if trial.order > self.most_vertices:
            return LeftOut(trial.large_case, "--max-vertices")
        if not trial.belongs(self.classes):
            return LeftOut(trial.large_case, "--class")
        return self.outcome(trial, stop)

    def _attempt_large(
        self, case: LargeCase, previous: Future[Outcome | LeftOut] | None, stop: Clock
    ) -> Outcome | LeftOut:
        if previous and _ends_family(previous.result(), case.family):
            return LeftOut(case, "an earlier size")
        return self._attempt(case.trial(), stop)


def _ends_family(attempt: Outcome | LeftOut, family: str) -> bool:
    if isinstance(attempt, Outcome):
        return attempt.is_failure or attempt.is_out_of_reach
    if attempt.reason == "--max-vertices":
        return family != CORPUS  # which is not ordered by vertices
    return attempt.reason == "an earlier size"
