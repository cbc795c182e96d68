"""For mypy, the little of `cython` that the kernels use. The module has no types of its own."""

from contextlib import AbstractContextManager
from typing import Protocol, TypeVar

_T = TypeVar("_T")

class _NoGil(AbstractContextManager[None, None], Protocol):
    def __call__(self, function: _T, /) -> _T: ...

compiled: bool
nogil: _NoGil

def cclass(cls: _T, /) -> _T: ...
def cfunc(function: _T, /) -> _T: ...
def declare(kind: type[_T], value: _T, /) -> _T: ...
