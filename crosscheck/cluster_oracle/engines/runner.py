"""The one runner, which gives every engine its process, its time limit and its fallback."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from cluster_graphs.networks import as_labelled
from cluster_graphs.result import Result, Status

from .. import engines
from ..processes.clock import Clock
from ..processes.workers import usable_cores, warm_worker
from ..solutions.adjacency import connected_parts
from ..solutions.bounds import Bounds, Task
from ..solutions.estimate import estimate

Watcher = Callable[[int, int], None]  # called with the lower and the upper bound

_CLOSING_SECONDS_PER_EDGE = 4e-6  # kept back from the limit, to validate and print the answer
_PARTING_SECONDS = 0.1  # for an engine to return once the answer is known, so that its process can be used again
_INSTANT_VERTICES, _INSTANT_EDGES = 12, 2000  # in a component, and in all
_LARGE_EDGES = 50_000  # after such a graph, a waiting process would hold too much memory


def solve(
    G: Any, engine: str = "auto", time_limit: float | None = None, *, k: int | None = None, jobs: int | None = None
) -> Result:
    """The fewest deletions that make the networkx graph G a cluster graph or, given k, whether k suffice.

    After `time_limit` seconds the status is "unknown", with the best solution and lower bound so far. `auto` uses up
    to `jobs` cores, by default all that are available.

    >>> import networkx as nx
    >>> solve(nx.petersen_graph()).cost
    10
    """
    clock = Clock(time_limit)
    if jobs is not None and operator.index(jobs) < 1:
        raise ValueError(f"jobs must be 1 or more, not {jobs}")
    task = Task(as_labelled(G), None if k is None else operator.index(k), jobs=jobs or usable_cores())
    return run(engine, task, clock)[0]


def run(engine: str, task: Task, clock: Clock, watch: Watcher | None = None) -> tuple[Result, Bounds]:
    """The result, and the bounds behind it."""
    engines.require(engine)
    graph = task.graph
    bounds = Bounds(graph, engine, None if task.certify else task.k)
    if engine == "auto" and not clock.expired and _is_instant(task):
        engines.run(engine, task, bounds.add)
        return bounds.result(), bounds

    clock.deadline -= _CLOSING_SECONDS_PER_EDGE * len(graph.edges) * (3 if task.certify else 1)
    with warm_worker() as worker:
        worker.launch()
        # Under a limit, there would be no time for the fallback afterwards.
        fallback = estimate(graph, clock, task.certify) if clock.deadline < math.inf else None
        patience = Clock(clock.remaining, clock)
        with suppress(TimeoutError):
            for finding in () if clock.expired else worker.run(patience, engines.run, engine, task):
                bounds.add(finding)
                if watch:
                    watch(bounds.lower, len(graph.edges) if bounds.cost is None else bounds.cost)
                if bounds.status != Status.UNKNOWN:
                    patience.deadline = Clock(_PARTING_SECONDS).deadline
        if len(graph.edges) > _LARGE_EDGES:
            worker.kill()

    # The fallback improves what the user takes away. The status stays the engine's own word, and `auto` starts from it.
    status = bounds.status
    if status == Status.UNKNOWN:
        bounds.add(fallback or estimate(graph, Clock(), task.certify))
    return bounds.result(None if engine == "auto" else status), bounds


def _is_instant(task: Task) -> bool:
    """`auto` settles these in plain Python, in less time than a process takes to start."""
    edges = task.graph.edges
    small = len(edges) <= _INSTANT_EDGES and not task.certify
    return small and all(len(vertices) <= _INSTANT_VERTICES for vertices, _ in connected_parts(edges))
