"""The part of a judge's report that says what was tried, and what the solver was spared."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from rich.console import Console

from cluster_graphs.text import counted
from cluster_oracle.judge.coverage import Coverage, Reach, Tally
from cluster_oracle.judge.random_cases import BANDS

from ..console import make_table

_LEFT_OUT = {"--class": "outside --class", "--max-vertices": "--max-vertices"}


def print_reach(console: Console, rows: Sequence[Reach]) -> None:
    table = make_table("grows in", "family", ">reached", ">of", "stopped by", title="Large cases")
    for row in rows:
        reached = "-" if row.reached is None else f"{row.reached:,}"
        table.add_row(row.direction, row.family, reached, f"{row.of:,}", _why_it_stopped(row))
    console.print(table, "")


def _why_it_stopped(row: Reach) -> str:
    if row.stopped_by:
        return f"{row.stopped_by} at {row.stopped_at:,}"
    if row.reached == row.of:
        return ""
    return _LEFT_OUT[row.left_out] if row.left_out else "a failure elsewhere"


def print_coverage(console: Console, coverage: Coverage) -> None:
    sizes = [f">{band.smallest}-{band.largest}" for band in BANDS]
    table = make_table("kind", *sizes, title="Random graphs accepted, by vertices")
    for kind, tally in coverage.kinds.items():
        table.add_row(kind, *_cells(tally, coverage.spared_from.get(kind)))
    total = coverage.total
    table.add_row("all", *_cells(total, None), style="bold")
    console.print(table, "")
    if coverage.spared_from:
        console.print("Spared: that size and larger ones, as it was slow on them or by --at-most.")
    if coverage.unions_too_slow:
        console.print("It was spared disjoint unions, for being slow on many components.")
    elif total.alone < total.accepted.total():
        console.print(f"Of these, {total.alone:,} were given alone, and the others in disjoint unions.")
    if total.cut_off:
        console.print(f"A limit cut off the runs of {counted(total.cut_off, 'more graph')}, which is no failure.")
    if total.rejected_runs:
        console.print(f"It was wrong in {counted(total.rejected_runs, 'run')}.")
    console.print(f"The same graphs again: {' '.join(coverage.options)}\n", soft_wrap=True)


def _cells(tally: Tally, spared_from: int | None) -> list[str]:
    """A cell for each band. The first also holds the smaller components that `--class connected` leaves."""
    cells = []
    below = 0
    for band in BANDS:
        graphs = sum(count for order, count in tally.accepted.items() if below < order <= band.largest)
        below = band.largest
        if band.smallest == spared_from:
            cells.append("spared")
        else:
            cells.append(f"{graphs:,}" if graphs else "")
    return cells


def describe_coverage(coverage: Coverage) -> dict[str, Any]:
    kinds = [
        {"kind": kind, **_describe_tally(tally), "spared_from": coverage.spared_from.get(kind)}
        for kind, tally in coverage.kinds.items()
    ]
    return {
        "seed": coverage.seed,
        "options": coverage.options,
        **_describe_tally(coverage.total),
        "spared_unions": coverage.unions_too_slow,
        "kinds": kinds,
    }


def _describe_tally(tally: Tally) -> dict[str, Any]:
    return {
        "given": tally.given,
        "accepted": tally.accepted.total(),
        "alone": tally.alone,
        "cut_off": tally.cut_off,
        "rejected_runs": tally.rejected_runs,
        "accepted_by_vertices": dict(sorted(tally.accepted.items())),
    }
