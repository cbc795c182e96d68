"""Writing files so that a failure leaves the old content in place."""

from __future__ import annotations

import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

_MOST_LINKS = 40  # as many as Linux follows
_NAME_LENGTH = 100  # of the target's name, in the draft's; the whole must stay within the 255 bytes of a file name


@contextmanager
def atomic_writer(path: str | os.PathLike[str]) -> Iterator[TextIO]:
    """A UTF-8 stream whose content replaces `path` only if the block ends normally."""
    target = Path(path)
    descriptor = _own_descriptor(target)
    if descriptor is not None or (target.exists() and not target.is_file()):  # these are written to, never replaced
        sys.stdout.flush()
        destination = target if descriptor is None else os.dup(descriptor)
        with open(destination, "w", encoding="utf-8", newline="\n") as stream:
            yield stream
        return
    target = target.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name[:_NAME_LENGTH]}.{os.urandom(4).hex()}.tmp")
    try:
        with draft.open("x", encoding="utf-8", newline="\n") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.filename == str(draft):
            error.filename = os.fspath(path)
        raise
    finally:
        draft.unlink(missing_ok=True)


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


def write_text(path: str | os.PathLike[str], text: str) -> None:
    with atomic_writer(path) as stream:
        stream.write(text)
