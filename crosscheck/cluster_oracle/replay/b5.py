"""Replaying B5, which is a small tree of applications of B2, B3 and B4."""

from __future__ import annotations

from collections.abc import Callable

from ..traces.reader import Record
from .errors import InvalidStep, instance_name, show
from .graph import B2_CONFLICTS, Edges, TraceGraph

CASE_BY_USES_OF_B3 = {0: "clique", 1: "third", 2: "second", 3: "first"}

CheckRule = Callable[[TraceGraph, Record], list[Edges]]


def inner_rules(graph: TraceGraph, path: tuple[int, ...], is_root: bool) -> dict[str, str]:
    """The rules that B5 may apply to one of its instances, each with its reason.

    There is one, unless B5 is applied out of turn: then B2 applies to G itself, and may be taken or passed over.
    """
    rules = {}
    if e := graph.edge_with_conflicts(B2_CONFLICTS):
        rules["B2"] = f"it applies to {show(e)}"
        if not is_root:
            return rules
    C = graph.common_neighbours(path)
    if graph.is_clique(C):
        rules["B4"] = f"B2 does not apply and C = {show(C)} is a clique"
    else:
        rules["B3"] = f"B2 does not apply and C = {show(C)} is not a clique"
    return rules


def replay_b5(graph: TraceGraph, record: Record, check_rule: CheckRule) -> list[Edges]:
    """The branches that B5 gives with the choices made in the record's steps."""
    path = tuple(record["witness"][:3])
    step_of = _by_instance(record["steps"])
    branches: list[Edges] = []

    def visit(name: str, instance: TraceGraph, deleted: Edges) -> None:
        try:
            step = _checked_place(instance, path, name, step_of.pop(name, None))
            inner_branches = check_rule(instance, step)
        except InvalidStep as error:
            raise error.inside("B5", name) from None
        for digit, branch in enumerate(inner_branches, start=1):
            if step["rule"] == "B3":
                visit(f"{name}{digit}", instance.without(branch), deleted | branch)
            else:
                branches.append(deleted | branch)

    visit("", graph, frozenset())
    if step_of:
        raise InvalidStep("B5's steps", "only instances that B3 generates", f"a step of {instance_name(min(step_of))}")
    uses_of_b3 = [step for step in record["steps"] if step["rule"] == "B3"]
    case = CASE_BY_USES_OF_B3.get(len(uses_of_b3))
    if record["case"] != case:
        note = 'The case is "clique", "third", "second" or "first" as B3 is applied 0, 1, 2 or 3 times.'
        raise InvalidStep("the case of B5", show(case), show(record["case"]), note)
    return branches


def _by_instance(steps: list[Record]) -> dict[str, Record]:
    step_of: dict[str, Record] = {}
    for step in steps:
        if step["instance"] in step_of:
            raise InvalidStep("B5's steps", f"one for {instance_name(step['instance'])}", "more than one")
        step_of[step["instance"]] = step
    return step_of


def _checked_place(graph: TraceGraph, path: tuple[int, ...], name: str, step: Record | None) -> Record:
    """The step, if it applies the right rule at the right vertices."""
    allowed = inner_rules(graph, path, is_root=not name)
    if step is None or step["rule"] not in allowed:
        rule, reason = next(iter(allowed.items()))
        raise InvalidStep("the rule", f"{rule}, since {reason}", step["rule"] if step else "no step")
    u, v, w = path
    rule, witness = step["rule"], list(step["witness"])
    if rule == "B4" and witness not in ([u, v, w], [w, v, u]):
        raise InvalidStep("B4's witness", f"u, v, w of the cycle, {show(path)}", show(witness))
    C = graph.common_neighbours(path)
    if rule == "B3" and set(witness) - C != {u, w}:
        raise InvalidStep("B3's witness", f"a cycle of u = {u}, w = {w} and two of C = {show(C)}", show(witness))
    return step
