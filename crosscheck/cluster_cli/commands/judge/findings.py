"""Running cases, keeping what they show, and saving the failures."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from contextlib import closing

from cluster_graphs.text import counted
from cluster_oracle.judge.failures import Saved, save_failure
from cluster_oracle.judge.judging import Judge
from cluster_oracle.judge.sampling import Sampler
from cluster_oracle.judge.solver import Solver
from cluster_oracle.judge.trials import LargeCase, Trial
from cluster_oracle.judge.verdicts import LeftOut, Outcome, Verdict

from ...progress import Progress
from .options import options_to_repeat


class Findings:
    """The outcomes so far, and the first failure of each verdict."""

    def __init__(self, args: argparse.Namespace, progress: Progress) -> None:
        self._args = args
        self.progress = progress
        self.outcomes: list[Outcome] = []
        self.left_out: list[LeftOut] = []
        self.failures: dict[Verdict, Outcome] = {}
        self.done = 0  # of the cases given to `run`, with those that were left out

    @property
    def must_stop(self) -> bool:
        return bool(self.failures) and not self._args.keep_going

    @property
    def status(self) -> str:
        return counted(len(self.failures), "kind of failure", "kinds of failure") if self.failures else "no failure"

    def add(self, outcome: Outcome) -> None:
        self.outcomes.append(outcome)
        if outcome.is_failure:
            self.failures.setdefault(outcome.grade.verdict, outcome)

    def run(self, judge: Judge, cases: Sequence[Trial | LargeCase]) -> None:
        """Judge the cases, up to the first failure unless the run is to keep going."""
        if self.must_stop:
            return
        with closing(judge.outcomes(cases, self._jobs(judge.solver))) as attempts:
            for attempt in attempts:
                self.done += 1
                if isinstance(attempt, LeftOut):
                    self.left_out.append(attempt)
                else:
                    self.add(attempt)
                self.progress.update(self.status, self.done)
                if self.must_stop:
                    return

    def sample(self, sampler: Sampler) -> None:
        """The same for the random cases. Only the first rejection of each verdict is kept."""
        sampler.heed(self.outcomes)
        seen: set[Verdict] = set()
        with closing(sampler.rejections(self._jobs(sampler.judge.solver))) as batches:
            for rejections in batches:
                for rejection in rejections:
                    verdict = rejection.outcome.grade.verdict
                    if verdict not in seen and not self.must_stop:
                        seen.add(verdict)
                        self.add(sampler.narrowed(rejection))
                if self.must_stop:
                    return
                self.progress.update(f"{counted(sampler.given, 'random graph')}, {self.status}", self.done)

    def save_failures(self, judge: Judge) -> list[Saved]:
        """Shrink and save the first failure of each verdict."""
        args = self._args
        saved = []
        for verdict, failure in self.failures.items():
            self.progress.update(f"shrinking a case of {verdict}", self.done)
            smallest, minimal = judge.shrunk(failure, 0 if args.repeat else args.shrink_limit)
            saved.append(save_failure(judge, smallest, minimal, args.failures, options_to_repeat(args)))
        return saved

    def _jobs(self, solver: Solver) -> int:
        """Runs that all write to the same file must take turns."""
        if solver.answer_file and "{graph}" not in solver.answer_file:
            return 1
        return int(self._args.jobs)
