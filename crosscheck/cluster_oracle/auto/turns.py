"""Sharing a number of cores among more methods than that.

Each method is a thread. That is parallel enough, because the compiled loops, numpy and HiGHS all release Python's lock.
"""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import suppress

from .incumbent import Settled

_TURN_SECONDS = 0.3
_WAITING = 24  # methods under way beyond one for each core


class Turns:
    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._free = threading.Semaphore(cores)
        self._queue = threading.Lock()  # held while waiting, so that whoever just gave way cannot push in
        self._mine = threading.local()
        self._over = False

    def run(self, methods: Iterable[Callable[[], None]], carry_on: Callable[[], bool]) -> None:
        """Until the methods end, or `carry_on`, which is asked now and then, says no."""
        sys.setswitchinterval(1e-4)  # or each short compiled call would wait 5 ms to get Python's lock back
        with ThreadPoolExecutor(self._cores + _WAITING) as threads:
            try:
                running = {threads.submit(self._work, method) for method in methods}
                while carry_on() and running:
                    ended, running = wait(running, timeout=0.02, return_when=FIRST_EXCEPTION)
                    for future in ended:
                        future.result()
            finally:
                self._over = True

    def give_way(self) -> bool:
        """Let a waiting method have the core if this one's turn is up. It is true, or else raises `Settled`."""
        if time.monotonic() > self._mine.until:
            self._free.release()
            self._take()
        if self._over:
            raise Settled
        return True

    def _take(self) -> None:
        with self._queue:
            self._free.acquire()
        self._mine.until = time.monotonic() + _TURN_SECONDS

    def _work(self, method: Callable[[], None]) -> None:
        self._take()
        try:
            with suppress(Settled):
                if not self._over:
                    method()
        finally:
            self._free.release()
