"""A tracer that checks each rule application by itself, and counts what fired."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache

from cluster_deletion.branching import Branching, Case, FirstStageInstance, Instance, Rule
from cluster_deletion.branching_numbers import branching_number, is_below
from cluster_deletion.by_cluster.rules import OwnRule
from cluster_deletion.graph import Graph
from cluster_deletion.layers import Layers
from cluster_deletion.trace.events import Event, InnerRule, Mark, RuleApplied, SecondStageInstance, ThirdStageInstance

from ..analysis.lemmas import STATEMENTS
from ..analysis.vectors import PAPER_BOUND, spelled
from ..engines.exact import optimum
from ..replay.errors import InvalidStep
from ..replay.graph import TraceGraph
from ..replay.rules import RuleChecker
from ..traces.records import record_of
from .stages import instance_faults

# Everything that is counted. A run over the corpus must reach all but the unreachable.
FEATURES = (
    *(f"rule {rule}" for rule in Rule),
    *(f"B4 with j {j}" for j in ("= 0", "= 1", ">= 2", "infinite")),
    "B4 with C non-empty",
    "B4 with D non-empty",
    "B4 marks edges",
    "graph with marks",
    "first-stage instance",
    "second-stage instance",
    "second stage applies B1",
    "B1 on several paths",
    "third-stage instance",
    *(f"B5 case {case}" for case in Case),
    "Lemma 1",
    *STATEMENTS,
)
OWN_FEATURES = tuple(f"rule {rule}" for rule in OwnRule)
BOUNDS: dict[StrEnum, Fraction] = {**PAPER_BOUND, OwnRule.CLUSTER: Fraction("1.325")}  # type: ignore[dict-item]
UNREACHABLE = (f"B5 case {Case.SECOND}",)  # docs/paper.md has the argument


@dataclass
class Findings:
    fired: Counter[str] = field(default_factory=Counter)
    worst: dict[str, float] = field(default_factory=dict)  # the largest branching number of each rule
    faults: list[str] = field(default_factory=list)


class Audit:
    """Call it with each event of `algorithm`. Faults name vertices by position, from 1, as the saved graph does."""

    def __init__(self, algorithm: str | None = None) -> None:
        self.algorithm = algorithm
        self.findings = Findings()
        self._seen: set[tuple[object, ...]] = set()

    def __call__(self, event: Event) -> None:
        if isinstance(event, RuleApplied):
            self.application(event.graph, event.branching, self.algorithm)

    def application(self, graph: Graph, branching: Branching, turn_of: str | None = None) -> None:
        """With `turn_of`, the rule must also be the one that this algorithm applies next."""
        if self._is_new(graph, branching, turn_of or "any turn"):
            self._rule(graph, branching)
            replayed = TraceGraph.of(len(graph.vertices), graph.edges)
            checker = RuleChecker(turn_of or "tsur")
            try:
                checker.check(replayed, record_of(branching), in_turn=turn_of is not None)
            except InvalidStep as error:
                where = f"{branching.rule} on {_at(branching.witness)}"
                fault = f"{where} departs from the definition (with vertices from 0: {error}) {_within(graph)}"
                self.findings.faults.append(fault)

    def _is_new(self, graph: Graph, branching: Branching, purpose: str) -> bool:
        before = len(self._seen)
        self._seen.add((graph, branching.rule, branching.witness, branching.deletions, purpose))
        return len(self._seen) > before

    def safety(self, graph: Graph, branching: Branching) -> None:
        before, edges = optimum(graph.edges), set(graph.edges)
        best = min((len(branch) + optimum(edges - branch) for branch in branching.deletions), default=math.inf)
        if best != before:
            where = f"{branching.rule} on {_at(branching.witness)}"
            self.findings.faults.append(
                f"{where} is unsafe: the optimum is {before}, its best branch gives {best}, {_within(graph)}"
            )

    def lemmas(self, layers: Layers) -> None:
        for name, statement in STATEMENTS.items():
            if (holds := statement(layers)) is not None:
                self.findings.fired[name] += 1
                if not holds:
                    self.findings.faults.append(f"{name} fails around {_at(layers.path)} {_within(layers.graph)}")

    def _rule(self, graph: Graph, branching: Branching) -> None:
        if not self._is_new(graph, branching, "counted"):
            return
        found, rule = self.findings, branching.rule
        where = f"{rule} on {_at(branching.witness)}"
        found.fired[f"rule {rule}"] += 1
        edges = set(graph.edges)
        if not all(branch and branch <= edges for branch in branching.deletions):
            found.faults.append(f"{where} has a branch that is empty or deletes a non-edge {_within(graph)}")
            return
        self.safety(graph, branching)
        number, within_bound = _rate(tuple(sorted(branching.vector)), BOUNDS.get(rule))
        found.worst[rule] = max(number, found.worst.get(rule, 0))
        if not within_bound:
            found.faults.append(f"{where} has vector {spelled(branching.vector)}, over its bound, {_within(graph)}")
        if branching.case:
            found.fired[f"B5 case {branching.case}"] += 1
            self.lemmas(Layers(graph, branching.witness[:3]))
        if rule is Rule.B4:
            found.faults += [f"{where} {fault}, {_within(graph)}" for fault in instance_faults(branching)]
            self._stages(branching)
        for step in branching.steps:
            if isinstance(step, InnerRule):
                self._rule(step.graph, step.branching)

    def _stages(self, branching: Branching) -> None:
        fired = self.findings.fired
        for step in branching.steps:
            if isinstance(step, Instance):
                self.lemmas(step.layers)
                fired["first-stage instance"] += isinstance(step, FirstStageInstance)
                if not step.name:
                    j = step.layers.j
                    fired[f"B4 with j {'infinite' if j == math.inf else '>= 2' if j >= 2 else f'= {j}'}"] += 1
                    fired["B4 with C non-empty"] += bool(step.layers.C)
                    fired["B4 with D non-empty"] += bool(step.layers.D)
            elif isinstance(step, Mark):
                fired["B4 marks edges"] += 1
                fired["graph with marks"] = 1
            elif isinstance(step, SecondStageInstance):
                graph = step.graph
                fired["second-stage instance"] += 1
                fired["second stage applies B1"] += bool(step.paths)
                fired["B1 on several paths"] += len(step.paths) > 1
            elif isinstance(step, ThirdStageInstance):
                fired.update(["third-stage instance", "Lemma 1"])
                inside = {e for e in graph.edges if e[0] in step.H}
                if len(step.S) != optimum(inside) or optimum(inside - step.S):
                    self.findings.faults.append(
                        f"Lemma 1 is not optimal on {_at(tuple(sorted(step.H)))} {_within(graph)}"
                    )


@lru_cache(maxsize=10_000)
def _rate(vector: tuple[int, ...], bound: Fraction | None) -> tuple[float, bool]:
    return (branching_number(vector), bound is None or is_below(vector, bound)) if vector else (0, False)


def _at(vertices: tuple[int, ...]) -> str:
    return ",".join(str(x + 1) for x in vertices)


def _within(graph: Graph) -> str:
    return "in the graph " + " ".join(f"{x + 1}-{y + 1}" for x, y in graph.edges)
