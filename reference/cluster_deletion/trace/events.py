"""What the search reports to a tracer, in depth-first order.

A `RuleApplied` is followed by the steps of its branching, if it has any: the splits, marks and stage instances of B4,
or the inner rules of B5, each followed by its own steps.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..branching import (
    Branching,
    FirstStageInstance,
    InnerRule,
    Mark,
    SecondStageInstance,
    Split,
    Step,
    ThirdStageInstance,
)
from ..graph import Edges, Graph

__all__ = [
    "Event",
    "FirstStageInstance",
    "InnerRule",
    "Leaf",
    "Mark",
    "RuleApplied",
    "SearchFinished",
    "SearchStarted",
    "SecondStageInstance",
    "Split",
    "ThirdStageInstance",
    "Tracer",
]


@dataclass(frozen=True)
class SearchStarted:
    """The search for a solution of at most k deletions begins."""

    graph: Graph
    k: int


@dataclass(frozen=True)
class Node:
    """A node of the search tree: branch number `branch` of node `parent`, reached with budget k."""

    node: int
    parent: int | None
    branch: int | None
    k: int


@dataclass(frozen=True)
class RuleApplied(Node):
    """A rule is applied to `graph`. `branching` has its `rule`, its `witness` and each branch's `deletions`."""

    graph: Graph
    branching: Branching


@dataclass(frozen=True)
class Leaf(Node):
    """Either k < 0, or a cluster graph reached within the budget."""

    solved: bool


@dataclass(frozen=True)
class SearchFinished:
    """`deleted` is the solution, or None if the answer is no."""

    deleted: Edges | None


Event = SearchStarted | RuleApplied | Step | Leaf | SearchFinished
Tracer = Callable[[Event], None]


def step_events(branching: Branching) -> Iterator[Step]:
    """Every step of a branching, those of its inner rules included."""
    for step in branching.steps:
        yield step
        if isinstance(step, InnerRule):
            yield from step_events(step.branching)
