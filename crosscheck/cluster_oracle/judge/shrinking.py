"""Making a failing graph smaller while it fails in the same way."""

from __future__ import annotations

import time
from collections.abc import Callable

from ..processes.clock import Clock
from .trials import Trial

_Removal = Callable[[Trial, int, int], Trial]

_SMALLEST_SIZE = 4  # below every size that all families can build
_PATIENCE = 150  # attempts in a row


def shrink_by_size(trial: Trial, still_fails: Callable[[Trial], bool], clock: Clock) -> Trial:
    """For a case of a climb: bisect on the family's own size, down from this one."""
    rung = trial.rung
    passing, failing = _SMALLEST_SIZE, rung.size if rung and rung.climb != "corpus" else 0
    while rung and failing - passing > 1 and not clock.expired:
        middle = (passing + failing) // 2
        if still_fails(smaller := rung.trial(middle)):
            trial, failing = smaller, middle
        else:
            passing = middle
    return trial


def shrink(trial: Trial, still_fails: Callable[[Trial], bool], clock: Clock) -> tuple[Trial, bool]:
    """The smallest trial reached, and whether it is minimal: no single vertex or edge can go."""
    passing: set[int] = set()
    in_vain, began = 0, time.monotonic()

    def is_over(trial: Trial) -> bool:
        """Also when attempts have long been in vain, and there is no time to try each vertex and edge."""
        each = (time.monotonic() - began) / max(1, len(passing))
        return clock.expired or (in_vain > _PATIENCE and each * (trial.order + len(trial.edges)) > clock.remaining)

    def remove_runs(trial: Trial, size: Callable[[Trial], int], without: _Removal) -> Trial:
        nonlocal in_vain
        length = max(1, size(trial) // 2)
        while length:
            for start in reversed(range(0, size(trial), length)):
                if is_over(trial):
                    return trial
                smaller = without(trial, start, min(start + length, size(trial)))
                if (key := hash((smaller.order, smaller.edges))) not in passing and still_fails(smaller):
                    trial, in_vain = smaller, 0
                else:
                    passing.add(key)
                    in_vain += 1
            length //= 2
        return trial

    while not is_over(trial):
        before = trial
        trial = remove_runs(trial, lambda t: t.order, _without_vertices)
        trial = remove_runs(trial, lambda t: len(t.edges), _without_edges)
        if trial is before:
            return trial, not is_over(trial)
    return trial, False


def _without_vertices(trial: Trial, start: int, end: int) -> Trial:
    """The others keep their order, as do the edges, since a bug may depend on either."""
    number = {x: i for i, x in enumerate([*range(start), *range(end, trial.order)])}
    return Trial(
        trial.name, len(number), tuple((number[x], number[y]) for x, y in trial.edges if x in number and y in number)
    )


def _without_edges(trial: Trial, start: int, end: int) -> Trial:
    return Trial(trial.name, trial.order, trial.edges[:start] + trial.edges[end:])
