"""From one run of a solver on one graph to a verdict."""

from __future__ import annotations

import re
import signal
import tempfile
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Literal

from cluster_graphs.formats import InputError
from cluster_graphs.formats.source import decode
from cluster_graphs.result import Result, Status
from cluster_graphs.text import counted, excerpt

from ..answers import Invalid, validated
from ..bounds import Clock
from .process import Limits, Run, run_command
from .trials import Trial

Mode = Literal["edges", "cost", "decision", "heuristic"]

_WORDS = {**dict.fromkeys(("yes", "true", "1", "sat"), True), **dict.fromkeys(("no", "false", "0", "unsat"), False)}
_STATUS_FOR = {True: (0, 10), False: (0, 1, 20)}  # the exit statuses that may go with a yes and with a no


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


@dataclass(frozen=True)
class Grade:
    verdict: Verdict
    detail: str = ""
    cost: int | None = None
    seconds: float = 0


class _Refusal(Exception):
    def __init__(self, verdict: Verdict, detail: str) -> None:
        self.grade = Grade(verdict, detail)


@dataclass(frozen=True)
class Solver:
    """In `command`, {graph} stands for a file that holds the graph, and {k} for the budget."""

    command: tuple[str, ...]
    mode: Mode
    limits: Limits
    max_ratio: float | None = None

    def grade(self, trial: Trial, best: Result, stop: Clock | None = None) -> Grade:
        """`best` is our own result. A decision solver is asked at the optimum and one below."""
        optimum = best.lower_bound
        if best.status != Status.OPTIMAL:
            return Grade(Verdict.ORACLE, f"we could only place the optimum in {optimum}..{best.cost}")
        if trial.optimum not in (None, optimum):
            return Grade(Verdict.ORACLE, f"we get {optimum}, but our own record says {trial.optimum}")
        seconds = 0.0
        for k in range(optimum, max(-1, optimum - 2), -1) if self.mode == "decision" else [optimum]:
            run = self._run(trial, k, stop)
            seconds += run.seconds
            try:
                grade = self._assess(run, trial, optimum, k)
            except _Refusal as refusal:
                grade = refusal.grade
            if grade.verdict != Verdict.ACCEPTED:
                return replace(
                    grade, detail=f"for k = {k}: " * (self.mode == "decision") + grade.detail, seconds=seconds
                )
        return replace(grade, seconds=seconds)

    def _run(self, trial: Trial, k: int, stop: Clock | None) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "graph.gr")
            path.write_text(trial.input, encoding="utf-8")
            command = [part.replace("{graph}", str(path)) for part in self.command]
            if self.mode == "decision":
                command = [part.replace("{k}", str(k)) for part in command]
            with path.open("rb") as stdin:
                return run_command(command, stdin, self.limits, stop)

    def _assess(self, run: Run, trial: Trial, optimum: int, k: int) -> Grade:
        limits = self.limits
        if run.exceeded == "time":
            return Grade(Verdict.TIME, f"still running after {limits.seconds + limits.grace:g} s")
        if run.exceeded == "memory":
            return Grade(Verdict.MEMORY, f"used more than {limits.memory / 2**20:g} MiB")
        if run.exceeded == "output":
            return Grade(Verdict.OUTPUT, f"printed more than {limits.output / 2**20:g} MiB")
        if self.mode == "decision":
            return _assess_decision(run, trial, optimum, k)
        _require_status(run, (0, -signal.SIGTERM, 128 + signal.SIGTERM) if run.terminated else (0,))
        lines = _lines(run)
        if self.mode == "cost":
            if len(lines) != 1 or not re.fullmatch(r"-?[0-9]{1,18}(\.0*)?", lines[0][1]):
                found = excerpt(" / ".join(line for _, line in lines[:3]))
                return Grade(Verdict.MALFORMED, f"expected one whole number but found {found}")
            cost = int(lines[0][1].partition(".")[0])
            if cost < optimum:
                return Grade(Verdict.INVALID, f"it claims {cost}, below the optimum of {optimum}", cost)
        elif run.terminated and run.status and not lines and optimum:
            return Grade(Verdict.TIME, "it printed nothing when it got SIGTERM")
        else:
            cost = _solution_size(trial, lines, optimum)
        allowed = optimum if self.mode != "heuristic" else cost if self.max_ratio is None else self.max_ratio * optimum
        if cost > allowed:
            return Grade(Verdict.SUBOPTIMAL, f"{counted(cost, 'deletion')}, but the optimum is {optimum}", cost)
        return Grade(Verdict.ACCEPTED, cost=cost)


def _assess_decision(run: Run, trial: Trial, optimum: int, k: int) -> Grade:
    lines: list[tuple[int, str]] = []
    with suppress(_Refusal):
        lines = _lines(run)
    first = lines[0][1] if lines else ""
    answer = _WORDS.get(first.lower())
    _require_status(run, (0,) if answer is None or b"Traceback" in run.stderr else _STATUS_FOR[answer])
    if answer is None or (not answer and lines[1:]):
        return Grade(Verdict.MALFORMED, f"expected yes, perhaps with edges, or no alone, but found {excerpt(first)}")
    if lines[1:] and (cost := _solution_size(trial, lines[1:], optimum)) > k:
        return Grade(Verdict.INVALID, f"it says yes, but lists {counted(cost, 'deletion')}")
    if answer != (k >= optimum):
        return Grade(
            Verdict.INVALID if answer else Verdict.SUBOPTIMAL, f"it says {first}, but the optimum is {optimum}"
        )
    return Grade(Verdict.ACCEPTED)


def _require_status(run: Run, allowed: tuple[int, ...]) -> None:
    if run.status not in allowed:
        how = (
            f"exit status {run.status}" if run.status > 0 else f"signal {-run.status} ({signal.strsignal(-run.status)})"
        )
        last = run.stderr.decode(errors="replace").strip().splitlines()[-1:]
        raise _Refusal(Verdict.CRASH, how + "".join(f": {excerpt(line, 200)}" for line in last))


def _lines(run: Run) -> list[tuple[int, str]]:
    try:
        return [(n, line) for n, line in decode("output", run.stdout).content("#") if line.split()[0] != "c"]
    except InputError:
        raise _Refusal(Verdict.MALFORMED, "the output is not text") from None


def _solution_size(trial: Trial, lines: list[tuple[int, str]], optimum: int) -> int:
    entries = []
    for number, line in lines:
        if not (match := re.fullmatch(r"(-?[0-9]{1,18})\s+(-?[0-9]{1,18})", line)):
            raise _Refusal(Verdict.MALFORMED, f"line {number}: expected two vertex numbers but found {excerpt(line)}")
        entries.append((number, str(int(match[1])), str(int(match[2]))))
    try:
        cost = len(validated(trial.graph, entries))
    except Invalid as error:
        raise _Refusal(Verdict.INVALID, str(error)) from None
    if cost < optimum:
        raise _Refusal(Verdict.ORACLE, f"the solver has a valid solution of {cost}, below our optimum of {optimum}")
    return cost
