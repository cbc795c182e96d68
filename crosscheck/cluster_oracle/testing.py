"""For testing a Python solver or a rule with pytest and Hypothesis. The strategies need the [testing] extra."""

from __future__ import annotations

import random
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import combinations
from numbers import Integral
from typing import Any

from cluster_corpus import generators
from cluster_corpus.families import FAMILIES, Family
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled
from cluster_graphs.result import Result, Status
from cluster_graphs.text import excerpt
from cluster_graphs.user_rules import UserRule

from .engines.runner import solve
from .solutions.answers import Invalid, Rows, deleted_by

__all__ = ["assert_optimal", "assert_safe_rule", "assert_valid", "graphs", "large_graphs", "low_conflict_graphs"]

_Lists = Iterable[Iterable[Hashable]]
_Labels = Iterable[Hashable] | Mapping[Hashable, Hashable]


def assert_valid(
    G: Any, deleted: _Lists | Result | None = None, *, clusters: _Lists | None = None, labels: _Labels | None = None
) -> None:
    """Raise AssertionError, naming the fault, unless the answer makes G a cluster graph.

    Give one of: the edges to delete, or a `Result`; `clusters`, which may leave out single vertices; or `labels`, one
    for each node in the order of G, or by node in a mapping.
    """
    __tracebackhide__ = True
    _cost(as_labelled(G), deleted, clusters, labels)


def assert_optimal(
    G: Any,
    answer: int | _Lists | Result | None = None,
    time_limit: float | None = None,
    *,
    clusters: _Lists | None = None,
    labels: _Labels | None = None,
) -> None:
    """Raise AssertionError unless the answer, as for `assert_valid` or just its number of deletions, is optimal.

    Raises TimeoutError if that cannot be told within the limit, so that the test neither passes nor blames you.
    """
    __tracebackhide__ = True
    graph = as_labelled(G)
    if isinstance(answer, int | Integral) and clusters is None and labels is None:
        cost = int(answer)
    else:
        cost = _cost(graph, answer, clusters, labels)
    best = solve(graph, time_limit=time_limit)
    if best.status != Status.OPTIMAL and best.lower_bound <= cost <= len(best.deleted or ()):
        raise TimeoutError(f"the optimum is only known to lie in {best.lower_bound}..{best.cost}")
    if cost != best.cost:
        known = f"the optimum is {best.cost}" if best else f"the optimum is in {best.lower_bound}..{best.cost}"
        raise AssertionError(f"the answer has {cost} deletions, but {known}: {excerpt(best.deleted, 400)}")


def assert_safe_rule(
    rule: Callable[[Any], Any],
    after: str | Iterable[str | Callable[[Any], Any]] = (),
    *,
    graphs: Iterable[Any] | None = None,
    max_vertices: int | None = None,
    cases: int = 16_000,
    seed: int = 0,
    time_limit: float = 20,
    budget: float = 180,
) -> None:
    """Raise AssertionError if `check-rule` finds a counterexample to the rule, or if the rule never applies.

    `after` lists names of our rules, such as "B2", and functions of yours. `graphs` are networkx graphs to try instead
    of ours, and the other arguments are the command's options. A rule that raises, hangs or gives something other than
    a branching is a ValueError. It warns if the rule is too slow for some of the graphs.
    """
    __tracebackhide__ = True
    from .rule_check.checker import Checker, Settings
    from .rule_check.findings import Gap, Verdict
    from .rule_check.larger_graphs import as_trial
    from .rule_check.report import report

    earlier = after.split(",") if isinstance(after, str) else after
    premises = [each.strip() if isinstance(each, str) else UserRule.of(each) for each in earlier]
    checker = Checker(UserRule.of(rule), premises, Settings(seed, cases, max_vertices, time_limit, budget))
    if graphs is None:
        checker.check()
    else:
        checker.check_given(as_trial("given", as_labelled(G)) for G in graphs)
    findings = checker.findings
    if findings.verdict is Verdict.UNDECIDED:
        raise TimeoutError(f"\n{report(findings)}")
    if findings.verdict is not Verdict.NO_COUNTEREXAMPLE:
        raise AssertionError(f"\n{report(findings)}")
    if findings.left_out.keys() - {Gap.TOO_LARGE}:
        warnings.warn(f"some graphs were left out:\n{report(findings)}", stacklevel=2)


def _cost(graph: LabelledGraph, deleted: Any, clusters: _Lists | None, labels: _Labels | None) -> int:
    __tracebackhide__ = True
    given = [answer for answer in (deleted, clusters, labels) if answer is not None]
    if len(given) != 1:
        raise TypeError("give exactly one of the deleted edges, clusters= and labels=")
    number = {label: x for x, label in enumerate(graph.labels)}
    try:
        if labels is not None:
            return len(deleted_by("labels", _label_rows(graph, labels), graph, number, place="item"))
        if clusters is not None:
            return len(deleted_by("clusters", _rows(clusters), graph, number, place="item"))
    except Invalid as error:
        raise AssertionError(str(error)) from None
    return _cost_of_deleting(graph, deleted, number)


def _cost_of_deleting(graph: LabelledGraph, deleted: Any, number: Mapping[Hashable, int]) -> int:
    __tracebackhide__ = True
    if isinstance(deleted, Result):
        if deleted.deleted is None:
            raise AssertionError(f"the result holds no solution: its status is {deleted.status}")
        deleted = deleted.deleted
    items = list(deleted)
    rows = _rows(items)
    hint = "; if these are clusters or labels, pass clusters= or labels=" if items else ""
    for item, (_, row) in zip(items, rows, strict=True):
        if len(row) != 2 or not all(name in number for name in row):
            raise AssertionError(f"{item!r} is not a pair of the graph's vertices{hint}")
    try:
        return len(deleted_by("deleted", rows, graph, number, place="item"))
    except Invalid as error:
        raise AssertionError(f"{error}{hint}") from None


def _rows(items: Iterable[Any]) -> Rows:
    return [(i, tuple(item) if isinstance(item, Iterable) else (item,)) for i, item in enumerate(items)]


def _label_rows(graph: LabelledGraph, labels: _Labels) -> Rows:
    __tracebackhide__ = True
    if isinstance(labels, Mapping):
        if missing := [node for node in graph.labels if node not in labels]:
            raise AssertionError(f"the node {missing[0]!r} has no label")
        labels = [labels[node] for node in graph.labels]
    return [(i, (label,)) for i, label in enumerate(labels)]


def graphs(min_vertices: int = 0, max_vertices: int = 9) -> Any:
    """A strategy for networkx graphs on 0..n-1, which shrink towards few vertices and edges."""
    from hypothesis import strategies

    def on(order: int) -> Any:
        pairs = list(combinations(range(order), 2))
        present = strategies.lists(strategies.booleans(), min_size=len(pairs), max_size=len(pairs))
        return present.map(lambda flags: _network(order, [e for e, flag in zip(pairs, flags, strict=True) if flag]))

    return strategies.integers(min_vertices, max_vertices).flatmap(on)


def low_conflict_graphs(min_vertices: int = 4, max_vertices: int = 14) -> Any:
    """A strategy for connected graphs with every |F_e| <= 3, which reach the rules that random graphs miss.

    A graph that cannot be grown further may stop short of `min_vertices`.
    """
    from hypothesis import strategies

    def grow(order: int, seed: int) -> Any:
        graph = generators.low_conflict(order, random.Random(seed))
        return _network(graph.order, list(graph.edges))

    return strategies.builds(grow, strategies.integers(min_vertices, max_vertices), strategies.integers(0, 2**32))


def large_graphs(max_size: int = 300) -> Any:
    """A strategy for the judge's large but easy graphs, which shrink towards the smallest of their family.

    A size is counted in the family's own direction: vertices, degree, clique size and so on.
    """
    from hypothesis import strategies

    def build(family: Family, size: int, variant: int, seed: int) -> Any:
        graph, _ = family.build(size, variant, seed)
        return _network(graph.order, list(graph.edges))

    def of(family: Family) -> Any:
        sizes = [size for size in family.sizes if size <= max_size]
        size = strategies.sampled_from(sizes) | strategies.integers(sizes[0], sizes[-1])
        variant = strategies.integers(0, family.variants - 1)
        return strategies.builds(build, strategies.just(family), size, variant, seed=strategies.integers(0, 99))

    easy = [family for family in FAMILIES if family.name != "tangled"]
    return strategies.one_of([of(family) for family in easy if family.sizes[0] <= max_size])


def _network(order: int, edges: list[tuple[int, int]]) -> Any:
    return LabelledGraph(range(order), edges).to_networkx()
