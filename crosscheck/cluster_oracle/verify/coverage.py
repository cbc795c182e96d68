"""What a run counts, and how much of it a run over the corpus must reach."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from cluster_deletion.by_cluster.rules import OwnRule
from cluster_graphs.text import counted

from ..engines import PAPER_ENGINES
from ..replay.coverage import RULES_OF, UNREACHABLE
from ..solutions.steps import Step
from .audit import FEATURES, OWN_FEATURES, rule_name

JOB_COUNTS = (1, 2)
LEAST_GRAPHS = 20  # for each rule of an algorithm and each step of auto, since one graph says little
PROOFS_CHECKED = "sat: DRAT proofs checked"
RULES_BY_ALGORITHM = {**RULES_OF, "by-cluster": ("B2", *OwnRule)}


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
    # The deep graphs are there for these steps, in which a slip shows only now and then.
    _Goal(PAPER_ENGINES, ("B4 marks edges", "B4 with j >= 2"), least=200),
    _Goal(PAPER_ENGINES, ("graph with marks",), least=100),
    _Goal(PAPER_ENGINES, ("second stage applies B1",), least=50),
    _Goal(PAPER_ENGINES, ("B5 case first",), least=20),
    _Goal(("by-cluster",), OWN_FEATURES),
    *(
        _Goal((algorithm,), tuple(rule_name(algorithm, rule) for rule in rules), LEAST_GRAPHS)
        for algorithm, rules in RULES_BY_ALGORITHM.items()
    ),
    # A step counts only where an independent engine confirms the answer, and maxsat finishes every corpus graph.
    _Goal(("auto", "maxsat"), STEP_NAMES, LEAST_GRAPHS),
    _Goal(("sat",), (PROOFS_CHECKED,)),
)
COUNTED = tuple(dict.fromkeys(name for goal in _GOALS for name in goal.names if name not in CANNOT_OCCUR))


def never_reached(fired: Counter[str]) -> list[str]:
    """All that could have been counted, and was not."""
    return [name for name in COUNTED if not fired[name]]


def short_of_goal(fired: Counter[str], engines: Collection[str]) -> dict[str, int]:
    """The counts that are too low for a run of these engines over the whole corpus, each with its goal."""
    short: dict[str, int] = {}
    for goal in _GOALS:
        if set(goal.engines).issubset(engines):
            short |= {name: goal.least for name in goal.names if name in COUNTED and fired[name] < goal.least}
    return short
