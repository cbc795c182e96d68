"""Running a port on one graph, and grading the traces that it prints."""

from __future__ import annotations

import io
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import ClassVar

from cluster_graphs.formats import InputError
from cluster_graphs.labelled import LabelledGraph

from ..engines.exact import optimum
from ..judge.judging import Judge
from ..judge.process import Run
from ..judge.solver import Solver
from ..judge.trials import Trial
from ..judge.verdicts import Grade, Known, Verdict
from ..processes.clock import Clock
from ..replay import tree
from ..replay.coverage import RULES_OF
from ..replay.rules import PARTIAL_ALLOWS_IT
from ..traces.reader import CutShort, parse_trace

ALGORITHM = "tsur"

# As under --decide, a port may tell its answer by its exit status too.
_STATUSES = {"yes": (0, 10), "no": (0, 1, 20)}
_MOST_K_IF_PARTIAL = 7  # a port that has only P3 makes up to 2^(k+2) nodes
_MOST_K_IF_AIMED = 10  # enough to get past a hub, see `steering`, and still apply a rule
_MOST_OPTIMUM_FOR_SPARE_K = 1  # so the few smallest graphs are also given more k than they need
_MOST_EDGES_IN_PROCESS = 100  # MaxSAT takes milliseconds on such a graph, and needs no time limit


@dataclass(frozen=True)
class AimedTrial(Trial):
    """A graph that is given only to see a certain step, near the root. One run with a small k does for it."""


@dataclass(frozen=True)
class TraceGrade(Grade):
    seen: Counter[str] = field(default_factory=Counter)
    traces: int = 0  # that were replayed and found valid
    notes: tuple[str, ...] = ()
    variant: str | None = None  # as the header has it


@dataclass(frozen=True)
class Port(Solver):
    """A program that reads a graph, takes k, and prints a trace. With `partial`, it need not be finished."""

    partial: bool = False

    output_suffix: ClassVar[str] = ".jsonl"

    def options(self) -> list[str]:
        words = [*super().options(), "--trace"]
        if self.partial:
            words.append("--partial")
        return words

    def grade(self, trial: Trial, known: Known, stop: Clock | None = None) -> TraceGrade:
        seen: Counter[str] = Counter()
        seconds = 0.0
        budgets = self._budgets(trial, known)
        for done, k in enumerate(budgets):
            run = self.run(trial, k, stop)
            seconds += run.seconds
            trace = self._without_logs(run.stdout)
            grade = self._assess(run, trace, trial, known, k)
            if grade.verdict != Verdict.ACCEPTED:
                detail = f"for k = {k}: {grade.detail}"
                return replace(grade, detail=detail, seconds=seconds, traces=done, output=trace.encode())
            seen += grade.seen
        return replace(grade, seconds=seconds, seen=seen, traces=len(budgets))

    def _budgets(self, trial: Trial, known: Known) -> list[int]:
        """The values of k to ask about. A no comes first, since it shows the whole search tree."""
        budgets = [known.lower - 1, known.cost] if known.lower > 0 else [known.cost]
        if known.cost <= _MOST_OPTIMUM_FOR_SPARE_K:
            budgets.append(known.cost + 1)
        if isinstance(trial, AimedTrial):
            budgets = [min(budgets[0], _MOST_K_IF_AIMED)]
        if self.partial:
            budgets = sorted({min(k, _MOST_K_IF_PARTIAL) for k in budgets})
        return budgets

    def _without_logs(self, output: bytes) -> str:
        """Comments and logs become blank lines, so that the others keep their numbers."""

        def is_passed_over(line: str) -> bool:
            if self.protocol.logs:
                return not line.lstrip().startswith("{")
            return line.startswith("#") or line.split(maxsplit=1)[:1] == ["c"]

        lines = output.decode("utf-8-sig", errors="replace").split("\n")
        return "\n".join("" if is_passed_over(line) else line for line in lines)

    def _assess(self, run: Run, trace: str, trial: Trial, known: Known, k: int) -> TraceGrade:
        if run.exceeded or b"Traceback" in run.stderr:
            statuses: Sequence[int] = (0,)
        else:
            statuses = (*_STATUSES["yes"], *_STATUSES["no"])
        if fault := self._fault(run, statuses):
            return fault
        try:
            verdict = self._replayed(trace, trial, k)
        except CutShort:
            return self._fault(run) or TraceGrade(Verdict.MALFORMED, "expected a trace, found no whole record")
        except InputError as error:
            return self._fault(run) or TraceGrade(Verdict.MALFORMED, f"line {error.line}: {error.cause}")

        grade = self._grade_of(verdict, known, k)
        if grade.verdict == Verdict.INVALID:
            return grade
        return self._fault(run, _STATUSES.get(verdict.answer or "", (0,))) or grade

    def _fault(self, run: Run, statuses: Sequence[int] = (0,)) -> TraceGrade | None:
        fault = self.fault(run, statuses)
        return None if fault is None else TraceGrade(fault.verdict, fault.detail)

    def _replayed(self, trace: str, trial: Trial, k: int) -> tree.Verdict:
        """Raises `InputError` if the output does not even open with a header."""
        records = parse_trace(io.StringIO(trace), "output", steps_optional=True)
        line, header = next(records)
        graph = self._as_named(trial, header["vertices"])
        return tree.replay(chain([(line, header)], records), graph, k=k, partial=self.partial, corner_cases=True)

    def _as_named(self, trial: Trial, names: list[str]) -> LabelledGraph:
        """The graph that the trace must be about.

        A port may name the vertices as the input does, in any order, or by names of its own, in the input's order.
        """
        first = 0 if self.protocol.zero == "both" else 1
        given = [str(x + first) for x in range(trial.order)]
        if len(names) == trial.order and set(names) != set(given):
            return LabelledGraph(names, trial.edges)
        if self.protocol.input != "edgelist":
            return LabelledGraph(given, trial.edges)
        # A bare list of edges does not show the isolated vertices.
        ends = {x for e in trial.edges for x in e}
        kept = [x for x in range(trial.order) if x in ends or given[x] in names]
        position = {x: i for i, x in enumerate(kept)}
        return LabelledGraph([given[x] for x in kept], [(position[x], position[y]) for x, y in trial.edges])

    def _grade_of(self, verdict: tree.Verdict, known: Known, k: int) -> TraceGrade:
        grade = TraceGrade(Verdict.ACCEPTED, variant=verdict.variant)
        if verdict.algorithm != ALGORITHM and not (self.partial and verdict.algorithm in RULES_OF):
            detail = f'"algorithm" of the header: expected "{ALGORITHM}", found "{verdict.algorithm}"'
            note = PARTIAL_ALLOWS_IT if verdict.algorithm in RULES_OF else "`replay` checks the traces of by-cluster."
            return replace(grade, verdict=Verdict.INVALID, detail=detail, notes=(note,))
        if verdict.status == "unchecked":
            detail = "expected only the algorithm's rules, found one of your own"
            return replace(grade, verdict=Verdict.INVALID, detail=detail, notes=verdict.notes)
        if verdict.status != "valid":
            kind = Verdict.INVALID if verdict.status == "invalid" else Verdict.MALFORMED
            return replace(grade, verdict=kind, detail=f"{verdict.place}: {verdict.reason}", notes=verdict.notes)
        # A valid trace proves its answer, so a disagreement here is between two checks of ours.
        if k >= known.cost if verdict.answer == "no" else k < known.lower:
            detail = f"its trace replays with the answer {verdict.answer}, though we hold that {known}"
            return replace(grade, verdict=Verdict.ORACLE, detail=detail)
        return replace(grade, seen=Counter(verdict.seen))


@dataclass(frozen=True)
class PortJudge(Judge):
    """Hundreds of small graphs are quicker to solve here than in the process of an engine."""

    def known(self, trial: Trial, stop: Clock | None = None) -> Known:
        if len(trial.edges) > _MOST_EDGES_IN_PROCESS:
            return super().known(trial, stop)
        least = optimum(trial.graph.edges) if trial.optimum is None else trial.optimum
        return Known(least, least)
