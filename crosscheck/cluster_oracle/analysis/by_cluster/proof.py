"""The case analysis of `by-cluster`, recomputed: for each start, search for a tree, and follow random graphs down it.

The trees are not checked here. `make proofs` does that, in Coq.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import partial

from cluster_deletion.branching_numbers import branching_number, is_below
from cluster_deletion.by_cluster import rules
from cluster_deletion.graph import Graph

from ..claims import Analysis, Claim, Mapper, Progress
from ..vectors import spelled
from . import cases, controls
from .cases import Case, Start
from .search import find_tree

_QUICK_STARTS = 2  # the components with no degree above 5, which take a few seconds
_RANDOM_GRAPHS = 600  # attempts; enough that some graphs match each start
_QUICK_RANDOM_GRAPHS = 30


@dataclass(frozen=True)
class _Report:
    """What became of one start."""

    start: Start
    steps: Counter[str]  # how many cases take each kind of step
    left_open: Case | None  # a case at which the search gave up
    followed: int  # how often a real graph was followed down the tree
    lost: list[Graph]  # those that reached no good vertex
    good_reached: int  # the different good cases that the others reached


def analyze(quick: bool, mapper: Mapper = map, progress: Progress = lambda _: None) -> Analysis:
    """A `quick` run leaves out most of the starts, and so gives no bound."""
    starts = cases.starts()
    if quick:
        starts = starts[:_QUICK_STARTS]
    progress("making random graphs")
    graphs = controls.random_graphs(_QUICK_RANDOM_GRAPHS if quick else _RANDOM_GRAPHS)

    reports: list[_Report] = []
    results = iter(mapper(partial(_examine, graphs), starts))
    for start in starts:
        progress(f"tree {len(reports) + 1} of {len(starts)}: {start.name}")
        reports.append(next(results))

    analysis = Analysis([_b2_claim(), *map(_tree_claim, reports), _following_claim(reports)])
    if analysis.established and not quick:
        analysis.numbers["overall"] = float(rules.BOUND)
    analysis.details = {
        "cases": sum(report.steps.total() for report in reports),
        "good": sum(report.steps["good"] for report in reports),
        "degrees_covered": starts[-1].top_degree or rules.MOST_DEGREE,
        "trees": [
            {"start": report.start.name, "steps": report.steps, "followed": report.followed} for report in reports
        ],
    }
    return analysis


def _examine(graphs: list[Graph], start: Start) -> _Report:
    tree = find_tree(start)
    ends = [
        (graph, controls.follow(graph, piece, start, tree))
        for graph in graphs
        for piece in controls.places(graph, start)
    ]
    return _Report(
        start,
        steps=Counter(step.kind for step in tree.values()),
        left_open=next((case for case, step in tree.items() if step.kind == "open"), None),
        followed=len(ends),
        lost=[graph for graph, end in ends if end is None],
        good_reached=len({end for _, end in ends if end is not None}),
    )


def _b2_claim() -> Claim:
    vector = (1, rules.MOST_CONFLICTS + 1)
    title = f"B2 {spelled(vector)} is below {float(rules.BOUND)}"
    return Claim(title, "", f"{branching_number(vector):.6f}", is_below(vector, rules.BOUND))


def _tree_claim(report: _Report) -> Claim:
    title = f"The search leaves no case open: {report.start.name}"
    witness = None if report.left_open is None else str(report.left_open)
    return Claim(title, "", f"{report.steps.total():,} cases", witness is None, witness=witness)


def _following_claim(reports: list[_Report]) -> Claim:
    followed = sum(report.followed for report in reports)
    lost = [graph for report in reports for graph in report.lost]
    reached = sum(report.good_reached for report in reports)
    good = sum(report.steps["good"] for report in reports)
    title = f"Random graphs reach a good vertex (they meet {reached:,} of the {good:,} good cases"
    missed = [report.start.name for report in reports if not report.followed]
    if missed:
        title += f", and none of: {'; '.join(missed)}"
    ours = f"{followed - len(lost):,} of {followed:,}"
    return Claim(f"{title})", "", ours, followed > 0 and not lost, witness=str(lost[0].edges) if lost else None)
