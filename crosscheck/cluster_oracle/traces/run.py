"""Producing a trace: of a decision, of the proof of an optimum, or of one rule at a named place."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from cluster_deletion import search
from cluster_deletion.algorithms import layers_of
from cluster_deletion.branching import Branching
from cluster_deletion.by_cluster.rules import cluster_at
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import Graph, Path, edge
from cluster_deletion.registry import algorithm_named
from cluster_deletion.rules.b1 import b1_at
from cluster_deletion.rules.b2 import b2_at
from cluster_deletion.rules.b3 import b3_at
from cluster_deletion.rules.b4 import b4_at
from cluster_deletion.rules.b5 import b5_at
from cluster_deletion.rules.p3 import p3_at
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.text import word
from cluster_graphs.user_rules import UserRule

from .premises import failed_premise
from .records import Recorder
from .shapes import Record


class PremiseError(ValueError):
    """A rule does not apply where it was asked to."""


def trace_search(
    graph: LabelledGraph,
    sink: Callable[[Record], None],
    k: int | None = None,
    algorithm: str = "tsur",
    seed: int | None = None,
    *,
    variant: str | None = None,
    progress: Callable[[int], None] = lambda _: None,
    check: Callable[[], None] | None = None,
    user_rules: Sequence[UserRule] = (),
) -> None:
    """Without k, find the optimum untraced, then trace the two searches that prove it: one below, and at it."""
    root, rules = Graph.from_edges(graph.order, graph.edges), algorithm_named(algorithm, variant, user_rules)
    recorder = Recorder(sink)
    recorder.begin(graph, algorithm, seed, variant, [rule.name for rule in user_rules])
    if k is not None:
        search.decide(root, k, rules, seed, recorder, check_time=check)
        recorder.end()
        return
    for decision in search.deepen(root, rules, seed, check_time=check):
        progress(decision.lower_bound)
    optimum = decision.lower_bound
    for budget in range(max(0, optimum - 1), optimum + 1):
        search.decide(root, budget, rules, seed, recorder, check_time=check)
    recorder.end(optimum)


def trace_rule(
    graph: LabelledGraph,
    sink: Callable[[Record], None],
    rule: str,
    place: Path,
    algorithm: str,
    seed: int | None,
    *,
    variant: str | None = None,
) -> None:
    """Apply one rule once. Only its own premises are asked for, not that it is the algorithm's next."""
    root = Graph.from_edges(graph.order, graph.edges)
    if failed := failed_premise(root, rule, place, [word(label) for label in graph.labels]):
        raise PremiseError(f"{rule} does not apply there: {failed}")
    choose = Chooser(seed)
    apply: dict[str, Callable[[], Branching]] = {
        "P3": lambda: p3_at(place),
        "B1": lambda: b1_at(place),
        "B2": lambda: b2_at(root, edge(*place)),
        "B3": lambda: b3_at(place),
        "B4": lambda: b4_at(root, place, choose, layers_of(variant)),
        "B5": lambda: b5_at(root, place, choose, layers_of(variant)),
        "CLUSTER": lambda: cluster_at(root, place[0]),
    }
    recorder = Recorder(sink)
    recorder.begin(graph, "by-cluster" if rule == "CLUSTER" else algorithm, seed, variant)
    recorder.application(apply[rule]())
    recorder.end()
