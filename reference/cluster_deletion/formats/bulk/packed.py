"""graph6 and sparse6, which hold six bits in each character."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from .. import graph6
from ..builder import Builder
from ..source import Source
from .arcs import Arcs, Integers, require


def read(source: Source, builder: Builder) -> Iterator[Arcs]:
    lines = list(source.content())
    require(len(lines) == 1)
    match = graph6.read_header(lines[0][1], lines[0][0], builder)
    characters = np.frombuffer(match["data"][len(match["order"]) :].encode(), np.uint8) - np.uint8(63)
    bits = np.unpackbits(characters[:, None], axis=1)[:, 2:].ravel()
    x, y = (_sparse if match["sparse"] else _dense)(bits, builder.declared)
    order = np.lexsort((y, x))
    yield Arcs(x[order], y[order])


def _dense(bits: NDArray[np.uint8], order: int) -> tuple[Integers, Integers]:
    """A bit for each pair x < y, ordered by y and then by x."""
    starts = np.arange(order) * (np.arange(order) - 1) // 2
    ones = np.flatnonzero(bits[: order * (order - 1) // 2])
    y = np.searchsorted(starts, ones, side="right") - 1
    return ones - starts[y], y


def _sparse(bits: NDArray[np.uint8], order: int) -> tuple[Integers, Integers]:
    """Each record is a bit that advances the vertex y, and a vertex x: y jumps to a larger x, and joins any other."""
    width = 1 + max(1, (order - 1).bit_length())
    records = bits[: len(bits) // width * width].reshape(-1, width)
    x = np.zeros(len(records), np.int64)
    for column in records.T[1:]:
        x = x << 1 | column
    advances = np.cumsum(records[:, 0], dtype=np.int64)
    jumped = np.maximum.accumulate(np.concatenate([[0], x - advances]))
    y = advances + jumped[:-1]
    is_edge = (x <= y) & (y < order)  # what lies past the last vertex is padding
    return x[is_edge], y[is_edge]
