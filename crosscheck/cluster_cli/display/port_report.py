"""The findings of `judge --trace` as a table, as JSON and as JUnit XML."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any
from xml.etree import ElementTree

from rich.console import Console

from cluster_graphs.text import counted, plain
from cluster_oracle.judge.failures import Saved
from cluster_oracle.judge.verdicts import Verdict
from cluster_oracle.ports.port import ALGORITHM, TraceGrade
from cluster_oracle.ports.selection import WANTED
from cluster_oracle.replay.coverage import Coverage, cases_of, required, summary_of_unseen
from cluster_oracle.replay.progress import RULES, cases_within_reach, status_of

from ..console import make_console
from .coverage_report import print_cases, print_progress
from .judge_report import Report, print_failure

INCOMPLETE = "incomplete"  # no step was wrong, but some case was not seen often enough

_STYLES = {Verdict.ACCEPTED: "bold green", INCOMPLETE: "bold yellow"}
_TIE_BREAK_ADVICE = (
    "The port's own tie-break steered it away from these on every graph that was tried, so its code for them is "
    "unchecked. For example, a B4 that always takes a path of the highest degrees never marks an edge. "
    "Judge the port once more with another tie-break, such as the first candidate, or test that code "
    "with the rule vectors of `corpus --export`."
)


@dataclass(frozen=True)
class PortReport:
    answers: Report  # the outcome on each graph, as for any solver
    coverage: Coverage
    partial: bool
    repeated: bool  # one saved failure was run again
    all_graphs: bool  # we were free to choose them

    @cached_property
    def lacking(self) -> list[str]:
        return self.coverage.lacking(required(cases_of(ALGORITHM)), WANTED)

    @property
    def verdict(self) -> str:
        if self.answers.verdict == Verdict.ACCEPTED and self.lacking and not (self.partial or self.repeated):
            return INCOMPLETE
        return self.answers.verdict

    @cached_property
    def _grades(self) -> list[TraceGrade]:
        return [outcome.grade for outcome in self.answers.outcomes if isinstance(outcome.grade, TraceGrade)]

    @property
    def _traces(self) -> int:
        return sum(grade.traces for grade in self._grades)

    @property
    def _variants(self) -> list[str]:
        return sorted({grade.variant for grade in self._grades if grade.variant})

    def to_json(self) -> dict[str, Any]:
        report = self.answers.to_json()
        for failure, saved in zip(report["failures"], self.answers.saved, strict=True):
            failure["notes"] = _notes(saved)
        return report | {
            "verdict": self.verdict,
            "traces": self._traces,
            "variants": self._variants,
            "rules": {rule: status_of(rule, self.coverage, WANTED) for rule in RULES},
            "wanted": WANTED,
            "unseen": self.lacking,
            "coverage": self.coverage.describe(cases_of(ALGORITHM)),
        }

    def to_junit(self) -> str:
        """Too little coverage is one more test, which ends in an error."""
        if self.verdict != INCOMPLETE:
            return self.answers.to_junit()
        root = ElementTree.fromstring(self.answers.to_junit())
        (suite,) = root
        case = ElementTree.SubElement(suite, "testcase", classname="judge", name="coverage")
        ElementTree.SubElement(case, "error", type=INCOMPLETE, message=f"not seen enough: {'; '.join(self.lacking)}")
        for element in (root, suite):
            for total in ("tests", "errors"):
                element.set(total, str(int(element.attrib[total]) + 1))
        ElementTree.indent(root)
        return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"

    def print(self) -> None:
        console = make_console()
        if self.answers.verdict == Verdict.ACCEPTED and not self.repeated:
            self._print_coverage(console)
        for saved in self.answers.saved:
            print_failure(console, saved)
            console.print()
            for note in _notes(saved):
                console.print(plain(note))
        for outcome in self.answers.outcomes:
            if outcome.grade.verdict == Verdict.ORACLE:
                console.print(plain(f"Our failure, not the port's, on {outcome.trial.name}: {outcome.grade.detail}"))
                break
        console.print(plain(self._conclusion()), style=_STYLES.get(self.verdict, "bold red"))

    def _print_coverage(self, console: Console) -> None:
        cases = cases_within_reach(self.coverage) if self.partial else cases_of(ALGORITHM)
        print_cases(self.coverage, cases, WANTED)
        unseen = self.coverage.lacking(required(cases))
        seldom = [case for case in self.coverage.lacking(required(cases), WANTED) if case not in unseen]
        excused = [case for case in self.coverage.lacking(cases, WANTED) if case not in (*unseen, *seldom)]
        if unseen:
            console.print(f"Never seen: {summary_of_unseen(unseen)}")
        if seldom:
            console.print(f"Seen on fewer than {WANTED} graphs: {'; '.join(seldom)}")
        if excused:
            console.print(f"Not seen enough, and not required, as some tie-breaks avoid it: {'; '.join(excused)}")
        if self.verdict == INCOMPLETE and self.all_graphs:
            console.print(_TIE_BREAK_ADVICE)
        if self.partial:
            print_progress(self.coverage, WANTED)

    def _conclusion(self) -> str:
        graphs = counted(self.answers.counts[Verdict.ACCEPTED], "graph")
        valid = f"{counted(self._traces, 'valid trace')} on {graphs}"
        if self._variants:
            valid += f" (variant {', '.join(self._variants)})"
        if self.verdict == INCOMPLETE:
            return f"INCOMPLETE: {valid}, but {counted(len(self.lacking), 'case')} not seen enough"
        if self.verdict != Verdict.ACCEPTED:
            return f"{self.verdict.upper()}: after {valid}"
        if self.repeated:
            return f"ACCEPTED: {valid}, so this failure is gone"
        if self.partial:
            return f"ACCEPTED so far: {valid}"
        return f"ACCEPTED: {valid}, and every required case on {WANTED} or more"


def _notes(saved: Saved) -> tuple[str, ...]:
    grade = saved.outcome.grade
    return grade.notes if isinstance(grade, TraceGrade) else ()
