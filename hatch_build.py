"""Compiles auto's kernels for a wheel, or for an editable installation. If that fails, they run as plain Python."""

from __future__ import annotations

import os
import platform
import runpy
import shutil
import tempfile
from pathlib import Path
from typing import Any

from Cython.Build import cythonize
from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from setuptools import Distribution, Extension
from setuptools.errors import CCompilerError, ExecError, PlatformError

PACKAGE = "cluster_oracle.auto.kernels"
TOP = Path(__file__).parent / "crosscheck"
SOURCES = TOP.joinpath(*PACKAGE.split("."))


class KernelBuild(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        kernels = runpy.run_path(str(SOURCES / "compiled.py"))
        targets: list[Path] = kernels["compiled_files"]()
        is_editable = version == "editable"
        self._scratch = tempfile.TemporaryDirectory()
        if is_editable and kernels["are_compiled"]():
            return
        is_checked = bool(os.environ.get("CLUSTER_DELETION_CHECK_KERNELS")) and not is_editable
        try:
            built = compile_kernels(kernels["KERNELS"], Path(self._scratch.name), is_checked)
        except (CCompilerError, ExecError, PlatformError) as error:
            self.app.display_warning(f"auto's kernels will run as plain Python, since compiling failed: {error}")
            return
        if is_editable:
            put_in_place(built, targets)
        else:
            build_data.update(pure_python=False, infer_tag=True)
            build_data["force_include"].update({str(built / each.name): str(each.relative_to(TOP)) for each in targets})

    def finalize(self, *_: object) -> None:
        self._scratch.cleanup()


def compile_kernels(names: list[str], scratch: Path, is_checked: bool) -> Path:
    """The folder that holds them. A checked kernel raises on an index out of bounds, and aborts if a sum wraps."""
    directives = {
        "language_level": 3,
        "infer_types": True,
        "wraparound": False,
        "initializedcheck": False,
        "boundscheck": is_checked,
        "legacy_implicit_noexcept": not is_checked,  # looking for an exception takes Python's lock after each call
    }
    flags = ["-O3", "-g0", "-ffp-contract=off"]  # the last makes doubles round as they do in Python
    if is_checked:
        flags += ["-fno-wrapv", "-ftrapv"]  # Cython's own check crashes where Python's lock is not held
    if platform.system() == "Linux" and platform.machine() == "x86_64":
        flags.append("-mpopcnt")
    sources = [
        Extension(f"{PACKAGE}.{name}", [str(SOURCES / f"{name}.py")], extra_compile_args=flags) for name in names
    ]
    extensions = cythonize(sources, build_dir=str(scratch), include_path=[str(SOURCES)], compiler_directives=directives)
    distribution = Distribution({"ext_modules": extensions})
    options = distribution.get_command_obj("build_ext")
    options.build_lib = options.build_temp = str(scratch)
    options.parallel = os.cpu_count()
    distribution.run_command("build_ext")
    return scratch.joinpath(*PACKAGE.split("."))


def put_in_place(built: Path, targets: list[Path]) -> None:
    """Beside the sources, in place of older builds. A file appears only when it is whole."""
    folder = targets[0].parent
    for older in set(SOURCES.glob("built-*")) - {folder}:
        shutil.rmtree(older, ignore_errors=True)
    folder.mkdir(exist_ok=True)
    for target in targets:
        draft = target.with_name(f"{target.name}.{os.getpid()}.tmp")
        shutil.copy(built / target.name, draft)
        draft.replace(target)
