"""What traces have shown, as `replay` and `judge --trace` report it."""

from __future__ import annotations

from collections.abc import Sequence

from rich.text import Text

from cluster_graphs.text import counted
from cluster_oracle.replay.coverage import CASES_OF, PAPER_RULES, UNREACHABLE, Coverage, out_of_turn, without_steps
from cluster_oracle.replay.progress import RULES, RuleStatus, status_of

from ..console import make_console, make_table


def print_cases(coverage: Coverage, cases: Sequence[str], wanted: int = 1) -> None:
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
    make_console().print(table, "")


def print_progress(coverage: Coverage, wanted: int) -> None:
    """For a port under way: what only `--partial` let pass, and how far each rule has come."""
    console = make_console()
    allowed = []
    for rule in PAPER_RULES:
        for case in (out_of_turn(rule), without_steps(rule)):
            if coverage.times[case]:
                allowed.append(f"{case} ({counted(coverage.times[case], 'time')})")
    if allowed:
        console.print(f"Allowed by --partial: {', '.join(allowed)}")
    for status in RuleStatus:
        if rules := [rule for rule in RULES if status_of(rule, coverage, wanted) == status]:
            console.print(f"{status.capitalize()}: {', '.join(rules)}")
