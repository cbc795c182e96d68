"""Running a kernel: as machine code if there is any, and otherwise as the plain Python that it is.

library    what this process has loaded, and when it starts the compiler
cache      object code on disk
machine    loading and calling it, which needs only llvmlite
compiler   making it, by numba, in another process
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, Generic, ParamSpec, TypeVar, cast, get_args, get_type_hints

from ..kernels.primitives import Floats, Ints
from .library import LIBRARY

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned", bound=int | None)

_SLOWDOWN = 200  # about how many times longer a kernel takes as plain Python


class Kernel(Generic[Arguments, Returned]):
    """The decorator for the one function that a module of `kernels` offers."""

    def __init__(self, function: Callable[Arguments, Returned]) -> None:
        self.function: Callable[Arguments, Returned] = function
        self._name = function.__module__.rpartition(".")[2]

    def __call__(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        code = LIBRARY.code(self._name)
        if code is None:
            start = time.thread_time()
            result = self.interpreted(*arguments, **keywords)
            LIBRARY.count_interpreted(self._name, time.thread_time() - start)
            return result
        values = _flat(arguments)
        for i, kind in enumerate(self._kinds):
            if kind in (Ints, Floats):
                values[i] = _view(values[i], kind)
        return cast(Returned, code(self._layout, values))

    def interpreted(self, *arguments: Arguments.args, **_: Arguments.kwargs) -> Returned:
        """Run it as plain Python, without loading or compiling anything."""
        return self.function(*map(_with_views, arguments))  # type: ignore[call-arg]

    def affordable(self, work: int) -> int:
        """How much can be done now in the time that `work` takes as machine code."""
        return max(1, work if LIBRARY.code(self._name) else work // _SLOWDOWN)

    def slices(self, total: int, size: int) -> Iterator[tuple[int, int]]:
        """Ranges that add up to range(total). Between them a caller can stop, and machine code can take over."""
        first = 0
        while first < total:
            last = min(total, first + self.affordable(size))
            yield first, last
            first = last

    @cached_property
    def _kinds(self) -> list[Any]:
        *arguments, _ = get_type_hints(self.function).values()
        return [kind for annotation in arguments for kind in _flat_kinds(annotation)]

    @cached_property
    def _layout(self) -> str:
        return "".join({int: "q", float: "d", Ints: "P", Floats: "P"}[kind] for kind in self._kinds)


def compile_all() -> None:
    """Have every kernel as machine code from now on, as far as that is possible."""
    LIBRARY.start_compiling()
    LIBRARY.wait_for_compiler()


def _flat(arguments: tuple[Any, ...]) -> list[Any]:
    values: list[Any] = []
    for argument in arguments:
        values += argument if isinstance(argument, tuple) else [argument]
    return values


def _flat_kinds(annotation: Any) -> list[Any]:
    if annotation in (int, float, Ints, Floats):
        return [annotation]
    return list(get_args(annotation) or get_type_hints(annotation).values())


def _view(array: Any, kind: Any) -> memoryview:
    """Machine code would misread an array of another type without noticing."""
    view = memoryview(array)
    if view.format not in ("d" if kind is Floats else "lq") or view.itemsize != 8:
        raise TypeError(f"a kernel expected {kind.__name__}, not an array of type {view.format}")
    return view


def _with_views(argument: Any) -> Any:
    """An item of a memoryview is a plain number, which is several times quicker to work with than numpy's."""
    if isinstance(argument, int | float):
        return argument
    if isinstance(argument, tuple):
        return tuple.__new__(type(argument), map(_with_views, argument))
    return memoryview(argument)
