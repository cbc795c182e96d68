"""Checking batches of graphs in local processes. `remote` does the same on a Dask cluster."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..processes.clock import Clock
from ..processes.workers import Worker
from .checks import Case, Settings, check_batch
from .tally import Tally


@dataclass(frozen=True)
class Pool:
    """`submit` returns a future of a `Tally`, for `result` to wait on. `width` is how many batches run at once."""

    submit: Callable[[Sequence[Case], Settings], Any]
    width: int
    result: Callable[[Any], Tally] = Future.result


@contextmanager
def local_pool(jobs: int) -> Iterator[Pool]:
    """Each thread drives one worker process, so that a check that overruns can be killed."""
    this_thread = threading.local()
    workers: list[Worker] = []
    stop = Clock()

    def check(cases: Sequence[Case], settings: Settings) -> Tally:
        if not hasattr(this_thread, "worker"):
            this_thread.worker = Worker()
            workers.append(this_thread.worker)
        return check_batch(cases, settings, this_thread.worker, stop)

    threads = ThreadPoolExecutor(jobs)
    try:
        yield Pool(lambda cases, settings: threads.submit(check, cases, settings), jobs)
    finally:
        stop.interrupted = True
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.kill()
