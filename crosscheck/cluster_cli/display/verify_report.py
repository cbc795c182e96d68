"""The tables that end a run of `verify`."""

from __future__ import annotations

from itertools import zip_longest

from rich.text import Text

from cluster_graphs.text import counted, plain
from cluster_oracle.verify.audit import BOUNDS, FEATURES, OWN_FEATURES, UNREACHABLE
from cluster_oracle.verify.tally import Tally

from ..console import make_console, make_table

_OUTCOMES = {"passed": "green", "failed": "bold red", "skipped": "", "out of time": "yellow", "unconfirmed": "yellow"}
_STYLES = {"verified": "bold green", "undecided": "bold yellow"}


def print_report(tally: Tally, unreached: list[str], verdict: str, seconds: float) -> None:
    console = make_console()
    headings = (f">{'skipped (size)' if outcome == 'skipped' else outcome}" for outcome in _OUTCOMES)
    results = make_table("check", *headings, title="Graphs by check")
    for check, outcomes in tally.checks.items():
        results.add_row(check, *(Text(f"{outcomes[o]:,}", _OUTCOMES[o]) if outcomes[o] else "-" for o in _OUTCOMES))
    console.print(results, "")

    if tally.fired:
        cells = [(name, _fired(tally, name, unreached)) for name in (*FEATURES, *OWN_FEATURES)]
        half = (len(cells) + 1) // 2
        fired = make_table("rule or stage", ">times", "case, lemma or own rule", ">times", title="Fired and checked")
        for left, right in zip_longest(cells[:half], cells[half:], fillvalue=("", "")):
            fired.add_row(*left, *right)
        numbers = make_table("rule", ">largest attained", ">bound", title="Branching numbers")
        for rule, bound in BOUNDS.items():
            if rule in tally.worst:
                numbers.add_row(rule, f"{tally.worst[rule]:.5f}", f"{float(bound):.3f}")
        console.print(fired, "", numbers, "")

    for failure in tally.failures:
        console.print(plain(failure.name), style="bold red")
        for line in failure.reasons[0].splitlines():
            console.print(f"  {plain(line)}")
        console.print(f"  reproduce: {plain(failure.command)}", soft_wrap=True)
    if (unlisted := tally.graphs["failed"] + tally.graphs["crashed"] - len(tally.failures)) > 0:
        console.print(f"... and {unlisted:,} more, not saved")
    if unreached:
        console.print(f"Never reached: {', '.join(unreached)}", style="bold red")
    if tally.undecided:
        console.print(f"Fewer than two engines finished on: {plain(', '.join(tally.undecided))}")
    counts = ", ".join(f"{n:,} {outcome}" for outcome, n in tally.graphs.items())
    summary = f"{verdict.upper()}: {counted(tally.graphs.total(), 'graph')} ({counts}) in {seconds:.0f} s"
    console.print(summary, style=_STYLES.get(verdict, "bold red"))


def _fired(tally: Tally, name: str, unreached: list[str]) -> Text:
    if name in UNREACHABLE and not tally.fired[name]:
        return Text("cannot occur", "dim")
    return Text(f"{tally.fired[name]:,}", "bold red" if name in unreached else "")
