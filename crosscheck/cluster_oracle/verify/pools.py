"""Where batches of graphs are checked: in local processes, or on a Dask cluster."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..bounds import Clock
from ..workers import Worker
from .checks import Case, Settings, check_batch
from .tally import Tally

_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Pool:
    """`submit` returns a future of a `Tally`. `width` is how many batches run at once."""

    submit: Callable[[Sequence[Case], Settings], Any]
    width: int


@contextmanager
def local_pool(jobs: int) -> Iterator[Pool]:
    """Each thread drives one worker process, so that a check that overruns can be killed."""
    mine, workers, stop = threading.local(), [], Clock()

    def check(cases: Sequence[Case], settings: Settings) -> Tally:
        if not hasattr(mine, "worker"):
            mine.worker = Worker()
            workers.append(mine.worker)
        return check_batch(cases, settings, mine.worker, stop)

    threads = ThreadPoolExecutor(jobs)
    try:
        yield Pool(lambda cases, settings: threads.submit(check, cases, settings), jobs)
    finally:
        stop.interrupted = True
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.kill()


@contextmanager
def dask_pool(address: str) -> Iterator[Pool]:
    """Dask runs a batch again if its worker dies. Only the result that we collect is counted."""
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask: install this package with its [dask] extra") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise ValueError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        width = max(1, sum(client.nthreads().values()))
        yield Pool(lambda cases, settings: client.submit(_check_remotely, cases, settings, pure=False), width)


def _check_remotely(cases: Sequence[Case], settings: Settings) -> Tally:
    with Worker() as worker:
        return check_batch(cases, settings, worker, Clock())
