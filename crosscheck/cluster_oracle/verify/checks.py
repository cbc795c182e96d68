"""All the checks on one graph, and what they add up to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from cluster_graphs.formats import graph6, pace
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.user_rules import UserRule

from ..engines import BRANCHING_ENGINES
from ..errors import EngineError, WrongAnswer
from ..processes.clock import Clock
from ..processes.workers import Worker, WorkerDied
from . import auto_runs, jobs
from .coverage import PROOFS_CHECKED
from .skips import is_skipped
from .tally import AUTO_STEPS, CERTIFICATE, DIED, P3_RULE, RELABELLING, RULES, SAT_PROOFS, Failure, Tally

DEFAULT_ENGINES = ("auto", "maxsat", "ilp", "sat", "brute", *BRANCHING_ENGINES)
_REASONS_KEPT = 5  # for one graph; a broken rule gives thousands


@dataclass(frozen=True)
class Settings:
    engines: tuple[str, ...] = DEFAULT_ENGINES
    variant: str | None = None
    seed: int = 0
    time_limit: float = 60
    optima_only: bool = False
    all_sizes: bool = False
    rules: tuple[str, ...] = ()  # the user's, each as FILE.py:NAME
    rules_digest: str = ""  # of their files, so that a sweep is not resumed with a rule that has been edited


@dataclass(frozen=True)
class Case:
    """A graph, or its graph6 text, with its optimum if that is on record."""

    name: str
    graph: LabelledGraph | str
    optimum: int | None = None


def check_batch(cases: Sequence[Case], settings: Settings, worker: Worker, stop: Clock) -> Tally:
    tally = Tally()
    for case in cases:
        tally.add(_Checks(case, settings, worker, stop).run())
    return tally


class _Checks:
    """Each check is a job for the worker process, which is killed if the job overruns."""

    def __init__(self, case: Case, settings: Settings, worker: Worker, stop: Clock) -> None:
        self.name = case.name
        self.graph = graph6.decode(case.graph) if isinstance(case.graph, str) else case.graph
        self.on_record = case.optimum
        self.settings = settings
        self.changes = jobs.Changes(settings.variant, tuple(map(UserRule.load, settings.rules)))
        self.worker = worker
        self.stop = stop
        self.answers: dict[str, int] = {}  # the optimum by each engine that gave one
        self.refused: dict[str, set[int]] = {}  # the values of k for which each of those said no
        self.finished: set[str] = set()  # the checks that passed or failed
        self.tally = Tally()
        self.faults: list[str] = []
        self.crashes: list[str] = []

    @property
    def opinions(self) -> dict[str, int]:
        if self.on_record is None:
            return self.answers
        return {"the manifest": self.on_record, **self.answers}

    @property
    def optimum(self) -> int | None:
        """Each answer comes with a valid solution, so of two that differ the larger is the wrong one."""
        return min(self.opinions.values(), default=None)

    def run(self) -> Tally:
        self._ask_engines()
        self._compare_answers()
        if not self.settings.optima_only:
            self._check_proofs()
            self._audit_branching()
            self._check_auto()
        self._conclude()
        return self.tally

    def _ask_engines(self) -> None:
        # The branching engines go last, since the optimum tells whether they can finish.
        for engine in sorted(self.settings.engines, key=lambda engine: engine in BRANCHING_ENGINES):
            arguments = engine, self.graph, self.changes, not self.settings.optima_only
            reports = self._attempt(engine, jobs.ask_engine, *arguments)
            if reports is not None:
                self.answers[engine], self.refused[engine] = reports[0]

    def _compare_answers(self) -> None:
        votes = Counter(self.opinions.values())
        if len(votes) > 1:
            listed = ", ".join(f"{source} {cost}" for source, cost in self.opinions.items())
            self.faults.insert(0, f"the optima differ: {listed}")
        for engine, cost in self.answers.items():
            if cost != self.optimum:
                self.tally.count(engine, "failed")
            elif votes[cost] > 1:
                self.tally.count(engine, "passed")
            else:
                self.tally.count(engine, "unconfirmed")

    def _check_proofs(self) -> None:
        """If `sat` has failed, there is no answer of its to prove."""
        refused = self.refused.get("sat", set())
        if self._attempt(SAT_PROOFS, jobs.prove_noes, self.graph, refused) is not None:
            self.tally.count(SAT_PROOFS, "passed" if refused else "skipped")
            self.tally.fired[PROOFS_CHECKED] += len(refused)

    def _audit_branching(self) -> None:
        changes, seed = self.changes, self.settings.seed
        algorithms = [name for name in BRANCHING_ENGINES if name in self.finished]
        self._audit(RULES, jobs.audit_rules, self.graph, [name for name in algorithms if name != "p3"], changes, seed)
        self._audit(P3_RULE, jobs.audit_p3, self.graph, changes, seed)
        if self._attempt(RELABELLING, jobs.relabel, self.graph, algorithms, changes, seed, self.optimum) is not None:
            self.tally.count(RELABELLING, "passed")

    def _audit(self, check: str, job: Callable[..., None], *arguments: object) -> None:
        for findings in self._attempt(check, job, *arguments) or ():
            self.tally.add(Tally(fired=findings.fired, worst=findings.worst))
            self.tally.count(check, "failed" if findings.faults else "passed")
            self.faults += findings.faults

    def _check_auto(self) -> None:
        """A step is counted once for the graph, and only if an engine other than `auto` found the same optimum."""
        confirmed = any(cost == self.optimum for engine, cost in self.answers.items() if engine != "auto")
        reached: set[str] = set()
        runs_of = {CERTIFICATE: [auto_runs.AS_SOLVE_CERTIFIES], AUTO_STEPS: auto_runs.RUNS_FOR_STEPS}
        for check, runs in runs_of.items():
            reports = self._attempt(check, auto_runs.check_runs, self.graph, runs, self.optimum)
            if reports is not None:
                self.tally.count(check, "passed" if confirmed or check == CERTIFICATE else "unconfirmed")
                reached.update(*reports)
        if confirmed:
            self.tally.fired.update(sorted(reached))

    def _conclude(self) -> None:
        if self.faults:
            verdict = "failed"
        elif self.crashes:
            verdict = "crashed"
        elif len(self.opinions) > 1:
            verdict = "verified"
        else:
            verdict = "undecided"
            self.tally.undecided.append(self.name)
        self.tally.graphs[verdict] += 1

        reasons = self.faults + self.crashes
        if reasons:
            answers = set(self.answers.values())
            only_manifest_differs = len(answers) == 1 and self.on_record not in (None, *answers)
            failure = Failure(self.name, reasons[:_REASONS_KEPT], pace.write(self.graph), only_manifest_differs)
            self.tally.failures.append(failure)

    def _attempt(self, check: str, job: Callable[..., None], *arguments: object) -> list[Any] | None:
        """The job's reports if it ran to its end. Otherwise count the reason why not."""
        if is_skipped(check, self.graph, self.optimum, self.finished, self.settings.all_sizes):
            self.tally.count(check, "skipped")
            return None
        reports = None
        try:
            reports = list(self.worker.run(Clock(self.settings.time_limit, self.stop), job, *arguments))
        except TimeoutError:
            if self.stop.expired:
                raise
            self.tally.count(check, "out of time")
            return None
        except WrongAnswer as error:
            self.tally.count(check, "failed")
            self.faults.append(f"{check}: {error}")
        except EngineError as error:
            self.tally.count(check, "failed")
            self.crashes.append(f"{check}: {error}")
            if isinstance(error, WorkerDied):
                self.tally.count(check, DIED)
        self.finished.add(check)
        return reports
