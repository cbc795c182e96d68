"""Replaying the search: budgets, branches and answers. Memory grows with the depth only."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.text import counted

from ..traces.reader import USER_RULE, CutShort, Malformed, Record
from . import corner_cases as corners
from .errors import InvalidStep, show
from .graph import Edges, TraceGraph, edge_set
from .header import check_same_graph, legend
from .rules import RuleChecker
from .user_steps import UserSteps

_CLAIMS_SHOWN = 4  # the last ones; a trace that tries k = 0, 1, 2, ... has many


@dataclass(frozen=True)
class Verdict:
    """For an invalid trace, `line` and `node` are those of the first wrong step, and `notes` explain it.

    A trace is "unchecked" if it has no wrong step, but uses a rule of the user's. The `notes` then say where.

    `algorithm` and `variant` are the header's, `answer` is that of the last search, and `seen` counts the cases shown.
    """

    status: Literal["valid", "invalid", "incomplete", "unchecked"]
    reason: str
    nodes: int
    line: int | None = None
    node: int | None = None
    notes: tuple[str, ...] = ()
    algorithm: str | None = None
    variant: str | None = None
    answer: str | None = None
    seen: dict[str, int] = field(default_factory=dict)

    @property
    def place(self) -> str:
        return f"line {self.line}" if self.node is None else f"line {self.line}, node {self.node}"


def replay(
    records: Iterable[tuple[int, Record]],
    graph: LabelledGraph | None = None,
    *,
    k: int | None = None,
    partial: bool = False,
    corner_cases: bool = False,
) -> Verdict:
    """Check numbered records. If `graph` or `k` is given, the trace must be about it. See also `RuleChecker`."""
    state = _Replay(graph, k, RuleChecker("", partial=partial, corner_cases=corner_cases))
    verdict = _first_fault_or_conclusion(state, records)
    variant = state.header.get("variant")
    return replace(
        verdict,
        algorithm=state.header.get("algorithm"),
        variant=None if variant is None else str(variant),
        answer=state.answer,
        seen=dict(state.rules.seen),
    )


def _first_fault_or_conclusion(state: _Replay, records: Iterable[tuple[int, Record]]) -> Verdict:
    line = None
    try:
        for line, record in records:
            try:
                getattr(state, f"on_{record['type']}")(record)
            except InvalidStep as error:
                node = record["node"] if record["type"] in ("rule", "leaf") else None
                notes = (*error.notes, legend(state.header["vertices"]))
                return Verdict("invalid", str(error), state.nodes, line, node, notes)
    except Malformed as error:
        return Verdict("invalid", error.cause, state.nodes, error.line)
    except CutShort as error:
        line = error.line
    if not state.ended:
        reason = "expected more records, up to an end record, found none; no step so far is wrong"
        return Verdict("incomplete", reason, state.nodes, line, notes=state.user_steps.notes())
    claims = "; ".join(state.claims[-_CLAIMS_SHOWN:])
    if unchecked := state.user_steps.counts.total():
        steps = f"{counted(unchecked, 'step')} by a rule of your own could not be checked"
        reason = f"{steps}. The others are right, so if your rules are safe: {claims}"
        return Verdict("unchecked", reason, state.nodes, notes=state.user_steps.notes())
    return Verdict("valid", claims, state.nodes)


@dataclass
class _OpenNode:
    """A node on the path from the root to the current one. `deleted` is the branch that led to it."""

    node: int
    k: int
    deleted: Edges
    branches: list[Edges]
    visited: set[int] = field(default_factory=set)


@dataclass
class _Search:
    """One decision. `graph` is that of the last node in `path`."""

    k: int
    graph: TraceGraph
    path: list[_OpenNode] = field(default_factory=list)
    has_root: bool = False
    solution: Edges | None = None

    def arrive(self, record: Record) -> Edges:
        """Go back to the node's parent, and return the branch that leads from there to the node."""
        if self.solution is not None:
            raise InvalidStep("the record after a yes", "the result", f"a {record['type']} record")
        if record["parent"] is None:
            self._take_root(record)
            branch: Edges = frozenset()
            budget, why = self.k, "that of the search"
        else:
            branch = self._take_branch(record)
            budget, why = self.path[-1].k - len(branch), "the parent's less the size of the branch"
        if record["k"] != budget:
            raise InvalidStep("k", f"{budget}, {why}", str(record["k"]))
        return branch

    def leave_nodes(self, until: int | None) -> None:
        """A node that is left has the answer no, so every branch within its budget must have been visited."""
        while self.path and self.path[-1].node != until:
            done = self.path.pop()
            for index, branch in enumerate(done.branches):
                if index not in done.visited and len(branch) <= done.k:
                    expected = f"a node for its branch {index}, {show(branch)}"
                    note = f"Only a branch that costs more than the k = {done.k} of node {done.node} may be skipped."
                    raise InvalidStep(f"the children of node {done.node}", expected, "none before this line", note)
            self.graph = self.graph.with_edges(done.deleted)

    def _take_root(self, record: Record) -> None:
        if self.has_root:
            raise InvalidStep('"parent"', "a node, since the search has its root already", "null")
        if record["branch"] is not None:
            raise InvalidStep('"branch" of the root', "null", show(record["branch"]))
        self.has_root = True

    def _take_branch(self, record: Record) -> Edges:
        if not any(each.node == record["parent"] for each in reversed(self.path)):
            open_nodes = [each.node for each in self.path]
            expected = f"one of {show(open_nodes)}, as nodes come depth first" if open_nodes else "null, for the root"
            raise InvalidStep('"parent"', expected, show(record["parent"]))
        self.leave_nodes(until=record["parent"])
        parent, index = self.path[-1], record["branch"]
        if index not in range(len(parent.branches)) or index in parent.visited:
            left = sorted(set(range(len(parent.branches))) - parent.visited)
            raise InvalidStep('"branch"', f"one that is not yet visited, of {show(left)}", show(index))
        parent.visited.add(index)
        return parent.branches[index]


class _Replay:
    """Has a method `on_TYPE` for each type of record."""

    def __init__(self, expected_graph: LabelledGraph | None, expected_k: int | None, rules: RuleChecker) -> None:
        self.expected_graph = expected_graph
        self.expected_k = expected_k
        self.rules = rules
        self.user_steps = UserSteps()
        self.header: Record = {}
        self.nodes = 0
        self.search: _Search | None = None
        self.answer: str | None = None
        self.largest_refuted_k = -1
        self.solution_sizes: set[int] = set()
        self.claims: list[str] = []
        self.ended = False

    def on_header(self, record: Record) -> None:
        self.header = record
        self.rules.algorithm = record["algorithm"]
        self.rules.version = record["version"]
        self.graph = TraceGraph.of(len(record["vertices"]), edge_set(record["edges"]))
        if self.expected_graph is not None:
            check_same_graph(record, self.expected_graph)

    def on_application(self, record: Record) -> None:
        self._require_no_search(record)
        self._branches(self.graph, record, in_turn=False)
        self.claims.append(f"{record['rule']} is applied correctly")

    def on_search(self, record: Record) -> None:
        self._require_no_search(record)
        if self.expected_k not in (None, record["k"]):
            raise InvalidStep("the k of the search", f"{self.expected_k}, as given", str(record["k"]))
        self.search = _Search(record["k"], self.graph)

    def on_rule(self, record: Record) -> None:
        search, branch = self._arrive(record)
        if record["k"] < 0:
            raise InvalidStep("the node", f"a leaf with the answer no, since k = {record['k']}", record["rule"])
        search.graph = search.graph.without(branch)
        branches = self._branches(search.graph, record, in_turn=True)
        search.path.append(_OpenNode(record["node"], record["k"], branch, branches))

    def on_leaf(self, record: Record) -> None:
        search, branch = self._arrive(record)
        k, answer = record["k"], record["answer"]
        if k < 0:
            if answer == "yes":
                raise InvalidStep("the answer", f"no, since k = {k}", "yes")
            return
        p3 = search.graph.without(branch).induced_p3()
        if p3 is None and answer == "no":
            raise InvalidStep("the answer", f"yes, since this is a cluster graph and k = {k}", "no")
        if p3 is not None and (answer == "yes" or k > 0):
            expected = f"a rule, since {show(p3)} is an induced P3 and k = {k}"
            raise InvalidStep("the node", expected, f"a leaf with the answer {answer}")
        if answer == "yes":
            search.solution = branch.union(*(each.deleted for each in search.path))

    def on_result(self, record: Record) -> None:
        search = self._current_search(record)
        if not search.has_root:
            raise InvalidStep("the record after a search record", "the root, a rule or a leaf", "the result")
        if search.solution is None:
            search.leave_nodes(until=None)
        answer = "no" if search.solution is None else "yes"
        if record["answer"] != answer:
            raise InvalidStep("the result", f"{answer}, as the leaves have it", record["answer"])
        claimed = None if record["deleted"] is None else edge_set(record["deleted"])
        if claimed != search.solution:
            note = 'After a yes, "deleted" joins the branches from the root to that leaf. After a no, it is null.'
            raise InvalidStep('"deleted"', show(search.solution), show(claimed), note)

        if search.solution is None:
            self.largest_refuted_k = max(self.largest_refuted_k, search.k)
        else:
            self.solution_sizes.add(len(search.solution))
        if self.rules.corner_cases:
            self.rules.seen.update(corners.of_result(search.k, search.solution))
        self.claims.append(f"k = {search.k}: {answer}")
        self.answer = answer
        self.search = None

    def on_end(self, record: Record) -> None:
        self._require_no_search(record)
        if not self.claims or (self.expected_k is not None and self.answer is None):
            raise InvalidStep("the trace", "a search before its end record", "none")
        if record["optimum"] is not None:
            self._check_optimum(record["optimum"])
        self.ended = True

    def _branches(self, graph: TraceGraph, record: Record, in_turn: bool) -> list[Edges]:
        if record["rule"] == USER_RULE:
            return self.user_steps.branches(graph, record)
        return self.rules.check(graph, record, in_turn)

    def _check_optimum(self, optimum: int) -> None:
        subject = f"the claim that the optimum is {optimum}"
        note = 'A trace that does not prove the optimum ends with "optimum": null.'
        smallest = min(self.solution_sizes, default=None)
        if smallest != optimum:
            found = "no solution" if smallest is None else f"one of size {smallest}"
            raise InvalidStep(subject, f"a best solution of size {optimum}", found, note)
        if self.largest_refuted_k != optimum - 1:
            raise InvalidStep(subject, f"a search that answers no for k = {optimum - 1}", "none", note)
        self.claims.append(f"the optimum is {optimum}")

    def _require_no_search(self, record: Record) -> None:
        if self.search is not None:
            raise InvalidStep("the record", "a node or the result of the open search", f'"type": "{record["type"]}"')

    def _current_search(self, record: Record) -> _Search:
        if self.search is None:
            raise InvalidStep("the record", "a search record first", f'"type": "{record["type"]}"')
        return self.search

    def _arrive(self, record: Record) -> tuple[_Search, Edges]:
        search = self._current_search(record)
        branch = search.arrive(record)
        if record["node"] != self.nodes:
            raise InvalidStep('"node"', f"{self.nodes}, as nodes count from 0 through the file", str(record["node"]))
        self.nodes += 1
        return search, branch
