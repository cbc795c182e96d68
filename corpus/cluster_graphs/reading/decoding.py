"""From bytes to text whose lines end in a line feed."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

from ..text import excerpt
from .errors import InputError
from .foreign import foreign_binary
from .unpacking import Chunks

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(r"[\x00-\x06\x0e-\x19\x1c-\x1f]")
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_BINARY = "this is binary data, not text; export the graph as an edge list or another text format"
_SAMPLE = 4096  # bytes or characters that show what kind of data this is
_MOST_CONTROLS = 1 / 8  # random bytes have about this share of control characters, and text next to none
_STRAY_ZEROS = 1 / 20  # in UTF-16, the low byte of a character is seldom zero


def refuse_binary(name: str, start: bytes, encoding: str | None) -> None:
    if cause := foreign_binary(start):
        raise InputError(name, None, cause)
    if not encoding and b"\0" in start and wide_encoding(start) is None:
        raise InputError(name, start.count(b"\n", 0, start.index(0)) + 1, _BINARY)


def choose_encoding(name: str, chunks: Chunks, given: str | None) -> tuple[str, str | None]:
    """The encoding, and a remark if it is a guess.

    Trust what was `given`, then a byte-order mark, then UTF-8, then an XML declaration, then Windows-1252.
    """
    start = next(chunks(), b"")
    if given:
        return given, None
    if wide := wide_encoding(start):
        return wide, None
    valid, stray = _count_non_ascii(chunks)
    if not stray:
        return "utf-8", None
    _refuse_controls(name, chunks)
    declared = _DECLARED.match(start)
    if start.startswith(codecs.BOM_UTF8) or (valid >= stray and not declared):
        return "utf-8", None  # it is refused at the stray byte
    if declared and declared[1].lower() != b"utf-8":
        return declared[1].decode(), None
    return "cp1252", "not UTF-8, so read as Windows-1252 (--encoding names another)"


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, known by a byte-order mark or by a zero in every other byte."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:_SAMPLE:2], data[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) * _STRAY_ZEROS:
            return encoding
    return None


def text_blocks(name: str, chunks: Chunks, encoding: str) -> Iterator[str]:
    """The text in pieces that each end with a line."""
    line = 1
    for piece in _whole_lines(_decoded(name, chunks, encoding)):
        block = normalised(piece).lstrip("\ufeff")
        sample = block[:_SAMPLE] if line == 1 else ""
        if "\0" in block or len(_CONTROL.findall(sample)) > len(sample) * _MOST_CONTROLS:
            control = _CONTROL.search(block)
            assert control is not None
            raise InputError(name, line + block.count("\n", 0, control.start()), _BINARY)
        line += block.count("\n")
        if block:
            yield block


def normalised(text: str) -> str:
    """With a line feed at the end of each line, and without the byte-order marks that joined files carry."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\n\ufeff", "\n")


def _count_non_ascii(chunks: Chunks) -> tuple[int, int]:
    """The characters beyond ASCII that are valid UTF-8, and the bytes that are not."""
    beyond_ascii = stray = 0
    for text in codecs.iterdecode(chunks(), "utf-8", "surrogateescape"):
        if not text.isascii():
            beyond_ascii += len(text) - len(text.encode("ascii", "ignore"))
            stray += len(text) - len(text.encode("utf-8", "ignore").decode())
    return beyond_ascii - stray, stray


def _refuse_controls(name: str, chunks: Chunks) -> None:
    line = 1
    for chunk in chunks():
        if control := _CONTROL.search(chunk.decode("latin-1")):
            raise InputError(name, line + chunk.count(b"\n", 0, control.start()), _BINARY)
        line += chunk.count(b"\n")


def _decoded(name: str, chunks: Chunks, encoding: str) -> Iterator[str]:
    line = 1
    try:
        decoder = _decoder(encoding, chunks)
        for chunk in chunks():
            yield decoder.decode(chunk)
            line += chunk.count(b"\n")
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):
            line += error.object.count(b"\n", 0, error.start)
        raise InputError(name, line, f"the text is not valid {encoding}; name its encoding with --encoding") from None
    except LookupError:
        raise InputError(name, 1, f"unknown encoding {excerpt(encoding)}") from None


def _decoder(encoding: str, chunks: Chunks) -> codecs.IncrementalDecoder:
    "a".encode(encoding)  # a LookupError for codecs such as zlib, which give no text
    codec = codecs.lookup(encoding).name
    if codec in _MARKS.values() and not next(chunks(), b"").startswith(tuple(_MARKS)):
        codec += "-le"  # these decoders insist on a byte-order mark
    return codecs.getincrementaldecoder(codec)()


def _whole_lines(pieces: Iterator[str]) -> Iterator[str]:
    unfinished: list[str] = []
    for piece in pieces:
        last_return = piece.rstrip("\r").rfind("\r")  # one at the very end may be followed by a line feed
        end = max(piece.rfind("\n"), last_return) + 1
        if end:
            yield "".join([*unfinished, piece[:end]])
            unfinished.clear()
        unfinished.append(piece[end:])
    yield "".join(unfinished).removesuffix("\x1a")  # old DOS tools end a file with Ctrl-Z
