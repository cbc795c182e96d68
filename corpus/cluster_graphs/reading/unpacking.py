"""From a path or standard input to bytes, unpacked and within the limits."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import weakref
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import count
from typing import IO, Any

from .errors import MAX_BYTES, MAX_LINE_BYTES, MAX_LINES, InputError

Chunks = Callable[[], Iterator[bytes]]  # each call starts again from the first byte

CHUNK_BYTES = 2**16
SMALL_BYTES = 2**20  # a file up to this size is simply kept in memory
_MAGIC_BYTES = 10
_PEEKED_BYTES = 4096  # a pipe may not hold more
_PACKED: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError)


def display_name(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def open_unpacked(path: str | os.PathLike[str]) -> Iterator[io.BufferedReader]:
    """The bytes of a file, or of standard input for "-", with gzip, bz2 or xz undone."""
    name = display_name(path)
    if path != "-" and os.path.isdir(path):
        raise InputError(name, None, "this is a folder; name one file in it")
    with ExitStack() as stack:
        try:
            stream: Any = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        except OSError as error:
            raise InputError(name, None, f"cannot open it: {error.strerror}") from None
        start = stream.read(_MAGIC_BYTES)
        stream = io.BufferedReader(_Guarded(name, stream, start))
        if unpack := _unpacker(start):
            stream = io.BufferedReader(_Guarded(name, stack.enter_context(unpack(stream))))
        yield stream


def opening_bytes(path: str) -> bytes:
    """The start of a file or of standard input, left there to be read again. Empty if that cannot be done."""
    if path == "-":
        start = bytes(sys.stdin.buffer.peek(_PEEKED_BYTES))  # type: ignore[union-attr]
        if unpack := _unpacker(start):
            with suppress(*_DAMAGE):
                return bytes(unpack(io.BytesIO(start)).read1(_PEEKED_BYTES))
        return start
    if not os.path.isfile(path):
        return b""
    with open_unpacked(path) as stream:
        return stream.read(CHUNK_BYTES)


def chunks_of(path: str | os.PathLike[str], start: bytes, rest: IO[bytes], any_size: bool) -> Chunks:
    """Check a large file against the limits, and give a way to read it again and again without holding it in memory.

    What came from a pipe, or had to be unpacked, waits in a temporary file.
    """
    chunks = _within_limits(display_name(path), start, rest, any_size)
    with ExitStack() as stack:
        if _is_plain_file(path):
            file: IO[bytes] = stack.enter_context(open(path, "rb"))
            deque(chunks, maxlen=0)  # only to check them
        else:
            import tempfile

            file = stack.enter_context(tempfile.TemporaryFile())
            file.writelines(chunks)
        read_again = partial(_chunks_in, file)
        weakref.finalize(read_again, stack.pop_all().close)
    return read_again


def _unpacker(start: bytes) -> Any:
    return next((unpack for magic, unpack in _PACKED.items() if re.match(magic, start)), None)


def _is_plain_file(path: str | os.PathLike[str]) -> bool:
    if path == "-" or not os.path.isfile(path) or os.fspath(path).startswith("/dev/"):
        return False
    with open(path, "rb") as file:
        return _unpacker(file.read(_MAGIC_BYTES)) is None


def _chunks_in(file: IO[bytes]) -> Iterator[bytes]:
    """Each reader keeps its own place, since several may be under way at once."""
    for place in count(0, CHUNK_BYTES):
        file.seek(place)
        if not (chunk := file.read(CHUNK_BYTES)):
            return
        yield chunk


def _within_limits(name: str, start: bytes, rest: IO[bytes], any_size: bool) -> Iterator[bytes]:
    size = lines = line_length = 0
    chunk = start
    while chunk:
        size += len(chunk)
        lines += chunk.count(b"\n") or chunk.count(b"\r")
        last_break = max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
        if last_break < 0:
            line_length += len(chunk)
        else:
            line_length = len(chunk) - last_break - 1
        if size > MAX_BYTES and not any_size:
            cause = f"the unpacked size is over the limit of {MAX_BYTES >> 20} MiB"
            raise InputError(name, lines + 1, f"{cause}, which only --max-distance or --threshold lifts")
        if lines > MAX_LINES:
            raise InputError(name, MAX_LINES + 1, f"the file is over the limit of {MAX_LINES:,} lines")
        if line_length > MAX_LINE_BYTES:
            raise InputError(name, lines + 1, f"the line is over the length limit of {MAX_LINE_BYTES >> 20} MiB")
        yield chunk
        chunk = rest.read(CHUNK_BYTES)


class _Guarded(io.RawIOBase):
    """A stream with bytes put back at its start, whose read errors are refusals."""

    def __init__(self, name: str, stream: Any, start: bytes = b"") -> None:
        self._name = name
        self._stream = stream
        self._start = start

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start[: len(buffer)]
        self._start = self._start[len(buffer) :]
        try:
            data = data or self._stream.read1(len(buffer))
        except _DAMAGE as error:
            raise InputError(self._name, None, f"the data is damaged or cut short: {error}") from None
        buffer[: len(data)] = data
        return len(data)
