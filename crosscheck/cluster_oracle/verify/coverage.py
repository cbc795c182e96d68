"""What a run counts, and how much of it a run over the corpus must reach."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from cluster_graphs.text import counted

from ..engines import PAPER_ENGINES
from ..replay.coverage import UNREACHABLE
from ..solutions.steps import Step
from .audit import FEATURES, OWN_FEATURES

JOB_COUNTS = (1, 2)
LEAST_GRAPHS_FOR_A_STEP = 20  # auto makes random choices, so one graph says little about a step


def step_name(step: Step, jobs: int) -> str:
    """
    >>> step_name(Step.REGIONS, 2)
    'auto: regions (2 jobs)'
    """
    return f"auto: {step} ({counted(jobs, 'job')})"


STEP_NAMES = tuple(step_name(step, jobs) for step in Step for jobs in JOB_COUNTS)
CANNOT_OCCUR = (*UNREACHABLE, step_name(Step.SECOND_JOB, 1))


@dataclass(frozen=True)
class _Goal:
    """If all of these engines take part, the corpus must bring each of these counts to `least`."""

    engines: tuple[str, ...]
    names: tuple[str, ...]
    least: int = 1


_GOALS = (
    _Goal(PAPER_ENGINES, FEATURES),
    _Goal(("by-cluster",), OWN_FEATURES),
    # A step counts only where an independent engine confirms the answer, and maxsat finishes every corpus graph.
    _Goal(("auto", "maxsat"), STEP_NAMES, LEAST_GRAPHS_FOR_A_STEP),
)


def never_reached(fired: Counter[str]) -> list[str]:
    """All that could have been counted, and was not."""
    return [name for goal in _GOALS for name in goal.names if not fired[name] and name not in CANNOT_OCCUR]


def short_of_goal(fired: Counter[str], engines: Collection[str]) -> list[str]:
    """The counts that are too low for a run of these engines over the whole corpus."""
    short = []
    for goal in _GOALS:
        if set(goal.engines).issubset(engines):
            short += [name for name in goal.names if fired[name] < goal.least and name not in CANNOT_OCCUR]
    return short
