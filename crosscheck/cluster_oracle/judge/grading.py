"""From one run of a solver on one graph to a verdict."""

from __future__ import annotations

import re
import signal
import tempfile
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Literal, NamedTuple

from cluster_graphs.text import counted, excerpt

from ..processes import guardian
from ..processes.clock import Clock
from ..solutions.answers import Invalid, Malformed
from .process import Limits, Run, run_command
from .protocol import WORDS, Lines, Protocol
from .trials import Trial

Mode = Literal["exact", "decision", "heuristic"]

_STATUS_FOR = {True: (0, 10), False: (0, 1, 20)}  # the exit statuses that may go with a yes and with a no
_OUT_OF_MEMORY = re.compile(rb"(?i)MemoryError|bad_alloc|out of memory|memory allocation of|cannot allocate memory")


class Verdict(StrEnum):
    ACCEPTED = "accepted"
    INVALID = "invalid"
    SUBOPTIMAL = "suboptimal"
    MALFORMED = "malformed output"
    CRASH = "crash"
    TIME = "time limit"
    MEMORY = "memory limit"
    OUTPUT = "output limit"
    ORACLE = "oracle failure"  # ours, not theirs


LIMITS = (Verdict.TIME, Verdict.MEMORY, Verdict.OUTPUT)


class Known(NamedTuple):
    """What we know of the optimum: a proven lower bound, and the cost of our best solution."""

    lower: int
    cost: int

    def __str__(self) -> str:
        return (
            f"the optimum is {self.cost}" if self.lower == self.cost else f"the optimum is in {self.lower}..{self.cost}"
        )


@dataclass(frozen=True)
class Grade:
    """An oracle failure is `undecided` if we only ran out of time."""

    verdict: Verdict
    detail: str = ""
    cost: int | None = None
    seconds: float = 0
    undecided: bool = False


@dataclass(frozen=True)
class Solver:
    """In `command`, {graph} stands for the graph's file, {k} for the budget and {answer} for `answer_file`."""

    command: tuple[str, ...]
    mode: Mode
    limits: Limits
    protocol: Protocol
    max_ratio: float | None = None
    answer_file: str | None = None

    def grade(self, trial: Trial, known: Known, stop: Clock | None = None) -> Grade:
        """A decision solver is asked where the answer is surely yes, and where it is surely no."""
        seconds = 0.0
        for k in [known.cost, *[known.lower - 1] * (self.mode == "decision" and known.lower > 0)]:
            run = self.run(trial, k, stop)
            seconds += run.seconds
            grade = self.assess(run, trial, known, k)
            if grade.verdict != Verdict.ACCEPTED:
                return replace(
                    grade, detail=f"for k = {k}: " * (self.mode == "decision") + grade.detail, seconds=seconds
                )
        if self.mode == "decision" and known.lower < known.cost:
            grade = Grade(Verdict.ORACLE, f"right as far as we can tell, but {known}", undecided=True)
        return replace(grade, seconds=seconds)

    def run(self, trial: Trial, k: int, stop: Clock | None = None) -> Run:
        """If the answer goes to a file, that takes the place of standard output."""
        guardian.guard(folder := tempfile.mkdtemp(prefix="cluster-deletion-"))
        try:
            path = Path(folder, "graph.gr")
            path.write_text(self.protocol.write(trial), encoding="utf-8")
            answer = Path((self.answer_file or "").replace("{graph}", str(path)))
            command = [part.replace("{graph}", str(path)).replace("{answer}", str(answer)) for part in self.command]
            if self.mode == "decision":
                command = [part.replace("{k}", str(k)) for part in command]
            with path.open("rb") as stdin:
                run = run_command(command, stdin, self.limits, stop)
            if not self.answer_file:
                return run
            if not answer.is_file():
                return replace(run, stdout=b"" if run.terminated else b"(the answer file was not written)")
            with answer.open("rb") as file:
                written = file.read(self.limits.output + 1)
            answer.unlink()
            return replace(
                run, stdout=written, exceeded="output" if len(written) > self.limits.output else run.exceeded
            )
        finally:
            guardian.clear(folder)

    def assess(self, run: Run, trial: Trial, known: Known, k: int) -> Grade:
        limits = self.limits
        if run.exceeded == "time":
            return Grade(Verdict.TIME, f"still running after {limits.seconds + limits.grace:.3g} s")
        if run.exceeded == "memory":
            return Grade(Verdict.MEMORY, f"used more than {limits.memory / 2**20:g} MiB")
        if run.exceeded == "output":
            return Grade(Verdict.OUTPUT, f"printed more than {limits.output / 2**20:g} MiB")
        lines: Lines = []
        with suppress(Malformed):
            lines = self.protocol.lines(run.stdout, deciding=self.mode == "decision")
        if crash := self._crash(run, lines):
            return crash
        try:
            lines = lines or self.protocol.lines(run.stdout)  # now it may object
            if self.mode == "decision":
                return self._assess_decision(lines, trial, known, k)
            return self._assess_cost(self.protocol.cost(trial, lines), known)
        except Invalid as error:
            if run.terminated and run.status and not (lines and run.stdout.endswith(b"\n")):
                when = f"it got SIGTERM after {limits.seconds:g} s, before it had printed its answer"
                return Grade(Verdict.TIME, f"{when}; if it is slow to start, raise --time-limit")
            return Grade(Verdict.MALFORMED if isinstance(error, Malformed) else Verdict.INVALID, str(error))

    def _crash(self, run: Run, lines: Lines) -> Grade | None:
        allowed: tuple[int, ...] = (0, -signal.SIGTERM, 128 + signal.SIGTERM) if run.terminated else (0,)
        if self.mode == "decision" and lines and lines[0][1].lower() in WORDS and b"Traceback" not in run.stderr:
            allowed = _STATUS_FOR[WORDS[lines[0][1].lower()]]
        if run.status in allowed:
            return None
        how = (
            f"exit status {run.status}" if run.status > 0 else f"signal {-run.status} ({signal.strsignal(-run.status)})"
        )
        last = run.stderr.decode(errors="replace").strip().splitlines()[-1:]
        verdict = Verdict.MEMORY if _OUT_OF_MEMORY.search(run.stderr) else Verdict.CRASH
        return Grade(verdict, how + "".join(f": {excerpt(line, 200)}" for line in last))

    def _assess_cost(self, cost: int, known: Known) -> Grade:
        size, claimed = counted(cost, "deletion"), self.protocol.answer == "cost"
        if cost < known.lower:
            if claimed:
                return Grade(Verdict.INVALID, f"it claims {cost}, but {known}", cost)
            return Grade(
                Verdict.ORACLE, f"the solver has a valid solution of {cost}, though we hold that {known}", cost
            )
        ratio = self.max_ratio if self.mode == "heuristic" else 1
        if ratio and cost > ratio * known.cost:
            ours = known if known.lower == known.cost else f"we have a solution with {known.cost}"
            return Grade(Verdict.SUBOPTIMAL, f"{size}, but {ours}", cost)
        better = f"{'it claims ' * claimed}{size}, better than our best of {known.cost}" * (cost < known.cost)
        if ratio and cost > ratio * known.lower:
            return Grade(Verdict.ORACLE, f"{better or size}; we only know that {known}", cost, undecided=True)
        return Grade(Verdict.ACCEPTED, better, cost)

    def _assess_decision(self, lines: Lines, trial: Trial, known: Known, k: int) -> Grade:
        first = lines[0][1] if lines else ""
        answer = WORDS.get(first.lower())
        if answer is None or (not answer and lines[1:]):
            raise Malformed(f"expected yes, perhaps with a solution, or no alone, but found {excerpt(first)}")
        if lines[1:] and (cost := self.protocol.cost(trial, lines[1:])) > k:
            return Grade(Verdict.INVALID, f"it says yes, but its solution has {counted(cost, 'deletion')}")
        if lines[1:] and cost < known.lower:
            return self._assess_cost(cost, known)
        if answer != (k >= known.cost):
            return Grade(Verdict.INVALID if answer else Verdict.SUBOPTIMAL, f"it says {first}, but {known}")
        return Grade(Verdict.ACCEPTED)
