"""The machine code that this process has, and the compiler that it starts to get the rest."""

from __future__ import annotations

import atexit
import json
import subprocess
import sys
import threading
from collections import deque
from typing import TYPE_CHECKING

from ...processes.workers import child_environment
from ...solutions.bounds import Note

if TYPE_CHECKING:
    from .machine import MachineCode

# In the order of compilation, unless some have been slowing this run already. The first is the quickest to compile.
KERNELS = ("pdhg", "annealing", "clique_search", "union_find", "subsets", "tabu", "largest_first")

# A graph that needs less plain Python than this is solved long before a compiler could help.
_SECONDS_BEFORE_COMPILING = 0.15
# By then there is a fair solution. On a busy machine, more plain Python would only starve the compiler.
_SECONDS_BEFORE_YIELDING = 0.5

_COMPILING = (
    "compiling auto's inner loops, so this run is slower than later ones; "
    "`python -m cluster_oracle.auto` does it ahead of time"
)


class Library:
    """`notes` holds what the user should be told, until someone passes it on."""

    def __init__(self) -> None:
        self.notes: deque[Note] = deque()
        self.warnings: list[str] = []  # about what will go wrong again in the next run
        self._code: dict[str, MachineCode | None] = {}
        self._interpreted_seconds: dict[str, float] = dict.fromkeys(KERNELS, 0.0)
        self._damage: str | None = None
        self._compiling: threading.Thread | None = None
        self._progress = threading.Event()
        self._lock = threading.RLock()

    def code(self, name: str) -> MachineCode | None:
        """The cache is consulted once for each kernel."""
        if name not in self._code:
            with self._lock:
                if name not in self._code:
                    self._code[name] = self._from_cache(name)
        return self._code[name]

    def count_interpreted(self, name: str, seconds: float) -> None:
        self._interpreted_seconds[name] += seconds
        total = sum(self._interpreted_seconds.values())
        if total > _SECONDS_BEFORE_COMPILING:
            self.start_compiling()
        if total > _SECONDS_BEFORE_YIELDING:
            self.wait_for_progress()

    def expect_heavy_use(self, name: str) -> None:
        if self.code(name) is None:
            self.start_compiling()

    def start_compiling(self) -> None:
        """Compile whatever the cache lacks, in the background. A process tries this only once."""
        with self._lock:
            if self._compiling or not self.missing():
                return
            if self._damage:
                self.notes.append(Note(f"{self._damage}, so auto's inner loops are compiled again", is_warning=True))
            else:
                self.notes.append(Note(_COMPILING))
            names = sorted(self.missing(), key=lambda name: -self._interpreted_seconds[name])
            self._compiling = threading.Thread(target=self._compile, args=[names], daemon=True)
            self._compiling.start()

    def wait_for_progress(self) -> None:
        """If the compiler was started, wait for its first kernel, so that the next run is better off than this one."""
        if self._compiling:
            self._progress.wait()

    def wait_for_compiler(self) -> None:
        if self._compiling:
            self._compiling.join()

    def missing(self) -> list[str]:
        return [name for name in KERNELS if self.code(name) is None]

    def _from_cache(self, name: str) -> MachineCode | None:
        try:
            from . import cache, machine
        except (ImportError, OSError):  # llvmlite is broken, as the compiler will report
            return None
        try:
            code = cache.load(name)
        except cache.Damaged as damage:
            self._damage = str(damage)
            return None
        return None if code is None else machine.MachineCode(code)

    def _compile(self, names: list[str]) -> None:
        """Load each kernel as it arrives. If some never do, the compiler's last words say why."""
        last_words = "the compiler was killed"
        try:
            with _start_compiler(names) as compiler:
                atexit.register(compiler.kill)
                for line in compiler.stdout or ():
                    if line.startswith('{"kernel"'):
                        self._receive(**json.loads(line))
                    elif line.strip():
                        last_words = line.strip()
        except (OSError, ValueError) as error:
            last_words = str(error)
        if self.missing():
            self._warn(f"auto's inner loops stay slow, since they could not be compiled: {last_words}")
        self._progress.set()

    def _receive(self, kernel: str, code: str, trouble: str | None) -> None:
        from .machine import MachineCode

        self._code[kernel] = MachineCode(bytes.fromhex(code))
        if trouble:
            self._warn(
                f"the compiled code cannot be kept ({trouble}), so every run compiles it again; "
                "set NUMBA_CACHE_DIR to a folder that can be written to"
            )
        self._progress.set()

    def _warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)
            self.notes.append(Note(text, is_warning=True))


def _start_compiler(names: list[str]) -> subprocess.Popen[str]:
    """It shares our process group, so whatever kills this worker kills it too."""
    environment = child_environment()
    for name in list(environment):
        if name.startswith("NUMBA_") and name != "NUMBA_CACHE_DIR":  # these are meant for the user's own code
            del environment[name]
    environment["NUMBA_OPT"] = "0"  # we optimise each kernel once, as a whole
    # Collecting garbage would take a fifth of the time until the first kernel.
    program = f"import gc; gc.disable(); from {__package__} import compiler; compiler.main({names})"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", program],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=environment,
        errors="replace",
    )


LIBRARY = Library()
