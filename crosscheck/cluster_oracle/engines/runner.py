"""The one runner, which gives every engine its process, its time limit and its fallback."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from cluster_graphs.result import Result, Status
from cluster_graphs.user_rules import with_rule_names

from .. import engines
from ..processes.clock import Clock
from ..processes.workers import Worker, usable_cores, warm_worker
from ..solutions.adjacency import connected_parts
from ..solutions.bounds import Bounds, Task
from ..solutions.estimate import estimate
from ..solutions.thresholds import INSTANT_BLOCKS, INSTANT_EDGES, Thresholds
from .refutation import Refutation

Watcher = Callable[[int, int], None]  # called with the lower and the upper bound

_CLOSING_SECONDS_PER_EDGE = 4e-6  # kept back from the limit, to validate and print the answer
_CLOSING_SECONDS_PER_CERTIFIED_EDGE = 12e-6  # and to write a certificate too
_PARTING_SECONDS = 0.1  # for an engine to return once the answer is known, so that its process can be used again
_LARGE_EDGES = 50_000  # after such a graph, a waiting process would hold too much memory
_NEEDED_FOR_PROOFS = ("cluster_oracle.auto.engine", "cluster_oracle.auto.bound.column_generation")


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
    from cluster_graphs.networks import as_labelled  # it brings in the file readers, which no worker should wait for

    clock = Clock(time_limit)
    if jobs is not None and operator.index(jobs) < 1:
        raise ValueError(f"jobs must be 1 or more, not {jobs}")
    task = Task(as_labelled(G), None if k is None else operator.index(k), jobs=jobs or usable_cores())
    return run(engine, task, clock)[0]


def prepare(engine: str, certify: bool) -> None:
    """If `run` is sure to need a process, start it now, so that it loads while the caller reads the graph."""
    if certify or engine != "auto":
        with warm_worker() as worker:
            worker.launch(_NEEDED_FOR_PROOFS if engine == "auto" else ())


def log_note(note: str) -> None:
    import logging

    logging.getLogger("cluster_oracle").warning(note)


def run(
    engine: str,
    task: Task,
    clock: Clock,
    watch: Watcher | None = None,
    notify: Callable[[str], None] = log_note,
    refutations: list[Refutation] | None = None,
) -> tuple[Result, Bounds]:
    """The result, and the bounds behind it. If `refutations` is a list, `sat` adds to it the proof of each "no"."""
    engines.require(engine)
    graph = task.graph
    bounds = Bounds(graph, with_rule_names(engine, task.rules), None if task.certify else task.k)
    if engine == "auto" and not clock.expired and _is_instant(task):
        engines.run(engine, task, bounds.add)
        return bounds.result(with_clusters=task.with_clusters), bounds

    closing_seconds = _CLOSING_SECONDS_PER_CERTIFIED_EDGE if task.certify else _CLOSING_SECONDS_PER_EDGE
    clock.deadline -= closing_seconds * len(graph.edges)
    with warm_worker() as worker:
        worker.launch()
        # Under a limit, there would be no time for the fallback afterwards.
        fallback = estimate(graph, clock, task.certify) if clock.deadline < math.inf else None
        if not clock.expired:
            with suppress(TimeoutError):
                _follow(worker, engine, task, bounds, clock, watch=watch, notify=notify, refutations=refutations)
        if len(graph.edges) > _LARGE_EDGES:
            worker.kill()

    # The fallback improves what the user takes away. The status stays the engine's own word, and `auto` starts from it.
    status = bounds.status
    if status == Status.UNKNOWN:
        bounds.add(fallback or estimate(graph, Clock(), task.certify))
    return bounds.result(None if engine == "auto" else status, task.with_clusters), bounds


def _follow(
    worker: Worker,
    engine: str,
    task: Task,
    bounds: Bounds,
    clock: Clock,
    *,
    watch: Watcher | None,
    notify: Callable[[str], None],
    refutations: list[Refutation] | None,
) -> None:
    """Run the engine in the worker, and collect its findings. Raises TimeoutError if it had to be killed."""
    patience = Clock(clock.remaining, clock)
    if refutations is not None and engine == "sat":
        findings = worker.run(patience, engines.refute, task)
    else:
        findings = worker.run(patience, engines.run, engine, task)
    for finding in findings:
        for note in finding.notes:
            notify(note)
        bounds.add(finding)
        if refutations is not None and isinstance(finding, Refutation):
            refutations.append(finding)
        if watch:
            watch(bounds.lower, len(task.graph.edges) if bounds.cost is None else bounds.cost)
        if bounds.status != Status.UNKNOWN:
            spare_seconds = (
                clock.remaining / 2 if task.certify else clock.remaining
            )  # a certificate is yet to be checked
            patience.deadline = Clock(min(_PARTING_SECONDS, spare_seconds)).deadline


def _is_instant(task: Task) -> bool:
    """`auto` settles these, even in plain Python, in less time than a process takes to start."""
    edges = task.graph.edges
    if task.certify or task.thresholds != Thresholds() or len(edges) > INSTANT_EDGES:
        return False
    return all(len(vertices) <= INSTANT_BLOCKS for vertices, _ in connected_parts(edges))
