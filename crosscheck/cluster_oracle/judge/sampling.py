"""Giving a solver as many random cases as the time allows, at the sizes that it answers quickly."""

from __future__ import annotations

import math
import time
from collections import defaultdict, deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from statistics import median

from ..processes.clock import Clock
from .coverage import Coverage, Tally
from .judging import Judge
from .random_cases import BANDS, Band, Batch, Plan, RandomCases, disjoint_union
from .trials import Trial
from .verdicts import Known, Outcome, Verdict

_NARROW_UNION = 12  # tried first: a solver that does not split components is lost on this already
_UNION_FAMILIES = ("padded", "scattered")  # the large cases that are unions of tiny graphs
_UNION_VERTICES = max(band.largest * band.graphs for band in BANDS)
_UNION_SECONDS = 0.5  # for a union of small graphs, beyond three start-ups. A slower one saves little
_ALONE_SECONDS = 0.1  # of each batch may go into starting the solver for single graphs
_SLOWDOWN = 3  # a batch may take so many times as long as a typical one in the first band
_SMALL_SLOWDOWN = 9  # more in the first two bands, since many bugs need such sizes before they show at all
_JITTER_SECONDS = 0.03  # added to each allowance, for a busy machine
_QUEUED_PER_JOB = 4  # batches, so that no job waits while a slow one finishes


@dataclass(frozen=True)
class Rejection:
    """A run that was neither accepted nor cut off, and the graphs that it was made of."""

    outcome: Outcome
    parts: Sequence[Trial]


@dataclass
class _BatchResult:
    tally: Tally
    rejections: list[Rejection]
    is_whole: bool = True


class Sampler:
    """Runs the random cases for so many `seconds`, or else exactly so many `graphs`.

    Against the clock, it cuts the plan down to the solver's speed. What the final plan does not allow is left out of
    the coverage. That is therefore the start of the series for that plan, and a run for its count repeats it.
    `start_up` is the time that the solver takes on a tiny graph.
    """

    def __init__(
        self,
        judge: Judge,
        cases: RandomCases,
        plan: Plan,
        start_up: float,
        *,
        seconds: float | None,
        graphs: int | None,
    ) -> None:
        self.judge = judge
        self._cases = cases
        self._plan = plan if cases.allows_unions else replace(plan, union=1)
        self._start_up = start_up
        self._seconds = seconds
        self._graphs = graphs
        self._tallies: defaultdict[tuple[str, Band], Tally] = defaultdict(Tally)
        self._unions_too_slow = False

    @property
    def given(self) -> int:
        return sum(tally.given for (kind, band), tally in self._tallies.items() if self._plan.allows(kind, band))

    def coverage(self) -> Coverage:
        by_kind = {kind: Tally() for kind in self._cases.kinds}
        for (kind, band), tally in self._tallies.items():
            if self._plan.allows(kind, band):
                by_kind[kind].add(tally)
        spared = {}
        for kind in by_kind:
            bands = [band for band in self._cases.bands_of(kind) if not self._plan.allows(kind, band)]
            if bands:
                spared[kind] = bands[0].smallest
        return Coverage(self._cases.seed, self._plan, by_kind, spared, self._unions_too_slow)

    def rejections(self, jobs: int) -> Generator[list[Rejection], None, None]:
        """Do the work, and yield each batch's rejections in order. Closing the iterator stops every run."""
        yield self._fit_unions()
        clock = Clock(self._seconds)
        queue: deque[tuple[Batch, Future[_BatchResult]]] = deque()
        batches = self._batches()
        with ThreadPoolExecutor(jobs) as threads:
            try:
                while not clock.expired:
                    queued = _QUEUED_PER_JOB * jobs if self._tallies else 1  # the first batch sets the pace
                    while len(queue) < queued and (batch := next(batches, None)):
                        queue.append((batch, threads.submit(self._run_batch, batch, self._credit(batch), clock)))
                    if not queue:
                        return
                    batch, future = queue.popleft()
                    result = future.result()
                    if result.is_whole or not clock.expired:
                        self._record(batch, result)
                    yield result.rejections
            finally:
                clock.interrupted = True
                threads.shutdown(cancel_futures=True)

    def narrowed(self, rejection: Rejection) -> Outcome:
        """The same verdict on as few of the union's graphs as halving finds, confirmed by our default engine."""
        outcome, parts = rejection.outcome, rejection.parts
        while len(parts) > 1:
            middle = len(parts) // 2
            for half in (parts[:middle], parts[middle:]):
                smaller = self._outcome(half, None)
                if smaller.grade.verdict == outcome.grade.verdict:
                    outcome, parts = smaller, half
                    break
            else:
                break
        return self.judge.confirmed(outcome)

    def _batches(self) -> Iterator[Batch]:
        wanted = math.inf if self._graphs is None else self._graphs
        for number in count():
            batches = list(self._cases.round(number, self._plan))
            if not batches:
                return
            for batch in batches:
                if wanted == 0:
                    return
                if self._plan.allows(batch.kind, batch.band):  # it may have been cut since the round began
                    graphs = int(min(batch.graphs, wanted))
                    wanted -= graphs
                    yield batch._replace(graphs=graphs)

    def _run_batch(self, batch: Batch, seconds: float | None, stop: Clock) -> _BatchResult:
        groups = self._cases.runs(batch, self._plan)
        result = _BatchResult(Tally(given=batch.graphs, batches=1), [])
        began = time.monotonic()
        clock = Clock(seconds, stop)
        for parts in groups:
            try:
                outcome = self._outcome(parts, clock)
            except TimeoutError:
                result.is_whole = False
                break
            if outcome.grade.verdict == Verdict.ACCEPTED:
                result.tally.accepted.update(part.order for part in parts)
                if len(parts) == 1:
                    result.tally.alone += 1
            elif outcome.is_out_of_reach:
                result.tally.cut_off += len(parts)
            else:
                result.tally.rejected_runs += 1
                result.rejections.append(Rejection(outcome, parts))
        result.tally.seconds = time.monotonic() - began
        return result

    def _outcome(self, parts: Sequence[Trial], stop: Clock | None) -> Outcome:
        trial = disjoint_union(parts)
        assert trial.optimum is not None
        return self.judge.graded(trial, Known(trial.optimum, trial.optimum), stop)

    # Fitting the plan to the solver's speed.

    def heed(self, outcomes: Iterable[Outcome]) -> None:
        """Give no unions to a solver that met a limit on as many vertices in tiny components.

        One that works on all subsets of the vertices might crash on them, though it is right as far as it reaches.
        """
        for outcome in outcomes:
            case = outcome.trial.large_case
            is_like_a_union = case and case.family in _UNION_FAMILIES and outcome.trial.order <= _UNION_VERTICES
            if is_like_a_union and outcome.is_out_of_reach and self._plan.union > 1:
                self._plan = replace(self._plan, union=1)
                self._unions_too_slow = True

    def _fit_unions(self) -> list[Rejection]:
        """Find the widest union that the solver takes. For a given count, only the time limit can rule one out."""
        seconds = None if self._seconds is None else _UNION_SECONDS + 3 * self._start_up
        widest = self._plan.union
        self._plan = replace(self._plan, union=1)
        for width in sorted({min(_NARROW_UNION, widest), widest}):
            parts = self._cases.for_trying_unions(width)
            if len(parts) < 2:
                break
            outcome = None
            with suppress(TimeoutError):
                outcome = self._outcome(parts, Clock(seconds))
            if outcome is None or outcome.is_out_of_reach:
                self._unions_too_slow = self._plan.union == 1
                break
            if outcome.grade.verdict != Verdict.ACCEPTED:
                return [Rejection(outcome, parts)]
            self._plan = replace(self._plan, union=width)
        is_slow_to_start = self._plan.alone * self._start_up > _ALONE_SECONDS
        if self._seconds is not None and self._plan.union > 1 and is_slow_to_start:
            self._plan = replace(self._plan, alone=int(_ALONE_SECONDS / self._start_up))
        return []

    def _allowance(self, band: Band) -> float:
        """The seconds that a batch of this band may take on average."""
        slowdown = _SMALL_SLOWDOWN if band in BANDS[:2] else _SLOWDOWN
        smallest = [tally for (_, band), tally in self._tallies.items() if band == BANDS[0]]
        return slowdown * median(tally.seconds / tally.batches for tally in smallest) + _JITTER_SECONDS

    def _credit(self, batch: Batch) -> float | None:
        """The seconds after which the batch is given up: its allowance twice, and what earlier ones left of theirs."""
        if self._seconds is None or not self._tallies:
            return None
        earlier = self._tallies.get((batch.kind, batch.band), Tally())
        return max(0, self._allowance(batch.band) * (earlier.batches + 2) - earlier.seconds)

    def _record(self, batch: Batch, result: _BatchResult) -> None:
        self._tallies[batch.kind, batch.band].add(result.tally)
        if self._seconds is None:
            return
        is_mostly_cut_off = 2 * result.tally.cut_off > batch.graphs
        if not result.is_whole or (batch.round == 0 and is_mostly_cut_off):
            self._plan = self._plan.held_to(batch.kind, batch.band.smallest - 1)
        larger = [band for band in self._cases.bands_of(batch.kind) if band.smallest > batch.band.largest]
        if batch.round == 0 and larger and result.tally.seconds > self._allowance(larger[0]):
            self._plan = self._plan.held_to(batch.kind, batch.band.largest)  # trying the next band would be a waste
