"""Events as the plain records of the stored format, which docs/trace-format.md and schema.json define."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from cluster_deletion.branching import (
    Branching,
    FirstStageInstance,
    InnerRule,
    Mark,
    SecondStageInstance,
    Split,
    Step,
    UserRuleName,
)
from cluster_deletion.trace.events import Event, Leaf, RuleApplied, SearchFinished, SearchStarted
from cluster_graphs.labelled import LabelledGraph

from .shapes import ALGORITHMS, FORMAT, USER_RULE, VERSION_WITH_USER_RULES, Record


class Recorder:
    """A tracer that passes records to `sink`. Nodes are numbered on from one search to the next."""

    def __init__(self, sink: Callable[[Record], None]) -> None:
        self._sink = sink
        self._nodes = 0
        self._root = 0  # the number of the current search's first node

    def begin(
        self,
        graph: LabelledGraph,
        algorithm: str,
        seed: int | None,
        variant: str | None = None,
        rules: Sequence[str] = (),
    ) -> None:
        """`rules` are the names of the user's."""
        head = {"type": "header", "format": FORMAT, "version": ALGORITHMS[algorithm], "algorithm": algorithm}
        if rules:
            head |= {"version": VERSION_WITH_USER_RULES, "rules": list(rules)}
        vertices = [str(label) for label in graph.labels]
        self._sink(head | {"seed": seed, "variant": variant, "vertices": vertices, "edges": sorted(graph.edges)})

    def __call__(self, event: Event) -> None:
        """Steps are passed over here, because the record of a rule holds its own."""
        if isinstance(event, Leaf):
            self._sink(self._node("leaf", event) | {"answer": "yes" if event.solved else "no"})
        elif isinstance(event, RuleApplied):
            self._sink(self._node("rule", event) | record_of(event.branching))
        elif isinstance(event, SearchStarted):
            self._root = self._nodes
            self._sink({"type": "search", "k": event.k})
        elif isinstance(event, SearchFinished):
            deleted = None if event.deleted is None else sorted(event.deleted)
            self._sink({"type": "result", "answer": "no" if deleted is None else "yes", "deleted": deleted})

    def application(self, branching: Branching) -> None:
        self._sink({"type": "application"} | record_of(branching))

    def end(self, optimum: int | None = None) -> None:
        self._sink({"type": "end", "optimum": optimum})

    def _node(self, kind: str, event: Leaf | RuleApplied) -> Record:
        self._nodes += 1
        parent = None if event.parent is None else self._root + event.parent
        return {"type": kind, "node": self._root + event.node, "parent": parent, "branch": event.branch, "k": event.k}


def record_of(branching: Branching) -> Record:
    rule = branching.rule
    record: Record = {"rule": USER_RULE, "name": str(rule)} if isinstance(rule, UserRuleName) else {"rule": rule.value}
    record["witness"] = branching.witness
    record["branches"] = [sorted(branch) for branch in branching.deletions]
    if branching.case:
        record["case"] = branching.case.value
    if branching.steps:
        record["steps"] = [{"instance": step.name} | _step(step) for step in branching.steps]
    return record


def _step(step: Step) -> dict[str, Any]:
    if isinstance(step, Split):
        return {"step": "split", "j": step.layers.j, "edge": step.e, "conflicts": sorted(step.F_e)}
    if isinstance(step, Mark):
        return {"step": "mark", "edges": sorted(step.edges)}
    if isinstance(step, FirstStageInstance):
        return {"step": "first"}
    if isinstance(step, SecondStageInstance):
        return {"step": "second", "paths": step.paths, "cut": sorted(step.cut)}
    if isinstance(step, InnerRule):
        return {"step": "rule"} | record_of(step.branching)
    return {"step": "third", "H": sorted(step.H), "X": sorted(step.X), "S": sorted(step.S)}
