"""The tables that end a run of `verify`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import zip_longest

from rich.console import Console
from rich.table import Table
from rich.text import Text

from cluster_graphs.text import counted, plain
from cluster_oracle.replay.coverage import PAPER_RULES
from cluster_oracle.solutions.steps import Step
from cluster_oracle.traces.shapes import OWN_RULES
from cluster_oracle.verify import coverage
from cluster_oracle.verify.audit import BOUNDS, FEATURES, OWN_FEATURES, rule_name
from cluster_oracle.verify.tally import Tally

from ..console import make_console, make_table

_ALARM = "bold red"
_OUTCOME_STYLES = {"passed": "green", "failed": _ALARM, "skipped": "", "out of time": "yellow", "unconfirmed": "yellow"}
_VERDICT_STYLES = {"verified": "bold green", "undecided": "bold yellow"}


def print_report(
    tally: Tally,
    short_of_goal: dict[str, int],
    verdict: str,
    seconds: float,
    *,
    with_counts: bool,
    user_rules: Mapping[str, int | None],
) -> None:
    """`short_of_goal` holds the counts that are so low that they fail the run, each with the least that will do.

    `user_rules` holds the number of audits in which each was applied, or None if this run audits nothing.
    """
    console = make_console()
    console.print(_outcomes(tally), "")
    if with_counts:
        for table in _counts(tally, short_of_goal):
            console.print(table, "")
    if proofs := tally.fired[coverage.PROOFS_CHECKED]:
        console.print(f'Checked {counted(proofs, "DRAT proof")} of a "no" from sat.')
    if short_of_goal:
        _print_shortfall(console, tally, short_of_goal)
    elif tally.fired and not tally.failures:
        _print_unreached(console, tally, with_counts)
    for name, audits in user_rules.items():
        console.print(_use_of_rule(name, audits), style="yellow" if audits == 0 else "")
    _print_failures(console, tally)
    if tally.undecided:
        console.print(f"Fewer than two engines finished on: {plain(', '.join(tally.undecided))}")
    counts = ", ".join(f"{n:,} {outcome}" for outcome, n in tally.graphs.items())
    summary = f"{verdict.upper()}: {counted(tally.graphs.total(), 'graph')} ({counts}) in {seconds:.0f} s"
    console.print(summary, style=_VERDICT_STYLES.get(verdict, _ALARM))


def _use_of_rule(name: str, audits: int | None) -> str:
    if audits is None:
        return f"The branching engines tried your rule {plain(name)} first."
    if not audits:
        return f"Your rule {plain(name)} was applied in no audit, so this run says little about it."
    return f"Your rule {plain(name)} was applied and checked in {counted(audits, 'audit')}."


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


def _counts(tally: Tally, short_of_goal: dict[str, int]) -> Iterator[Table]:
    if any(tally.fired[name] for name in (*FEATURES, *OWN_FEATURES)):
        yield _rules(tally, short_of_goal)
        yield _rules_by_algorithm(tally, short_of_goal)
        yield _branching_numbers(tally)
    if any(tally.fired[name] for name in coverage.STEP_NAMES):
        yield _steps(tally, short_of_goal)


def _rules(tally: Tally, short_of_goal: dict[str, int]) -> Table:
    table = make_table("rule or stage", ">times", "case, lemma or own rule", ">times", title="Fired and checked")
    cells = [(name, _count(tally, name, short_of_goal)) for name in (*FEATURES, *OWN_FEATURES)]
    half = (len(cells) + 1) // 2
    for left, right in zip_longest(cells[:half], cells[half:], fillvalue=("", "")):
        table.add_row(*left, *right)
    return table


def _rules_by_algorithm(tally: Tally, short_of_goal: dict[str, int]) -> Table:
    headings = [f">{algorithm}" for algorithm in coverage.RULES_BY_ALGORITHM]
    table = make_table("rule", *headings, title="Graphs on which each rule was audited in a search")
    for rule in (*PAPER_RULES, *OWN_RULES):
        cells = [
            _count(tally, rule_name(algorithm, rule), short_of_goal) if rule in rules else ""
            for algorithm, rules in coverage.RULES_BY_ALGORITHM.items()
        ]
        table.add_row(rule, *cells)
    return table


def _branching_numbers(tally: Tally) -> Table:
    table = make_table("rule", ">largest attained", ">bound", title="Branching numbers")
    for rule, bound in BOUNDS.items():
        if rule in tally.worst:
            table.add_row(rule, f"{tally.worst[rule]:.5f}", str(float(bound)))
    return table


def _steps(tally: Tally, short_of_goal: dict[str, int]) -> Table:
    headings = [f">with {counted(jobs, 'job')}" for jobs in coverage.JOB_COUNTS]
    table = make_table("step", *headings, title="Graphs on which auto took each step")
    for step in Step:
        names = [coverage.step_name(step, jobs) for jobs in coverage.JOB_COUNTS]
        table.add_row(step, *(_count(tally, name, short_of_goal) for name in names))
    return table


def _count(tally: Tally, name: str, short_of_goal: dict[str, int]) -> Text:
    if name in coverage.CANNOT_OCCUR and not tally.fired[name]:
        return Text("cannot occur", "dim")
    return Text(f"{tally.fired[name]:,}", _ALARM if name in short_of_goal else "")


def _print_failures(console: Console, tally: Tally) -> None:
    for failure in tally.failures:
        console.print(plain(failure.name), style=_ALARM)
        for line in failure.reasons[0].splitlines():
            console.print(f"  {plain(line)}", soft_wrap=True)
        console.print(f"  reproduce: {plain(failure.command)}", soft_wrap=True)
    unlisted = tally.failed_or_crashed - len(tally.failures)
    if unlisted > 0:
        console.print(f"... and {unlisted:,} more, not saved")


def _print_shortfall(console: Console, tally: Tally, short_of_goal: dict[str, int]) -> None:
    never = [name for name in short_of_goal if not tally.fired[name]]
    if never:
        console.print(f"Never reached: {', '.join(never)}", style=_ALARM)
    seldom = [f"{name} ({tally.fired[name]} of {least})" for name, least in short_of_goal.items() if tally.fired[name]]
    if seldom:
        console.print(f"Reached too seldom: {', '.join(seldom)}", style=_ALARM)


def _print_unreached(console: Console, tally: Tally, with_counts: bool) -> None:
    if never := coverage.never_reached(tally.fired):
        share = f"{len(never)} of {len(coverage.COUNTED)} rules, cases and steps"
        console.print(f"Not reached by this run: {share}{'' if with_counts else '; see --coverage'}.")
