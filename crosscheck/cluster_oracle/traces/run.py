"""Producing a trace: of a decision, of the proof of an optimum, or of one rule at a named place."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations

from cluster_deletion import search
from cluster_deletion.algorithms import layers_of
from cluster_deletion.branching import Branching
from cluster_deletion.by_cluster.rules import MOST_DEGREE, cluster_at
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import Graph, Path, conflicts, edge, edges_along, largest_conflict_count, non_edges
from cluster_deletion.layers import Layers
from cluster_deletion.registry import algorithm_named
from cluster_deletion.rules.b1 import LONG_PATH, b1_at
from cluster_deletion.rules.b2 import b2_at
from cluster_deletion.rules.b3 import b3_at
from cluster_deletion.rules.b4 import b4_at
from cluster_deletion.rules.b5 import b5_at
from cluster_deletion.rules.p3 import p3_at
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.text import word

from .reader import OWN_RULES, WITNESS_SIZE, Record
from .records import Recorder


class PremiseError(ValueError):
    """A rule does not apply where it was asked to."""


def trace_search(
    graph: LabelledGraph,
    sink: Callable[[Record], None],
    k: int | None = None,
    algorithm: str = "tsur",
    seed: int | None = None,
    variant: str | None = None,
    progress: Callable[[int], None] = lambda _: None,
    check: Callable[[], None] | None = None,
) -> None:
    """Without k, find the optimum untraced, then trace the two searches that prove it: one below, and at it."""
    root, rules = Graph.from_edges(graph.order, graph.edges), algorithm_named(algorithm, variant)
    recorder = Recorder(sink)
    recorder.begin(graph, algorithm, seed, variant)
    if k is not None:
        search.decide(root, k, rules, seed, recorder, check_time=check)
        recorder.end()
        return
    for decision in search.deepen(root, rules, seed, check_time=check):
        progress(optimum := decision.lower_bound)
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
    variant: str | None = None,
) -> None:
    """Apply one rule once. Only its own premises are asked for, not that it is the algorithm's next."""
    root = Graph.from_edges(graph.order, graph.edges)
    if failed := _failed_premise(root, rule, place, [word(label) for label in graph.labels]):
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


def _failed_premise(graph: Graph, rule: str, place: Path, names: Sequence[str]) -> str | None:
    size = WITNESS_SIZE[rule]
    if len(place) != (size or max(len(place), LONG_PATH)) or len(set(place)) < len(place):
        return f"it takes {size or f'{LONG_PATH} or more'} different vertices"
    if rule in OWN_RULES:
        if rule != "CLUSTER":
            return "it solves a whole component, so trace the search instead"
        near = graph.neighbours[place[0]] | {*place}
        if all(graph.neighbours[x] | {x} == near for x in near):
            return "its component is a clique"
        degree = max(len(graph.neighbours[x]) for x in near)
        return f"a vertex there has degree {degree}, and the most is {MOST_DEGREE}" if degree > MOST_DEGREE else None
    shape = "cycle" if size == 4 else "path"
    required = edges_along((*place, place[0]) if shape == "cycle" else place)
    for x, y in combinations(place, 2):
        if (y in graph.neighbours[x]) != (edge(x, y) in required):
            fact = f"{names[x]} and {names[y]} are {'' if y in graph.neighbours[x] else 'not '}adjacent"
            return fact if rule == "B2" else f"{fact}, so this is not an induced {shape}"
    if rule == "B1" and (thick := [x for x in place[1:-1] if len(graph.neighbours[x]) != 2]):
        return f"the inner vertex {names[thick[0]]} has degree {len(graph.neighbours[thick[0]])}, not 2"
    if rule == "B2" and (count := len(conflicts(graph, edge(*place)))) < 4:
        return f"|F_e| = {count}, and it must be at least 4"
    if rule in ("B4", "B5") and (count := largest_conflict_count(graph)) >= 4:
        x, y = graph.edges[graph.conflict_counts.index(count)]
        return f"B2 must not apply, but the edge {names[x]} {names[y]} has |F_e| = {count}"
    if rule == "B4" and (pair := next(non_edges(graph, Layers(graph, place).C), None)):
        return f"C must be a clique, but {names[pair[0]]} and {names[pair[1]]} in it are not adjacent"
    return None
