"""The checks on one graph that run inside a worker process."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from cluster_corpus.generators import shuffled
from cluster_deletion import search
from cluster_deletion.algorithms import layers_of
from cluster_deletion.branching import Branching
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import Graph, Path, induced_c4s, induced_p3s, is_clique, largest_conflict_count
from cluster_deletion.layers import Layers
from cluster_deletion.registry import algorithm_named
from cluster_deletion.rules.b4 import b4_at
from cluster_deletion.rules.b5 import b5_at
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.memory import collector_paused
from cluster_graphs.result import Status

from .. import engines
from ..engines.exact import optimum
from ..engines.paper import finding_of
from ..errors import EngineError, WrongAnswer
from ..solutions.bounds import Bounds, Task
from . import by_cluster
from .audit import Audit, Findings

_TIE_BREAKS = 2  # seeded repeats of whatever has a free choice; each costs as much as the first run
_PATHS_FOR_LEMMAS = 60  # a dense graph has thousands, on which few lemmas' premises hold


def ask_engine(
    engine: str, graph: LabelledGraph, variant: str | None, decide: bool, report: Callable[[int], None]
) -> None:
    """Report the engine's optimum, and with `decide` make it say yes at that value and no one below."""
    cost = _answer(engine, graph, None, variant, Status.OPTIMAL).lower
    report(cost)
    if decide:
        _answer(engine, graph, cost, variant, Status.YES)
        _answer(engine, graph, cost - 1, variant, Status.NO)


def _answer(engine: str, graph: LabelledGraph, k: int | None, variant: str | None, expected: Status) -> Bounds:
    bounds = Bounds(graph, engine, k)
    engines.run(engine, Task(graph, k, variant), bounds.add)
    if bounds.status == Status.UNKNOWN:
        raise EngineError(f"{engine} stopped without an answer")
    if bounds.status != expected:
        raise WrongAnswer(f"{engine} says {bounds.status} for k = {k}, against its own optimum")
    return bounds


@collector_paused()  # it makes many small sets and no cycles
def audit_rules(
    graph: LabelledGraph, algorithms: list[str], variant: str | None, seed: int, report: Callable[[Findings], None]
) -> None:
    """Audit B4, B5 and CLUSTER everywhere, and each rule applied in deciding at the optimum and one below."""
    audit = Audit()
    root = Graph.from_edges(graph.order, graph.edges)
    if "by-cluster" in algorithms:
        audit.findings.faults += by_cluster.audit_every_vertex(root, audit.findings.fired)
    if {"tsur", "bocker-damaschke"}.intersection(algorithms):
        for branching in everywhere(root, seed, variant):
            audit.application(root, branching)
    best = optimum(graph.edges)
    for name in algorithms:
        audit.algorithm = name
        for tie_break in (None, seed):
            for k in (best - 1, best):
                search.decide(root, k, algorithm_named(name, variant), tie_break, audit)
    for path in islice(_one_way(induced_p3s(root)), _PATHS_FOR_LEMMAS):
        audit.lemmas(Layers(root, path))
    report(audit.findings)


def everywhere(graph: Graph, seed: int = 0, variant: str | None = None) -> Iterator[Branching]:
    """B4 and B5 at each place where their own premises hold, by default and with seeded choices."""
    if largest_conflict_count(graph) > 3:  # B2 applies
        return
    paths = [path for path in _one_way(induced_p3s(graph)) if is_clique(graph, Layers(graph, path).C)]
    cycles = list(_one_way(induced_c4s(graph)))
    for rule, places in ((b4_at, paths), (b5_at, cycles)):
        for place in places:
            by_default = rule(graph, place, Chooser(), layers_of(variant))
            yield by_default
            if len(by_default.deletions) > 1:  # otherwise it made no choice
                for i in range(_TIE_BREAKS):
                    yield rule(graph, place, Chooser(seed + i), layers_of(variant))


def _one_way(places: Iterable[Path]) -> Iterator[Path]:
    """Of the paths or cycles u, v, w, ..., those with u < w. Swapping the two gives the mirror image."""
    return (place for place in places if place[0] < place[2])


def relabel(
    graph: LabelledGraph,
    algorithms: list[str],
    variant: str | None,
    seed: int,
    best: int,
    report: Callable[[None], None],
) -> None:
    """The optimum must survive renumbering the vertices and breaking ties at random."""
    rng = random.Random(seed)
    for _ in range(_TIE_BREAKS):
        copy = shuffled(graph, rng)
        root = Graph.from_edges(copy.order, copy.edges)
        costs = {"maxsat": _answer("maxsat", copy, None, None, Status.OPTIMAL).cost}
        for name in algorithms:
            bounds = Bounds(copy, name, None)
            for decision in search.deepen(root, algorithm_named(name, variant), rng.getrandbits(32)):
                bounds.add(finding_of(decision))
            costs[name] = bounds.cost
        for name, cost in costs.items():
            if cost != best:
                raise WrongAnswer(f"{name} gives {cost}, not {best}, after relabelling with random tie-breaks")
