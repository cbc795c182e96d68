"""A tracer that checks each rule application by itself, and counts what fired."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from cluster_deletion.branching import Branching, Instance, Rule, UserRuleName
from cluster_deletion.branching_numbers import branching_number, is_below
from cluster_deletion.by_cluster.rules import OwnRule
from cluster_deletion.graph import Graph
from cluster_deletion.layers import Layers
from cluster_deletion.trace.events import Event, InnerRule, RuleApplied

from ..analysis.lemmas import STATEMENTS
from ..analysis.vectors import PAPER_BOUND, spelled
from ..engines.exact import optimum
from ..replay.coverage import STEPS
from ..replay.errors import InvalidStep
from ..replay.graph import TraceGraph
from ..replay.rules import RuleChecker
from ..solutions.safety import least_total
from ..traces.records import record_of
from . import by_cluster
from .stages import instance_faults

_GRAPH_WITH_MARKS = "graph with marks"

# What is counted of the paper's algorithms, and of by-cluster.
FEATURES = (*STEPS, _GRAPH_WITH_MARKS, *STATEMENTS)
OWN_FEATURES = (*(f"rule {rule}" for rule in OwnRule), *by_cluster.FEATURES)

BOUNDS: dict[str, Fraction] = {**PAPER_BOUND, OwnRule.CLUSTER: by_cluster.STATED_BOUND}  # type: ignore[dict-item]
_VECTORS_REMEMBERED = 10_000  # far more than the corpus has, and yet a limit for an endless sweep


def rule_name(algorithm: str, rule: str) -> str:
    """The name for the count of graphs on which a search by this algorithm applied this rule."""
    return f"{algorithm}: rule {rule}"


def user_rule_name(name: str) -> str:
    """The name for the count of audits in which a search applied this rule of a user's."""
    return f"your rule {name}"


@dataclass
class Findings:
    fired: Counter[str] = field(default_factory=Counter)
    worst: dict[str, float] = field(default_factory=dict)  # the largest branching number of each rule
    faults: list[str] = field(default_factory=list)


class Audit:
    """The audit of one graph. Call it with each event of `algorithm`.

    Faults name vertices by position, from 1, as the saved graph does.
    """

    def __init__(self, algorithm: str | None = None) -> None:
        self.algorithm = algorithm
        self.findings = Findings()
        self._turns_checked: dict[tuple[object, ...], set[str | None]] = {}  # for each application seen so far
        self._layers_checked: set[Layers] = set()

    def __call__(self, event: Event) -> None:
        if isinstance(event, RuleApplied) and isinstance(event.branching.rule, UserRuleName):
            self.safety(event.graph, event.branching)  # which is all that is claimed of it
            self.findings.fired[user_rule_name(event.branching.rule)] = 1
        elif isinstance(event, RuleApplied):
            self.application(event.graph, event.branching, self.algorithm)
            if self.algorithm:
                self.findings.fired[rule_name(self.algorithm, event.branching.rule)] = 1

    def application(self, graph: Graph, branching: Branching, turn_of: str | None = None) -> None:
        """With `turn_of`, the rule must also be one that this algorithm can apply next."""
        key = graph, branching.rule, branching.witness, branching.deletions
        turns = self._turns_checked.setdefault(key, set())
        if turn_of in turns:
            return
        is_new = not turns
        turns.add(turn_of)
        if is_new:
            self._check_claims(graph, branching)
        seen = self._replay(graph, branching, turn_of)
        if is_new:
            self.findings.fired.update(seen)
        if seen["B4 marks edges"]:
            self.findings.fired[_GRAPH_WITH_MARKS] = 1

    def safety(self, graph: Graph, branching: Branching) -> None:
        """Some branch must lead to an optimum."""
        edges = set(graph.edges)
        before = optimum(graph.edges)
        best = least_total(branching.deletions, lambda branch: optimum(edges - branch), before)
        if best != before:
            self._fault(graph, branching, f"is unsafe: the optimum is {before}, its best branch gives {best}")

    def lemmas(self, layers: Layers) -> None:
        if layers in self._layers_checked:
            return
        self._layers_checked.add(layers)
        for name, statement in STATEMENTS.items():
            holds = statement(layers)
            if holds is None:  # its premises fail
                continue
            self.findings.fired[name] += 1
            if not holds:
                self.findings.faults.append(f"{name} fails around {_at(layers.path)} {_within(layers.graph)}")

    def _replay(self, graph: Graph, branching: Branching, turn_of: str | None) -> Counter[str]:
        """Have `replay`'s independent code check every step, and return its count of them."""
        checker = RuleChecker(turn_of or "tsur")
        replayed = TraceGraph.of(len(graph.vertices), graph.edges)
        try:
            checker.check(replayed, record_of(branching), in_turn=turn_of is not None)
        except InvalidStep as error:
            self._fault(graph, branching, f"departs from the definition (with vertices from 0: {error})")
        return checker.seen

    def _check_claims(self, graph: Graph, branching: Branching) -> None:
        """What the paper proves of a rule: that it is safe, that it is within its bound, and the lemmas on the way."""
        edges = set(graph.edges)
        if not all(branch and branch <= edges for branch in branching.deletions):
            self._fault(graph, branching, "has a branch that is empty or deletes a non-edge")
            return
        self.safety(graph, branching)
        if branching.deletions:
            self._check_branching_number(graph, branching)
        if branching.rule is Rule.B5:
            self.lemmas(Layers(graph, branching.witness[:3]))
        if branching.rule is Rule.B4:
            for fault in instance_faults(branching):
                self._fault(graph, branching, fault)
        for step in branching.steps:
            if isinstance(step, Instance):
                self.lemmas(step.layers)
            elif isinstance(step, InnerRule):
                self._check_claims(step.graph, step.branching)

    def _check_branching_number(self, graph: Graph, branching: Branching) -> None:
        rule, worst = branching.rule, self.findings.worst
        number, within_bound = _rate(tuple(sorted(branching.vector)), BOUNDS.get(rule))
        worst[rule] = max(number, worst.get(rule, 0))
        if not within_bound:
            self._fault(graph, branching, f"has vector {spelled(branching.vector)}, over its bound")

    def _fault(self, graph: Graph, branching: Branching, what: str) -> None:
        place = f" on {_at(branching.witness)}" if branching.witness else ""
        self.findings.faults.append(f"{branching.rule}{place} {what}, {_within(graph)}")


@lru_cache(maxsize=_VECTORS_REMEMBERED)
def _rate(vector: tuple[int, ...], bound: Fraction | None) -> tuple[float, bool]:
    """The branching number, and whether it is within the bound, if there is one."""
    return branching_number(vector), bound is None or is_below(vector, bound)


def _at(vertices: tuple[int, ...]) -> str:
    return ",".join(str(x + 1) for x in vertices)


def _within(graph: Graph) -> str:
    return "in the graph " + " ".join(f"{x + 1}-{y + 1}" for x, y in graph.edges)
