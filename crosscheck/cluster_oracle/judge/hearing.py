"""Taking a solver through a list of trials."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

from cluster_graphs.result import Result

from ..bounds import Clock, EngineError, Task
from ..runner import run
from .grading import Grade, Solver, Verdict
from .shrinking import shrink
from .trials import Trial


@dataclass(frozen=True)
class Outcome:
    trial: Trial
    grade: Grade
    best: Result | None  # our own answer, unless we failed


@dataclass(frozen=True)
class Hearing:
    solver: Solver
    oracle_seconds: float

    def outcomes(self, trials: Iterable[Trial], jobs: int) -> Generator[Outcome, None, None]:
        """In the order of the trials. Closing the iterator stops the runs that are under way."""
        stop = Clock()
        waiting: deque[Future[Outcome]] = deque()
        with ThreadPoolExecutor(jobs) as threads:
            try:
                for trial in trials:
                    waiting.append(threads.submit(self._outcome, trial, self._answer(trial), stop))
                    if len(waiting) >= 2 * jobs:
                        yield waiting.popleft().result()
                while waiting:
                    yield waiting.popleft().result()
            finally:
                stop.interrupted = True
                threads.shutdown(cancel_futures=True)

    def shrunk(self, failure: Outcome, seconds: float) -> tuple[Outcome, bool]:
        """The smallest failure with the same verdict, and whether there was time to make it minimal."""
        smallest = failure

        def still_fails(trial: Trial) -> bool:
            nonlocal smallest
            outcome = self._outcome(trial, self._answer(trial), None)
            if same := outcome.grade.verdict == failure.grade.verdict:
                smallest = outcome
            return same

        _, minimal = shrink(failure.trial, still_fails, Clock(seconds))
        return smallest, minimal

    def _answer(self, trial: Trial) -> Result | EngineError:
        try:
            return run("auto", Task(trial.graph), Clock(self.oracle_seconds))[0]
        except EngineError as error:
            return error

    def _outcome(self, trial: Trial, best: Result | EngineError, stop: Clock | None) -> Outcome:
        if isinstance(best, EngineError):
            return Outcome(trial, Grade(Verdict.ORACLE, str(best)), None)
        return Outcome(trial, self.solver.grade(trial, best, stop), best)
