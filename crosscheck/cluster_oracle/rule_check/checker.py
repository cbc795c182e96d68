"""The run: graphs from the smallest up, until a place is unsafe."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from cluster_graphs.user_rules import UserRule

from ..judge.shrinking import shrink
from ..judge.trials import Trial
from ..processes.clock import Clock
from . import small_graphs
from .findings import Findings, Gap, Source
from .larger_graphs import FEWEST_VERTICES, LargerGraphs
from .optima import Undecided, confirmed, unsafe_place
from .premises import OUR_RULES, Premises
from .rule_process import Place, RuleFault, RuleProcess

_SLOW_SHARE = 1 / 20  # of the time limit. Graphs stop growing there, so that a slow rule is not taken to hang
_BUDGET_SHARE = 1 / 8  # of what is left, for one size, so that a slow rule still meets graphs of many sizes
_ORACLE_SECONDS = 20  # for the optima of one graph
_SHRINKING_SECONDS = 60


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    cases: int = 16_000  # random graphs
    max_vertices: int | None = None
    time_limit: float = 20  # seconds for the rule on one graph
    budget: float = 180  # seconds for the graphs beyond the exhaustive part

    def __post_init__(self) -> None:
        if not 0 < self.time_limit < float("inf"):
            raise ValueError(f"the time limit must be a number of seconds above zero, not {self.time_limit}")

    def allows(self, order: int) -> bool:
        return self.max_vertices is None or order <= self.max_vertices


class Checker:
    """For one run. `findings` is kept up to date, so it can be shown after an interrupt too.

    `after` holds names of our rules, and rules of the user's. `watch` is told what is being done, after each graph.
    """

    def __init__(
        self,
        rule: UserRule,
        after: Sequence[str | UserRule],
        settings: Settings,
        watch: Callable[[str], None] = lambda _: None,
    ) -> None:
        for name in after:
            if isinstance(name, str) and name not in OUR_RULES:
                raise ValueError(f"we have no rule called {name!r}; ours are {', '.join(OUR_RULES)}")
        self.findings = Findings(rule.name, [x if isinstance(x, str) else x.name for x in after], settings.seed)
        self._settings = settings
        self._watch = watch
        self._rule = RuleProcess(rule, settings.time_limit)
        self._earlier = [x if isinstance(x, str) else RuleProcess(x, settings.time_limit) for x in after]
        self._premises = Premises(self._earlier)
        self._larger = LargerGraphs(settings.seed, settings.cases, has_premises=bool(after))
        self._slow_sizes: list[tuple[int, int]] = []

    def check(self) -> None:
        """Try our own graphs. This and the next two raise RuleFault if a rule misbehaves."""
        with self._running():
            self._try_all(self._small_graphs())
            self.findings.is_smallest = bool(self.findings.counterexample)
            if not self.findings.counterexample and self._settings.allows(FEWEST_VERTICES):
                self._try_all(self._larger_graphs())
            self._shrink()

    def check_given(self, trials: Iterable[Trial]) -> None:
        """Try these instead. If one fails, the small graphs are searched for a smaller counterexample."""
        with self._running():
            self._try_all(self._given_graphs(trials))
            self._shrink()
            self._look_for_a_smaller()

    def repeat(self, trial: Trial) -> None:
        with self._running():
            self._try_all(self._given_graphs([trial]))

    @contextmanager
    def _running(self) -> Iterator[None]:
        try:
            yield
            self.findings.is_finished = True
        finally:
            for process in (self._rule, *self._earlier):
                if isinstance(process, RuleProcess):
                    process.stop()

    # Which graphs are tried.

    def _small_graphs(self) -> Iterator[tuple[Source, Trial]]:
        for order in filter(self._settings.allows, range(1, small_graphs.MOST_VERTICES + 1)):
            for source, trial in small_graphs.small_graphs(order, self._settings.seed):
                if self._premises.hold(trial):
                    yield source, trial
                else:
                    self.findings.passed_over += 1
            self.findings.exhausted = order

    def _given_graphs(self, trials: Iterable[Trial]) -> Iterator[tuple[Source, Trial]]:
        for trial in trials:
            if not self._settings.allows(trial.order):
                self.findings.leave_out(Gap.TOO_LARGE, trial.order)
            elif self._premises.hold(trial):
                yield Source.GIVEN, trial
            else:
                self.findings.passed_over += 1
                self._show(trial)

    def _larger_graphs(self) -> Iterator[tuple[Source, Trial]]:
        budget = Clock(self._settings.budget)
        for order in filter(self._settings.allows, self._larger.orders()):
            share = Clock(budget.remaining * _BUDGET_SHARE)
            for done, (source, drawn) in enumerate(self._larger.of_order(order)):
                if share.expired:
                    self.findings.leave_out(Gap.BUDGET, order, max(1, self._larger.count(order) - done))
                    break
                if any(order >= vertices and len(drawn.edges) >= edges for vertices, edges in self._slow_sizes):
                    self.findings.leave_out(Gap.SLOW, order)
                elif trial := self._timed_premises(drawn):
                    yield source, trial
                else:
                    self.findings.passed_over += 1

    # Trying them.

    def _try_all(self, graphs: Iterable[tuple[Source, Trial]]) -> None:
        for source, trial in graphs:
            self._show(trial)
            places = self._timed_places(trial)
            try:
                unsafe = unsafe_place(trial, places, Clock(_ORACLE_SECONDS)) if places else None
            except Undecided:
                self.findings.leave_out(Gap.UNDECIDED, trial.order)
                continue
            self.findings.add(source, trial, places)
            if unsafe:
                self.findings.counterexample = confirmed(trial, unsafe)
                return
            if places and source not in (Source.GIVEN, Source.RELABELLED):
                self._larger.note_application(trial)

    def _timed_places(self, trial: Trial) -> Counter[Place]:
        """A slow call is made again, since the first may have loaded a library or met a busy machine."""
        for _ in range(2):
            patience = Clock(self._settings.time_limit * _SLOW_SHARE)
            places = self._rule.places(trial)
            if not patience.expired:
                return places
        self._slow_sizes.append(trial.size)
        return places

    def _timed_premises(self, drawn: Trial) -> Trial | None:
        """The earlier rules can be slow too."""
        patience = Clock(self._settings.time_limit * _SLOW_SHARE)
        trial = self._premises.reached_from(drawn, self._settings.seed)
        if patience.expired:
            self._slow_sizes.append(drawn.size)
        return trial

    def _show(self, trial: Trial) -> None:
        graphs, places = self.findings.tried.total(), self.findings.places.total()
        self._watch(f"{trial.order} vertices, {graphs:,} graphs, {places:,} places")

    # Making a counterexample smaller.

    def _shrink(self) -> None:
        if found := self.findings.counterexample:
            _, self.findings.is_minimal = shrink(found.trial, self._fails_too, Clock(_SHRINKING_SECONDS))

    def _look_for_a_smaller(self) -> None:
        found = self.findings.counterexample
        if found is None:
            return
        for order in range(1, min(found.trial.order, small_graphs.MOST_VERTICES) + 1):
            for _, trial in small_graphs.small_graphs(order, self._settings.seed):
                if trial.size >= found.trial.size or self._fails_too(trial):
                    self.findings.is_smallest = True
                    return

    def _fails_too(self, trial: Trial) -> bool:
        """If it does, it becomes the counterexample. A rule's other faults must not cost the one that we have."""
        self._watch(f"unsafe; looking for a smaller counterexample, at {trial.order} vertices")
        try:
            places = self._rule.places(trial) if trial.edges and self._premises.hold(trial) else None
            unsafe = unsafe_place(trial, places, Clock(_ORACLE_SECONDS)) if places else None
        except (RuleFault, Undecided):
            return False
        if unsafe:
            self.findings.counterexample = confirmed(trial, unsafe)
        return bool(unsafe)
