"""Processes that can be killed at any moment. SAT and ILP solvers cannot be stopped reliably in any other way.

A worker is a fresh interpreter: a fork can hang after HiGHS has run, and multiprocessing's spawn would import the
caller's main module again.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, Self

from .bounds import Clock, EngineError

_POLL_SECONDS = 0.1
_CHUNKS = 200
_PR_SET_PDEATHSIG = 1


class Finished:
    """The message that ends a job."""


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Worker:
    """Runs one job at a time. A job is a function that takes a `report` callback after its other arguments."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self.connection: Connection[Any, Any]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def launch(self) -> None:
        """Start the process if it is not running, without waiting for it."""
        if self._process is not None:
            return
        self.connection, theirs = Pipe()
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", f"import {__name__} as w; w.serve({theirs.fileno()}, {os.getpid()})"],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                start_new_session=True,  # so Ctrl-C reaches only the parent, and a kill reaches CBC too
                env=environment,
            )

    def submit(self, job: Callable[..., None], *arguments: object) -> None:
        self.launch()
        try:
            self.connection.send((job, arguments))
        except OSError:
            raise self._died() from None

    def receive(self) -> Any:
        try:
            message = self.connection.recv()
        except (EOFError, OSError):
            raise self._died() from None
        if isinstance(message, EngineError):
            raise message
        return message

    def run(self, clock: Clock, job: Callable[..., None], *arguments: object) -> Iterator[Any]:
        """The job's reports. If the clock runs out, the process is killed and TimeoutError raised."""
        self.submit(job, *arguments)
        while ready([self], clock):
            if (message := self.receive()) is Finished:
                return
            yield message
        self.kill()
        raise TimeoutError

    def kill(self) -> int | None:
        """Stop the process and its children, and return its exit status. The next job starts a new one."""
        process, self._process = self._process, None
        if process is None:
            return None
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        self.connection.close()
        return process.wait()

    def _died(self) -> EngineError:
        return EngineError(f"a solver process died with status {self.kill()}; it may have run out of memory")


def ready(workers: Sequence[Worker], clock: Clock) -> list[Worker]:
    """Wait for workers that have a message. The list is empty once the clock runs out."""
    while not clock.expired:
        if waiting := wait([worker.connection for worker in workers], min(_POLL_SECONDS, clock.remaining)):
            return [worker for worker in workers if worker.connection in waiting]
    return []


def spread(workers: Sequence[Worker], function: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[Any]:
    """`map`, shared among the workers. Unlike a multiprocessing pool, it fails if one of them dies."""
    size = 1 + len(items) // _CHUNKS
    starts = deque(range(0, len(items), size))
    running: dict[Worker, int] = {}
    results: dict[int, list[Any]] = {}
    for wanted in list(starts):
        while wanted not in results:
            for worker in workers:
                if starts and worker not in running:
                    start = running[worker] = starts.popleft()
                    worker.submit(_map_chunk, function, items[start : start + size])
            for worker in ready(list(running), Clock()):
                results[running.pop(worker)] = worker.receive()
                worker.receive()  # Finished
        yield from results.pop(wanted)


def _map_chunk(function: Callable[[Any], Any], items: Sequence[Any], report: Callable[[list[Any]], None]) -> None:
    report([function(item) for item in items])


def serve(descriptor: int, parent: int) -> None:
    """The worker's side."""
    if sys.platform == "linux":  # die with the parent even if it is killed outright
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        return
    sys.setrecursionlimit(100_000)
    connection: Connection[Any, Any] = Connection(descriptor)
    with suppress(EOFError, ConnectionError):
        while True:
            job, arguments = connection.recv()
            try:
                job(*arguments, connection.send)
            except EngineError as error:
                connection.send(error)
            except Exception:
                connection.send(EngineError(f"a solver process failed:\n{traceback.format_exc()}"))
            else:
                connection.send(Finished)
