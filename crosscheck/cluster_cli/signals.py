"""Stopping work on Ctrl-C, on SIGTERM and at a time limit.

A signal handler runs wherever the program happens to be. If that is a finaliser or a callback of the garbage
collector, Python discards what the handler raises. So nothing here counts on raising only once.
"""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType

from cluster_oracle.processes.clock import Clock

_RETRY_SECONDS = 0.01  # long enough for a finaliser to end, too short for the user to notice
_SHORTEST_TIMER = 1e-6  # zero would switch the timer off
_LONGEST_TIMER = 1e8  # seconds; some systems refuse more


@contextmanager
def raising_interrupts() -> Iterator[None]:
    """Make SIGTERM and SIGHUP raise KeyboardInterrupt, as Ctrl-C does, and send one again if that is discarded."""
    retries: list[threading.Timer] = []

    def retry() -> None:
        timer = threading.Timer(_RETRY_SECONDS, signal.pthread_kill, (threading.get_ident(), signal.SIGTERM))
        retries.append(timer)
        timer.start()

    with _handling_stops(signal.default_int_handler), _when_discarded(KeyboardInterrupt, retry):
        try:
            yield
        finally:
            for timer in retries:
                timer.cancel()


@contextmanager
def interrupting(clock: Clock) -> Iterator[None]:
    """Make Ctrl-C, SIGTERM and SIGHUP run the clock out, so that the work ends as it would at its time limit."""

    def stop(*_: object) -> None:
        clock.interrupted = True

    with _handling(signal.SIGINT, stop), _handling_stops(stop):
        yield


class _OutOfTime(BaseException):
    """Not an Exception, so that no handler on the way takes it for an error of its own."""


class Alarm:
    """Stops pure Python that never looks at the clock. The work sets `armed` whenever it may be cut short."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.armed = False

    def finishes(self, work: Callable[[], None]) -> bool:
        """Do the work, and say whether it ended in time. Past the limit, the alarm rings until it takes effect."""
        with _handling(signal.SIGALRM, self._ring), _when_discarded(_OutOfTime, lambda: None):
            try:
                remaining = self._clock.remaining
                if remaining < _LONGEST_TIMER:
                    signal.setitimer(signal.ITIMER_REAL, max(remaining, _SHORTEST_TIMER), _RETRY_SECONDS)
                work()
            except _OutOfTime:
                return False
            finally:
                self.armed = False
                signal.setitimer(signal.ITIMER_REAL, 0)
        return True

    def _ring(self, _: int, frame: FrameType | None) -> None:
        if self.armed and frame and frame.f_code is not Alarm.finishes.__code__:  # there, the work is already over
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
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup's choice stands
            stack.enter_context(_handling(signal.SIGHUP, handler))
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
