"""Object code on disk: one file for each kernel, named after everything that went into it.

While a kernel is being compiled, each of its functions that is done is kept as a `part`.
"""

from __future__ import annotations

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from cluster_graphs.files import write_text

from . import machine

KERNEL_PACKAGE = "cluster_oracle.auto.kernels"

_WHOLE = "kernel"
_NATIVE = Path(__file__).parent
_KERNELS = _NATIVE.with_name("kernels")
_PACKAGES_OWN = _KERNELS / "__pycache__"


class Damaged(Exception):
    """A kernel's file is there, but cannot be used."""


def folders() -> list[Path]:
    """Code is read from any of these, and written to the first that takes it."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "cluster-deletion")]
    users = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    if not os.path.isabs(users):  # there is no home
        return [_PACKAGES_OWN]
    return [_PACKAGES_OWN, Path(users, "cluster-deletion")]


def load(name: str, part: str = _WHOLE) -> bytes | None:
    """The kernel's object code, or None if it has not been stored. Raises `Damaged` if no stored copy is whole."""
    file_name = f"{_stem(name)}.{part}"
    paths = [folder / file_name for folder in folders() if os.path.exists(folder / file_name)]
    for path in paths:
        try:
            checksum, encoded = path.read_text().split()
            code = bytes.fromhex(encoded)
        except (OSError, ValueError):
            continue
        if checksum == _checksum(file_name, code):
            return code
    if paths:
        raise Damaged(f"{paths[0]} is damaged or unreadable")
    return None


def store(name: str, code: bytes, part: str = _WHOLE) -> None:
    """Raises OSError if no folder takes it."""
    file_name = f"{_stem(name)}.{part}"
    refusals = []
    for folder in folders():
        try:
            (folder / file_name).unlink(missing_ok=True)  # or a damaged file would pass on its permissions
            write_text(folder / file_name, f"{_checksum(file_name, code)}\n{code.hex()}\n")
            return
        except OSError as error:
            refusals.append(f"{folder}: {error.strerror}")
    raise OSError("; ".join(refusals))


def remove_parts(name: str) -> None:
    for folder in folders():
        for path in folder.glob(f"{_stem(name)}.*"):
            if path.suffix != f".{_WHOLE}":
                with suppress(OSError):
                    path.unlink()


def _stem(name: str) -> str:
    sources = [_KERNELS / f"{name}.py", _KERNELS / "primitives.py", _NATIVE / "compiler.py", _NATIVE / "machine.py"]
    inputs = b"".join(source.read_bytes() for source in sources) + machine.description().encode()
    return f"{name}-{hashlib.sha256(inputs).hexdigest()[:16]}"


def _checksum(file_name: str, code: bytes) -> str:
    return hashlib.sha256(file_name.encode() + code).hexdigest()
