"""Traces and rule vectors as reports for the checker.

This is the trusted part of the tie: the theorems speak of the graph and the branches that are handed over here. A wrong
report of the choices can only get a right step rejected.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cluster_deletion.graph import Graph, induced_c4s

from .reports import (
    Application,
    B5Report,
    Cut,
    LaterReport,
    Pairs,
    Settle,
    Solve,
    SplitOn,
    StageReport,
    Step,
    WithB2,
    WithB3,
    WithB4,
    pairs,
)

Record = dict[str, Any]

_OF_BY_CLUSTER = {"MATCHING": "Matching", "SMALL": "Small", "B2": "LateB2", "DENSE": "Dense", "CLUSTER": "Cluster"}


def of_trace(records: Sequence[Record]) -> Iterator[Application]:
    """Each rule that a trace applies. The graph at a node is its parent's, less the branch that leads there."""
    header, *others = records
    order, root = len(header["vertices"]), pairs(header["edges"])
    at_node: dict[int, Application] = {}
    for record in others:
        if record["type"] not in ("rule", "application"):
            continue
        graph = root
        if record.get("parent") is not None:
            parent = at_node[record["parent"]]
            graph = parent.graph - parent.given[record["branch"]]
        rule = _OF_BY_CLUSTER[record["rule"]] if header["algorithm"] == "by-cluster" else record["rule"]
        if record["type"] == "application":
            rule = _outside_a_search(rule, order, graph)
        step = Step(rule, tuple(record["witness"]), record.get("case"), _traced_report(record))
        application = Application(order - 1, graph, step, tuple(map(pairs, record["branches"])))
        if record["type"] == "rule":
            at_node[record["node"]] = application
        yield application


def of_vector(vector: Record) -> Application:
    order, graph = vector["vertices"], pairs(vector["edges"])
    outcome = vector.get("forced") or vector["follows"]
    rule = _outside_a_search(vector["rule"], order, graph)
    step = Step(rule, tuple(vector["witness"]), outcome.get("case"), _vector_report(vector))
    return Application(order - 1, graph, step, tuple(map(pairs, outcome["branches"])))


def _outside_a_search(rule: str, order: int, graph: Pairs) -> str:
    """A rule that is applied by itself need not be the algorithm's next: B4 may stand where B5 is due."""
    return "B4BesideC4" if rule == "B4" and any(induced_c4s(Graph.from_edges(order, graph))) else rule


def _traced_report(record: Record) -> StageReport | B5Report | None:
    if record["rule"] == "B4":
        return _traced_stages(record["steps"], "", frozenset())
    return _traced_b5(record["steps"], "") if record["rule"] == "B5" else None


def _traced_stages(steps: list[Record], name: str, marked: Pairs) -> StageReport:
    def own(kind: str) -> list[Record]:
        return [step for step in steps if (step["instance"], step["step"]) == (name, kind)]

    marked = marked.union(*(pairs(mark["edges"]) for mark in own("mark")))
    if own("first"):
        solved = (Solve(tuple(third["H"]), pairs(third["S"])) for third in own("third"))
        return Settle(marked, _later(own("second")[0]["paths"], solved))
    (split,) = own("split")
    x, y = split["edge"]
    first, second = (_traced_stages(steps, name + digit, marked) for digit in "12")
    return SplitOn(marked, split["j"], x, y, first, second)


def _traced_b5(steps: list[Record], name: str) -> B5Report:
    step = _instance(steps, name)
    if step["rule"] == "B2":
        return WithB2(*step["witness"])
    if step["rule"] == "B4":
        return WithB4(_traced_stages(step["steps"], "", frozenset()))
    _, x, _, y = step["witness"]
    return WithB3(x, y, _traced_b5(steps, name + "1"), _traced_b5(steps, name + "2"))


def _vector_report(vector: Record) -> StageReport | B5Report | None:
    if vector["rule"] == "B4":
        return _vector_stages(vector["instances"], "")
    return _vector_b5(vector["instances"], "") if vector["rule"] == "B5" else None


def _vector_stages(instances: list[Record], name: str) -> StageReport:
    instance = _instance(instances, name)
    marked, forced, chosen = pairs(instance["marked"]), instance["forced"], instance["chosen"]
    if forced["j"] is None:
        solved = (Solve(tuple(stage["H"]), pairs(S)) for stage, S in zip(forced["stages"], chosen["S"], strict=True))
        return Settle(marked, _later(forced["paths"], solved))
    x, y = chosen["edge"]
    first, second = (_vector_stages(instances, name + digit) for digit in "12")
    return SplitOn(marked, forced["j"], x, y, first, second)


def _vector_b5(instances: list[Record], name: str) -> B5Report:
    instance = _instance(instances, name)
    rule, witness = instance["forced"]["rule"], instance["chosen"]["witness"]
    if rule == "B2":
        return WithB2(*witness)
    if rule == "B4":
        return WithB4(_vector_stages(instance["instances"], ""))
    _, x, _, y = witness
    return WithB3(x, y, _vector_b5(instances, name + "1"), _vector_b5(instances, name + "2"))


def _instance(instances: Iterable[Record], name: str) -> Record:
    (found,) = (instance for instance in instances if instance["instance"] == name)
    return found


def _later(paths: Sequence[Sequence[int]], solved: Iterator[Solve]) -> LaterReport:
    """Cut each path in both ways. The third stages come in that order, those without the odd edges first."""
    if not paths:
        return next(solved)
    path, *others = paths
    return Cut(tuple(path), _later(others, solved), _later(others, solved))
