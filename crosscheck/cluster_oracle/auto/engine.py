"""Splitting a graph into components, and sharing them among processes."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial

from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.result import Status

from ..adjacency import connected_parts, edges_between
from ..bounds import Clock, EngineError, Finding, status_of
from ..workers import Finished, Worker, ready, usable_cores
from . import tiny
from .blocks import Gain, Proof, pairs
from .heuristics import first_estimate
from .methods import Shape, work

_CORES = 2
_BATCH_EDGES = 5_000
_SMALL_VERTICES = 40  # components up to here are handed out in batches
_IN_PROCESS_PARTS = 200


@dataclass(slots=True)
class _Part:
    """All the components of one shape: each copy is a list of the graph's vertices."""

    shape: Shape
    ceiling: int
    copies: list[list[int]] = field(default_factory=list)
    clusters: list[list[int]] = field(default_factory=list)
    kept: int = 0
    proof: Proof | None = None


@dataclass(frozen=True)
class _Job:
    parts: list[_Part]
    second: bool = False


class Portfolio:
    def __init__(
        self,
        graph: LabelledGraph,
        k: int | None,
        clock: Clock | None = None,
        watch: Callable[[int, int], None] | None = None,
        certify: bool = False,
    ) -> None:
        self.graph, self.k, self.clock, self.watch, self.certify = graph, k, clock or Clock(), watch, certify
        self._parts: dict[Shape, _Part] = {}
        self._lower, self._upper = 0, len(graph.edges)
        self._split_whole = False

    def estimate(self) -> Finding:
        """Bounds from one linear pass."""
        self._split()
        return self._finding()

    def run(self, cores: int = _CORES) -> Finding:
        """Solve until the question is settled or time is up. With no cores, work in this process."""
        self._split()
        parts = sorted((p for p in self._parts.values() if not self._done(p)), key=lambda p: len(p.shape[1]))
        trivial = (
            not self.certify and len(parts) <= _IN_PROCESS_PARTS and all(p.shape[0] <= tiny.LARGEST for p in parts)
        )
        if cores == 0 or trivial:
            for part in parts:
                if self._wanted():
                    work([part.shape], False, self.certify, partial(self._record, _Job([part])))
        elif parts and self._wanted():
            with ExitStack() as stack:
                self._share([stack.enter_context(Worker()) for _ in range(min(cores, usable_cores()))], parts)
        return self._finding()

    def proofs(self) -> list[Proof] | None:
        """A proof for each component, or None if one is missing."""
        if not self._split_whole or any(part.proof is None for part in self._parts.values()):
            return None
        return [{"vertices": copy, **(part.proof or {})} for part in self._parts.values() for copy in part.copies]

    def _split(self) -> None:
        for vertices, edges in connected_parts(self.graph.edges) if not self.clock.expired else ():
            shape = len(vertices), edges
            if (part := self._parts.get(shape)) is None:
                part = self._parts[shape] = _Part(shape, len(edges))
                if len(edges) == pairs(len(vertices)):
                    prices = {"prices": [len(vertices) - 1] * len(vertices), "denominator": 2}
                    self._improve(part, Gain([list(range(len(vertices)))], proof={"twins": [], "steps": [prices]}))
                else:
                    self._improve(part, first_estimate(edges, self.clock))
            part.copies.append(vertices)
            self._lower += len(edges) - part.ceiling
            self._upper -= part.kept
            if self.clock.expired:
                return
        self._split_whole = not self.clock.expired or not self.graph.edges
        if self.watch:
            self.watch(self._lower, self._upper)

    def _improve(self, part: _Part, gain: Gain) -> None:
        if gain.clusters is not None and (kept := sum([pairs(len(c)) for c in gain.clusters])) > part.kept:
            self._upper -= (kept - part.kept) * len(part.copies)
            part.kept, part.clusters = kept, gain.clusters
        if gain.ceiling is not None and gain.ceiling < part.ceiling:
            self._lower += (part.ceiling - gain.ceiling) * len(part.copies)
            part.ceiling = gain.ceiling
        if part.kept > part.ceiling:
            raise EngineError(f"auto keeps {part.kept} edges of a component in which it proved at most {part.ceiling}")
        if self.certify and gain.proof:
            part.proof = gain.proof

    def _record(self, job: _Job, gains: list[tuple[int, Gain]]) -> None:
        for index, gain in gains:
            self._improve(job.parts[index], gain)
        if self.watch:
            self.watch(self._lower, self._upper)

    def _done(self, part: _Part) -> bool:
        return part.proof is not None if self.certify else part.kept == part.ceiling

    def _wanted(self) -> bool:
        return not self.clock.expired and (
            self.certify or status_of(self._lower, self._upper, self.k) == Status.UNKNOWN
        )

    def _share(self, workers: list[Worker], parts: list[_Part]) -> None:
        """Every component gets its first method. A core with nothing else to do races a second against it."""
        queue = deque(
            [*_batches(parts), *(_Job([p], second=True) for p in reversed(parts) if p.shape[0] > tiny.LARGEST)]
        )
        running: dict[Worker, _Job] = {}
        for worker in workers:
            worker.launch()
        while self._wanted() and (queue or not all(self._done(p) for job in running.values() for p in job.parts)):
            for worker in workers:
                while queue and worker not in running:
                    job = queue.popleft()
                    if not all(map(self._done, job.parts)):
                        running[worker] = job
                        worker.submit(work, [part.shape for part in job.parts], job.second, self.certify)
            if not running:
                return
            for worker in ready(list(running), self.clock)[:1]:
                job = running.pop(worker)  # put back last, so that a talkative worker cannot starve the other
                if (message := worker.receive()) is Finished:
                    continue
                self._record(job, message)
                for rival in [w for w, other in running.items() if other.second != job.second]:
                    if all(map(self._done, running[rival].parts)):
                        rival.kill()
                        del running[rival]
                running[worker] = job

    def _finding(self) -> Finding:
        clusters = (
            [copy[i] for i in c] for p in self._parts.values() for c in p.clusters if c[1:] for copy in p.copies
        )
        return Finding(edges_between(clusters, self.graph.edges), self._lower)


def _batches(parts: list[_Part]) -> Iterator[_Job]:
    """Small components travel together, in batches short enough that both cores get some."""
    limit = min(_BATCH_EDGES, sum(len(part.shape[1]) for part in parts) // 8)
    batch: list[_Part] = []
    size = 0
    for part in parts:
        if batch and (size > limit or part.shape[0] > _SMALL_VERTICES):
            yield _Job(batch)
            batch, size = [], 0
        batch.append(part)
        size += len(part.shape[1])
    yield _Job(batch)
