"""Every algorithm by name, the paper's and our own."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from cluster_graphs.user_rules import UserRule

from . import algorithms
from .algorithms import Algorithm
from .branching import Branching, UserRuleName
from .choice import Chooser
from .graph import Graph

ALGORITHMS = (*algorithms.ALGORITHMS, "by-cluster")


def algorithm_named(name: str, variant: str | None = None, rules: Sequence[UserRule] = ()) -> Algorithm:
    """The variants are slips in the paper's rules, and leave `by-cluster` as it is. A user's `rules` go in front."""
    if rules:
        return Algorithm((*(partial(_at_first_place, rule) for rule in rules), *algorithm_named(name, variant).rules))
    if name not in ALGORITHMS:
        raise ValueError(f"unknown algorithm {name!r}; choose from {', '.join(ALGORITHMS)}")
    if name == "by-cluster":
        from .by_cluster.rules import BY_CLUSTER

        return BY_CLUSTER
    return Algorithm.named(name, variant)


def _at_first_place(rule: UserRule, graph: Graph, _: Chooser) -> Branching | None:
    branches = next(rule.branchings(len(graph.vertices), graph.edges), None)
    return None if branches is None else Branching(UserRuleName(rule.name), witness=(), deletions=tuple(branches))
