"""Streams that are closed, full or stalled. A lost result is our failure; a lost note changes nothing."""

from __future__ import annotations

import errno
import io
import os
import select
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Literal, TextIO

from .signals import Stop

_POLL_SECONDS = 0.1  # between looks at whether a signal has come
_POLLS_AFTER_A_SIGNAL = 10  # a reader that takes nothing for so long is given up


class LostOutput(Exception):
    """Not an OSError, so that it is not taken for the failure of a file that is being written."""

    def __init__(self, error: OSError) -> None:
        super().__init__(f"cannot write to standard output: {error.strerror}")
        self.reader_left = isinstance(error, BrokenPipeError)


class Outlet(io.BufferedIOBase):
    """Writes every byte to a descriptor, or else keeps the `failure` and drops all that follows.

    So one output that fails does not cost the others. Python's own streams will not do: unbuffered, they pass over a
    short write, and no signal ends their wait for a reader.
    """

    def __init__(self, descriptor: int) -> None:
        self.failure: OSError | None = None
        self._descriptor = descriptor
        self._has_reader = not stat.S_ISREG(os.fstat(descriptor).st_mode)

    def as_text(self, line_buffering: bool = False) -> TextIO:
        buffer: Any = self
        return io.TextIOWrapper(buffer, "utf-8", "backslashreplace", "\n", line_buffering)

    def write(self, data: Any) -> int:
        left = memoryview(data)
        while left and self.failure is None:
            try:
                left = left[self._write_some(left) :]
            except BlockingIOError:
                continue
            except OSError as error:
                self.failure = error
        return len(data)

    def _write_some(self, data: memoryview) -> int:
        if not self._has_reader:
            return os.write(self._descriptor, data)
        wait_for_reader(lambda seconds: bool(select.select([], [self._descriptor], [], seconds)[1]))
        return os.write(self._descriptor, data[: select.PIPE_BUF])  # any more could block

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def isatty(self) -> bool:
        return os.isatty(self._descriptor)


def wait_for_reader(is_ready_within: Callable[[float], bool]) -> None:
    """Wait for as long as it takes, but only briefly once a signal has asked us to stop."""
    polls_left = _POLLS_AFTER_A_SIGNAL
    while not is_ready_within(_POLL_SECONDS):
        if Stop.is_asked:
            polls_left -= 1
        if not polls_left:
            raise InterruptedError(errno.EINTR, "it was not being read when the signal came")


@contextmanager
def guarded_streams() -> Iterator[None]:
    sys.stdin = sys.stdin or _stand_in(0, "r")
    sys.stdout = sys.stdout or _stand_in(1, "w")
    sys.stderr = sys.stderr or _stand_in(2, "w")
    before = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = map(_guarded, before)
    try:
        yield
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
        sys.stdout, sys.stderr = before


def require_standard_output() -> None:
    """Raise LostOutput if something that was sent there did not arrive."""
    outlet = getattr(sys.stdout, "buffer", None)
    if isinstance(outlet, Outlet) and outlet.failure:
        raise LostOutput(outlet.failure)


def _stand_in(descriptor: int, mode: Literal["r", "w"]) -> TextIO:
    """Fill a closed stream's place, or the next file opened would take its number. Writing fails, as it should."""
    os.dup2(os.open(os.devnull, os.O_RDONLY), descriptor)
    return os.fdopen(descriptor, mode, closefd=False)


def _guarded(stream: TextIO) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # which also flushes it
    try:
        return Outlet(stream.fileno()).as_text(stream.line_buffering or stream.write_through)
    except io.UnsupportedOperation:  # the caller keeps the text in memory
        return stream
