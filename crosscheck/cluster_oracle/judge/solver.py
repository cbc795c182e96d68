"""Someone's program: running it on a trial, and the ways in which any run can go wrong."""

from __future__ import annotations

import re
import signal
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar, Self

from cluster_graphs.text import excerpt

from ..processes import guardian
from ..processes.clock import Clock
from .process import MIB, Limits, Run, run_command
from .protocol import Protocol
from .trials import Trial
from .verdicts import Grade, Known, Verdict

_OUT_OF_MEMORY = re.compile(rb"(?i)MemoryError|bad_alloc|out of memory|memory allocation of|cannot allocate memory")
_STDERR_SHOWN = 200  # characters of the last line


@dataclass(frozen=True)
class Solver(ABC):
    """A subclass says what the program is asked, and which answers are right.

    In `command`, {graph} stands for the graph's file, {k} for the budget and {answer} for `answer_file`.
    """

    command: tuple[str, ...]
    limits: Limits
    protocol: Protocol
    answer_file: str | None = None

    output_suffix: ClassVar[str] = ".out"  # of the file in which a failure's `Grade.output` is saved

    @abstractmethod
    def grade(self, trial: Trial, known: Known, stop: Clock | None = None) -> Grade:
        """Run the program on the trial, as often as it takes. Several threads call this at once."""

    def options(self) -> list[str]:
        """The command line's words for this kind of solver and its protocol."""
        return self.protocol.options()

    def shows_without_optimum(self, verdict: Verdict) -> bool:
        """Whether `grade` gives this verdict even if told nothing of the optimum, which makes shrinking cheaper."""
        return False

    def within(self, seconds: float) -> Self:
        """The same solver under another time limit."""
        return replace(self, limits=replace(self.limits, seconds=seconds))

    def run(self, trial: Trial, k: int | None = None, stop: Clock | None = None) -> Run:
        """One run. If the answer goes to a file, that takes the place of standard output."""
        command = list(self.command)
        if k is not None:
            command = [part.replace("{k}", str(k)) for part in command]
        text = self.protocol.write(trial).encode()
        if self.answer_file or any("{graph}" in part for part in command):
            return self._run_in_folder(command, text, stop)
        with tempfile.TemporaryFile() as stdin:  # much cheaper than a folder, which counts in thousands of runs
            stdin.write(text)
            stdin.seek(0)
            return run_command(command, stdin, self.limits, stop)

    def _run_in_folder(self, command: list[str], text: bytes, stop: Clock | None) -> Run:
        folder = tempfile.mkdtemp(prefix="cluster-deletion-")
        guardian.guard(folder)
        try:
            graph = Path(folder, "graph.gr")
            graph.write_bytes(text)
            answer = Path((self.answer_file or "").replace("{graph}", str(graph)))
            command = [part.replace("{graph}", str(graph)).replace("{answer}", str(answer)) for part in command]
            with graph.open("rb") as stdin:
                run = run_command(command, stdin, self.limits, stop)
            return self._with_answer_from(answer, run) if self.answer_file else run
        finally:
            guardian.clear(folder)

    def fault(self, run: Run, statuses: Collection[int] = (0,)) -> Grade | None:
        """The limit that the run passed, or its crash if it did not exit with one of `statuses`."""
        limits = self.limits
        if run.exceeded == "time":
            return Grade(Verdict.TIME, f"still running after {limits.seconds + limits.grace:.3g} s")
        if run.exceeded == "memory":
            return Grade(Verdict.MEMORY, f"used more than {limits.memory / MIB:g} MiB")
        if run.exceeded == "output":
            return Grade(Verdict.OUTPUT, f"printed more than {limits.output / MIB:g} MiB")
        if run.status in statuses:
            return None
        verdict = Verdict.MEMORY if _OUT_OF_MEMORY.search(run.stderr) else Verdict.CRASH
        return Grade(verdict, _how_it_ended(run))

    def _with_answer_from(self, answer: Path, run: Run) -> Run:
        if not answer.is_file():
            return replace(run, stdout=b"" if run.terminated else b"(the answer file was not written)")
        with answer.open("rb") as file:
            written = file.read(self.limits.output + 1)
        answer.unlink()
        if len(written) > self.limits.output:
            return replace(run, stdout=written, exceeded="output")
        return replace(run, stdout=written)


def _how_it_ended(run: Run) -> str:
    how = f"exit status {run.status}"
    if run.status < 0:
        how = f"signal {-run.status} ({signal.strsignal(-run.status)})"
    complaints = run.stderr.decode(errors="replace").strip().splitlines()
    if complaints:
        how += f": {excerpt(complaints[-1], _STDERR_SHOWN)}"
    return how
