"""From a kernel to self-contained object code, by numba. This runs in a process of its own, started by `library`.

numba is only the compiler. It takes a second to import and to start, which a run that has the object code is spared.
"""

from __future__ import annotations

import importlib
import inspect
import json
from collections.abc import Callable
from typing import Any, get_args, get_type_hints

import llvmlite.binding as llvm
import numba
from numba.core import cgutils
from numba.extending import intrinsic

from ..kernels import primitives
from . import Kernel, cache, machine

_OPTIONS = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_TYPES = {
    int: numba.int64,
    float: numba.float64,
    bool: numba.boolean,
    type(None): numba.void,
    primitives.Ints: numba.types.CPointer(numba.int64),
    primitives.Floats: numba.types.CPointer(numba.float64),
}


def _bit(_: Any, position: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        word = arguments[0].type
        return builder.shl(word(1), builder.and_(arguments[0], word(63)))

    return numba.int64(numba.int64), generate


def _lowest_bit(_: Any, word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return numba.int64(numba.int64), generate


def _bit_count(_: Any, word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return numba.int64(numba.int64), generate


_INTRINSICS = {"bit": intrinsic(_bit), "lowest_bit": intrinsic(_lowest_bit), "bit_count": intrinsic(_bit_count)}


def object_code(name: str) -> bytes:
    """The kernel of this module, as a C function that takes a pointer to all of its arguments."""
    module = importlib.import_module(f"{cache.KERNEL_PACKAGE}.{name}")
    kernel = next(value.function for value in vars(module).values() if isinstance(value, Kernel))
    vars(module).update(_INTRINSICS)
    compiled = _compile_with_helpers(kernel)
    arguments = numba.types.Tuple(compiled.signatures[0])

    def entry(pointer: Any) -> Any:
        return compiled(*pointer[0])

    result = compiled.nopython_signatures[0].return_type
    function = numba.cfunc(result(numba.types.CPointer(arguments)), error_model="numpy")(entry)
    return _optimised(llvm.parse_assembly(function.inspect_llvm()), function.native_name)


def _compile_with_helpers(function: Callable[..., Any]) -> Any:
    """Each helper is replaced in its module by its compiled form, which is harmless in this process."""
    namespace = function.__globals__
    compiled = numba.njit(function, **_OPTIONS)
    namespace[function.__name__] = compiled
    for name in function.__code__.co_names:
        if inspect.isfunction(namespace.get(name)):
            _compile_with_helpers(namespace[name])
    *arguments, result = map(_numba_type, get_type_hints(function).values())
    compiled.compile(result(*arguments))
    compiled.disable_compile()
    return compiled


def _numba_type(annotation: Any) -> Any:
    if annotation in _TYPES:
        return _TYPES[annotation]
    if get_args(annotation):
        return numba.types.Tuple([_numba_type(item) for item in get_args(annotation)])
    fields = [_numba_type(field) for field in get_type_hints(annotation).values()]
    return numba.types.BaseTuple.from_types(fields, annotation)


def _optimised(module: Any, entry: str) -> bytes:
    """With all but the entry made private, LLVM inlines the helpers."""
    module.link_in(_unreachable_error_handling(module))
    for value in [*module.functions, *module.global_variables]:
        if value.name == entry:
            value.name = machine.ENTRY
        elif not value.is_declaration:
            value.linkage = "internal"
    target = machine.target()
    builder = llvm.create_pass_builder(target, llvm.create_pipeline_tuning_options(speed_level=2))
    builder.getModulePassManager().run(module, builder)
    for value in [*module.functions, *module.global_variables]:
        is_foreign = value.is_declaration and not value.name.startswith("llvm.")
        if is_foreign or "unresolved" in value.name:  # numba leaves calls in a circle unresolved
            raise RuntimeError(f"a kernel must be self-contained, but this one needs {value.name}")
    return bytes(target.emit_object(module))


def _unreachable_error_handling(module: Any) -> Any:
    """numba reports exceptions through functions that only it provides. No kernel raises one, so they become traps."""
    names = [function.name for function in module.functions if function.is_declaration]
    handlers = [name for name in names if name.startswith(("Py", "numba_", "NRT_Free"))]
    traps = [f"define void @{name}() {{ call void @llvm.trap() unreachable }}" for name in handlers]
    return llvm.parse_assembly("\n".join(["declare void @llvm.trap()", *traps]))


def main(names: list[str]) -> None:
    """Each kernel is cached and sent as soon as it is ready, so that even a short run leaves progress behind."""
    for name in names:
        code = object_code(name)
        trouble = None
        try:
            cache.store(name, code)
        except OSError as error:
            trouble = str(error)
        print(json.dumps({"kernel": name, "code": code.hex(), "trouble": trouble}), flush=True)
