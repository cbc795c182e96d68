"""Judging a solver on many cases at once, and shrinking one that it fails."""

from __future__ import annotations

import math
from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import NamedTuple

from cluster_graphs.result import Result

from ..engines.runner import run
from ..errors import EngineError
from ..processes.clock import Clock
from ..solutions.bounds import Task
from .large_cases import CORPUS
from .shrinking import shrink, shrink_by_size
from .solver import Solver
from .trials import LargeCase, Trial
from .verdicts import Grade, Known, Outcome, Verdict

_SHRINKING_ORACLE_SECONDS = 10  # a smaller graph that takes our engine longer is passed over


class _Attempt(NamedTuple):
    outcome: Outcome | None
    family_goes_on: bool


@dataclass(frozen=True)
class Judge:
    solver: Solver
    oracle_seconds: float  # the time limit of our own engine
    large_case_seconds: float  # the solver's time limit on a large case
    classes: Sequence[str] = ()
    most_vertices: float = math.inf

    def admits(self, trial: Trial) -> bool:
        return trial.order <= self.most_vertices and trial.belongs(self.classes)

    def outcomes(self, cases: Sequence[Trial | LargeCase], jobs: int) -> Generator[Outcome | None, None, None]:
        """One for each case, in order: None if it is left out or not reached. Closing the iterator stops every run."""
        stop = Clock()
        latest: dict[str, Future[_Attempt]] = {}  # of each family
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
                    yield future.result().outcome
            finally:
                stop.interrupted = True
                threads.shutdown(cancel_futures=True)

    def outcome(self, trial: Trial, stop: Clock | None = None) -> Outcome:
        """For a large case the construction gives the optimum, and our engine is asked only before blaming anyone."""
        try:
            if trial.large_case is None or trial.optimum is None:
                known = self.known(trial, stop)
                return Outcome(trial, self._solver_for(trial).grade(trial, known, stop), known)
            known = Known(trial.optimum, trial.optimum)
            outcome = Outcome(trial, self._solver_for(trial).grade(trial, known, stop), known)
            if outcome.is_failure:
                self.known(trial, stop)
            return outcome
        except EngineError as error:
            return Outcome(trial, Grade(Verdict.ORACLE, str(error)), None)

    def shrunk(self, failure: Outcome, seconds: float) -> tuple[Outcome, bool]:
        """The smallest failure with the same verdict, and whether it is known to be minimal."""
        smallest = failure
        verdict = failure.grade.verdict
        hurried = replace(self, oracle_seconds=min(self.oracle_seconds, _SHRINKING_ORACLE_SECONDS))

        def still_fails(smaller: Trial) -> bool:
            nonlocal smallest
            trial = replace(smaller, large_case=failure.trial.large_case)
            if not self.admits(trial):
                return False
            if self.solver.shows_without_optimum(verdict):
                nothing_known = Known(0, len(trial.edges))
                if self._solver_for(trial).grade(trial, nothing_known).verdict != verdict:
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

    def _attempt(self, trial: Trial, stop: Clock) -> _Attempt:
        if not self.admits(trial):
            return _Attempt(None, family_goes_on=True)
        outcome = self.outcome(trial, stop)
        return _Attempt(outcome, family_goes_on=not (outcome.is_failure or outcome.is_out_of_reach))

    def _attempt_large(self, case: LargeCase, previous: Future[_Attempt] | None, stop: Clock) -> _Attempt:
        if previous and not previous.result().family_goes_on:
            return _Attempt(None, family_goes_on=False)
        trial = case.trial()
        if trial.order > self.most_vertices and case.family != CORPUS:  # the corpus is not ordered by vertices
            return _Attempt(None, family_goes_on=False)
        return self._attempt(trial, stop)

    def _solver_for(self, trial: Trial) -> Solver:
        return self.solver.within(self.large_case_seconds) if trial.large_case else self.solver
