"""A small process that outlives us, and clears up what we could not: even SIGKILL closes the pipe that it waits on.

It runs this file as a script, so only the standard library may be imported.
"""

from __future__ import annotations

import atexit
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import suppress

Ward = int | str  # a process group, or a folder

_lock = threading.Lock()
_guardian: subprocess.Popen[bytes] | None = None


def guard(ward: Ward) -> None:
    """Have this killed or removed if we die before calling `clear`."""
    _tell(ward, guarded=True)


def clear(ward: Ward) -> None:
    """Kill or remove it now."""
    _dispose(ward)
    _tell(ward, guarded=False)


def _dispose(ward: Ward) -> None:
    if isinstance(ward, str):
        shutil.rmtree(ward, ignore_errors=True)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(ward, signal.SIGKILL)


def _tell(ward: Ward, guarded: bool) -> None:
    global _guardian
    with _lock:
        if _guardian is None or _guardian.poll() is not None:
            _guardian = subprocess.Popen(
                [sys.executable, "-I", "-S", __file__],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                bufsize=0,
                start_new_session=True,
            )
        assert _guardian.stdin is not None
        with suppress(BrokenPipeError):
            _guardian.stdin.write(json.dumps([guarded, ward]).encode() + b"\n")


def _disown() -> None:
    """A fork of ours must not hold the pipe open."""
    global _guardian, _lock
    if _guardian and _guardian.stdin:
        _guardian.stdin.close()
        _guardian.poll()  # finds that it is not this process's child
    _guardian = None
    _lock = threading.Lock()


def _dismiss() -> None:
    if _guardian and _guardian.stdin:
        _guardian.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            _guardian.wait(1)


def _watch() -> None:
    wards: set[Ward] = set()
    for line in sys.stdin:
        guarded, ward = json.loads(line)
        if guarded:
            wards.add(ward)
        else:
            wards.discard(ward)
    groups = {ward for ward in wards if isinstance(ward, int)}
    for ward in [*groups, *(wards - groups)]:  # first the processes, which might still write to the folders
        _dispose(ward)


if __name__ == "__main__":
    _watch()
else:
    atexit.register(_dismiss)
    os.register_at_fork(after_in_child=_disown)
