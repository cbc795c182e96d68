"""Making a failing graph smaller while it fails in the same way."""

from __future__ import annotations

import time
from collections.abc import Callable

from ..processes.clock import Clock
from .large_cases import CORPUS
from .trials import Trial

StillFails = Callable[[Trial], bool]

_SMALLEST_SIZE = 4  # below every size that all families can build
_PATIENCE = 150  # attempts in a row that remove nothing, after which we ask whether the rest can be done in time


def shrink_by_size(trial: Trial, still_fails: StillFails, clock: Clock) -> Trial:
    """For a large case: bisect on its family's own size."""
    case = trial.large_case
    if case is None or case.family == CORPUS:
        return trial
    passing, failing = _SMALLEST_SIZE, case.size
    while failing - passing > 1 and not clock.expired:
        middle = (passing + failing) // 2
        smaller = case.trial(middle)
        if still_fails(smaller):
            trial, failing = smaller, middle
        else:
            passing = middle
    return trial


def shrink(trial: Trial, still_fails: StillFails, clock: Clock) -> tuple[Trial, bool]:
    """The smallest trial reached, and whether it is minimal: no single vertex or edge can go."""
    shrinker = _Shrinker(trial, still_fails, clock)
    while not shrinker.must_stop():
        before = shrinker.trial
        shrinker.remove_runs(lambda trial: trial.order, _without_vertices)
        shrinker.remove_runs(lambda trial: len(trial.edges), _without_edges)
        if shrinker.trial is before:
            return before, not shrinker.must_stop()
    return shrinker.trial, False


class _Shrinker:
    """Delta debugging. `trial` is the smallest failing graph so far."""

    def __init__(self, trial: Trial, still_fails: StillFails, clock: Clock) -> None:
        self.trial = trial
        self._still_fails = still_fails
        self._clock = clock
        self._began = time.monotonic()
        self._passing: set[int] = set()  # the hashes of graphs that do not fail
        self._attempts_in_vain = 0

    def must_stop(self) -> bool:
        """Time is up, or attempts have long been in vain and there is no time to try each vertex and edge."""
        if self._attempts_in_vain <= _PATIENCE:
            return self._clock.expired
        seconds_per_attempt = (time.monotonic() - self._began) / len(self._passing)
        return seconds_per_attempt * (self.trial.order + len(self.trial.edges)) >= self._clock.remaining

    def remove_runs(self, count: Callable[[Trial], int], without: Callable[[Trial, int, int], Trial]) -> None:
        """Try to remove each half of the vertices or edges, then each quarter, and so on down to single ones."""
        length = max(1, count(self.trial) // 2)
        while length:
            for start in reversed(range(0, count(self.trial), length)):
                if self.must_stop():
                    return
                end = min(start + length, count(self.trial))
                self._attempt(without(self.trial, start, end))
            length //= 2

    def _attempt(self, smaller: Trial) -> None:
        key = hash((smaller.order, smaller.edges))
        if key not in self._passing and self._still_fails(smaller):
            self.trial = smaller
            self._attempts_in_vain = 0
        else:
            self._passing.add(key)
            self._attempts_in_vain += 1


def _without_vertices(trial: Trial, start: int, end: int) -> Trial:
    """The others keep their order, as do the edges, since a bug may depend on either."""
    number = {x: i for i, x in enumerate([*range(start), *range(end, trial.order)])}
    edges = tuple((number[x], number[y]) for x, y in trial.edges if x in number and y in number)
    return Trial(trial.name, len(number), edges)


def _without_edges(trial: Trial, start: int, end: int) -> Trial:
    return Trial(trial.name, trial.order, trial.edges[:start] + trial.edges[end:])
