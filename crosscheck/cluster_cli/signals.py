"""Stopping work on Ctrl-C, on SIGTERM and at a time limit.

A signal handler runs wherever the program happens to be. If that is a finaliser or a callback of the garbage
collector, Python discards what the handler raises. So nothing here counts on raising only once.
"""

from __future__ import annotations

import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType
from typing import TypeVar

from cluster_oracle.processes.clock import Clock

from .common import OutOfTime

_RETRY_SECONDS = 0.01  # long enough for a finaliser to end, too short for the user to notice
_SHORTEST_TIMER = 1e-6  # zero would switch the timer off
_LONGEST_TIMER = 1e8  # seconds; some systems refuse more
_GRACE_SECONDS = 1.0  # past a limit, to wind up. With starting and exiting, that keeps within the 2 s that we promise
_LEAST_SECONDS = 0.5  # for each step, so that a small input gets an answer under the shortest of limits

T = TypeVar("T")


class Stop:
    """Signals belong to the process, and so does the fact that one has come."""

    is_asked = False


@contextmanager
def raising_interrupts() -> Iterator[None]:
    """Make Ctrl-C, SIGTERM and SIGHUP raise KeyboardInterrupt, and send one again if that is discarded."""
    retries: list[threading.Timer] = []

    def retry() -> None:
        timer = threading.Timer(_RETRY_SECONDS, signal.pthread_kill, (threading.get_ident(), signal.SIGTERM))
        retries.append(timer)
        timer.start()

    def stop(*_: object) -> None:
        Stop.is_asked = True
        raise KeyboardInterrupt

    Stop.is_asked = False
    with _handling_stops(stop), _when_discarded(KeyboardInterrupt, retry):
        try:
            yield
        finally:
            for timer in retries:
                timer.cancel()


@contextmanager
def interrupting(clock: Clock) -> Iterator[None]:
    """Make Ctrl-C, SIGTERM and SIGHUP run the clock out, so that the work ends as it would at its time limit."""

    def stop(*_: object) -> None:
        Stop.is_asked = clock.interrupted = True

    with _handling(signal.SIGINT, stop), _handling_stops(stop):
        yield


class _OutOfTime(BaseException):
    """Not an Exception, so that no handler on the way takes it for an error of its own."""


class Alarm:
    """Holds a command to its time limit, even in code that never looks at the clock.

    Every step before the output goes through `run`. The output does not, since cutting it short would lose an answer.
    """

    def __init__(self, clock: Clock) -> None:
        self._deadline = time.monotonic() + clock.remaining
        self.grace = _GRACE_SECONDS

    def run(self, doing: str, work: Callable[[], T], grace: float = _GRACE_SECONDS, early: float = 0) -> T:
        """The result of the work, or OutOfTime if it is still going `grace` seconds after the limit.

        The work may change `self.grace` as it goes: to infinity where it must not be cut short, or to as little as
        `-early`, to leave time for what follows.
        """
        remaining = self._deadline - time.monotonic()
        self.grace = max(grace, _LEAST_SECONDS - remaining)
        with _handling(signal.SIGALRM, self._ring), _when_discarded(_OutOfTime, lambda: None):
            try:
                if remaining < _LONGEST_TIMER:  # past the limit, it rings until it takes effect
                    first_ring = max(remaining - early, _SHORTEST_TIMER)
                    signal.setitimer(signal.ITIMER_REAL, first_ring, _RETRY_SECONDS)
                return work()
            except _OutOfTime:
                raise OutOfTime(f"out of time while {doing}") from None
            finally:
                self.grace = math.inf
                signal.setitimer(signal.ITIMER_REAL, 0)

    def _ring(self, _: int, frame: FrameType | None) -> None:
        is_working = frame and frame.f_code is not Alarm.run.__code__
        is_unwinding = isinstance(sys.exception(), _OutOfTime)  # a second cut would stop the clearing up
        if is_working and not is_unwinding and time.monotonic() >= self._deadline + self.grace:
            raise _OutOfTime


@contextmanager
def _handling(number: int, handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    previous = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)


@contextmanager
def _handling_stops(handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    with ExitStack() as stack:
        stack.enter_context(_handling(signal.SIGTERM, handler))
        for number in (signal.SIGINT, signal.SIGHUP):
            if signal.getsignal(number) != signal.SIG_IGN:  # the choice of nohup, or of a shell's `&`, stands
                stack.enter_context(_handling(number, handler))
        yield


@contextmanager
def _when_discarded(kind: type[BaseException], action: Callable[[], None]) -> Iterator[None]:
    """Call `action`, in place of printing a traceback, when Python discards an exception of this kind."""
    previous = sys.unraisablehook

    def hook(discarded: sys.UnraisableHookArgs) -> None:
        if discarded.exc_type is kind:
            action()
        else:
            previous(discarded)

    sys.unraisablehook = hook
    try:
        yield
    finally:
        sys.unraisablehook = previous
