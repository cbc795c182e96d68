"""A file's text as every reader sees it. A large file is read piece by piece, and never held whole unasked."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import chain, islice
from pathlib import PurePath

from ..text import excerpt
from .cells import is_whole
from .decoding import choose_encoding, refuse_binary, text_blocks
from .errors import MAX_BYTES, Ambiguous, InputError, Offers
from .unpacking import SMALL_BYTES, Chunks, chunks_of, display_name, open_unpacked

_OPENING = 100_000  # characters in which a format's banner is looked for


class Source:
    """Decoded text whose lines end in a line feed, and a `remark` if its encoding was a guess."""

    def __init__(self, name: str, text: str, remark: str | None = None) -> None:
        self.name = name
        self.remark = remark
        self._text = text

    @property
    def text(self) -> str:
        return self._text

    @property
    def opening(self) -> str:
        return self._text[:_OPENING]

    @cached_property
    def lines(self) -> list[str]:
        return _lines_in(self.text)

    def numbered_lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.lines, start=1)

    def content(self, comments: str = "#%", after: int = 0, until: int | None = None) -> Iterator[tuple[int, str]]:
        """The numbered lines below line `after` that are neither blank nor comments, stripped."""
        for number, line in islice(self.numbered_lines(), after, until):
            stripped = line.strip()
            if stripped and stripped[0] not in comments:
                yield number, stripped

    def line(self, number: int) -> str:
        return next(islice(self.numbered_lines(), number - 1, None))[1]

    def line_with(self, text: str) -> int:
        return next((number for number, line in self.numbered_lines() if text in line), 1)

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(self.name, line, cause)

    def ambiguity(self, line: int | None, cause: str, readings: Offers) -> Ambiguous:
        return Ambiguous(self.name, line, cause, readings)

    def whole(self, token: str, line: int, what: str) -> int:
        if not is_whole(token):
            raise self.error(line, f"expected {what}, a whole number, but found {excerpt(token)}")
        return int(token)


class LargeSource(Source):
    """Each pass over the lines decodes the file anew. Only a reader that asks for `text` or `lines` holds it all."""

    def __init__(self, name: str, blocks: Callable[[], Iterator[str]], remark: str | None) -> None:
        super().__init__(name, "", remark)
        self._blocks = blocks

    @cached_property
    def text(self) -> str:
        text = self._at_least(MAX_BYTES + 1)
        if len(text) > MAX_BYTES:
            raise self.error(None, f"the unpacked size is over the limit of {MAX_BYTES >> 20} MiB for this format")
        return text

    @cached_property
    def opening(self) -> str:
        return self._at_least(_OPENING)[:_OPENING]

    def numbered_lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(chain.from_iterable(map(_lines_in, self._blocks())), start=1)

    def _at_least(self, length: int) -> str:
        blocks = []
        for block in self._blocks():
            blocks.append(block)
            length -= len(block)
            if length <= 0:
                break
        return "".join(blocks)


def load(path: str | os.PathLike[str], encoding: str | None = None, any_size: bool = False) -> Source:
    """A file, or standard input for "-". `any_size` lifts the limit on bytes, for a reader that keeps little."""
    name = display_name(path)
    with open_unpacked(path) as stream:
        start = stream.read(SMALL_BYTES)
        refuse_binary(name, start, encoding)
        if len(start) < SMALL_BYTES:
            return decode(name, start, encoding)
        chunks = chunks_of(path, start, stream, any_size)
    encoding, remark = choose_encoding(name, chunks, encoding)
    return LargeSource(name, partial(text_blocks, name, chunks, encoding), remark)


def decode(name: str, data: bytes, encoding: str | None = None) -> Source:
    chunks: Chunks = partial(iter, [data])
    encoding, remark = choose_encoding(name, chunks, encoding)
    return Source(name, "".join(text_blocks(name, chunks, encoding)), remark)


def extension_of(name: str) -> str:
    """`Graph.TSV.gz` has the extension `.tsv`."""
    return PurePath(re.sub(r"\.(gz|bz2|xz)$", "", name.lower())).suffix


def _lines_in(text: str) -> list[str]:
    return text.removesuffix("\n").split("\n")
