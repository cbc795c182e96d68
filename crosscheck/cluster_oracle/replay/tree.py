"""Replaying the search: budgets, branches and verdicts. Memory grows with the depth only."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from cluster_graphs.labelled import LabelledGraph

from ..traces.reader import CutShort, Malformed, Record
from .board import Board, Cut, Wrong, as_cut, require
from .rules import check_application, check_turn


@dataclass(frozen=True)
class Verdict:
    """For an invalid trace, `line` and `node` are those of the first wrong step."""

    status: Literal["valid", "invalid", "incomplete"]
    reason: str
    nodes: int
    line: int | None = None
    node: int | None = None


@dataclass
class _Open:
    node: int
    k: int
    arrived_by: Cut
    branches: list[Cut]
    taken: set[int] = field(default_factory=set)


def replay(records: Iterable[tuple[int, Record]], graph: LabelledGraph | None = None) -> Verdict:
    """If `graph` is given, the trace must be about it."""
    state = _Replay(graph)
    line = None
    try:
        for line, record in records:
            try:
                getattr(state, f"on_{record['type']}")(record)
            except Wrong as error:
                node = record["node"] if record["type"] in ("rule", "leaf") else None
                return Verdict("invalid", str(error), state.nodes, line, node)
    except Malformed as error:
        return Verdict("invalid", error.cause, state.nodes, error.line)
    except CutShort as error:
        line = error.line
    if state.conclusion is None:
        return Verdict("incomplete", "the trace stops before its end; no step so far is wrong", state.nodes, line)
    return Verdict("valid", state.conclusion, state.nodes)


class _Replay:
    def __init__(self, graph: LabelledGraph | None) -> None:
        self.expected = graph
        self.nodes = 0
        self.stack: list[_Open] = []
        self.k: int | None = None  # set during a search
        self.rooted = False
        self.solution: Cut | None = None
        self.refuted = -1
        self.cheapest: int | None = None
        self.proved: list[str] = []
        self.conclusion: str | None = None

    def on_header(self, record: Record) -> None:
        self.algorithm, labels = record["algorithm"], record["vertices"]
        self.board = Board(labels, as_cut(record["edges"]))
        if self.expected:
            names = [str(label) for label in self.expected.labels]
            theirs = {frozenset((labels[x], labels[y])) for x, y in record["edges"]}
            ours = {frozenset((names[x], names[y])) for x, y in self.expected.edges}
            require(set(names) == set(labels) and ours == theirs, "the trace is about another graph")

    def on_application(self, record: Record) -> None:
        self._between_searches()
        check_application(self.board, record)
        self.proved.append(f"{record['rule']} is applied correctly")

    def on_search(self, record: Record) -> None:
        self._between_searches()
        self.k, self.rooted, self.solution = record["k"], False, None

    def on_rule(self, record: Record) -> None:
        cut = self._arrive(record)
        require(record["k"] >= 0, "k is negative, so this node is a leaf")
        check_turn(self.board, self.algorithm, record)
        self.stack.append(_Open(record["node"], record["k"], cut, check_application(self.board, record)))

    def on_leaf(self, record: Record) -> None:
        cut, k = self._arrive(record), record["k"]
        solved = k >= 0 and self.board.edge_with_conflicts(1) is None
        if record["answer"] == "yes":
            require(solved, "a yes needs k >= 0 and a cluster graph")
            self.solution = cut.union(*(each.arrived_by for each in self.stack))
        else:
            require(not solved, "this is a cluster graph within the budget, so the answer is yes")
            require(k <= 0, f"the search gives up with k = {k} left")
        self.board.restore(cut)

    def on_result(self, record: Record) -> None:
        if self.k is None or not self.rooted:
            raise Wrong("a result must follow the nodes of a search")
        self._close(until=None)
        answer = "no" if self.solution is None else "yes"
        require(record["answer"] == answer, f"the search's answer is {answer}")
        claimed = None if record["deleted"] is None else as_cut(record["deleted"])
        require(claimed == self.solution, "the deleted edges are not those on the path to the solution")
        if self.solution is None:
            self.refuted = max(self.refuted, self.k)
        else:
            self.cheapest = min(len(self.solution), self.cheapest or len(self.solution))
        self.proved.append(f"k = {self.k}: {answer}")
        self.k = None

    def on_end(self, record: Record) -> None:
        self._between_searches()
        require(self.proved, "the trace holds no search")
        if (optimum := record["optimum"]) is not None:
            require(self.cheapest == optimum, f"no solution with exactly {optimum} deletions was the best one found")
            require(self.refuted == optimum - 1, f"no search refutes k = {optimum - 1}")
            self.proved.append(f"the optimum is {optimum}")
        self.conclusion = "; ".join(self.proved[-4:])

    def _between_searches(self) -> None:
        require(self.k is None, "the last search has no result")

    def _arrive(self, record: Record) -> Cut:
        """Move the board to this node, and return the edges deleted on the way from its parent."""
        require(self.k is not None, "a node stands outside any search")
        require(self.solution is None, "the search goes on after a solution")
        if record["parent"] is None:
            require(not self.rooted and record["branch"] is None, "a search has one root, which is no branch")
            self.rooted = True
            cut, budget = as_cut([]), self.k
        else:
            require(
                any(each.node == record["parent"] for each in reversed(self.stack)), "its parent is not an open node"
            )
            self._close(until=record["parent"])
            parent, index = self.stack[-1], record["branch"]
            require(
                index in range(len(parent.branches)) and index not in parent.taken, "its branch is unknown or taken"
            )
            parent.taken.add(index)
            cut = parent.branches[index]
            budget = parent.k - len(cut)
        require(record["node"] == self.nodes, f"node {self.nodes} is missing: nodes are numbered in order")
        require(record["k"] == budget, f"the budget is {budget}, not {record['k']}")
        self.board.delete(cut)
        self.nodes += 1
        return cut

    def _close(self, until: int | None) -> None:
        while self.stack and self.stack[-1].node != until:
            done = self.stack.pop()
            if self.solution is None and len(done.taken) < len(done.branches):
                index = min(set(range(len(done.branches))) - done.taken)
                raise Wrong(
                    f"node {done.node} is left without its branch {index}, {self.board.spell(done.branches[index])}"
                )
            self.board.restore(done.arrived_by)
