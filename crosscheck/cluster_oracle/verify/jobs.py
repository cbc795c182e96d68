"""The checks on one graph that run inside a worker process."""

from __future__ import annotations

import random
from collections.abc import Callable
from itertools import islice

from cluster_corpus.generators import shuffled
from cluster_deletion import search
from cluster_deletion.algorithms import Algorithm
from cluster_deletion.graph import Graph, induced_p3s
from cluster_deletion.layers import Layers
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.result import Status

from .. import engines
from ..bounds import Bounds, EngineError, Task, WrongAnswer
from ..engines.paper import finding_of
from ..exact import optimum
from .audit import Audit, Findings

_TIE_BREAKS = 2
_PATHS_FOR_LEMMAS = 60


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


def audit_rules(
    graph: LabelledGraph, algorithms: list[str], variant: str | None, seed: int, report: Callable[[Findings], None]
) -> None:
    """Audit each rule applied in refuting one below the optimum and in reaching it, by default and at random."""
    audit = Audit()
    root = Graph.from_edges(graph.order, graph.edges)
    best = optimum(graph.edges)
    for name in algorithms:
        for tie_break in (None, seed):
            for k in (best - 1, best):
                search.decide(root, k, Algorithm.named(name, variant), tie_break, audit)
    for path in islice(((u, v, w) for u, v, w in induced_p3s(root) if u < w), _PATHS_FOR_LEMMAS):
        audit.lemmas(Layers(root, path))
    report(audit.findings)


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
            for decision in search.deepen(root, Algorithm.named(name, variant), rng.getrandbits(32)):
                bounds.add(finding_of(decision))
            costs[name] = bounds.cost
        for name, cost in costs.items():
            if cost != best:
                raise WrongAnswer(f"{name} gives {cost}, not {best}, after relabelling with random tie-breaks")
