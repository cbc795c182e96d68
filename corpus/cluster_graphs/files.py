"""Writing files so that a failure leaves the old content in place."""

from __future__ import annotations

import errno
import fcntl
import os
import re
import shutil
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import TextIO

Name = str | os.PathLike[str]

_MOST_LINKS = 40  # as many as Linux follows
_NAME_LENGTH = 50  # characters of the target's name in the draft's, which must stay within 255 bytes


class WriteError(OSError):
    """`filename` is the destination as it was given."""

    def __str__(self) -> str:
        return f"cannot write {self.filename}: {self.strerror}"


_failure_handler: ContextVar[Callable[[WriteError], None] | None] = ContextVar("failure_handler", default=None)


def write_text(path: Name, text: str) -> None:
    try:
        with atomic_writer(path) as stream:
            stream.write(text)
    except WriteError as error:
        report_failure(error)


def report_failure(error: WriteError) -> None:
    """Raise the error, unless this is within `failures_handled_by`."""
    handler = _failure_handler.get()
    if handler is None:
        raise error
    handler(error)


@contextmanager
def failures_handled_by(handler: Callable[[WriteError], None]) -> Iterator[None]:
    """For long work, which should go on to its answer even if a file cannot be saved on the way."""
    token = _failure_handler.set(handler)
    try:
        yield
    finally:
        _failure_handler.reset(token)


@contextmanager
def atomic_writer(path: Name) -> Iterator[TextIO]:
    """A UTF-8 stream whose content replaces `path` only if the block ends normally."""
    with _failing_as(path):
        target = located(path)
        descriptor = _own_descriptor(target)
        if descriptor is None and (target.is_file() or not target.exists()):
            with _replacing(Path(os.path.realpath(target))) as stream:
                yield stream
        else:  # streams, pipes and devices are written to, never replaced
            sys.stdout.flush()
            with open(target if descriptor is None else os.dup(descriptor), "w", encoding="utf-8") as stream:
                yield stream


def located(path: Name) -> Path:
    """Where a write would go. `absent/../g` does not exist, and yet leads to g."""
    return Path(path if os.path.exists(path) else os.path.realpath(path))


def require_writable(path: Name, is_folder: bool = False) -> None:
    """Raise the WriteError that can be foreseen for this file, or for a file in this folder. Nothing is left behind."""
    with _failing_as(path):
        target = located(path)
        try:
            mode = target.stat().st_mode
        except FileNotFoundError:
            _try_creating(target)
            return
        if stat.S_ISDIR(mode) != is_folder:
            raise _error(errno.ENOTDIR if is_folder else errno.EISDIR)
        if is_folder:
            _try_creating(target / "file")
        elif (descriptor := _own_descriptor(target)) is not None:
            _require_open_for_writing(descriptor)
        elif stat.S_ISSOCK(mode):
            raise _error(errno.ENXIO)
        elif not os.access(target, os.W_OK):
            raise _error(errno.EACCES)
        elif stat.S_ISREG(mode):
            _try_creating(Path(os.path.realpath(target)))


@contextmanager
def _failing_as(path: Name) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise WriteError(error.errno, error.strerror, os.fspath(path)) from None


@contextmanager
def _replacing(target: Path) -> Iterator[TextIO]:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = _draft_of(target)
    try:
        with draft.open("x", encoding="utf-8", newline="\n") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _draft_of(target: Path) -> Path:
    return target.with_name(f".{target.name[:_NAME_LENGTH]}.{os.urandom(4).hex()}.tmp")


def _try_creating(target: Path) -> None:
    """Make and remove a draft, in the nearest folder that exists."""
    folder = next(parent for parent in target.parents if parent.exists())
    if any(len(os.fsencode(part)) > os.pathconf(folder, "PC_NAME_MAX") for part in target.relative_to(folder).parts):
        raise _error(errno.ENAMETOOLONG)
    draft = _draft_of(folder / target.name)
    draft.touch(exist_ok=False)
    draft.unlink()


def _require_open_for_writing(descriptor: int) -> None:
    if fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
        raise _error(errno.EBADF)


def _error(number: int) -> OSError:
    return OSError(number, os.strerror(number))


def _own_descriptor(path: Path) -> int | None:
    """The stream of ours that a path leads to. Opening it anew would truncate a log that the shell appends to."""
    for _ in range(_MOST_LINKS):
        if match := re.fullmatch(rf"(?:/dev|/proc/{os.getpid()})/fd/(\d+)", str(path.parent.resolve() / path.name)):
            return int(match[1])
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(os.fstat(descriptor), path.stat()):
                return descriptor
    return None
