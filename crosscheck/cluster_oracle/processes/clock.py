"""Time limits."""

from __future__ import annotations

import math
import time


class Clock:
    """A time limit that starts now, and that a signal handler, or a `parent` clock, can bring forward."""

    def __init__(self, limit: float | None = None, parent: Clock | None = None) -> None:
        if limit is not None and not limit >= 0:
            raise ValueError(f"the time limit must be a number of seconds, zero or more, not {limit}")
        self.deadline = time.monotonic() + (math.inf if limit is None else limit)
        self.interrupted = False
        self._parent = parent

    @property
    def remaining(self) -> float:
        if self.interrupted or (self._parent and self._parent.expired):
            return 0.0
        return max(0.0, self.deadline - time.monotonic())

    @property
    def expired(self) -> bool:
        return self.remaining == 0
