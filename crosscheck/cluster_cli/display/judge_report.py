"""A judge's findings as a table, as JSON and as JUnit XML."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from statistics import fmean
from typing import Any
from xml.etree import ElementTree

from rich.text import Text

from cluster_graphs.text import counted, plain
from cluster_oracle.judge.grading import Verdict
from cluster_oracle.judge.hearing import Outcome

from ..console import make_console, make_table

_EDGES_SHOWN = 40


@dataclass(frozen=True)
class Saved:
    """A failure as it was written to disk."""

    outcome: Outcome
    minimal: bool
    graph_file: str
    solution_file: str
    command: str


@dataclass(frozen=True)
class Report:
    outcomes: list[Outcome]
    planned: int
    saved: list[Saved]
    scored: bool  # a heuristic

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(outcome.grade.verdict for outcome in self.outcomes)

    @property
    def verdict(self) -> Verdict:
        """The solver's first failure; failing that, ours; failing that, accepted."""
        theirs = (verdict for verdict in self.counts if verdict not in (Verdict.ACCEPTED, Verdict.ORACLE))
        return next(theirs, Verdict.ORACLE if self.counts[Verdict.ORACLE] else Verdict.ACCEPTED)

    def score(self) -> dict[str, Any]:
        """Ratios are cost over optimum, on the graphs that need a deletion."""
        pairs = [(o.grade.cost, o.best.lower_bound) for o in self.outcomes if o.best and o.grade.cost is not None]
        ratios = [cost / optimum for cost, optimum in pairs if optimum]
        return {
            "optimal": sum(cost == optimum for cost, optimum in pairs),
            "mean_ratio": fmean(ratios) if ratios else None,
            "worst_ratio": max(ratios, default=None),
        }

    def to_json(self) -> dict[str, Any]:
        failures = [
            _describe(saved.outcome) | {k: v for k, v in vars(saved).items() if k != "outcome"} for saved in self.saved
        ]
        summary = {"verdict": self.verdict, "planned": self.planned, "counts": self.counts, "failures": failures}
        return summary | (self.score() if self.scored else {}) | {"cases": list(map(_describe, self.outcomes))}

    def to_junit(self) -> str:
        counts, total = self.counts, len(self.outcomes)
        failures = total - counts[Verdict.ACCEPTED] - counts[Verdict.ORACLE]
        totals = {"tests": str(total), "failures": str(failures), "errors": str(counts[Verdict.ORACLE])}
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
                ElementTree.SubElement(
                    case, tag, type=grade.verdict.value, message=plain(grade.detail)
                ).text = commands.get(trial.name)
        ElementTree.indent(root)
        return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"

    def print(self) -> None:
        console = make_console()
        table = make_table("verdict", ">cases", ">slowest", "first")
        for verdict, count in self.counts.items():
            own = [outcome for outcome in self.outcomes if outcome.grade.verdict == verdict]
            first = "" if verdict == Verdict.ACCEPTED else plain(own[0].trial.name)
            slowest = f"{max(outcome.grade.seconds for outcome in own):.2f} s"
            table.add_row(Text(verdict, "red" if first else "green"), f"{count:,}", slowest, first)
        if unrun := self.planned - len(self.outcomes):
            table.add_row("not run", f"{unrun:,}", "", "--keep-going runs them")
        console.print(table, "")
        if self.scored and (score := self.score())["mean_ratio"]:
            ratios = f"mean {score['mean_ratio']:.4f}, worst {score['worst_ratio']:.4f}"
            console.print(f"Cost over optimum: {ratios}; optimal on {score['optimal']:,} of {len(self.outcomes):,}")
        for saved in self.saved:
            trial, grade = saved.outcome.trial, saved.outcome.grade
            edges = " ".join(f"{x + 1}-{y + 1}" for x, y in trial.edges[:_EDGES_SHOWN]) + " ..." * bool(
                trial.edges[_EDGES_SHOWN:]
            )
            size = f"{counted(trial.order, 'vertex', 'vertices')}, {counted(len(trial.edges), 'edge')}"
            console.print(plain(f"{grade.verdict}: {grade.detail}"), style="bold red")
            console.print(
                f"  {'minimal' if saved.minimal else 'not shrunk to the end'}: {size}{': ' * bool(edges)}{edges}"
            )
            for label, value in (
                ("graph", saved.graph_file),
                ("right answer", saved.solution_file),
                ("repeat", saved.command),
            ):
                console.print(f"  {label}: {plain(value)}", soft_wrap=True)
        for outcome in [outcome for outcome in self.outcomes if outcome.grade.verdict == Verdict.ORACLE][:5]:
            console.print(
                plain(f"Our failure, not the solver's, on {outcome.trial.name}: {outcome.grade.detail}"), style="yellow"
            )
        accepted = f"{self.counts[Verdict.ACCEPTED]:,} of {counted(len(self.outcomes), 'case')} accepted"
        console.print(
            f"{self.verdict.upper()}: {accepted}",
            style="bold green" if self.verdict == Verdict.ACCEPTED else "bold red",
        )


def _describe(outcome: Outcome) -> dict[str, Any]:
    trial = outcome.trial
    optimum = outcome.best.cost if outcome.best else None  # an unknown result is false
    return {
        "name": trial.name,
        "vertices": trial.order,
        "edges": len(trial.edges),
        "optimum": optimum,
        **vars(outcome.grade),
    }
