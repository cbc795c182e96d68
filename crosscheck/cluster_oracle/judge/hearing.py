"""Taking a solver through the trials and up the climbs."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cache

from cluster_graphs.result import Result

from ..engines.runner import run
from ..errors import EngineError
from ..processes.clock import Clock
from ..solutions.bounds import Task
from .grading import LIMITS, Grade, Known, Solver, Verdict
from .process import Run
from .protocol import Protocol
from .shrinking import shrink, shrink_by_size
from .trials import Rung, Trial, probes

_SHRINKING_ORACLE_SECONDS = 10


@dataclass(frozen=True)
class Outcome:
    trial: Trial
    grade: Grade
    known: Known | None  # unless we failed

    @property
    def is_out_of_reach(self) -> bool:
        return self.trial.rung is not None and self.grade.verdict in LIMITS

    @property
    def is_failure(self) -> bool:
        return self.grade.verdict not in (Verdict.ACCEPTED, Verdict.ORACLE) and not self.is_out_of_reach


@dataclass(frozen=True)
class Hearing:
    """`climb_seconds` is the time limit on a rung."""

    solver: Solver
    oracle_seconds: float
    climb_seconds: float
    classes: Sequence[str] = ()
    most_vertices: float = float("inf")

    def admits(self, trial: Trial) -> bool:
        return trial.order <= self.most_vertices and trial.belongs(self.classes)

    def outcomes(self, cases: Sequence[Trial | Rung], jobs: int) -> Generator[Outcome | None, None, None]:
        """In order, with None for a rung that is left out or not reached. Closing the iterator stops every run."""
        stop = Clock()
        below: dict[str, Future[tuple[Outcome | None, bool]]] = {}

        def attempt(
            case: Trial | Rung, before: Future[tuple[Outcome | None, bool]] | None
        ) -> tuple[Outcome | None, bool]:
            """The outcome, and whether the climb goes on."""
            if before and not before.result()[1]:
                return None, False
            trial = case if isinstance(case, Trial) else case.trial()
            if not self.admits(trial):
                return None, trial.order <= self.most_vertices or (isinstance(case, Rung) and case.climb == "corpus")
            outcome = self._outcome(trial, stop)
            return outcome, not (outcome.is_failure or outcome.is_out_of_reach)

        with ThreadPoolExecutor(jobs) as threads:
            try:
                futures = []
                for case in cases:
                    futures.append(
                        threads.submit(attempt, case, below.get(case.climb) if isinstance(case, Rung) else None)
                    )
                    below |= {case.climb: futures[-1]} if isinstance(case, Rung) else {}
                for future in futures:
                    yield future.result()[0]
            finally:
                stop.interrupted = True
                threads.shutdown(cancel_futures=True)

    def shrunk(self, failure: Outcome, seconds: float) -> tuple[Outcome, bool]:
        """The smallest failure with the same verdict, and whether it is known to be minimal."""
        smallest, verdict, clock = failure, failure.grade.verdict, Clock(seconds)
        brief = replace(self, oracle_seconds=min(self.oracle_seconds, _SHRINKING_ORACLE_SECONDS))
        # An answer that is no solution at all shows itself without the optimum.
        blind = (
            self.solver.mode != "decision" and self.solver.protocol.answer != "cost" and verdict != Verdict.SUBOPTIMAL
        )

        def still_fails(trial: Trial) -> bool:
            nonlocal smallest
            if not self.admits(trial := replace(trial, rung=failure.trial.rung)):
                return False
            if blind and self._solver_for(trial).grade(trial, Known(0, len(trial.edges))).verdict != verdict:
                return False
            outcome = brief._outcome(trial, None)
            if same := outcome.grade.verdict == verdict:
                smallest = outcome
            return same

        _, minimal = shrink(shrink_by_size(failure.trial, still_fails, clock), still_fails, clock)
        return smallest, minimal

    def better_protocol(self, any_input: bool) -> Protocol | None:
        """Habits under which the solver gets some small graphs right, if under those given it does not."""
        cases = [(trial, self._known(trial, None)) for trial in probes(self.classes) if self.admits(trial)]
        solver = replace(self.solver, limits=replace(self.solver.limits, seconds=self.climb_seconds))

        @cache
        def output(protocol: Protocol, case: int) -> Run:
            return replace(solver, protocol=protocol).run(cases[case][0], cases[case][1].cost)

        def is_right(protocol: Protocol) -> bool:
            asked = Protocol(protocol.input, "both" if protocol.zero == "both" else None)
            grades = (
                replace(solver, protocol=protocol).assess(output(asked, i), *case, case[1].cost)
                for i, case in enumerate(cases)
            )
            return all(grade.verdict == Verdict.ACCEPTED for grade in grades)

        if not cases or is_right(solver.protocol):
            return None
        # A claimed cost passes for any heuristic's answer, so it is offered only to exact solvers.
        others = (p for p in solver.protocol.alternatives() if p.answer != "cost" or solver.mode == "exact")
        own = solver.protocol.write(cases[0][0])
        return next((p for p in others if (any_input or p.write(cases[0][0]) == own) and is_right(p)), None)

    def answer(self, trial: Trial, stop: Clock | None = None) -> Result:
        return run("auto", Task(trial.graph), Clock(self.oracle_seconds, stop))[0]

    def _known(self, trial: Trial, stop: Clock | None) -> Known:
        result = self.answer(trial, stop)
        known = Known(result.lower_bound, len(result.deleted or ()))
        if trial.optimum is not None and not known.lower <= trial.optimum <= known.cost:
            raise EngineError(f"we get that {known}, but our own record says {trial.optimum}")
        return known

    def _solver_for(self, trial: Trial) -> Solver:
        limits = replace(self.solver.limits, seconds=self.climb_seconds) if trial.rung else self.solver.limits
        return replace(self.solver, limits=limits)

    def _outcome(self, trial: Trial, stop: Clock | None) -> Outcome:
        """On a rung the construction gives the optimum, and our engine is asked only before the solver is blamed."""
        built = Known(trial.optimum, trial.optimum) if trial.rung and trial.optimum is not None else None
        try:
            known = built or self._known(trial, stop)
            outcome = Outcome(trial, self._solver_for(trial).grade(trial, known, stop), known)
            if built and outcome.is_failure:
                self._known(trial, stop)
        except EngineError as error:
            return Outcome(trial, Grade(Verdict.ORACLE, str(error)), None)
        return outcome
