"""Refusals, and the limits past which input is refused."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..text import plain

Offers = Mapping[str, Mapping[str, Any]]  # readings in words, each with the options that choose it

MAX_VERTICES = 10_000_000
MAX_EDGES = 20_000_000
MAX_LINES = 50_000_000
MAX_LINE_BYTES = 64 * 2**20
MAX_BYTES = 512 * 2**20


class InputError(ValueError):
    """Input that cannot be read, or could be read in more than one way.

    `name` is the file's, `line` counts from 1 and is None if no one line is at fault, and `cause` says what is wrong.
    """

    def __init__(self, name: str, line: int | None, cause: str) -> None:
        super().__init__(name, line, cause)
        self.name = name
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        place = self.name if self.line is None else f"{self.name}, line {self.line}"
        return plain(f"{place}: {self.cause}")


class Ambiguous(InputError):
    """More than one reading may fit. It is raised to refuse the file, or kept as a doubt, which draws a warning."""

    def __init__(self, name: str, line: int | None, cause: str, readings: Offers) -> None:
        super().__init__(name, line, cause)
        self.readings = readings


def too_many_edges(name: str, line: int | None) -> InputError:
    return InputError(name, line, f"by this point the edges are over the limit of {MAX_EDGES:,}")
