"""Making a failing graph smaller while it fails in the same way."""

from __future__ import annotations

from collections.abc import Callable

from ..bounds import Clock
from .trials import Trial

_Removal = Callable[[Trial, int, int], Trial]


def shrink(trial: Trial, still_fails: Callable[[Trial], bool], clock: Clock) -> tuple[Trial, bool]:
    """The smallest trial reached, and whether it is minimal: no single vertex or edge can go."""
    passing: set[tuple[int, object]] = set()

    def remove_runs(trial: Trial, size: Callable[[Trial], int], without: _Removal) -> Trial:
        length = max(1, size(trial) // 2)
        while length:
            for start in reversed(range(0, size(trial), length)):
                smaller = without(trial, start, min(start + length, size(trial)))
                if clock.expired or (key := (smaller.order, smaller.edges)) in passing:
                    continue
                if still_fails(smaller):
                    trial = smaller
                else:
                    passing.add(key)
            length //= 2
        return trial

    while not clock.expired:
        before = trial
        trial = remove_runs(trial, lambda t: t.order, _without_vertices)
        trial = remove_runs(trial, lambda t: len(t.edges), _without_edges)
        if trial is before:
            return trial, not clock.expired
    return trial, False


def _without_vertices(trial: Trial, start: int, end: int) -> Trial:
    """The others keep their order, as do the edges, since a bug may depend on either."""
    number = {x: i for i, x in enumerate([*range(start), *range(end, trial.order)])}
    return Trial(
        trial.name, len(number), tuple((number[x], number[y]) for x, y in trial.edges if x in number and y in number)
    )


def _without_edges(trial: Trial, start: int, end: int) -> Trial:
    return Trial(trial.name, trial.order, trial.edges[:start] + trial.edges[end:])
