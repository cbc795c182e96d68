"""Replaying one application of a rule: its turn, its premises, and the branches that follow."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..traces.reader import ALGORITHMS, OWN_RULES, Record
from . import by_cluster, corner_cases, coverage
from .b5 import replay_b5
from .errors import DEPARTURES, InvalidStep, show
from .graph import B2_CONFLICTS, LONG_PATH, Edges, TraceGraph, edge, edge_set, odd_and_even_edges
from .layers import Layers
from .missing_steps import check_without_steps
from .stages import replay_stages

PARTIAL_ALLOWS_IT = "In a finished port this is a slip. While the port is under way, --partial allows it."
_B1_AS_PRINTED = (
    "This is B1 as the paper prints it, which can miss the optimum. "
    f"Here every inner vertex of the path must have degree 2: see {DEPARTURES}."
)


@dataclass
class RuleChecker:
    """Checks applications of rules, and counts in `seen` the cases that they show.

    With `partial`, rules may come in any order, and `steps` may be absent. `corner_cases` are counted only if asked
    for, since finding them costs more than the check itself.
    """

    algorithm: str
    seen: Counter[str] = field(default_factory=Counter)
    partial: bool = False
    corner_cases: bool = False
    version: int | None = None  # of the trace, if it may be older than the one that is written today

    def check(self, graph: TraceGraph, record: Record, in_turn: bool = True) -> list[Edges]:
        """The record's branches, once they are shown to be the rule's.

        With `in_turn`, the rule must also be one that the algorithm can apply next.
        """
        if in_turn:
            self._check_turn(graph, record)
        branches = self._check_application(graph, record)
        if in_turn and self.corner_cases:
            self.seen.update(corner_cases.of_turn(graph, record["rule"], record["witness"]))
        return branches

    @property
    def _by_cluster_version(self) -> int:
        return self.version or ALGORITHMS["by-cluster"]

    def _allow_if_partial(self, shortcut: str, subject: str, expected: str, found: str) -> None:
        if not self.partial:
            raise InvalidStep(subject, expected, found, PARTIAL_ALLOWS_IT)
        self.seen[shortcut] += 1

    def _out_of_turn(self, rule: str, expected: str) -> None:
        self._allow_if_partial(coverage.out_of_turn(rule), "the rule", expected, rule)

    def _check_turn(self, graph: TraceGraph, record: Record) -> None:
        """The paper puts no order on B1, B2 and B3. B4 and B5 come only after them."""
        rule = record["rule"]
        if self.algorithm not in coverage.RULES_OF:
            by_cluster.check_turn(graph, record, self._by_cluster_version)
        elif rule not in coverage.RULES_OF[self.algorithm] or _must_wait(graph, rule):
            self._out_of_turn(rule, self._next_rule(graph))

    def _next_rule(self, graph: TraceGraph) -> str:
        """A rule that the algorithm could apply, and why."""
        if self.algorithm == "p3":
            return 'P3, the only rule of the algorithm "p3"'
        if path := graph.path_for_b1():
            return f"B1, which applies to {show(path)}"
        if e := graph.edge_with_conflicts(B2_CONFLICTS):
            return f"B2, which applies to {show(e)}"
        if cycle := graph.induced_c4():
            rule = "B5" if self.algorithm == "tsur" else "B3"
            return f'{rule}, which "{self.algorithm}" applies to the induced C4 {show(cycle)}'
        if path := graph.induced_p3():
            return f"B4, which applies to {show(path)}"
        return "a leaf, since this is a cluster graph"

    def _check_application(self, graph: TraceGraph, record: Record) -> list[Edges]:
        rule = record["rule"]
        claimed = [edge_set(branch) for branch in record["branches"]]
        if rule in OWN_RULES:
            expected = by_cluster.expected_branches(graph, record, claimed, self._by_cluster_version)
        else:
            _check_shape(graph, rule, record["witness"])
            if rule in ("B4", "B5"):
                expected = self._composed_branches(graph, record, claimed)
            else:
                expected = simple_branches(graph, rule, record["witness"])
        _compare_branches(rule, expected, claimed)
        self.seen[f"rule {rule}"] += 1
        return claimed

    def _composed_branches(self, graph: TraceGraph, record: Record, claimed: list[Edges]) -> list[Edges]:
        rule, path = record["rule"], tuple(record["witness"][:3])
        if e := graph.edge_with_conflicts(B2_CONFLICTS):
            self._out_of_turn(rule, f"B2, which applies to {show(e)}")
        C = graph.common_neighbours(path)
        if rule == "B4" and not graph.is_clique(C):
            self._allow_if_partial(coverage.out_of_turn(rule), "B4's set C", "a clique", show(C))
        if not record.get("steps"):
            self._allow_if_partial(coverage.without_steps(rule), f"the record of {rule}", 'its "steps"', "none")
            check_without_steps(graph, rule, path, claimed)
            return claimed
        if rule == "B4":
            return self._replay_b4(Layers(graph, path), record["steps"])
        return self._replay_b5(graph, record)

    def _replay_b4(self, root: Layers, steps: list[Record]) -> list[Edges]:
        branches = []
        for instance, own_branches in replay_stages(root, steps):
            branches += own_branches
            self.seen.update(coverage.of_instance(instance))
            if self.corner_cases:
                self.seen.update(corner_cases.of_instance(instance))
        return branches

    def _replay_b5(self, graph: TraceGraph, record: Record) -> list[Edges]:
        def check_inner(instance: TraceGraph, step: Record) -> list[Edges]:
            if self.corner_cases:
                path = record["witness"][:3]
                self.seen.update(corner_cases.inside_b5(instance, path, step["instance"], step["rule"]))
            return self._check_application(instance, step)

        branches = replay_b5(graph, record, check_inner)
        self.seen[f"B5 case {record['case']}"] += 1
        return branches


def _must_wait(graph: TraceGraph, rule: str) -> bool:
    """That B2 does not apply is a premise of B4 and B5, and is checked with the others."""
    if rule in ("B4", "B5") and graph.path_for_b1():
        return True
    return rule == "B4" and graph.induced_c4() is not None


def _check_shape(graph: TraceGraph, rule: str, witness: Sequence[int]) -> None:
    is_cycle = rule in ("B3", "B5")
    if graph.is_induced(witness, is_cycle):
        return
    shape = {"B2": "an edge", "B3": "an induced C4", "B5": "an induced C4"}.get(rule, "an induced path")
    pair = graph.misplaced_pair(witness, is_cycle)
    if pair is None or len(set(witness)) < len(witness):
        fault = "a vertex is repeated"
    elif pair[1] in graph.neighbours[pair[0]]:
        fault = f"{pair[0]} and {pair[1]} are adjacent"
    else:
        fault = f"{pair[0]} and {pair[1]} are not adjacent at this point"
    raise InvalidStep(f"the witness of {rule}", shape, f"{show(witness)}, in which {fault}")


def simple_branches(graph: TraceGraph, rule: str, witness: Sequence[int]) -> list[Edges]:
    """The branches of P3, B1, B2 or B3, which leave no choice once the witness is given."""
    if rule == "B2":
        F_e = graph.conflicts(witness)
        if len(F_e) < B2_CONFLICTS:
            raise InvalidStep(f"B2 on {show(witness)}", f"|F_e| >= {B2_CONFLICTS}", f"F_e = {show(F_e)}")
        return [frozenset({edge(*witness)}), F_e]
    if rule == "B3":
        return odd_and_even_edges([*witness, witness[0]])
    if rule == "B1":
        _check_b1_path(graph, witness)
    return odd_and_even_edges(witness)


def _check_b1_path(graph: TraceGraph, path: Sequence[int]) -> None:
    if len(path) < LONG_PATH:
        raise InvalidStep(f"B1 on {show(path)}", f"{LONG_PATH} or more vertices", str(len(path)))
    for x in path[1:-1]:
        if graph.degree(x) != 2:
            found = f"the vertex {x} with degree {graph.degree(x)}"
            raise InvalidStep(f"B1 on {show(path)}", "inner vertices of degree 2", found, _B1_AS_PRINTED)


def _compare_branches(rule: str, expected: list[Edges], claimed: list[Edges]) -> None:
    """Their order is free."""
    if claimed == expected:
        return
    missing = Counter(expected) - Counter(claimed)
    extra = Counter(claimed) - Counter(expected)
    notes = []
    if missing:
        notes.append(f"The branch {show(next(iter(missing)))} is missing.")
    if missing and not extra:
        notes.append("A branch that costs more than k need not be visited, but it must be listed.")
    if extra:
        branch = next(iter(extra))
        if branch in expected:
            counts = f"{claimed.count(branch)} times, and {rule} gives it {expected.count(branch)}"
            notes.append(f"The branch {show(branch)} is listed {counts}.")
        else:
            notes.append(f"{show(branch)} is not a branch.")
    if notes:
        raise InvalidStep(f"the branches of {rule}", show(expected), show(claimed), *notes)
