"""The rules, stages and cases that are counted, by `verify`, `replay` and `judge --trace` alike.

`RuleChecker` counts them as it checks. The names are keys of JSON reports and of stored sweep state.
"""

from __future__ import annotations

from collections.abc import Iterator

from .layers import Instance

PAPER_RULES = ("P3", "B1", "B2", "B3", "B4", "B5")
# The rules that each of the paper's algorithms applies at a node. B5 applies B2, B3 and B4 inside itself.
RULES_OF = {
    "tsur": ("B1", "B2", "B4", "B5"),
    "bocker-damaschke": ("B1", "B2", "B3", "B4"),
    "p3": ("P3",),
}

STEPS_OF_B4 = (
    "B4 with j = 0",
    "B4 with j = 1",
    "B4 with j >= 2",
    "B4 with j infinite",
    "B4 with C non-empty",
    "B4 with D non-empty",
    "B4 marks edges",
    "first-stage instance",
    "second-stage instance",
    "second stage applies B1",
    "B1 on several paths",
    "third-stage instance",
    "Lemma 1",
)
STEPS_OF_B5 = ("B5 case clique", "B5 case first", "B5 case second", "B5 case third")
STEPS = (*(f"rule {rule}" for rule in PAPER_RULES), *STEPS_OF_B4, *STEPS_OF_B5)
UNREACHABLE = ("B5 case second",)  # docs/paper.md has the argument


def out_of_turn(rule: str) -> str:
    """What is counted when `--partial` lets a rule come before its turn."""
    return f"{rule} out of turn"


def without_steps(rule: str) -> str:
    """What is counted when `--partial` lets a record leave out its steps."""
    return f"{rule} without steps"


def of_instance(instance: Instance) -> Iterator[str]:
    """The steps that one instance of B4 shows."""
    layers = instance.layers
    if instance.parent is None:
        yield _case_of_j(layers.j)
        if layers.C:
            yield "B4 with C non-empty"
        if layers.D:
            yield "B4 with D non-empty"
    if instance.new_marks:
        yield "B4 marks edges"
    if layers.j is not None:
        return
    yield "first-stage instance"
    for _ in instance.second_stages:
        yield from ("second-stage instance", "third-stage instance", "Lemma 1")
        if layers.long_paths:
            yield "second stage applies B1"
        if len(layers.long_paths) > 1:
            yield "B1 on several paths"


def _case_of_j(j: int | None) -> str:
    if j is None:
        return "B4 with j infinite"
    if j >= 2:
        return "B4 with j >= 2"
    return f"B4 with j = {j}"
