"""Sharing a number of cores among more methods than that, round robin.

Each method is a thread. That is parallel enough, because compiled kernels, numpy and HiGHS all release Python's lock.
"""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from .incumbent import Settled

Method = Callable[[], None]

_TURN_SECONDS = 0.3  # long enough for most components to be solved in their first turn
_MOST_WAITING = 24  # methods under way beyond one for each core; each holds its memory while it waits
_POLL_SECONDS = 0.02  # between looks for news to report
_SWITCH_SECONDS = 1e-4  # by default, each short call of a kernel would wait 5 ms to get Python's lock back


class Scheduler:
    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._free_cores = threading.Semaphore(cores)
        self._queue = threading.Lock()  # held while waiting, so that whoever just gave way cannot push in
        self._turn = threading.local()
        self._stopping = False

    def run(self, methods: Iterator[Method], carry_on: Callable[[], bool]) -> None:
        """Until the methods end, or `carry_on`, which is asked now and then, says no."""
        from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

        sys.setswitchinterval(_SWITCH_SECONDS)
        capacity = self._cores + _MOST_WAITING
        running: set[Future[None]] = set()
        with ThreadPoolExecutor(capacity) as threads:
            try:
                while carry_on():
                    running |= {threads.submit(self._work, m) for m in islice(methods, capacity - len(running))}
                    if not running:
                        return
                    ended, running = wait(running, _POLL_SECONDS, FIRST_COMPLETED)
                    for future in ended:
                        future.result()
            finally:
                self._stopping = True

    def give_way(self) -> None:
        """Let a waiting method have the core if this one's turn is up. Raises `Settled` once the run is over."""
        if time.monotonic() > self._turn.end:
            self._free_cores.release()
            self._take_turn()
        if self._stopping:
            raise Settled

    def _take_turn(self) -> None:
        with self._queue:
            self._free_cores.acquire()
        self._turn.end = time.monotonic() + _TURN_SECONDS

    def _work(self, method: Method) -> None:
        self._take_turn()
        try:
            with suppress(Settled):
                if not self._stopping:
                    method()
        finally:
            self._free_cores.release()
