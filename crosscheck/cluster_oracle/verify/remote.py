"""Checking batches of graphs on a Dask cluster."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import closing, contextmanager, suppress
from typing import Any, cast

from ..errors import LostCluster
from ..processes.clock import Clock
from ..processes.workers import Worker
from .checks import Case, Settings, check_batch
from .pools import Pool
from .tally import Tally

_CONNECT_SECONDS = 10  # a scheduler that is up answers at once
_WAIT_SECONDS = 60  # for a worker, when there is none: long enough for one to be restarted
_POLL_SECONDS = 0.2  # between looks for that worker
_REPLY_SECONDS = 2  # of waiting on the scheduler, before looking whether the cluster is still there


@contextmanager
def dask_pool(address: str, say: Callable[[str], None]) -> Iterator[Pool]:
    """Dask runs a batch again if its worker dies. Only the result that we collect is counted."""
    cluster = _Cluster(address, say)
    with _dask_logs_silenced(), closing(cluster):
        yield Pool(cluster.submit, cluster.wait_for_threads(), cluster.result)


@contextmanager
def _dask_logs_silenced() -> Iterator[None]:
    """They hold tracebacks for what we report in a line."""
    levels = {log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))}
    try:
        for log in levels:
            log.setLevel(logging.CRITICAL + 1)
        yield
    finally:
        for log, level in levels.items():
            log.setLevel(level)


class _Cluster:
    """A Dask client whose every way of losing the cluster ends in `LostCluster`."""

    def __init__(self, address: str, say: Callable[[str], None]) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise ValueError("--scheduler needs Dask: install this package with its [dask] extra") from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except OSError as error:
            raise ValueError(f"no Dask scheduler answers at {address}: {error}") from None
        self._scheduler = f"the Dask scheduler at {address}"
        self._say = say

    def wait_for_threads(self) -> int:
        """How many batches the cluster can run at once, as soon as that is more than none."""
        patience = Clock(_WAIT_SECONDS)
        with self._connected():
            threads = self._client.nthreads()
            if not threads:
                self._say(f"{self._scheduler} has no workers; waiting up to {_WAIT_SECONDS} s for one")
            while not threads and not patience.expired:
                time.sleep(_POLL_SECONDS)
                threads = self._client.nthreads()
        if not threads:
            raise LostCluster(f"no worker joined {self._scheduler}")
        return int(sum(threads.values()))

    def submit(self, cases: Sequence[Case], settings: Settings) -> Any:
        with self._connected():
            return self._client.submit(_check_remotely, cases, settings, pure=False)

    def result(self, future: Any) -> Tally:
        while True:
            with self._connected(), suppress(TimeoutError):
                return cast(Tally, future.result(timeout=_REPLY_SECONDS))
            self.wait_for_threads()

    def close(self) -> None:
        with suppress(Exception):
            self._client.close(timeout=_REPLY_SECONDS)

    @contextmanager
    def _connected(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except KilledWorker as error:
            raise LostCluster(f"Dask's workers keep dying: {error}") from None
        except Exception as error:
            if "deserialization of the task graph" in str(error):  # Dask gives it no class of its own
                raise LostCluster(f"{self._scheduler} cannot unpack a task; install this package there too") from None
            if self._client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise LostCluster(f"{self._scheduler} was lost; with --state, the same command resumes") from None


class _WhileWanted(Clock):
    """Runs out when the task is cancelled, as it is when the client leaves. Dask itself cannot stop a running task."""

    def __init__(self) -> None:
        from distributed import get_worker

        super().__init__()
        self._worker = get_worker()
        self._key = self._worker.get_current_task()

    @property
    def remaining(self) -> float:
        task = self._worker.state.tasks.get(self._key)
        is_wanted = task is not None and task.state != "cancelled"
        worker_is_up = self._worker.status.name in ("running", "paused")
        return super().remaining if is_wanted and worker_is_up else 0


def _check_remotely(cases: Sequence[Case], settings: Settings) -> Tally:
    from distributed import Reschedule

    with Worker() as worker, suppress(TimeoutError):
        return check_batch(cases, settings, worker, _WhileWanted())
    raise Reschedule
