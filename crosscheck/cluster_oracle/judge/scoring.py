"""A heuristic's score, beside those of two methods that anyone should beat."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from ..processes.clock import Clock
from ..solutions.estimate import estimate
from .trials import Trial
from .verdicts import Outcome


@dataclass(frozen=True)
class Score:
    """A ratio is a cost over our best cost. Graphs that need no deletion have none."""

    optimal: int  # the number of cases
    mean_ratio: float | None
    worst_ratio: float | None
    unproven: int  # the number of cases in which our best cost stands in for the optimum
    worst_ratio_to_bound: float | None
    greedy_mean_ratio: float | None
    warning: str | None


def score(outcomes: Sequence[Outcome]) -> Score:
    answers = [(o.trial, o.grade.cost, o.known) for o in outcomes if o.known and o.grade.cost is not None]
    ratios = [cost / known.cost for _, cost, known in answers if known.cost]
    greedy_ratios = [_greedy_cost(trial) / known.cost for trial, _, known in answers if known.cost]
    mean = fmean(ratios) if ratios else None
    greedy_mean = fmean(greedy_ratios) if ratios else None

    warning = None
    with_edges = [(trial, cost) for trial, cost, _ in answers if trial.edges]
    if with_edges and all(cost >= len(trial.edges) for trial, cost in with_edges):
        warning = "no better than deleting every edge"
    elif mean and greedy_mean and mean > greedy_mean:
        warning = "worse than a plain greedy"
    return Score(
        optimal=len([cost for _, cost, known in answers if cost == known.lower]),
        mean_ratio=mean,
        worst_ratio=max(ratios, default=None),
        unproven=len([known for _, _, known in answers if not known.is_exact]),
        worst_ratio_to_bound=max((cost / known.lower for _, cost, known in answers if known.lower), default=None),
        greedy_mean_ratio=greedy_mean,
        warning=warning,
    )


def _greedy_cost(trial: Trial) -> int:
    """By falling degree, each vertex joins the largest cluster that it can."""
    return len(estimate(trial.graph, Clock()).deleted or ())
