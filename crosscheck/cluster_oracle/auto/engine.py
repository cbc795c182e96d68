"""`auto` as an engine: split the graph into components, set methods to work on them, and report the sums."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import partial

from cluster_graphs.labelled import Pair
from cluster_graphs.memory import collector_paused
from cluster_graphs.result import Status

from ..processes.clock import Clock
from ..processes.workers import Worker, spread
from ..solutions.adjacency import connected_parts, edges_between
from ..solutions.bounds import Finding, Proof, Report, Task, proof_by_prices, status_of
from ..solutions.estimate import cluster_and_colour
from ..solutions.steps import Step
from ..solutions.thresholds import Thresholds
from . import methods
from .incumbent import Incumbent, Settled
from .reduce import Blocks, pairs
from .turns import Turns

Shape = tuple[int, tuple[Pair, ...]]  # the number of vertices, and the edges

_EDGES_FOR_PROCESSES = 10_000  # in small components, whose work is plain Python
_QUIET_SECONDS, _SECONDS_PER_EDGE = 0.02, 1e-5  # between reports, since each solution is copied and validated


def solve_by_auto(task: Task, report: Report) -> None:
    turns = Turns(task.jobs)
    with collector_paused():
        ledger = _Ledger(task, report, turns)
    shapes = sorted((s for s, best in ledger.best.items() if not best.closed.is_set()), key=lambda s: len(s[1]))
    small = [shape for shape in shapes if shape[0] <= task.thresholds.small_vertices]

    def settle_small(carry_on: Callable[[], bool]) -> None:
        for shape, (clusters, kept, proof, steps) in zip(small, _solutions(small, task), strict=True):
            ledger.steps |= steps
            ledger.best[shape].offer_clusters(clusters, kept)
            ledger.best[shape].bound(kept, proof)
            if not carry_on():
                return

    if not ledger.is_open():
        return
    if large := [
        (Blocks.of_twins(*shape), ledger.best[shape]) for shape in shapes if shape[0] > task.thresholds.small_vertices
    ]:
        turns.run([partial(settle_small, turns.give_way), *methods.for_large(large, task.jobs)], ledger.is_open)
    else:
        settle_small(ledger.is_open)
    ledger.is_open(final=True)


def _solutions(shapes: list[Shape], task: Task) -> Iterator[tuple[list[list[int]], int, Proof | None, set[Step]]]:
    solve = partial(_solve_small, task.certify, task.thresholds)
    if task.jobs == 1 or sum(len(edges) for _, edges in shapes) < _EDGES_FOR_PROCESSES:
        yield from map(solve, shapes)
        return
    with ExitStack() as stack:
        yield from spread([stack.enter_context(Worker()) for _ in range(task.jobs)], solve, shapes)


def _solve_small(
    certify: bool, thresholds: Thresholds, shape: Shape
) -> tuple[list[list[int]], int, Proof | None, set[Step]]:
    best = Incumbent(certify)
    best.thresholds = thresholds
    with suppress(Settled):
        methods.prove(Blocks.of_twins(*shape), best)
    assert best.closed.is_set()
    return best.clusters, int(best.kept), best.proof, best.steps


class _Ledger:
    """Components of one shape are solved once. Each of its `copies` is a list of the graph's vertices."""

    def __init__(self, task: Task, report: Report, turns: Turns) -> None:
        self._task, self._report = task, report
        self.best: dict[Shape, Incumbent] = {}
        self._copies: dict[Incumbent, list[list[int]]] = {}
        self._told: tuple[int, int] | None = None
        self._quiet = Clock(0)
        self.steps: set[Step] = set()
        for vertices, edges in connected_parts(task.graph.edges):
            if (best := self.best.get(shape := (len(vertices), edges))) is None:
                best = self.best[shape] = Incumbent(task.certify, turns.give_way)
                best.thresholds, best.steps = task.thresholds, self.steps
                clusters, colour = cluster_and_colour(edges, Clock())
                best.offer_clusters(clusters, sum([pairs(len(cluster)) for cluster in clusters]))
                prices = [colour[x] for x in range(len(vertices))]
                best.bound(sum(prices), proof_by_prices(prices, 1) if task.certify else None)
                if best.closed.is_set():
                    self.steps.add(Step.COLOURING)
            if self._copies:
                self.steps.add(Step.COMPONENTS)
            self._copies.setdefault(best, []).append(vertices)
        self._open = list(self._copies)

    def is_open(self, final: bool = False) -> bool:
        """Whether the task is still to be settled. Any news is reported, unless the last report was too recent."""
        task, size = self._task, len(self._task.graph.edges)
        while self._open and self._open[-1].closed.is_set():
            self._open.pop()
        if self._open and not final and not self._quiet.expired:
            return True
        lower = upper = size
        clusters: list[list[int]] = []
        proofs: list[Proof] = []
        for best, copies in self._copies.items():
            with best.lock:
                lower, upper = lower - int(best.ceiling) * len(copies), upper - int(best.kept) * len(copies)
                clusters += [[copy[i] for i in c] for c in best.clusters if c[1:] for copy in copies]
                proofs += [{"vertices": copy, **best.proof} for copy in copies] if task.certify and best.proof else []
        if final or (lower, upper) != self._told:
            improved = self._told is None or upper < self._told[1]
            deleted = edges_between(clusters, task.graph.edges) if improved else None
            self._report(Finding(deleted, lower, proofs if task.certify else None, frozenset(self.steps)))
        self._told, self._quiet = (lower, upper), Clock(_QUIET_SECONDS + _SECONDS_PER_EDGE * size)
        return status_of(lower, upper, None if task.certify else task.k) == Status.UNKNOWN
