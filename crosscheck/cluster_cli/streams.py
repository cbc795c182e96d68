"""Standard streams that are closed or full. A lost result is our failure; a lost note changes nothing."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO


class LostOutput(Exception):
    """Not an OSError, which argparse would swallow and rich would turn into exit status 1."""

    def __init__(self, error: OSError) -> None:
        super().__init__(f"cannot write to standard output: {error.strerror}")
        self.reader_left = isinstance(error, BrokenPipeError)


@contextmanager
def guarded_streams() -> Iterator[None]:
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        if (stream := getattr(sys, name)) is None:
            # Fill the gap, or the next file opened would take its number. Writing there fails, as it should.
            os.dup2(os.open(os.devnull, os.O_RDONLY), descriptor)
            setattr(sys, name, stream := os.fdopen(descriptor, "w" if descriptor else "r", closefd=False))
        if descriptor and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    before = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = _Guarded(sys.stdout, vital=True), _Guarded(sys.stderr, vital=False)
    try:
        yield
    finally:
        with suppress(LostOutput):
            sys.stdout.flush()
        sys.stderr.flush()
        sys.stdout, sys.stderr = before


class _Guarded:
    def __init__(self, stream: TextIO, vital: bool) -> None:
        self._stream, self._vital = stream, vital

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
