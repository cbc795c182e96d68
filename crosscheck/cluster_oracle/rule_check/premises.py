"""The rules that a rule comes after. It is tested only on graphs to which none of them applies."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import replace

from cluster_deletion.choice import Chooser
from cluster_deletion.graph import Graph
from cluster_deletion.rules.b1 import rule_b1
from cluster_deletion.rules.b2 import rule_b2
from cluster_deletion.rules.b3 import rule_b3
from cluster_deletion.rules.p3 import rule_p3

from ..judge.trials import Trial
from .rule_process import Place, RuleProcess

# B4 and B5 have premises of their own. Without those, B4 applies wherever P3 does, and B5 wherever B3 does.
OUR_RULES = {"P3": rule_p3, "B1": rule_b1, "B2": rule_b2, "B3": rule_b3, "B4": rule_p3, "B5": rule_b3}

_MOST_STEPS = 10  # down a search tree; a graph that needs more is far from one that is wanted


class Premises:
    """Each is the name of one of our rules, or the process of a user's."""

    def __init__(self, rules: Sequence[str | RuleProcess]) -> None:
        self._rules = rules

    def hold(self, trial: Trial) -> bool:
        return self._first_place(trial) is None

    def reached_from(self, trial: Trial, seed: int) -> Trial | None:
        """What a search would make of the graph: follow random branches until none of the rules applies."""
        for step in range(_MOST_STEPS):
            place = self._first_place(trial)
            if place is None:
                return trial
            branch = random.Random(hash((seed, step, trial.edges))).choice(place)
            trial = replace(trial, edges=tuple(edge for edge in trial.edges if edge not in branch))
        return None

    def _first_place(self, trial: Trial) -> Place | None:
        graph = None
        for rule in self._rules:
            if isinstance(rule, RuleProcess):
                if places := rule.places(trial, most=1):
                    return next(iter(places))
            else:
                graph = graph or Graph.from_edges(trial.order, trial.edges)
                if branching := OUR_RULES[rule](graph, Chooser()):
                    return branching.deletions
        return None
