"""The branching algorithms on networkx graphs."""

from __future__ import annotations

import math
import operator
import time
import warnings
from collections.abc import Iterable
from typing import Any

from cluster_graphs.networks import as_labelled
from cluster_graphs.result import Result, Status
from cluster_graphs.user_rules import RuleFunction, UserRule, with_rule_names

from . import search
from .graph import Edges, Graph
from .registry import algorithm_named
from .trace.events import Tracer

_WARN_AFTER_SECONDS = 10  # by then the caller has probably picked the wrong solver for the graph


def decide(
    G: Any,
    k: int,
    algorithm: str = "tsur",
    *,
    seed: int | None = None,
    tracer: Tracer | None = None,
    time_limit: float | None = None,
    rules: Iterable[RuleFunction] = (),
) -> Result:
    """Can deleting at most k edges make every component of G a clique?

    The time grows exponentially with k, so beyond a few dozen deletions use `cluster_oracle.solve`. After
    `time_limit` seconds the status is "unknown"; without one, a long run draws a warning.

    `algorithm` is "tsur", "bocker-damaschke", "p3" or "by-cluster". A `seed` makes the arbitrary choices random, and
    repeatable. `tracer` is called with each event of `cluster_deletion.trace.events`, where vertex i is node i of G.

    `rules` are functions of your own, as docs/test-a-rule.md describes, to be tried before the algorithm's. The
    result's `engine` then names them too, since the answer is only as right as they are.

    >>> import networkx as nx
    >>> str(decide(nx.cycle_graph(4), 1).status), decide(nx.cycle_graph(4), 2).cost
    ('no', 2)
    """
    graph, k = as_labelled(G), operator.index(k)
    user_rules = [UserRule.of(rule) for rule in rules]
    all_rules, name = algorithm_named(algorithm, rules=user_rules), with_rule_names(algorithm, user_rules)
    limit = _TimeLimit(time_limit, name)
    root = Graph.from_edges(graph.order, graph.edges)
    try:
        decision = search.decide(root, k, all_rules, seed, tracer, check_time=limit.check)
    except _OutOfTime:
        deleted = _greedy(root)
        status = Status.YES if len(deleted) <= k else Status.UNKNOWN
        return Result.of(graph, status, deleted, 0, name)
    status = Status.NO if decision.deleted is None else Status.YES
    return Result.of(graph, status, decision.deleted, decision.lower_bound, name)


def minimize(
    G: Any,
    algorithm: str = "tsur",
    *,
    seed: int | None = None,
    tracer: Tracer | None = None,
    time_limit: float | None = None,
    rules: Iterable[RuleFunction] = (),
) -> Result:
    """The fewest edges whose deletion makes every component of G a clique. The arguments are those of `decide`.

    Beyond a few dozen deletions this does not finish, where `cluster_oracle.solve` does.

    >>> import networkx as nx
    >>> result = minimize(nx.Graph(["ab", "bc", "ca", "cd"]))
    >>> result.deleted, result.clusters
    ([('c', 'd')], [['a', 'b', 'c'], ['d']])
    """
    graph = as_labelled(G)
    user_rules = [UserRule.of(rule) for rule in rules]
    all_rules, name = algorithm_named(algorithm, rules=user_rules), with_rule_names(algorithm, user_rules)
    limit = _TimeLimit(time_limit, name)
    root = Graph.from_edges(graph.order, graph.edges)
    lower_bound = 0
    try:
        for decision in search.deepen(root, all_rules, seed, tracer, check_time=limit.check):
            lower_bound = decision.lower_bound
    except _OutOfTime:
        return Result.of(graph, Status.UNKNOWN, _greedy(root), lower_bound, name)
    return Result.of(graph, Status.OPTIMAL, decision.deleted, lower_bound, name)


class _OutOfTime(Exception):
    pass


class _TimeLimit:
    """Ends a search at the user's limit. With no limit, it warns once that the search has become long."""

    def __init__(self, seconds: float | None, algorithm: str) -> None:
        if seconds is not None and not seconds >= 0:
            raise ValueError(f"the time limit must be a number of seconds, zero or more, not {seconds}")
        self.seconds = seconds
        self.algorithm = algorithm
        self.deadline = time.monotonic() + (_WARN_AFTER_SECONDS if seconds is None else seconds)

    def check(self) -> None:
        if time.monotonic() < self.deadline:
            return
        if self.seconds is not None:
            raise _OutOfTime
        self.deadline = math.inf
        warnings.warn(
            f"{self.algorithm} takes exponential time, and may not finish: "
            "pass time_limit=, or use cluster_oracle.solve, which reaches far larger graphs",
            RuntimeWarning,
            stacklevel=1,
        )


def _greedy(graph: Graph) -> Edges:
    """Some valid solution: each vertex joins the largest cluster that it sees wholly."""
    cluster_of: dict[int, set[int]] = {}
    for x, neighbours in enumerate(graph.neighbours):
        nearby = [cluster_of[y] for y in sorted(neighbours) if y < x]
        open_to_x = [cluster for cluster in nearby if cluster <= neighbours]
        cluster_of[x] = max(open_to_x, key=len, default=set())
        cluster_of[x].add(x)
    return frozenset((x, y) for x, y in graph.edges if y not in cluster_of[x])
