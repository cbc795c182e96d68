"""Whether a rule's places are safe. The optima are exact, and come from solvers that know nothing of the rule."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.result import Status
from cluster_graphs.user_rules import Branch

from ..engines.runner import solve
from ..errors import WrongAnswer
from ..judge.quick_optimum import quick_optimum
from ..judge.trials import Trial
from ..processes.clock import Clock
from ..solutions.safety import least_total
from .rule_process import Place


class Undecided(Exception):
    """An optimum was not proved in time."""


class Total(NamedTuple):
    """A branch S, and OPT(G - S)."""

    deleted: list[Pair]
    remaining: int

    @property
    def total(self) -> int:
        return len(self.deleted) + self.remaining


@dataclass(frozen=True)
class Counterexample:
    """No optimal `solution` of the graph contains a branch of the `place`."""

    trial: Trial
    place: Place
    branches: list[Total]
    solution: list[Pair]

    @property
    def vertices_of_place(self) -> list[int]:
        return sorted({x for branch in self.place for edge in branch for x in edge})


def unsafe_place(trial: Trial, places: Iterable[Place], clock: Clock) -> Place | None:
    """The first at which no branch leads to an optimum. Raises Undecided."""

    @cache
    def optimum_without(branch: Branch) -> int:
        edges = [edge for edge in trial.edges if edge not in branch]
        quick = quick_optimum(trial.order, edges)
        return len(_solution(trial.order, edges, clock)) if quick is None else quick

    optimum = quick_optimum(trial.order, trial.edges)
    if optimum is None:  # then each optimum is dear, and one solution settles most places
        solution = set(_solution(trial.order, trial.edges, clock))
        optimum = len(solution)
        places = [place for place in places if not any(branch <= solution for branch in place)]
    return next((place for place in places if least_total(place, optimum_without, optimum) != optimum), None)


def confirmed(trial: Trial, place: Place) -> Counterexample:
    """Before a rule is blamed, `auto` finds every number again. It shares no search with `quick_optimum`."""
    solution = _solution(trial.order, trial.edges, Clock())
    branches = []
    for branch in place:
        rest = [edge for edge in trial.edges if edge not in branch]
        branches.append(Total(sorted(branch), len(_solution(trial.order, rest, Clock()))))
    if min(branch.total for branch in branches) <= len(solution):
        raise WrongAnswer(f"our two solvers disagree on the graph {trial.edges}, or on one of the branches {place}")
    return Counterexample(trial, place, branches, solution)


def _solution(order: int, edges: Sequence[Pair], clock: Clock) -> list[Pair]:
    result = solve(LabelledGraph(range(order), edges), time_limit=clock.remaining, jobs=1)
    if result.status != Status.OPTIMAL:
        raise Undecided
    deleted = {frozenset(pair) for pair in result.deleted or ()}
    return [edge for edge in edges if frozenset(edge) in deleted]
