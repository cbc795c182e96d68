"""Calling a kernel, in slices that take about as long whether or not it is compiled."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from dataclasses import is_dataclass
from typing import Any, Generic, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_SLOWDOWN = 200  # about how many times longer a kernel takes as plain Python


class Kernel(Generic[Arguments, Returned]):
    """The decorator for the one function that a kernel's module offers."""

    def __init__(self, function: Callable[Arguments, Returned]) -> None:
        self.function: Callable[..., Returned] = function
        self.is_compiled = not inspect.isfunction(function)

    def __call__(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        return self.function(*(arguments if self.is_compiled else map(_with_views, arguments)), **keywords)

    def affordable(self, work: int) -> int:
        """How much can be done in the time that `work` takes when compiled."""
        return max(1, work if self.is_compiled else work // _SLOWDOWN)

    def slices(self, total: int, size: int) -> Iterator[tuple[int, int]]:
        """Ranges that add up to range(total). A caller can stop between them."""
        step = self.affordable(size)
        return ((first, min(total, first + step)) for first in range(0, total, step))


def _with_views(argument: Any) -> Any:
    """An item of a memoryview is a plain number. One of numpy's is several times slower, and wraps around."""
    if isinstance(argument, int | float | tuple | memoryview):
        return argument
    if is_dataclass(argument):
        for name, value in vars(argument).items():
            setattr(argument, name, _with_views(value))
        return argument
    return memoryview(argument)
