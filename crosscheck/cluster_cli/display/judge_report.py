"""A judge's findings as a table, as JSON and as JUnit XML."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import Any
from xml.etree import ElementTree

from rich.console import Console
from rich.text import Text

from cluster_graphs.text import counted, plain
from cluster_oracle.judge.failures import Saved
from cluster_oracle.judge.trials import LargeCase
from cluster_oracle.judge.verdicts import Outcome, Verdict

from ..console import make_console, make_table

_EDGES_SHOWN = 40


@dataclass(frozen=True)
class Report:
    """`hint` gives the options under which the solver answers rightly, if they are not those that it was given."""

    attempts: list[Outcome]
    large_cases: Sequence[LargeCase]
    unrun: int
    saved: list[Saved]
    scored: bool  # a heuristic
    hint: str | None

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return [outcome for outcome in self.attempts if not outcome.is_out_of_reach]

    def reach(self) -> list[dict[str, Any]]:
        """For each family: its largest size, the largest that the solver got right in full, and what stopped it."""
        rows = []
        for family, top in {case.family: case for case in self.large_cases}.items():
            own = [
                (o.trial.large_case.size, o)
                for o in self.attempts
                if o.trial.large_case and o.trial.large_case.family == family
            ]
            stops = [(size, o.grade) for size, o in own if o.is_failure or o.is_out_of_reach]
            passed = [
                size for size, o in own if o.grade.verdict == Verdict.ACCEPTED and not (stops and size == stops[0][0])
            ]
            row = {"family": family, "direction": top.direction, "reached": max(passed, default=None), "of": top.size}
            rows.append(
                row
                | {"stopped_by": stops[0][1].verdict if stops else None, "stopped_at": stops[0][0] if stops else None}
            )
        return rows

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(outcome.grade.verdict for outcome in self.outcomes)

    @property
    def verdict(self) -> Verdict:
        """The solver's first failure; failing that, ours; failing that, accepted."""
        theirs = (verdict for verdict in self.counts if verdict not in (Verdict.ACCEPTED, Verdict.ORACLE))
        return next(theirs, Verdict.ORACLE if self.counts[Verdict.ORACLE] else Verdict.ACCEPTED)

    def score(self) -> dict[str, Any]:
        """Ratios are cost over our best cost, or over our bound, on the graphs that need a deletion."""
        pairs = [(o.grade.cost, o.known) for o in self.outcomes if o.known and o.grade.cost is not None]
        ratios = [cost / known.cost for cost, known in pairs if known.cost]
        return {
            "optimal": sum(cost == known.lower for cost, known in pairs),
            "mean_ratio": fmean(ratios) if ratios else None,
            "worst_ratio": max(ratios, default=None),
            "unproven": sum(known.lower < known.cost for _, known in pairs),
            "worst_ratio_to_bound": max((cost / known.lower for cost, known in pairs if known.lower), default=None),
        }

    def to_json(self) -> dict[str, Any]:
        failures = [describe_failure(saved) for saved in self.saved]
        planned = len(self.outcomes) + self.unrun
        summary = {"verdict": self.verdict, "planned": planned, "counts": self.counts, "failures": failures}
        summary |= {"hint": self.hint, "reach": self.reach(), **(self.score() if self.scored else {})}
        return summary | {"cases": list(map(describe_case, self.outcomes))}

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
        if self.unrun:
            table.add_row("not run", f"{self.unrun:,}", "", "--keep-going runs them")
        console.print(table, "")
        if self.scored and (score := self.score())["mean_ratio"]:
            ratios = f"mean {score['mean_ratio']:.4f}, worst {score['worst_ratio']:.4f}"
            console.print(f"Cost over optimum: {ratios}; optimal on {score['optimal']:,} of {len(self.outcomes):,}")
            if score["unproven"] and score["worst_ratio_to_bound"]:
                stand_in = f"On {score['unproven']:,} our best solution stands in for the optimum"
                console.print(f"{stand_in}; over our lower bound, the worst is {score['worst_ratio_to_bound']:.4f}")
        for outcome in [o for o in self.outcomes if o.grade.verdict == Verdict.ACCEPTED and o.grade.detail][:5]:
            console.print(plain(f"On {outcome.trial.name}: {outcome.grade.detail}"), style="green")
        for saved in self.saved:
            print_failure(console, saved)
        for outcome in [outcome for outcome in self.outcomes if outcome.grade.verdict == Verdict.ORACLE][:5]:
            whose = "Undecided" if outcome.grade.undecided else "Our failure, not the solver's,"
            console.print(plain(f"{whose} on {outcome.trial.name}: {outcome.grade.detail}"), style="yellow")
        if self.hint:
            console.print(f"It answers rightly {self.hint}", style="bold", soft_wrap=True)
        if any(outcome.trial.large_case for outcome in self.attempts):
            table = make_table("grows in", "family", ">reached", ">of", "stopped by")
            for row in self.reach():
                stopped = f"{row['stopped_by']} at {row['stopped_at']:,}" if row["stopped_by"] else ""
                reached = "-" if row["reached"] is None else f"{row['reached']:,}"
                table.add_row(row["direction"], row["family"], reached, f"{row['of']:,}", stopped)
            console.print(*[""] * bool(self.saved), table, "")
        accepted = f"{self.counts[Verdict.ACCEPTED]:,} of {counted(len(self.outcomes), 'case')} accepted"
        if right := [o.trial for o in self.outcomes if o.grade.verdict == Verdict.ACCEPTED]:
            order, most = max(trial.order for trial in right), max(len(trial.edges) for trial in right)
            accepted += f", of up to {counted(order, 'vertex', 'vertices')} and {counted(most, 'edge')}"
        console.print(
            f"{self.verdict.upper()}: {accepted}",
            style="bold green" if self.verdict == Verdict.ACCEPTED else "bold red",
        )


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
