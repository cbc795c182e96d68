"""The numpy arrays that are handed to the kernels."""

from __future__ import annotations

import random
from collections.abc import Collection, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

IntArray = NDArray[np.int64]
FloatArray = NDArray[np.float64]


def zeros(length: int) -> IntArray:
    return np.zeros(length, np.int64)


def flattened(rows: Sequence[Collection[int]]) -> tuple[IntArray, IntArray]:
    """`starts` and `items`, such that row i is items[starts[i]:starts[i + 1]]."""
    starts = zeros(len(rows) + 1)
    starts[1:] = np.cumsum(np.fromiter(map(len, rows), np.int64, len(rows)))
    return starts, np.fromiter(chain.from_iterable(rows), np.int64, starts[-1])


def row_of_each_item(starts: IntArray) -> IntArray:
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def uniform(rng: random.Random, length: int) -> FloatArray:
    """Random numbers between 0 and 1. Importing numpy's own generator takes longer than most solves."""
    return np.frombuffer(rng.randbytes(4 * length), np.uint32) / 2.0**32
