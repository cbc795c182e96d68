"""A run's findings in words, for the command and the assertion alike."""

from __future__ import annotations

import math
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator

from cluster_graphs.labelled import Pair
from cluster_graphs.text import counted, plain

from ..analysis.vectors import spelled
from ..judge.trials import Trial
from .findings import Findings, Gap, Source, Verdict
from .optima import Counterexample
from .small_graphs import EVERY_NUMBERING_UP_TO

_WIDTH = 80
_BANDS = ((1, 6), (7, 8), (9, 12), (13, 16), (17, 20), (21, 30), (31, 45), (46, math.inf))  # of vertices
_SOURCES = {
    Source.CONNECTED: "connected",
    Source.DISCONNECTED: "disconnected",
    Source.RELABELLED: "relabelled copies",
    Source.CORPUS: "of the corpus",
    Source.FAMILY: "of growing families",
    Source.RANDOM: "random",
    Source.VARIED: "variations of those to which it applied",
    Source.GIVEN: "of yours",
}
_GAPS = {
    Gap.SLOW: "as a rule was slow on smaller ones; a longer time limit reaches more",
    Gap.BUDGET: "for lack of time; a larger budget reaches more",
    Gap.UNDECIDED: "as we could not prove the optima in time",
    Gap.TOO_LARGE: "for having too many vertices",
}


def report(findings: Findings) -> str:
    found = findings.counterexample
    return "\n".join(_of_counterexample(findings, found) if found else _of_search(findings))


def _of_counterexample(findings: Findings, found: Counterexample) -> Iterator[str]:
    yield _wrapped(f"UNSAFE: {_rule(findings)} misses the optimum of a graph with {_size(found.trial)}.")
    yield ""
    yield _field("graph", _edges(found.trial.edges))
    if isolated := sorted(set(range(found.trial.order)).difference(*found.trial.edges)):
        yield _field("isolated", " ".join(map(str, isolated)))
    yield _field("place", "on the vertices " + " ".join(map(str, found.vertices_of_place)))
    for number, branch in enumerate(found.branches, start=1):
        total = f"{len(branch.deleted)} + {branch.remaining} = {branch.total}"
        yield _field(f"branch {number}", f"total {total}, deleting {_edges(branch.deleted)}")
    solution = f"deleting {_edges(found.solution)}" if found.solution else "since this is a cluster graph"
    yield _field("optimum", f"{len(found.solution)}, {solution}")
    yield ""
    yield "A branch's total is its own deletions plus the optimum of what it leaves."
    if findings.is_smallest:
        caveat = f" (beyond {EVERY_NUMBERING_UP_TO} vertices, in the numberings tried)"
        yield _wrapped(f"No smaller graph fails{caveat if found.trial.order > EVERY_NUMBERING_UP_TO else ''}.")
    elif findings.is_minimal:
        yield "No single vertex or edge can be removed from this counterexample."


def _of_search(findings: Findings) -> Iterator[str]:
    if findings.tried:
        yield from _table(findings)
        yield ""
    yield from _coverage(findings)
    if worst := findings.worst:
        number = f"{math.ceil(worst.number * 10**5) / 10**5:.5f}".rstrip("0").rstrip(".")
        yield _field("worst vector", f"{spelled(worst.vector)}, with branching number {number}")
        yield _field("attained on", f"{_size(worst.trial)}: {_edges(worst.trial.edges)}")
    yield ""
    yield _wrapped(_conclusion(findings))


def _table(findings: Findings) -> Iterator[str]:
    row = "{:>10}{:>10}{:>12}{:>14}".format
    yield row("vertices", "graphs", "applied to", "places")
    for least, most in _BANDS:
        if orders := [order for order in findings.tried if least <= order <= most]:
            counters = findings.tried, findings.applied_to, findings.places
            yield row(_span(orders), *(f"{sum(counter[order] for order in orders):,}" for counter in counters))


def _coverage(findings: Findings) -> Iterator[str]:
    sources = [
        f"{findings.sources[source]:,} {words}" for source, words in _SOURCES.items() if findings.sources[source]
    ]
    yield _field("tried", ", ".join(sources) or "no graph")
    if findings.exhausted:
        numbered = min(findings.exhausted, EVERY_NUMBERING_UP_TO)
        yield _field("exhaustive", f"up to {_vertices(findings.exhausted)}, and in every numbering up to {numbered}")
    if findings.passed_over:
        yield _field("passed over", f"{counted(findings.passed_over, 'graph')}, for {' or '.join(findings.after)}")
    for gap, orders in findings.left_out.items():
        yield _field("left out", f"{_graphs(orders)}, {_GAPS[gap]}")
    if findings.tried:
        largest = max(findings.tried)
        beyond = f"any graph with more than {_vertices(largest)}"
        is_sampled = 0 < findings.exhausted < largest
        yield _field("not reached", f"{beyond}, and most with more than {findings.exhausted}" if is_sampled else beyond)


def _conclusion(findings: Findings) -> str:
    rule = _rule(findings)
    applied = f"{counted(findings.places.total(), 'place')} in {_graphs(findings.applied_to)}"
    return {
        Verdict.NO_COUNTEREXAMPLE: f"NO COUNTEREXAMPLE: {rule} was safe at {applied}. This is a test, not a proof.",
        Verdict.NEVER_APPLIED: f"NEVER APPLIED: {rule} gave no branching on these graphs, so nothing was tested.",
        Verdict.UNDECIDED: f"UNDECIDED: {rule} applies to a graph whose optima we could not prove.",
        Verdict.INTERRUPTED: f"INTERRUPTED: {rule} had no counterexample so far, but the test is not complete.",
    }[findings.verdict]


def _rule(findings: Findings) -> str:
    return plain(f"{findings.rule}, after {', '.join(findings.after)}," if findings.after else findings.rule)


def _graphs(orders: Counter[int]) -> str:
    return f"{counted(orders.total(), 'graph')} of {_span(orders)} vertices" if orders else "no graph"


def _span(orders: Iterable[int]) -> str:
    least, most = min(orders), max(orders)
    return str(least) if least == most else f"{least} to {most}"


def _size(trial: Trial) -> str:
    return f"{_vertices(trial.order)} and {counted(len(trial.edges), 'edge')}"


def _vertices(order: int) -> str:
    return counted(order, "vertex", "vertices")


def _edges(edges: Iterable[Pair]) -> str:
    return " ".join(f"{x}-{y}" for x, y in edges)


def _field(name: str, text: str) -> str:
    return _wrapped(text, f"  {name:<14}")


def _wrapped(text: str, heading: str = "") -> str:
    indent = " " * len(heading)
    return textwrap.fill(text, _WIDTH, initial_indent=heading, subsequent_indent=indent, break_on_hyphens=False)
