"""The branching algorithms on networkx graphs."""

from __future__ import annotations

import math
import operator
import time
import warnings
from contextlib import suppress
from typing import Any

from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled
from cluster_graphs.result import Result, Status

from . import search
from .graph import Edges, Graph
from .registry import algorithm_named, watched
from .trace.events import Tracer

_LONG_SECONDS = 10


def decide(
    G: Any,
    k: int,
    algorithm: str = "tsur",
    *,
    seed: int | None = None,
    tracer: Tracer | None = None,
    time_limit: float | None = None,
) -> Result:
    """Can deleting at most k edges make every component of G a clique?

    The time grows exponentially with k, so beyond a few dozen deletions use `cluster_oracle.solve`. After
    `time_limit` seconds the status is "unknown"; without one, a long run draws a warning.

    `algorithm` is "tsur", "bocker-damaschke", "p3" or "by-cluster". A `seed` makes the arbitrary choices random, and
    repeatable. `tracer` is called with each event of `cluster_deletion.trace.events`, where vertex i is node i of G.

    >>> import networkx as nx
    >>> str(decide(nx.cycle_graph(4), 1).status), decide(nx.cycle_graph(4), 2).cost
    ('no', 2)
    """
    return _run(as_labelled(G), operator.index(k), algorithm, seed, tracer, time_limit)


def minimize(
    G: Any,
    algorithm: str = "tsur",
    *,
    seed: int | None = None,
    tracer: Tracer | None = None,
    time_limit: float | None = None,
) -> Result:
    """The fewest edges whose deletion makes every component of G a clique. The arguments are those of `decide`.

    Beyond a few dozen deletions this does not finish, where `cluster_oracle.solve` does.

    >>> import networkx as nx
    >>> result = minimize(nx.Graph(["ab", "bc", "ca", "cd"]))
    >>> result.deleted, result.clusters
    ([('c', 'd')], [['a', 'b', 'c'], ['d']])
    """
    return _run(as_labelled(G), None, algorithm, seed, tracer, time_limit)


class _OutOfTime(Exception):
    pass


def _run(
    graph: LabelledGraph, k: int | None, name: str, seed: int | None, tracer: Tracer | None, limit: float | None
) -> Result:
    if limit is not None and not limit >= 0:
        raise ValueError(f"the time limit must be a number of seconds, zero or more, not {limit}")
    deadline = time.monotonic() + (_LONG_SECONDS if limit is None else limit)

    def check() -> None:
        nonlocal deadline
        if time.monotonic() >= deadline:
            if limit is not None:
                raise _OutOfTime
            deadline = math.inf
            advice = "pass time_limit=, or use cluster_oracle.solve, which reaches far larger graphs"
            warnings.warn(f"{name} takes exponential time, and may not finish: {advice}", RuntimeWarning, stacklevel=1)

    root, algorithm, lower = Graph.from_edges(graph.order, graph.edges), watched(algorithm_named(name), check), 0
    with suppress(_OutOfTime):
        if k is not None:
            found = search.decide(root, k, algorithm, seed, tracer)
            return Result.of(
                graph, Status.NO if found.deleted is None else Status.YES, found.deleted, found.lower_bound, name
            )
        for found in search.deepen(root, algorithm, seed, tracer):
            lower = found.lower_bound
        return Result.of(graph, Status.OPTIMAL, found.deleted, lower, name)
    deleted = _greedy(root)
    return Result.of(graph, Status.YES if k is not None and len(deleted) <= k else Status.UNKNOWN, deleted, lower, name)


def _greedy(graph: Graph) -> Edges:
    """Some valid solution: each vertex joins the largest cluster that it sees wholly."""
    home: dict[int, set[int]] = {}
    for x, near in enumerate(graph.neighbours):
        home[x] = max((home[y] for y in sorted(near) if y < x and home[y] <= near), key=len, default=set())
        home[x].add(x)
    return frozenset((x, y) for x, y in graph.edges if y not in home[x])
