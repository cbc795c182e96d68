"""Reading a stored trace a line at a time. This checks each record's shape, and nothing about its truth."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Iterator
from typing import Any, TextIO

from cluster_graphs.reading.decoding import wide_encoding
from cluster_graphs.reading.errors import MAX_LINE_BYTES, InputError
from cluster_graphs.reading.unpacking import display_name, open_unpacked
from cluster_graphs.text import excerpt

from .shapes import (
    ALGORITHMS,
    FORMAT,
    NEWEST_VERSION,
    OWN_RULES,
    USER_RULE,
    WITNESS_SIZE,
    Record,
    Shapes,
    WrongShape,
    quote,
)

__all__ = [
    "ALGORITHMS",
    "FORMAT",
    "OWN_RULES",
    "USER_RULE",
    "WITNESS_SIZE",
    "CutShort",
    "Malformed",
    "Record",
    "is_trace",
    "parse_trace",
    "read_trace",
]

_LOOK_AHEAD = 4096  # enough to tell the encoding, or that only blank space is left


class Malformed(InputError):
    """The file is a trace, but a line of it is not a record."""


class CutShort(InputError):
    """The trace stops before its `end` record."""


def is_trace(start: bytes) -> bool:
    text = start.decode(wide_encoding(start) or "utf-8", "ignore").lstrip("\ufeff \t\r\n")
    return text.startswith("{") and f'"{FORMAT}"' in text


def read_trace(path: str | os.PathLike[str], steps_optional: bool = False) -> Iterator[tuple[int, Record]]:
    """The records with their line numbers, from the header to the end.

    With `steps_optional`, B4 and B5 need not have their steps, and it is for the caller to object.
    """
    with open_unpacked(path) as stream:
        encoding = wide_encoding(stream.peek(_LOOK_AHEAD)) or "utf-8-sig"
        text = io.TextIOWrapper(stream, encoding, errors="replace")
        yield from parse_trace(text, display_name(path), steps_optional)


def parse_trace(text: TextIO, name: str, steps_optional: bool = False) -> Iterator[tuple[int, Record]]:
    """As `read_trace`, for text that errors call `name`."""
    shapes: Shapes | None = None
    number = 0
    ended = False
    while line := text.readline(MAX_LINE_BYTES):
        number += 1
        if not line.strip():
            continue
        if ended:
            raise Malformed(name, number, f"expected nothing after the end record, found {excerpt(line.strip())}")
        if len(line) >= MAX_LINE_BYTES:
            raise InputError(name, number, f"expected a line of under {MAX_LINE_BYTES >> 20} MiB, found a longer one")
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            if line.lstrip().startswith("{") and not text.read(_LOOK_AHEAD).strip():
                break  # the writer was stopped in the middle of this line
            refusal = InputError if shapes is None else Malformed
            raise refusal(name, number, f"expected one JSON object a line, found {excerpt(line.strip())}") from None
        try:
            if shapes is None:
                _check_format(name, number, record)
                shapes = Shapes(record, steps_optional)
            else:
                shapes.check_record(record)
        except WrongShape as error:
            raise Malformed(name, number, str(error)) from None
        ended = record["type"] == "end"
        yield number, record
    if not ended:
        raise CutShort(name, max(number, 1), "the trace stops before its end record")


def _check_format(name: str, number: int, record: Any) -> None:
    if not isinstance(record, dict) or record.get("type") != "header" or record.get("format") != FORMAT:
        expected = f'a first record with "type": "header" and "format": "{FORMAT}"'
        raise InputError(name, number, f"this is not a trace: expected {expected}, found {quote(record)}")
    version = record.get("version")
    if type(version) is not int or not 1 <= version <= NEWEST_VERSION:
        expected = f"a version that this release reads, from 1 to {NEWEST_VERSION}"
        raise InputError(name, number, f'"version" of the header: expected {expected}, found {quote(version)}')
