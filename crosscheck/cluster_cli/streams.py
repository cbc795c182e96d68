"""Standard streams that are closed or full. A lost result is our failure; a lost note changes nothing."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Literal, TextIO


class LostOutput(Exception):
    """Not an OSError, which argparse would swallow and rich would turn into exit status 1."""

    def __init__(self, error: OSError) -> None:
        super().__init__(f"cannot write to standard output: {error.strerror}")
        self.reader_left = isinstance(error, BrokenPipeError)


@contextmanager
def guarded_streams() -> Iterator[None]:
    sys.stdin = sys.stdin or _stand_in(0, "r")
    sys.stdout = sys.stdout or _stand_in(1, "w")
    sys.stderr = sys.stderr or _stand_in(2, "w")
    before = sys.stdout, sys.stderr
    for stream in before:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.stdout = _Guarded(sys.stdout, vital=True)
    sys.stderr = _Guarded(sys.stderr, vital=False)
    try:
        yield
    finally:
        with suppress(LostOutput):
            sys.stdout.flush()
        sys.stderr.flush()
        sys.stdout, sys.stderr = before


def _stand_in(descriptor: int, mode: Literal["r", "w"]) -> TextIO:
    """Fill a closed stream's place, or the next file opened would take its number. Writing fails, as it should."""
    os.dup2(os.open(os.devnull, os.O_RDONLY), descriptor)
    return os.fdopen(descriptor, mode, closefd=False)


class _Guarded:
    """A stream whose failure is reported if it is `vital`, and otherwise passed over."""

    def __init__(self, stream: TextIO, vital: bool) -> None:
        self._stream = stream
        self._vital = vital

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except OSError as error:
            # What is left in the buffer must go somewhere, or Python would exit with 120.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if self._vital:
                raise LostOutput(error) from None
