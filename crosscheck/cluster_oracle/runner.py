"""Running one engine on one graph, within a limit."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled
from cluster_graphs.result import Result, Status

from . import engines
from .auto.portfolio import Portfolio
from .bounds import Bounds, Clock
from .workers import Worker

Watcher = Callable[[int, int], None]  # called with the lower and the upper bound

_IN_PROCESS_EDGES = 60  # up to here, and with no limit to keep, starting a process costs more than solving
_CLOSING_SECONDS_PER_EDGE = 4e-6  # kept back from the limit, to validate and print the answer


def solve(G: Any, engine: str = "auto", time_limit: float | None = None, *, k: int | None = None) -> Result:
    """The fewest deletions that make the networkx graph G a cluster graph or, given k, whether k suffice.

    After `time_limit` seconds the status is "unknown", with the best solution and lower bound so far.

    >>> import networkx as nx
    >>> solve(nx.petersen_graph()).cost
    10
    """
    clock = Clock(time_limit)
    graph = as_labelled(G)
    in_process = clock.remaining == math.inf and len(graph.edges) <= _IN_PROCESS_EDGES
    return solve_labelled(graph, engine, None if k is None else operator.index(k), clock, in_process=in_process)


def solve_labelled(
    graph: LabelledGraph,
    engine: str,
    k: int | None,
    clock: Clock,
    watch: Watcher | None = None,
    in_process: bool = False,
) -> Result:
    engines.require(engine)
    if engine == "auto":
        return solve_by_portfolio(Portfolio(graph, k, clock, watch), in_process)
    bounds = Bounds(graph, engine, k)
    if in_process:
        engines.run(engine, graph, k, None, bounds.add)
        if bounds.status != Status.UNKNOWN:
            return _result(bounds, bounds.status)
    _keep_time_to_close(clock, graph)
    fallback = Portfolio(graph, None, clock).estimate()
    if not in_process:
        with Worker() as worker, suppress(TimeoutError):
            for finding in worker.run(clock, engines.run, engine, graph, k, None):
                bounds.add(finding)
                if watch:
                    upper = len(fallback.deleted or ()) if bounds.cost is None else bounds.cost
                    watch(max(bounds.lower, fallback.lower), min(upper, len(fallback.deleted or ())))
    # The fallback improves what the user takes away, but never the status: that is this engine's own word.
    status = bounds.status
    if status == Status.UNKNOWN:
        bounds.add(fallback)
    return _result(bounds, status)


def solve_by_portfolio(portfolio: Portfolio, in_process: bool = False) -> Result:
    _keep_time_to_close(portfolio.clock, portfolio.graph)
    bounds = Bounds(portfolio.graph, "auto", portfolio.k)
    bounds.add(portfolio.run(cores=0) if in_process else portfolio.run())
    return _result(bounds, bounds.status)


def _keep_time_to_close(clock: Clock, graph: LabelledGraph) -> None:
    clock.deadline -= _CLOSING_SECONDS_PER_EDGE * len(graph.edges)


def _result(bounds: Bounds, status: Status) -> Result:
    deleted = None if status == Status.NO else bounds.deleted
    return Result.of(bounds.graph, status, deleted, bounds.lower, bounds.engine)
