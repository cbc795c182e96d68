"""Edges as a file lists them, in arrays, and the builder's rule applied to all of them at once."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...labelled import Pair
from ..builder import Builder
from ..source import as_number

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

_LINES_AT_A_TIME = 20_000


class Irregular(Exception):
    """The file needs the plain reader."""


class Arcs(NamedTuple):
    """A weight of NaN is no weight. One value can stand for a whole column."""

    x: Integers
    y: Integers
    weight: Floats | float = math.nan
    directed: NDArray[np.bool_] | bool = False


def require(condition: object) -> None:
    if not condition:
        raise Irregular


def columns(lines: Sequence[str], row: str, comment: str) -> Iterator[list[list[str]]]:
    """The groups of the pattern `row` as columns, a batch at a time. Any other line must be blank or a `comment`."""
    pattern, filler = re.compile(rf"^{row}\n", re.MULTILINE), re.compile(rf"(?:[ \t]*+(?:{comment}.*+)?\n)*+")
    step = pattern.groups + 1
    for start in range(0, len(lines), _LINES_AT_A_TIME):
        parts = pattern.split("\n".join(lines[start : start + _LINES_AT_A_TIME]) + "\n")
        require(filler.fullmatch("".join(parts[::step])))
        yield [parts[i::step] for i in range(1, step)]


def weights(column: Sequence[str | None]) -> Floats:
    """None is no weight."""
    if not (present := len(column) - column.count(None)):
        return np.full(len(column), math.nan)
    try:
        values = np.fromiter(map(float, column), np.float64, len(column))  # type: ignore[arg-type]
    except (TypeError, ValueError):
        values = np.array([None if text is None else as_number(text) for text in column], np.float64)
    require(np.count_nonzero(~np.isnan(values)) == present)
    return values


def joined(batches: Iterable[Arcs]) -> tuple[Integers, Integers, Floats, NDArray[np.bool_]]:
    nothing = Arcs(np.zeros(0, np.int64), np.zeros(0, np.int64))
    x, y, weight, directed = zip(*(np.broadcast_arrays(*arcs) for arcs in (nothing, *batches)), strict=True)
    return np.concatenate(x), np.concatenate(y), np.concatenate(weight), np.concatenate(directed)


def keys(x: Integers, y: Integers) -> Integers:
    """One number for each ordered pair."""
    return x << 32 | y


def simplify(builder: Builder, batches: Iterable[Arcs]) -> list[Pair]:
    """`Builder.edge` for each arc in turn."""
    x, y, weight, directed = joined(batches)
    loop = x == y
    absent = ~loop & (weight <= 0) & (builder.options.nonpositive != "keep")
    require(builder.options.nonpositive or not absent.any())
    kept = ~loop & ~absent
    low, high = np.minimum(x, y)[kept], np.maximum(x, y)[kept]
    first = np.sort(np.unique(keys(low, high), return_index=True)[1])
    dropped = {
        "loop": loop.sum(),
        "non-positive edge": absent.sum(),
        "weight": (kept & ~np.isnan(weight)).sum(),
        "direction": (kept & directed).sum(),
        "repeated edge": len(low) - len(first),
    }
    for kind, count in dropped.items():
        if count:
            builder.drop(kind, None, int(count))
    return list(zip(low[first].tolist(), high[first].tolist(), strict=True))
