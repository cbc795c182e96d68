"""From a path or standard input to text: unpacking, decoding and line ends, in one place for every reader."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import Any, Literal

from ..text import excerpt
from .errors import MAX_BYTES, MAX_LINE_BYTES, MAX_LINES, Ambiguous, InputError
from .foreign import foreign_binary

_PACKED: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(r"[\x00-\x06\x0e-\x19\x1c-\x1f]")
_NUMBER_SIGNS = str.maketrans({",": ".", "\N{MINUS SIGN}": "-"})
_BINARY = "this is binary data, not text; export the graph as an edge list or another text format"


@dataclass(frozen=True)
class Options:
    """The ways to settle what a file leaves open. None means: work it out, and refuse if that is not possible."""

    format: str | None = None
    strict: bool = False
    nonpositive: Literal["keep", "drop"] | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    columns: tuple[str, ...] | None = None
    threshold: float | None = None


@dataclass(frozen=True)
class Source:
    """Decoded text whose lines end in a line feed."""

    name: str
    text: str
    remark: str | None = None

    @cached_property
    def lines(self) -> list[str]:
        return self.text.removesuffix("\n").split("\n")

    @property
    def extension(self) -> str:
        return PurePath(re.sub(r"\.(gz|bz2|xz)$", "", self.name.lower())).suffix

    def content(self, comments: str = "#%", after: int = 0, end: int | None = None) -> Iterator[tuple[int, str]]:
        """The numbered lines that are neither blank nor comments, stripped; from `after` + 1 up to `end`."""
        for number, line in enumerate(self.lines[after:end] if after or end else self.lines, start=after + 1):
            if (line := line.strip()) and line[0] not in comments:
                yield number, line

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(self.name, line, cause)

    def doubt(self, line: int | None, cause: str, readings: Mapping[str, Mapping[str, Any]]) -> Ambiguous:
        return Ambiguous(self.name, line, cause, readings)

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def whole(self, token: str, line: int, what: str) -> int:
        if not is_whole(token):
            raise self.error(line, f"expected {what}, a whole number, but found {excerpt(token)}")
        return int(token)


def is_whole(token: str) -> bool:
    return token.isdigit() and token.isascii() and len(token) < 100


def kind_of(token: str) -> Literal["whole", "decimal", "text"]:
    value = as_number(token)
    return "text" if value is None or not token[-1].isdigit() else "whole" if value.is_integer() else "decimal"


def as_number(token: str) -> float | None:
    """A number written with a decimal point or comma, or None."""
    try:
        return float(token if token.isascii() and "," not in token else token.translate(_NUMBER_SIGNS))
    except ValueError:
        return None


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
        start = stream.read(10)
        stream = io.BufferedReader(_Guarded(name, stream, start))
        for magic, unpack in _PACKED.items():
            if re.match(magic, start):
                stream = io.BufferedReader(_Guarded(name, stack.enter_context(unpack(stream))))
        yield stream


def opening_bytes(path: str) -> bytes:
    """The start of a file or of standard input, left there to be read again. Empty if that cannot be done."""
    if path == "-":
        start = bytes(sys.stdin.buffer.peek(4096))  # type: ignore[union-attr]
        for magic, unpack in _PACKED.items():
            if re.match(magic, start):
                with suppress(*_DAMAGE):
                    return bytes(unpack(io.BytesIO(start)).read1(4096))
        return start
    if not os.path.isfile(path):
        return b""
    with open_unpacked(path) as stream:
        return stream.read(2**16)


class _Guarded(io.RawIOBase):
    """A stream with bytes put back at its start, whose read errors are refusals."""

    def __init__(self, name: str, stream: Any, start: bytes = b"") -> None:
        self._name, self._stream, self._start = name, stream, start

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data, self._start = self._start[: len(buffer)], self._start[len(buffer) :]
        try:
            data = data or self._stream.read1(len(buffer))
        except _DAMAGE as error:
            raise InputError(self._name, None, f"the data is damaged or cut short: {error}") from None
        buffer[: len(data)] = data
        return len(data)


def load(path: str | os.PathLike[str], encoding: str | None = None) -> Source:
    name = display_name(path)
    chunks: list[bytes] = []
    size = lines = line_length = 0
    with open_unpacked(path) as stream:
        while chunk := stream.read(2**20):
            if not chunks and (cause := foreign_binary(chunk)):
                raise InputError(name, None, cause)
            if not chunks and not encoding and b"\0" in chunk and wide_encoding(chunk) is None:
                raise InputError(name, chunk.count(b"\n", 0, chunk.index(0)) + 1, _BINARY)
            size += len(chunk)
            lines += chunk.count(b"\n") or chunk.count(b"\r")
            last_break = max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
            line_length = len(chunk) - last_break - 1 + (line_length if last_break < 0 else 0)
            if size > MAX_BYTES:
                raise InputError(name, lines + 1, f"the unpacked size is over the limit of {MAX_BYTES >> 20} MiB")
            if lines > MAX_LINES:
                raise InputError(name, MAX_LINES + 1, f"the file is over the limit of {MAX_LINES:,} lines")
            if line_length > MAX_LINE_BYTES:
                raise InputError(name, lines + 1, f"the line is over the length limit of {MAX_LINE_BYTES >> 20} MiB")
            chunks.append(chunk)
    return decode(name, b"".join(chunks), encoding)


def decode(name: str, data: bytes, encoding: str | None = None) -> Source:
    """Trust `encoding`, then a byte-order mark, then UTF-8, then an XML declaration, then Windows-1252."""
    remark = None
    encoding = encoding or wide_encoding(data)
    if encoding is None and not _is_utf8(data):
        declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)", data)
        if control := _CONTROL.search(data.decode("latin-1")):
            raise InputError(name, data.count(b"\n", 0, control.start()) + 1, _BINARY)
        lenient = data.decode(errors="replace")
        stray = lenient.count("\ufffd")
        mostly_utf8 = len(lenient) - len(lenient.encode("ascii", "ignore")) - stray >= stray
        if data.startswith(codecs.BOM_UTF8) or (mostly_utf8 and not declared):  # refused below, at the stray byte
            encoding = "utf-8"
        elif declared and declared[1].lower() != b"utf-8":
            encoding = declared[1].decode()
        else:
            encoding, remark = "cp1252", "not UTF-8, so read as Windows-1252 (--encoding names another)"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(name, line, f"the text is not valid {encoding}; name its encoding with --encoding") from None
    except LookupError:
        raise InputError(name, 1, f"unknown encoding {excerpt(encoding)}") from None
    # Joined files carry byte-order marks in the middle, and old DOS tools end a file with Ctrl-Z.
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    source = Source(name, text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a"), remark)
    sample = source.text[:4096]
    if "\0" in source.text or len(_CONTROL.findall(sample)) > len(sample) / 8:
        control = _CONTROL.search(source.text)
        raise source.error(source.line_at(control.start() if control else 0), _BINARY)
    return source


def normalised(text: str) -> str:
    """With a line feed at the end of each line, and without the byte-order marks that joined files carry."""
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").replace("\n\ufeff", "\n")


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, known by a byte-order mark or by a zero in every other byte."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:4096:2], data[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 20:
            return encoding
    return None
