"""Checking batches of graphs on a Dask cluster."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any, cast

from ..errors import LostCluster
from ..processes.clock import Clock
from ..processes.workers import Worker
from .checks import Case, Settings, check_batch
from .pools import Pool
from .tally import Tally

_CONNECT_SECONDS = 10
_WAIT_SECONDS = 60  # for a worker, when there is none


@contextmanager
def dask_pool(address: str, say: Callable[[str], None]) -> Iterator[Pool]:
    """Dask runs a batch again if its worker dies. Only the result that we collect is counted."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ValueError("--scheduler needs Dask: install this package with its [dask] extra") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise ValueError(f"no Dask scheduler answers at {address}: {error}") from None

    @contextmanager
    def connected() -> Iterator[None]:
        try:
            yield
        except KilledWorker as error:
            raise LostCluster(f"Dask's workers keep dying: {error}") from None
        except Exception as error:
            if client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise LostCluster(
                f"the Dask scheduler at {address} was lost; with --state, the same command resumes"
            ) from None

    def threads() -> int:
        patience = Clock(_WAIT_SECONDS)
        if not client.nthreads():
            say(f"the Dask scheduler at {address} has no workers; waiting up to {_WAIT_SECONDS} s for one")
        while not (counts := client.nthreads()):
            if patience.expired:
                raise LostCluster(f"no worker joined the Dask scheduler at {address}")
            time.sleep(0.2)
        return int(sum(counts.values()))

    def submit(cases: Sequence[Case], settings: Settings) -> Any:
        with connected():
            return client.submit(_check_remotely, cases, settings, pure=False)

    def result(future: Any) -> Tally:
        with connected():
            while True:
                with suppress(TimeoutError):
                    return cast(Tally, future.result(timeout=2))
                threads()

    levels = {log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))}
    try:
        for log in levels:
            log.setLevel(logging.CRITICAL + 1)  # they log tracebacks for what we report in a line
        with connected():
            width = threads()
        yield Pool(submit, width, result)
    finally:
        with suppress(Exception):
            client.close(timeout=2)
        for log, level in levels.items():
            log.setLevel(level)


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
        return (
            super().remaining
            if task and task.state != "cancelled" and self._worker.status.name in ("running", "paused")
            else 0
        )


def _check_remotely(cases: Sequence[Case], settings: Settings) -> Tally:
    from distributed import Reschedule

    with Worker() as worker, suppress(TimeoutError):
        return check_batch(cases, settings, worker, _WhileWanted())
    raise Reschedule
