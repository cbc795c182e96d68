"""The tables that end a run of `verify`."""

from __future__ import annotations

from itertools import zip_longest

from rich.console import Console
from rich.table import Table
from rich.text import Text

from cluster_graphs.text import counted, plain
from cluster_oracle.solutions.steps import Step
from cluster_oracle.verify import coverage
from cluster_oracle.verify.audit import BOUNDS, FEATURES, OWN_FEATURES
from cluster_oracle.verify.tally import Tally

from ..console import make_console, make_table

_ALARM = "bold red"
_OUTCOME_STYLES = {"passed": "green", "failed": _ALARM, "skipped": "", "out of time": "yellow", "unconfirmed": "yellow"}
_VERDICT_STYLES = {"verified": "bold green", "undecided": "bold yellow"}


def print_report(tally: Tally, short_of_goal: list[str], verdict: str, seconds: float) -> None:
    """`short_of_goal` names the counts that are so low that they fail the run."""
    console = make_console()
    console.print(_outcomes(tally), "")
    shown: list[str] = []
    if any(tally.fired[name] for name in (*FEATURES, *OWN_FEATURES)):
        console.print(_rules(tally, short_of_goal), "", _branching_numbers(tally), "")
        shown += [*FEATURES, *OWN_FEATURES]
    if any(tally.fired[name] for name in coverage.STEP_NAMES):
        console.print(_steps(tally, short_of_goal), "")
        shown += coverage.STEP_NAMES

    _print_gaps(console, tally, short_of_goal, shown)
    _print_failures(console, tally)
    if tally.undecided:
        console.print(f"Fewer than two engines finished on: {plain(', '.join(tally.undecided))}")
    counts = ", ".join(f"{n:,} {outcome}" for outcome, n in tally.graphs.items())
    summary = f"{verdict.upper()}: {counted(tally.graphs.total(), 'graph')} ({counts}) in {seconds:.0f} s"
    console.print(summary, style=_VERDICT_STYLES.get(verdict, _ALARM))


def _outcomes(tally: Tally) -> Table:
    headings = [f">{outcome}" for outcome in _OUTCOME_STYLES]
    table = make_table("check", *headings, title="Graphs by check")
    for check, graphs in tally.checks.items():
        cells = [
            Text(f"{graphs[outcome]:,}", style) if graphs[outcome] else "-"
            for outcome, style in _OUTCOME_STYLES.items()
        ]
        table.add_row(check, *cells)
    return table


def _rules(tally: Tally, short_of_goal: list[str]) -> Table:
    table = make_table("rule or stage", ">times", "case, lemma or own rule", ">times", title="Fired and checked")
    cells = [(name, _count(tally, name, short_of_goal)) for name in (*FEATURES, *OWN_FEATURES)]
    half = (len(cells) + 1) // 2
    for left, right in zip_longest(cells[:half], cells[half:], fillvalue=("", "")):
        table.add_row(*left, *right)
    return table


def _branching_numbers(tally: Tally) -> Table:
    table = make_table("rule", ">largest attained", ">bound", title="Branching numbers")
    for rule, bound in BOUNDS.items():
        if rule in tally.worst:
            table.add_row(rule, f"{tally.worst[rule]:.5f}", str(float(bound)))
    return table


def _steps(tally: Tally, short_of_goal: list[str]) -> Table:
    headings = [f">with {counted(jobs, 'job')}" for jobs in coverage.JOB_COUNTS]
    table = make_table("step", *headings, title="Graphs on which auto took each step")
    for step in Step:
        names = [coverage.step_name(step, jobs) for jobs in coverage.JOB_COUNTS]
        table.add_row(step, *(_count(tally, name, short_of_goal) for name in names))
    return table


def _count(tally: Tally, name: str, short_of_goal: list[str]) -> Text:
    if name in coverage.CANNOT_OCCUR and not tally.fired[name]:
        return Text("cannot occur", "dim")
    return Text(f"{tally.fired[name]:,}", _ALARM if name in short_of_goal else "")


def _print_failures(console: Console, tally: Tally) -> None:
    for failure in tally.failures:
        console.print(plain(failure.name), style=_ALARM)
        for line in failure.reasons[0].splitlines():
            console.print(f"  {plain(line)}")
        console.print(f"  reproduce: {plain(failure.command)}", soft_wrap=True)
    unlisted = tally.failed_or_crashed - len(tally.failures)
    if unlisted > 0:
        console.print(f"... and {unlisted:,} more, not saved")


def _print_gaps(console: Console, tally: Tally, short_of_goal: list[str], shown: list[str]) -> None:
    never = [name for name in short_of_goal if not tally.fired[name]]
    if never:
        console.print(f"Never reached: {', '.join(never)}", style=_ALARM)
    seldom = [name for name in short_of_goal if tally.fired[name]]
    if seldom:
        least = coverage.LEAST_GRAPHS_FOR_A_STEP
        console.print(f"Reached on fewer than {least} graphs: {', '.join(seldom)}", style=_ALARM)
    zeros = set(shown).intersection(coverage.never_reached(tally.fired))
    if zeros and not short_of_goal:
        console.print(f"Not reached by this run, and so not checked: the {len(zeros)} with a count of 0 above.")
