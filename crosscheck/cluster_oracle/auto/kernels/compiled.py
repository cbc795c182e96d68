"""Where the compiled kernels are. The build runs this file too, so it imports nothing of ours."""

import zlib
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

KERNELS = ("clique_search", "annealing", "tabu", "largest_first", "subsets", "pdhg", "union_find")
SOURCE_FOLDER = Path(__file__).parent
REMEDY = "install a C compiler and Python's headers, and then install this package again"


def build_folder() -> Path:
    """It is named after the sources, so a kernel that has been edited is never shadowed by an older build."""
    names = [*(f"{kernel}.py" for kernel in KERNELS), "primitives.pxd"]
    sources = b"".join((SOURCE_FOLDER / name).read_bytes() for name in names)
    return SOURCE_FOLDER / f"built-{zlib.crc32(sources):08x}"


def compiled_files() -> list[Path]:
    folder = build_folder()
    return [folder / f"{kernel}{EXTENSION_SUFFIXES[0]}" for kernel in KERNELS]


def are_compiled() -> bool:
    return all(file.is_file() for file in compiled_files())


def how_they_run() -> str:
    return "kernels compiled" if are_compiled() else "kernels in plain Python"
