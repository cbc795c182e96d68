"""All the checks on one graph, and what they add up to."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from cluster_graphs.formats import graph6, pace
from cluster_graphs.labelled import LabelledGraph

from ..engines import BRANCHING_ENGINES
from ..engines.brute import LARGEST_COMPONENT
from ..errors import EngineError, WrongAnswer
from ..processes.clock import Clock
from ..processes.workers import Worker, WorkerDied
from ..solutions.adjacency import connected_parts, neighbour_lists
from ..solutions.estimate import estimate
from . import jobs
from .tally import DIED, Failure, Tally

DEFAULT_ENGINES = ("auto", "maxsat", "ilp", "sat", "brute", *BRANCHING_ENGINES)
RULES, RELABELLING = "rules and lemmas", "relabelling"

# Past these sizes a check is skipped, since it would only run out of time.
_MOST_DELETIONS = {"tsur": 55, "bocker-damaschke": 55, "by-cluster": 55, "p3": 13, RULES: 22, RELABELLING: 30}
_MOST_EDGES = {"sat": 100, "ilp": 1_500, "ilp-cbc": 500, "maxsat": 5_000}
_MOST_DELETIONS_AUDITED_IN_P3 = 6
_MOST_VERTICES_IN_BRUTE_FORCE = 18
_REASONS_KEPT = 5


@dataclass(frozen=True)
class Settings:
    engines: tuple[str, ...] = DEFAULT_ENGINES
    variant: str | None = None
    seed: int = 0
    time_limit: float = 60
    optima_only: bool = False
    all_sizes: bool = False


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
    def __init__(self, case: Case, settings: Settings, worker: Worker, stop: Clock) -> None:
        self.name, self.settings, self.worker, self.stop = case.name, settings, worker, stop
        self.graph = graph6.decode(case.graph) if isinstance(case.graph, str) else case.graph
        self.optima = {} if case.optimum is None else {"the manifest": case.optimum}
        self.tally = Tally()
        self.faults: list[str] = []
        self.crashes: list[str] = []

    def run(self) -> Tally:
        finished = self._ask_engines()
        agreed = len(set(self.optima.values())) == 1
        if self.optima and not agreed:
            self.faults.insert(0, "the optima differ: " + ", ".join(f"{n} {cost}" for n, cost in self.optima.items()))
        confirmed = len(self.optima) > 1 and agreed
        least = min(self.optima.values(), default=0)
        for engine in finished:
            # Each answer comes with a valid solution, so of two that differ the larger is the wrong one.
            wrong = self.optima[engine] > least
            seconded = list(self.optima.values()).count(least) > 1
            self.tally.count(engine, "failed" if wrong else "passed" if seconded else "unconfirmed")
        if not self.settings.optima_only:
            self._audit(least if self.optima else None)

        verdict = "failed" if self.faults else "crashed" if self.crashes else "verified" if confirmed else "undecided"
        self.tally.graphs[verdict] += 1
        if reasons := self.faults + self.crashes:
            by_name = not agreed and len({self.optima[engine] for engine in finished}) == 1
            self.tally.failures.append(Failure(self.name, reasons[:_REASONS_KEPT], pace.write(self.graph), by_name))
        elif not confirmed:
            self.tally.undecided.append(self.name)
        return self.tally

    def _ask_engines(self) -> list[str]:
        finished = []
        for engine in sorted(self.settings.engines, key=BRANCHING_ENGINES.__contains__):  # the others size the graph up
            decide = not self.settings.optima_only
            reports = self._attempt(engine, jobs.ask_engine, engine, self.graph, self.settings.variant, decide)
            if reports is not None:
                self.optima[engine] = reports[0]
                finished.append(engine)
        return finished

    def _audit(self, best: int | None) -> None:
        variant, seed = self.settings.variant, self.settings.seed
        algorithms = [name for name in self.settings.engines if name in BRANCHING_ENGINES]
        if best is None or best > _MOST_DELETIONS_AUDITED_IN_P3:
            algorithms = [name for name in algorithms if name != "p3"]
        if best is None or not algorithms:
            self.tally.count(RULES, "skipped")
            self.tally.count(RELABELLING, "skipped")
            return
        for found in self._attempt(RULES, jobs.audit_rules, self.graph, algorithms, variant, seed) or ():
            self.tally.add(Tally(fired=+found.fired, worst=found.worst))
            self.tally.count(RULES, "failed" if found.faults else "passed")
            self.faults += found.faults
        if self._attempt(RELABELLING, jobs.relabel, self.graph, algorithms, variant, seed, best) is not None:
            self.tally.count(RELABELLING, "passed")

    def _attempt(self, check: str, job: Callable[..., None], *arguments: object) -> list[Any] | None:
        """The job's reports if it ran to its end. Otherwise count the reason why not."""
        outcome = "skipped"
        if not self._too_large(check):
            try:
                return list(self.worker.run(Clock(self.settings.time_limit, self.stop), job, *arguments))
            except TimeoutError:
                if self.stop.expired:
                    raise
                outcome = "out of time"
            except EngineError as error:
                outcome = "failed"
                if isinstance(error, WorkerDied):
                    self.tally.count(check, DIED)
                (self.faults if isinstance(error, WrongAnswer) else self.crashes).append(f"{check}: {error}")
        self.tally.count(check, outcome)
        return None

    def _too_large(self, check: str) -> bool:
        edges = self.graph.edges
        if check == "brute":
            largest = LARGEST_COMPONENT if self.settings.all_sizes else _MOST_VERTICES_IN_BRUTE_FORCE
            return self.graph.order > largest and any(len(part) > largest for part, _ in connected_parts(edges))
        if self.settings.all_sizes:
            return False
        if check not in _MOST_DELETIONS or len(edges) <= _MOST_DELETIONS[check]:
            return len(edges) > _MOST_EDGES.get(check, len(edges))
        deletions = min(self.optima.values()) if self.optima else estimate(self.graph, Clock()).lower
        return deletions > _MOST_DELETIONS[check] and not (
            check in ("tsur", "bocker-damaschke", "by-cluster") and self._nearly_clustered()
        )

    def _nearly_clustered(self) -> bool:
        """Every |F_e| <= 1, as in a clique less one edge: Lemma 1 settles such graphs whatever their optimum."""
        around = {x: set(others) for x, others in neighbour_lists(self.graph.edges).items()}
        return all(len(around[x] ^ around[y]) <= 3 for x, y in self.graph.edges)
