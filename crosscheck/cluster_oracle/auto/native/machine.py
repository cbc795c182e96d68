"""The processor that kernels are compiled for, and loading their object code into this process."""

from __future__ import annotations

import ctypes
import struct
from collections.abc import Sequence
from functools import cache
from typing import Any

import llvmlite
import llvmlite.binding as llvm

ENTRY = "kernel"  # the one symbol that a kernel's object code defines

# The only extensions that the kernels gain from. Asking for no more lets most machines share one cache.
_USEFUL_FEATURES = ("popcnt", "bmi", "bmi2")


@cache
def _features() -> str:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        present = llvm.get_host_cpu_features()
    except RuntimeError:  # LLVM cannot tell on some systems
        return ""
    return ",".join(f"+{feature}" for feature in _USEFUL_FEATURES if present.get(feature))


def description() -> str:
    """Object code may be shared wherever this is the same."""
    return f"{llvm.get_process_triple()} {_features()} llvmlite {llvmlite.__version__}"


def target() -> Any:
    features = _features()
    return llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(features=features, jit=True)


class MachineCode:
    """A loaded kernel. It runs without Python's global lock."""

    def __init__(self, object_code: bytes) -> None:
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target())
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(object_code))
        self._engine.finalize_object()
        self._function = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)(self._engine.get_function_address(ENTRY))

    def __call__(self, layout: str, arguments: Sequence[Any]) -> int:
        """`layout` is a format for `struct`, in which each P stands for an array."""
        words = [_address(value) if kind == "P" else value for kind, value in zip(layout, arguments, strict=True)]
        return int(self._function(struct.pack(layout, *words)))


def _address(array: memoryview) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(array)) if array.nbytes else 0
