"""The checks on one graph that run inside a worker process."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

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
from cluster_graphs.user_rules import UserRule

from .. import engines
from ..engines.exact import optimum
from ..engines.paper import finding_of
from ..engines.refutation import Refutation
from ..errors import EngineError, WrongAnswer
from ..solutions.bounds import Bounds, Finding, Task
from . import by_cluster
from .audit import Audit, Findings

_TIE_BREAKS = 2  # seeded repeats of whatever has a free choice; each costs as much as the first run


class Answer(NamedTuple):
    optimum: int
    refused: set[int]  # each k for which the engine said no on the way


class Changes(NamedTuple):
    """What a run changes in the branching algorithms: a slip, and a user's rules in front."""

    variant: str | None = None
    rules: tuple[UserRule, ...] = ()


def ask_engine(
    engine: str, graph: LabelledGraph, changes: Changes, decide: bool, report: Callable[[Answer], None]
) -> None:
    """Report the engine's optimum, and with `decide` make it say yes at that value and no one below."""
    refused: set[int] = set()
    task = Task(graph, None, changes.variant, rules=changes.rules)
    cost = _answer(engine, task, Status.OPTIMAL, refused).lower
    if decide:
        _answer(engine, replace(task, k=cost), Status.YES, refused)
        _answer(engine, replace(task, k=cost - 1), Status.NO, refused)
    report(Answer(cost, refused))


def _answer(engine: str, task: Task, expected: Status, refused: set[int]) -> Bounds:
    """A finding with no solution is a "no" for one less than its lower bound, and is added to `refused`."""
    bounds = Bounds(task.graph, engine, task.k)

    def add(finding: Finding) -> None:
        bounds.add(finding)
        if finding.deleted is None and finding.clusters is None:
            refused.add(finding.lower - 1)

    engines.run(engine, task, add)
    if bounds.status == Status.UNKNOWN:
        raise EngineError(f"{engine} stopped without an answer")
    if bounds.status != expected:
        raise WrongAnswer(f"{engine} says {bounds.status} for k = {task.k}, against its own optimum")
    return bounds


def prove_noes(graph: LabelledGraph, refused: Iterable[int], report: Callable[[None], None]) -> None:
    """For each k that `sat` has refused, it must give a DRAT proof that the checker accepts."""
    from ..engines.sat import solve_by_sat
    from ..exchange.drat import NotRefuted, check_refutation

    for k in sorted(refused):
        findings: list[Finding] = []
        solve_by_sat(graph.edges, k, findings.append, with_proof=True)
        (finding,) = findings
        if not isinstance(finding, Refutation):
            raise WrongAnswer(f"sat said no for k = {k}, and gives no proof")
        try:
            check_refutation(graph.edges, k, finding.drat)
        except NotRefuted as error:
            raise WrongAnswer(f"the proof of no for k = {k} is rejected: {error}") from None


@collector_paused()  # it makes many small sets and no cycles
def audit_rules(
    graph: LabelledGraph, algorithms: list[str], changes: Changes, seed: int, report: Callable[[Findings], None]
) -> None:
    """Audit B4, B5 and CLUSTER everywhere, and each rule applied in deciding at the optimum and one below."""
    audit = Audit()
    root = Graph.from_edges(graph.order, graph.edges)
    if "by-cluster" in algorithms:
        audit.findings.faults += by_cluster.audit_every_vertex(root, audit.findings.fired)
    if {"tsur", "bocker-damaschke"}.intersection(algorithms):
        for branching in everywhere(root, seed, changes.variant):
            audit.application(root, branching)
    for name in algorithms:
        _audit_searches(audit, root, name, changes, seed)
    for path in _one_way(induced_p3s(root)):
        audit.lemmas(Layers(root, path))
    report(audit.findings)


@collector_paused()
def audit_p3(graph: LabelledGraph, changes: Changes, seed: int, report: Callable[[Findings], None]) -> None:
    audit = Audit()
    _audit_searches(audit, Graph.from_edges(graph.order, graph.edges), "p3", changes, seed)
    report(audit.findings)


def _audit_searches(audit: Audit, root: Graph, algorithm: str, changes: Changes, seed: int) -> None:
    audit.algorithm = algorithm
    best = optimum(root.edges)
    for tie_break in (None, seed):
        for k in (best - 1, best):
            search.decide(root, k, algorithm_named(algorithm, *changes), tie_break, audit)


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
    changes: Changes,
    seed: int,
    best: int,
    report: Callable[[None], None],
) -> None:
    """The optimum must survive renumbering the vertices and breaking ties at random."""
    rng = random.Random(seed)
    for _ in range(_TIE_BREAKS):
        copy = shuffled(graph, rng)
        root = Graph.from_edges(copy.order, copy.edges)
        costs = {"maxsat": _answer("maxsat", Task(copy), Status.OPTIMAL, set()).cost}
        for name in algorithms:
            bounds = Bounds(copy, name, None)
            for decision in search.deepen(root, algorithm_named(name, *changes), rng.getrandbits(32)):
                bounds.add(finding_of(decision))
            costs[name] = bounds.cost
        for name, cost in costs.items():
            if cost != best:
                raise WrongAnswer(f"{name} gives {cost}, not {best}, after relabelling with random tie-breaks")
