"""What the compiled loops share. numba compiles each at its first use, and keeps the result on disk."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from itertools import chain
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """The function may allocate nothing. That spares it the counting of references, and halves the compile time."""
    options = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
    try:
        return cast(_Function, numba.njit(function, cache=True, **options))
    except RuntimeError:  # no folder can be written to
        return cast(_Function, numba.njit(function, **options))


def flattened(rows: Sequence[Collection[int]]) -> tuple[Ints, Ints]:
    """`starts` and `items`, such that row i is items[starts[i]:starts[i + 1]]."""
    starts = np.concatenate([[0], np.cumsum(np.fromiter(map(len, rows), np.int64, len(rows)))])
    return starts, np.fromiter(chain.from_iterable(rows), np.int64, starts[-1])


def _bit_count(_: Any, word: Any) -> Any:
    return word(word), lambda _, builder, __, arguments: builder.ctpop(arguments[0])


def _lowest_bit(_: Any, word: Any) -> Any:
    return word(word), lambda _, builder, __, arguments: builder.cttz(arguments[0], cgutils.false_bit)


# Single instructions. The usual `word - 1` tricks will not do, since numba assumes that nothing signed overflows.
bit_count: Callable[[Any], int] = intrinsic(_bit_count)
lowest_bit: Callable[[Any], int] = intrinsic(_lowest_bit)
