"""The bound of `by-cluster`, recomputed: for each start, search for a tree, check it, and run the controls."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from cluster_deletion.branching_numbers import branching_number, is_below
from cluster_deletion.by_cluster import exchange, rules
from cluster_deletion.graph import Graph

from ..claims import Analysis, Claim, Mapper, Progress
from ..vectors import spelled
from . import checker, controls
from .checker import Start, Tree
from .search import find_tree

_QUICK_STARTS = 2  # the components with no degree above 5, which take a few seconds
_RANDOM_GRAPHS = 600  # attempts; enough that some graphs match each start
_QUICK_RANDOM_GRAPHS = 30


@dataclass(frozen=True)
class _Report:
    """What became of one start."""

    start: Start
    steps: Counter[str]  # how many cases take each kind of step
    complaint: str | None  # the checker's
    followed: int  # how often a real graph was followed down the tree
    lost: list[Graph]  # those that reached no good vertex
    good_reached: int  # the different good cases that the others reached


def analyze(quick: bool, mapper: Mapper = map, progress: Progress = lambda _: None) -> Analysis:
    """A `quick` run leaves out most of the starts, and so gives no bound."""
    starts = checker.starts()
    if quick:
        starts = starts[:_QUICK_STARTS]
    progress("making random graphs")
    graphs = controls.random_graphs(_QUICK_RANDOM_GRAPHS if quick else _RANDOM_GRAPHS)

    reports: list[_Report] = []
    results = iter(mapper(partial(_examine, graphs), starts))
    for start in starts:
        progress(f"tree {len(reports) + 1} of {len(starts)}: {start.name}")
        reports.append(next(results))

    analysis = Analysis([_b2_claim(), _constants_claim(), *map(_tree_claim, reports)])
    analysis.claims += [*_rejection_claims(starts[0]), _following_claim(reports)]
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
    tree = find_tree(start.case, start.top_degree)
    ends = [
        (graph, controls.follow(graph, piece, start, tree))
        for graph in graphs
        for piece in controls.places(graph, start)
    ]
    return _Report(
        start,
        steps=Counter(step[0] for step in tree.values()),
        complaint=_complaint(start, tree),
        followed=len(ends),
        lost=[graph for graph, end in ends if end is None],
        good_reached=len({end for _, end in ends if end is not None}),
    )


def _complaint(start: Start, tree: Tree) -> str | None:
    try:
        checker.check(start, tree)
    except checker.Rejected as error:
        return str(error)
    return None


def _b2_claim() -> Claim:
    vector = (1, rules.MOST_CONFLICTS + 1)
    title = f"B2 {spelled(vector)} is below {float(rules.BOUND)}"
    return Claim(title, "", f"{branching_number(vector):.6f}", is_below(vector, rules.BOUND))


def _constants_claim() -> Claim:
    checked = {
        "MOST_CONFLICTS": (checker.MOST_CONFLICTS, rules.MOST_CONFLICTS),
        "SMALL": (checker.SMALL, rules.SMALL),
        "LOW_DEGREE": (checker.LOW_DEGREE, rules.LOW_DEGREE),
        "MOST_JOINING": (checker.MOST_JOINING, exchange.MOST_JOINING),
        "BOUND": (Fraction(checker.NUMERATOR, checker.DENOMINATOR), rules.BOUND),
    }
    different = [name for name, (in_checker, in_rules) in checked.items() if in_checker != in_rules]
    ours = f"{len(checked) - len(different)} of {len(checked)}"
    return Claim(
        "The checker's constants are the rules'", "", ours, not different, witness=", ".join(different) or None
    )


def _tree_claim(report: _Report) -> Claim:
    title = f"The checker accepts: {report.start.name}"
    return Claim(title, "", f"{report.steps.total():,} cases", report.complaint is None, witness=report.complaint)


def _rejection_claims(start: Start) -> list[Claim]:
    claims = []
    for fault, tree in controls.false_trees(start).items():
        rejected = _complaint(start, tree) is not None
        claims.append(Claim(f"It rejects a tree with {fault}", "", "rejected" if rejected else "accepted", rejected))
    return claims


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
