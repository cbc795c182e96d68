"""Processes that can be killed at any moment. SAT and ILP solvers cannot be stopped reliably in any other way.

A worker is a fresh interpreter: a fork can hang after HiGHS has run, and multiprocessing's spawn would import the
caller's main module again. Since no solver is ever loaded in the caller's process, none can print on its streams,
swallow its Ctrl-C or clash with its libraries.
"""

from __future__ import annotations

import atexit
import os
import subprocess
import sys
import tempfile
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, Pipe, wait
from pathlib import Path
from typing import Any, Self

from cluster_graphs.user_rules import RuleError

from ..errors import EngineError
from . import guardian
from .clock import Clock

_POLL_SECONDS = 0.1  # between looks at a clock, which a signal may have brought forward
_CHUNKS = 200  # of a `spread`: enough to balance the load, and few enough for the messages to cost nothing
_MOST_IDLE = 2  # workers kept for later calls; each holds its libraries in memory
_RECURSION_LIMIT = 100_000  # the branching algorithms go a few frames deeper for each deletion
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000  # at Python's 700, the garbage collector takes a tenth of the start-up


class WorkerDied(EngineError):
    """The process was killed or crashed, which says nothing about the job that it had."""


class Finished:
    """The message that ends a job."""


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def child_environment() -> dict[str, str]:
    """For a Python process that must find the modules that we do, and keep to one core."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}


class Worker:
    """Runs one job at a time. A job is a function that takes a `report` callback after its other arguments."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self.connection: Connection[Any, Any]
        self.busy = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def launch(self, preload: Sequence[str] = ()) -> None:
        """Start the process if it is not running, without waiting for it. It begins by importing `preload`."""
        if self._process is not None and self._process.poll() is None:
            return
        self.kill()
        self._folder = tempfile.mkdtemp(prefix="cluster-deletion-")  # for what it writes, such as CBC's models
        guardian.guard(self._folder)
        self.connection, theirs = Pipe()
        program = (
            f"import gc; gc.set_threshold({_ALLOCATIONS_BETWEEN_COLLECTIONS}); "
            f"import {', '.join([__name__, *preload])}; {__name__}.serve()"
        )
        with theirs, Path(self._folder, "stderr").open("wb") as stderr:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", program],
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                stderr=stderr,
                start_new_session=True,  # so Ctrl-C reaches only the parent, and a kill reaches CBC too
                env=child_environment() | {"TMPDIR": self._folder, "TMP": self._folder},
            )
        guardian.guard(self._process.pid)

    def submit(self, job: Callable[..., None], *arguments: object) -> None:
        self.launch()
        self.busy = True
        try:
            self.connection.send((job, arguments))
        except OSError:
            raise self._died() from None

    def receive(self) -> Any:
        try:
            message = self.connection.recv()
        except (EOFError, OSError):
            raise self._died() from None
        if isinstance(message, EngineError | RuleError):
            self.kill()
            raise message
        self.busy = message is not Finished
        return message

    def run(self, clock: Clock, job: Callable[..., None], *arguments: object) -> Iterator[Any]:
        """The job's reports. If the clock runs out, the process is killed and TimeoutError raised."""
        self.submit(job, *arguments)
        while ready([self], clock):
            message = self.receive()
            if message is Finished:
                return
            yield message
        self.kill()
        raise TimeoutError

    def kill(self) -> int | None:
        """Stop the process and its children, and return its exit status. The next job starts a new one."""
        process, self._process = self._process, None
        if process is None:
            return None
        guardian.clear(process.pid)
        self.connection.close()
        self.busy = False
        status = process.wait()
        guardian.clear(self._folder)
        return status

    def _died(self) -> WorkerDied:
        complaint = ""
        with suppress(OSError):
            complaint = Path(self._folder, "stderr").read_text(errors="replace").strip()
        cause = complaint.splitlines()[-1] if complaint else "it may have run out of memory"
        return WorkerDied(f"a solver process died with status {self.kill()}; {cause}")


_idle: list[Worker] = []
os.register_at_fork(after_in_child=_idle.clear)


@contextmanager
def warm_worker() -> Iterator[Worker]:
    """A worker that is kept for the next call if its job ends, since starting one costs a hundred small solves."""
    try:
        worker = _idle.pop()
    except IndexError:
        worker = Worker()
    try:
        yield worker
    finally:
        if worker.busy or len(_idle) >= _MOST_IDLE:
            worker.kill()
        else:
            _idle.append(worker)


@atexit.register
def dismiss_idle_workers() -> None:
    while _idle:
        _idle.pop().kill()


def ready(workers: Sequence[Worker], clock: Clock) -> list[Worker]:
    """Wait for workers that have a message. The list is empty once the clock runs out."""
    while not clock.expired:
        waiting = wait([worker.connection for worker in workers], min(_POLL_SECONDS, clock.remaining))
        if waiting:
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


def serve() -> None:
    """The worker's side. Jobs arrive on standard input, which is moved out of the solvers' way."""
    sys.setrecursionlimit(_RECURSION_LIMIT)
    connection: Connection[Any, Any] = Connection(os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    with suppress(EOFError, ConnectionError):
        while True:
            job, arguments = connection.recv()
            try:
                job(*arguments, connection.send)
            except (EngineError, RuleError) as error:
                connection.send(error)
            except Exception:
                connection.send(EngineError(f"a solver process failed:\n{traceback.format_exc()}"))
            else:
                connection.send(Finished)
