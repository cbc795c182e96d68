"""A judge's findings as tables, as JSON and as JUnit XML."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any
from xml.etree import ElementTree

from rich.console import Console
from rich.text import Text

from cluster_graphs.text import counted, plain
from cluster_oracle.judge.coverage import Coverage, reach
from cluster_oracle.judge.failures import Saved
from cluster_oracle.judge.scoring import Score, score
from cluster_oracle.judge.trials import LargeCase
from cluster_oracle.judge.verdicts import LeftOut, Outcome, Verdict

from ..console import make_console, make_table
from .judge_coverage import describe_coverage, print_coverage, print_reach

_EDGES_SHOWN = 40  # a few lines
_REMARKS_SHOWN = 5  # of each sort


@dataclass(frozen=True)
class Report:
    attempts: list[Outcome]  # without the random cases that were accepted, which `coverage` counts
    large_cases: Sequence[LargeCase]
    unrun: int
    saved: list[Saved]
    scored: bool  # the solver is a heuristic
    hint: str | None  # the options under which it answers rightly, if they are not those that it was given
    left_out: Sequence[LeftOut] = ()
    coverage: Coverage | None = None

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return [outcome for outcome in self.attempts if not outcome.is_out_of_reach]

    @cached_property
    def counts(self) -> Counter[Verdict]:
        return Counter(outcome.grade.verdict for outcome in self.outcomes)

    @cached_property
    def score(self) -> Score | None:
        return score(self.outcomes) if self.scored else None

    @property
    def verdict(self) -> Verdict:
        """The solver's first failure; failing that, ours; failing that, accepted."""
        for outcome in self.outcomes:
            if outcome.is_failure:
                return outcome.grade.verdict
        return Verdict.ORACLE if self.counts[Verdict.ORACLE] else Verdict.ACCEPTED

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "planned": len(self.outcomes) + self.unrun,
            "counts": self.counts,
            "failures": [describe_failure(saved) for saved in self.saved],
            "hint": self.hint,
            "reach": [asdict(row) for row in reach(self.large_cases, self.attempts, self.left_out)],
            "random": describe_coverage(self.coverage) if self.coverage else None,
            **(asdict(self.score) if self.score else {}),
            "cases": [describe_case(outcome) for outcome in self.outcomes],
        }

    def to_junit(self) -> str:
        totals = {
            "tests": str(len(self.outcomes)),
            "failures": str(len([outcome for outcome in self.outcomes if outcome.is_failure])),
            "errors": str(self.counts[Verdict.ORACLE]),
        }
        root = ElementTree.Element("testsuites", totals)
        suite = ElementTree.SubElement(root, "testsuite", {"name": "cluster-deletion judge", **totals})
        commands = {saved.outcome.trial.name: f"repeat: {plain(saved.command)}\n" for saved in self.saved}
        for outcome in self.outcomes:
            trial, grade = outcome.trial, outcome.grade
            case = ElementTree.SubElement(
                suite, "testcase", classname="judge", name=plain(trial.name), time=f"{grade.seconds:.3f}"
            )
            if grade.verdict != Verdict.ACCEPTED:
                tag = "error" if grade.verdict == Verdict.ORACLE else "failure"
                problem = ElementTree.SubElement(case, tag, type=grade.verdict.value, message=plain(grade.detail))
                problem.text = commands.get(trial.name)
        if self.coverage:
            accepted = counted(self.coverage.total.accepted.total(), "random graph")
            ElementTree.SubElement(suite, "system-out").text = f"{accepted} accepted: {' '.join(self.coverage.options)}"
        ElementTree.indent(root)
        return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"

    def print(self) -> None:
        """The tables, then what went wrong, and last the verdict."""
        console = make_console()
        self._print_verdicts(console)
        if any(outcome.trial.large_case for outcome in self.attempts):
            print_reach(console, reach(self.large_cases, self.attempts, self.left_out))
        if self.coverage:
            print_coverage(console, self.coverage)
        if self.score:
            _print_score(console, self.score, len(self.outcomes))
        self._print_remarks(console)
        for saved in self.saved:
            print_failure(console, saved)
        if self.hint:
            console.print(f"It answers rightly {self.hint}", style="bold", soft_wrap=True)
        self._print_conclusion(console)

    def _with(self, verdict: Verdict) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.grade.verdict == verdict]

    def _print_verdicts(self, console: Console) -> None:
        table = make_table("verdict", ">cases", ">slowest", "first")
        for verdict, count in self.counts.items():
            outcomes = self._with(verdict)
            slowest = f"{max(outcome.grade.seconds for outcome in outcomes):.2f} s"
            if verdict == Verdict.ACCEPTED:
                table.add_row(Text(verdict, "green"), f"{count:,}", slowest, "")
            else:
                table.add_row(Text(verdict, "red"), f"{count:,}", slowest, plain(outcomes[0].trial.name))
        if self.unrun:
            table.add_row("not run", f"{self.unrun:,}", "", "--keep-going runs them")
        console.print(table, "")

    def _print_remarks(self, console: Console) -> None:
        """Where the solver beat us, and where we failed."""
        praised = [outcome for outcome in self._with(Verdict.ACCEPTED) if outcome.grade.detail]
        for outcome in praised[:_REMARKS_SHOWN]:
            console.print(plain(f"On {outcome.trial.name}: {outcome.grade.detail}"), style="green")
        for outcome in self._with(Verdict.ORACLE)[:_REMARKS_SHOWN]:
            whose = "Undecided" if outcome.grade.undecided else "Our failure, not the solver's,"
            console.print(plain(f"{whose} on {outcome.trial.name}: {outcome.grade.detail}"), style="yellow")

    def _print_conclusion(self, console: Console) -> None:
        right = [outcome.trial for outcome in self._with(Verdict.ACCEPTED)]
        line = f"{self.verdict.upper()}: {len(right):,} of {counted(len(self.outcomes), 'case')} accepted"
        if right:
            vertices = counted(max(trial.order for trial in right), "vertex", "vertices")
            edges = counted(max(len(trial.edges) for trial in right), "edge")
            line += f", of up to {vertices} and {edges}"
        if self.coverage:
            line += f", and {counted(self.coverage.total.accepted.total(), 'random graph')}"
        style = "bold green" if self.verdict == Verdict.ACCEPTED else "bold red"
        if self.verdict == Verdict.ACCEPTED and self.score and self.score.warning:
            line += f"\nIts answers are valid, but {self.score.warning}."
            style = "bold yellow"
        console.print(line, style=style)


def _print_score(console: Console, score: Score, cases: int) -> None:
    if score.mean_ratio is None:
        return
    ratios = f"mean {score.mean_ratio:.4f}, worst {score.worst_ratio:.4f}"
    console.print(f"Cost over optimum: {ratios}; optimal on {score.optimal:,} of {cases:,}")
    console.print(f"A plain greedy has the mean {score.greedy_mean_ratio:.4f}")
    if score.unproven and score.worst_ratio_to_bound:
        stand_in = f"On {score.unproven:,} our best solution stands in for the optimum"
        console.print(f"{stand_in}; over our lower bound, the worst is {score.worst_ratio_to_bound:.4f}")


def print_failure(console: Console, saved: Saved) -> None:
    trial, grade = saved.outcome.trial, saved.outcome.grade
    graph = f"{counted(trial.order, 'vertex', 'vertices')}, {counted(len(trial.edges), 'edge')}"
    if trial.edges:
        graph += ": " + " ".join(f"{x + 1}-{y + 1}" for x, y in trial.edges[:_EDGES_SHOWN])
    if len(trial.edges) > _EDGES_SHOWN:
        graph += " ..."
    console.print(plain(f"{grade.verdict}: {grade.detail}"), style="bold red")
    console.print(f"  {'minimal' if saved.minimal else 'not shrunk to the end'}: {graph}")
    for label, value in (
        ("graph", saved.graph_file),
        ("its output", saved.output_file),
        ("right answer", saved.solution_file),
        ("repeat", saved.command),
    ):
        if value:
            console.print(f"  {label}: {plain(value)}", soft_wrap=True)


def describe_failure(saved: Saved) -> dict[str, Any]:
    return describe_case(saved.outcome) | {
        "minimal": saved.minimal,
        "graph_file": saved.graph_file,
        "solution_file": saved.solution_file,
        "output_file": saved.output_file,
        "command": saved.command,
    }


def describe_case(outcome: Outcome) -> dict[str, Any]:
    trial, grade, known = outcome.trial, outcome.grade, outcome.known
    return {
        "name": trial.name,
        "vertices": trial.order,
        "edges": len(trial.edges),
        "optimum": known.cost if known and known.is_exact else None,
        "lower_bound": known.lower if known else None,
        "our_cost": known.cost if known else None,
        "verdict": grade.verdict,
        "detail": grade.detail,
        "cost": grade.cost,
        "seconds": grade.seconds,
        "undecided": grade.undecided,
    }
