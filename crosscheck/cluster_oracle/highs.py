"""Safe use of HiGHS, for the plain ILP and for `auto` alike."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import highspy

OPTIMAL = highspy.HighsModelStatus.kOptimal
INFEASIBLE = highspy.HighsModelStatus.kInfeasible
NEW_SOLUTION = highspy.cb.HighsCallbackType.kCallbackMipImprovingSolution
HEARTBEAT = highspy.cb.HighsCallbackType.kCallbackMipInterrupt
TOLERANCE = 1e-3  # allowed on a floating-point bound before it is rounded to a whole number of edges


@contextmanager
def own_scheduler() -> Iterator[None]:
    """HiGHS fixes its thread count at first use and then solves nothing under another, so reset it on both sides."""
    highspy.Highs.resetGlobalScheduler(True)
    try:
        yield
    finally:
        highspy.Highs.resetGlobalScheduler(True)
