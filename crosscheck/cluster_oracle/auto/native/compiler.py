"""From a kernel to self-contained object code, by numba. This runs in a process of its own, started by `library`.

numba is only the compiler. It takes a second to import and to start, which a run that has the object code is spared.
"""

from __future__ import annotations

import importlib
import inspect
import json
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, get_args, get_type_hints

import llvmlite.binding as llvm
import numba
from numba.core import cgutils
from numba.extending import intrinsic

from ..kernels import primitives
from . import Kernel, cache, machine

Function = Callable[..., Any]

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
    """The kernel of this module, as a C function that takes a pointer to all of its arguments.

    Its functions are compiled one by one and then linked, as a C compiler would do it. Each is cached until then,
    since a whole kernel may take longer than a run lasts.
    """
    namespace = vars(importlib.import_module(f"{cache.KERNEL_PACKAGE}.{name}"))
    kernel = next(value.function for value in namespace.values() if isinstance(value, Kernel))
    namespace.update(_INTRINSICS)  # changing the module is harmless in this process
    helpers: list[Function] = [
        value for value in namespace.values() if inspect.isfunction(value) and value.__globals__ is namespace
    ]
    namespace.update({helper.__name__: _external_call(helper) for helper in helpers})
    module = _entry_point(kernel)
    for function in [*helpers, kernel]:
        module.link_in(llvm.parse_bitcode(_cached_bitcode(name, function)))
    return _optimised(module)


def _cached_bitcode(name: str, function: Function) -> bytes:
    with suppress(cache.Damaged):
        if bitcode := cache.load(name, function.__name__):
            return bitcode
    signature = _signature(function)
    compiled = numba.njit(signature, **_OPTIONS)(function)
    # Other functions call it by its plain name. If it is recursive, so does it, and its own declaration must go.
    name_in_llvm = compiled.overloads[signature.args].fndesc.mangled_name
    text = re.sub(rf"(?m)^declare .*@{function.__name__}\(.*$", "", compiled.inspect_llvm(signature.args))
    bitcode = bytes(llvm.parse_assembly(text.replace(name_in_llvm, function.__name__)).as_bitcode())
    with suppress(OSError):  # the user hears of it when the whole kernel cannot be stored
        cache.store(name, bitcode, function.__name__)
    return bitcode


def _external_call(function: Function) -> Any:
    """An intrinsic that calls the function by its name. It ignores numba's error status, since no kernel raises."""
    signature = _signature(function)
    result, parameters = signature.return_type, signature.args
    llvm.add_symbol(function.__name__, 1)  # numba loads what it compiles, though it is never run here

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        convention = context.call_conv
        callee_type = convention.get_function_type(result, parameters)
        callee = cgutils.get_or_insert_function(builder.module, callee_type, function.__name__)
        values = cgutils.unpack_tuple(builder, arguments[0], len(parameters))
        _status, value = convention.call_function(builder, callee, result, parameters, values)
        return value

    def call(_: Any, *arguments: Any) -> Any:
        return result(numba.types.StarArgTuple(parameters)), generate

    return intrinsic(call)


def _entry_point(kernel: Function) -> Any:
    signature, call_kernel = _signature(kernel), _external_call(kernel)

    def entry(pointer: Any) -> Any:
        return call_kernel(*pointer[0])

    pointer_type = numba.types.CPointer(numba.types.Tuple(signature.args))
    compiled = numba.cfunc(signature.return_type(pointer_type), error_model="numpy")(entry)
    module = llvm.parse_assembly(compiled.inspect_llvm())
    module.get_function(compiled.native_name).name = machine.ENTRY
    return module


def _signature(function: Function) -> Any:
    *arguments, result = map(_numba_type, get_type_hints(function).values())
    return result(*arguments)


def _numba_type(annotation: Any) -> Any:
    if annotation in _TYPES:
        return _TYPES[annotation]
    if get_args(annotation):
        return numba.types.Tuple([_numba_type(item) for item in get_args(annotation)])
    fields = [_numba_type(field) for field in get_type_hints(annotation).values()]
    return numba.types.BaseTuple.from_types(fields, annotation)


def _optimised(module: Any) -> bytes:
    """With all else made private, LLVM inlines the helpers, and drops numba's handling of errors that cannot occur."""
    for value in [*module.functions, *module.global_variables]:
        if value.name != machine.ENTRY and not value.is_declaration:
            value.linkage = "internal"
    target = machine.target()
    builder = llvm.create_pass_builder(target, llvm.create_pipeline_tuning_options(speed_level=2))
    builder.getModulePassManager().run(module, builder)
    for value in [*module.functions, *module.global_variables]:
        if value.is_declaration and not value.name.startswith("llvm."):
            raise RuntimeError(f"a kernel must be self-contained, but this one needs {value.name}")
    return bytes(target.emit_object(module))


def main(names: list[str]) -> None:
    """Each kernel is cached and sent as soon as it is ready, so that even a short run leaves progress behind."""
    for name in names:
        code = object_code(name)
        trouble = None
        try:
            cache.store(name, code)
            cache.remove_parts(name)
        except OSError as error:
            trouble = str(error)
        print(json.dumps({"kernel": name, "code": code.hex(), "trouble": trouble}), flush=True)
