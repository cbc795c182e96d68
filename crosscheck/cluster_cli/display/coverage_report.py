"""What traces have shown, as `replay` and `judge --trace` report it."""

from __future__ import annotations

from collections.abc import Sequence

from rich.console import Console
from rich.text import Text

from cluster_graphs.text import counted
from cluster_oracle.replay.coverage import CASES_OF, PAPER_RULES, UNREACHABLE, Coverage, out_of_turn, without_steps
from cluster_oracle.replay.progress import RULES, RuleStatus, status_of

from ..console import make_table


def print_cases(console: Console, coverage: Coverage, cases: Sequence[str], wanted: int = 1) -> None:
    """A row for each case, under its rule. Those seen on fewer graphs than `wanted` are red."""
    part_of = {case: part for part, own in CASES_OF.items() for case in own}
    table = make_table("of", "case", ">times", ">graphs")
    previous = None
    for case in cases:
        part = part_of.get(case, "")
        heading = "" if part == previous else part
        previous = part
        if case in UNREACHABLE and not coverage.times[case]:
            table.add_row(heading, case, Text("cannot occur", "dim"), "")
            continue
        style = "bold red" if coverage.graphs[case] < wanted else ""
        table.add_row(heading, case, f"{coverage.times[case]:,}", f"{coverage.graphs[case]:,}", style=style)
    console.print(table, "")


def print_rules(console: Console, coverage: Coverage, wanted: int) -> None:
    for status in RuleStatus:
        if rules := [rule for rule in RULES if status_of(rule, coverage, wanted) == status]:
            console.print(f"{status.capitalize()}: {', '.join(rules)}")


def summary_of_unseen(unseen: Sequence[str]) -> str:
    """The cases by name, but a rule that was never applied stands for all of its own."""
    absent = [rule for rule in PAPER_RULES if f"rule {rule}" in unseen]
    implied = {case for rule in absent for case in CASES_OF[rule]}
    return "; ".join([*(f"all of {rule}" for rule in absent), *(case for case in unseen if case not in implied)])


def print_allowances(console: Console, coverage: Coverage) -> None:
    """What only `--partial` let pass."""
    allowed = []
    for rule in PAPER_RULES:
        for case in (out_of_turn(rule), without_steps(rule)):
            if coverage.times[case]:
                allowed.append(f"{case} ({counted(coverage.times[case], 'time')})")
    if allowed:
        console.print(f"Allowed by --partial: {', '.join(allowed)}")
