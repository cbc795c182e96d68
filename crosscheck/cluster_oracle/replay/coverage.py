"""The rules, stages and cases that are counted, by `verify`, `replay` and `judge --trace` alike.

`RuleChecker` counts them as it checks. The names are keys of JSON reports and of stored sweep state.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from ..traces.shapes import OWN_RULES
from . import corner_cases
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
# We know no graph that leads a port to these if it prefers paths of low degrees. They are looked for, but not required.
OPTIONAL = ("B1 on several paths", "every minimum S cuts C")

SEARCH = "search"
# All that a trace can show of the search itself and of each rule.
CASES_OF = {
    SEARCH: corner_cases.OF_SEARCH,
    "P3": ("rule P3",),
    "B1": ("rule B1", *corner_cases.OF_B1),
    "B2": ("rule B2", *corner_cases.OF_B2),
    "B3": ("rule B3",),
    "B4": ("rule B4", *STEPS_OF_B4, *corner_cases.OF_B4),
    "B5": ("rule B5", *STEPS_OF_B5, *corner_cases.OF_B5),
}
_PARTS_OF = {
    "tsur": (SEARCH, "B1", "B2", "B3", "B4", "B5"),
    "bocker-damaschke": (SEARCH, "B1", "B2", "B3", "B4"),
    "p3": (SEARCH, "P3"),
}


@dataclass
class Coverage:
    """For each case, how many `times` it was seen, and on how many `graphs`."""

    times: Counter[str] = field(default_factory=Counter)
    graphs: Counter[str] = field(default_factory=Counter)

    def add(self, seen: Mapping[str, int]) -> None:
        """Take in what was seen on one more graph."""
        self.times.update(seen)
        self.graphs.update(seen.keys())

    def lacking(self, cases: Iterable[str], wanted: int = 1) -> list[str]:
        """The cases that can occur, and were seen on fewer graphs than `wanted`."""
        return [case for case in cases if case not in UNREACHABLE and self.graphs[case] < wanted]

    def describe(self, cases: Iterable[str]) -> dict[str, dict[str, int]]:
        return {case: {"times": self.times[case], "graphs": self.graphs[case]} for case in cases}


def required(cases: Iterable[str]) -> list[str]:
    return [case for case in cases if case not in OPTIONAL]


def cases_of(algorithm: str) -> list[str]:
    """All that the traces of an algorithm can show."""
    if algorithm == "by-cluster":
        return [*CASES_OF[SEARCH], "rule B2", *(f"rule {rule}" for rule in OWN_RULES)]
    return [case for part in _PARTS_OF[algorithm] for case in CASES_OF[part]]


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


def summary_of_unseen(unseen: Collection[str]) -> str:
    """The cases by name, but a rule that was never applied stands for all of its own."""
    absent = [rule for rule in PAPER_RULES if f"rule {rule}" in unseen]
    implied = {case for rule in absent for case in CASES_OF[rule]}
    return "; ".join([*(f"all of {rule}" for rule in absent), *(case for case in unseen if case not in implied)])
