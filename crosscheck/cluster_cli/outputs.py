"""Writing a command's files. One that fails is reported at once, and costs neither the answer nor the other files."""

from __future__ import annotations

import argparse
import errno
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from cluster_graphs.files import Name, WriteError, atomic_writer, failures_handled_by, located, report_failure

from .common import say
from .paths import destinations
from .streams import LostOutput, Outlet, require_standard_output, wait_for_reader


@contextmanager
def noting_failures(args: argparse.Namespace) -> Iterator[dict[Name, WriteError]]:
    """The first failure of each destination. It is `args.unwritten` too."""
    args.unwritten = {}
    # A file may be inside a folder that is a destination too, so files are tried first.
    places = [each.path for each in sorted(destinations(args), key=lambda each: each.is_folder)]

    def note(error: WriteError) -> None:
        place = next((place for place in places if Path(error.filename).is_relative_to(place)), None)
        if place is None:  # such as a cache, whose writer knows what to do
            raise error
        if args.unwritten.setdefault(place, error) is error:
            say(f"error: {error}")

    with failures_handled_by(note):
        yield args.unwritten


def takes_standard_output(args: argparse.Namespace) -> bool:
    """If an output option does, what it writes stands there in place of the usual result."""
    return any(destination.path == "-" for destination in destinations(args))


def write(path: Name, text: str, then_say: str | None = None) -> None:
    """`then_say` is said only if all went well."""
    try:
        with _writer(path) as write_piece:
            write_piece(text)
    except WriteError as error:
        report_failure(error)
    except LostOutput:
        if path != "-":  # otherwise it is found again when the command ends, with the other files written
            raise
    else:
        if then_say:
            say(then_say)


@contextmanager
def piecewise(path: Name) -> Iterator[Callable[[str], object]]:
    """A function that writes the next piece. If the file fails on the way, that is reported after the block."""
    with ExitStack() as stack:
        yield stack.enter_context(_writer(path))
        try:
            stack.close()
        except WriteError as error:
            report_failure(error)


def shown(path: Name) -> str:
    return "standard output" if path == "-" else os.fspath(path)


@contextmanager
def _writer(path: Name) -> Iterator[Callable[[str], object]]:
    if path == "-":
        yield _print
        sys.stdout.flush()
        require_standard_output()
        return
    with _once_it_is_read(path), atomic_writer(path) as file:
        outlet = Outlet(file.fileno())
        with outlet.as_text() as stream:
            yield stream.write
        if isinstance(outlet.failure, BrokenPipeError) and os.path.sameopenfile(file.fileno(), 1):
            raise LostOutput(outlet.failure)
        if outlet.failure:
            raise outlet.failure


def _print(text: str) -> None:
    """A search whose trace nobody reads any more ends here."""
    sys.stdout.write(text)
    require_standard_output()


@contextmanager
def _once_it_is_read(path: Name) -> Iterator[None]:
    """Opening a named pipe waits for a reader, and no signal would end that wait."""
    with ExitStack() as stack:

        def has_reader_within(seconds: float) -> bool:
            try:
                stack.callback(os.close, os.open(located(path), os.O_WRONLY | os.O_NONBLOCK))
            except OSError as error:
                if error.errno == errno.ENXIO:
                    time.sleep(seconds)
                    return False
            return True

        if located(path).is_fifo():
            wait_for_reader(has_reader_within)
        yield
