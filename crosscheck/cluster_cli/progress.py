"""Progress on standard error: a live line on a terminal, and an occasional plain one in a log."""

from __future__ import annotations

import sys
import time
from typing import Any, Self

from .common import say

_QUIET_SECONDS = 2.0  # a quick job prints nothing to a log
_LOG_SECONDS = 5.0  # between lines: a sign of life that does not flood the log


class Progress:
    def __init__(self, title: str, total: int | None = None) -> None:
        self._title = title
        self._total = total
        self._start = time.monotonic()
        self._next_line = self._start + _QUIET_SECONDS
        self._bar: Any = None

    def __enter__(self) -> Self:
        if sys.stderr.isatty():
            from rich import progress
            from rich.console import Console

            bar = [progress.BarColumn(20), progress.MofNCompleteColumn()] if self._total else [progress.SpinnerColumn()]
            text = progress.TextColumn("{task.description}", markup=False)
            self._bar = progress.Progress(
                *bar,
                progress.TimeElapsedColumn(),
                text,
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
            self._task = self._bar.add_task(self._title, total=self._total)
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar:
            self._bar.stop()

    def bounds(self, lower: int, upper: int) -> None:
        self.update(f"lower bound {lower:,}, best solution {upper:,}")

    def update(self, text: str, done: int | None = None) -> None:
        if self._bar:
            self._bar.update(self._task, description=f"{self._title}: {text}", completed=done)
            return
        now = time.monotonic()
        if now < self._next_line:
            return
        self._next_line = now + _LOG_SECONDS
        if self._total and done is not None:
            text = f"{done:,} of {self._total:,}, {text}"
        say(f"[{now - self._start:.0f} s] {self._title}: {text}")
