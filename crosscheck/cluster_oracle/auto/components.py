"""The graph as its distinct components, and the findings that their solutions and bounds add up to."""

from __future__ import annotations

from dataclasses import dataclass

from cluster_graphs.labelled import Pair

from ..processes.clock import Clock
from ..solutions.adjacency import connected_parts
from ..solutions.bounds import Finding, Proof, Report, Task, proof_by_prices
from ..solutions.estimate import cluster_and_colour
from ..solutions.steps import Step
from .blocks import Blocks, edges_within
from .incumbent import Context, Incumbent
from .kernels.compiled import REMEDY, are_compiled

# Each solution is copied to the caller and validated there, so reports keep this far apart.
_QUIET_SECONDS = 0.02
_QUIET_SECONDS_PER_EDGE = 1e-5
_PATIENT_SECONDS = 2  # then the user is told if the kernels are not compiled
_SLOW = f"auto is running slowly, since its kernels are not compiled; to mend that, {REMEDY}"


@dataclass(frozen=True)
class Component:
    """A connected graph on 0, 1, 2, ... Each of its `copies` lists the vertices of the input that stand for those."""

    order: int
    edges: tuple[Pair, ...]
    copies: list[list[int]]
    best: Incumbent

    def blocks(self) -> Blocks:
        blocks = Blocks.of_twins(self.order, self.edges)
        if len(blocks) < self.order:
            self.best.context.steps.add(Step.TWINS)
        return blocks


def distinct_components(task: Task, context: Context) -> list[Component]:
    """Smallest first, each with its greedy solution and its colouring bound."""
    components: dict[tuple[Pair, ...], Component] = {}
    shared_pairs: dict[Pair, Pair] = {}  # small components have the same few pairs, which need be stored only once
    for vertices, edges in connected_parts(task.graph.edges):
        if components:
            context.steps.add(Step.COMPONENTS)
        if edges in components:
            components[edges].copies.append(vertices)
        else:
            shared = tuple(map(shared_pairs.setdefault, edges, edges))
            components[shared] = Component(len(vertices), shared, [vertices], _first_estimate(shared, context))
    return sorted(components.values(), key=lambda component: len(component.edges))


def _first_estimate(edges: tuple[Pair, ...], context: Context) -> Incumbent:
    clusters, colour = cluster_and_colour(edges, Clock())
    prices = [colour[x] for x in range(len(colour))]
    best = Incumbent(context)
    best.offer_clusters(clusters, edges_within(clusters))
    best.offer_bound(sum(prices), proof_by_prices(prices, 1) if context.certify else None)
    if best.is_optimal:
        context.steps.add(Step.COLOURING)
    return best


class Reporter:
    """It turns edges kept in components into deletions in the whole graph."""

    def __init__(self, task: Task, context: Context, components: list[Component], report: Report) -> None:
        self._task, self._context, self._components, self._report = task, context, components, report
        self._open = list(components)
        self._lower = -1  # this and the next are as last reported
        self._cost = len(task.graph.edges) + 1
        self._quiet = Clock(0)
        self._patience = Clock(_PATIENT_SECONDS)

    def carry_on(self) -> bool:
        """Whether the task is still to be settled. Any news is reported, unless the last report was too recent."""
        self._warn_once_if_slow()
        while self._open and self._open[-1].best.is_optimal:
            self._open.pop()
        if not self._open:
            return False
        if self._quiet.expired:
            self.report()
        k = None if self._task.certify else self._task.k
        return k is None or self._lower <= k < self._cost

    def report(self, even_without_news: bool = False) -> None:
        edges = self._task.graph.edges
        lower = cost = len(edges)
        states = []
        for component in self._components:
            best = component.best
            with best.lock:
                lower -= int(best.upper_bound) * len(component.copies)
                cost -= int(best.value) * len(component.copies)
                states.append((component.copies, best.clusters, best.proof))
        if even_without_news or lower > self._lower or cost < self._cost:
            solution = _all_clusters(states) if cost < self._cost else None
            proofs = _all_proofs(states) if self._task.certify else None
            self._report(Finding(clusters=solution, lower=lower, proofs=proofs, steps=frozenset(self._context.steps)))
        self._lower, self._cost = lower, cost
        self._quiet = Clock(_QUIET_SECONDS + _QUIET_SECONDS_PER_EDGE * len(edges))

    def _warn_once_if_slow(self) -> None:
        if self._patience.expired:
            self._patience = Clock()
            if not are_compiled():
                self._report(Finding(notes=[_SLOW]))


_State = tuple[list[list[int]], list[list[int]], Proof | None]  # a component's copies, clusters and proof


def _all_clusters(states: list[_State]) -> list[list[int]]:
    found = []
    for copies, clusters, _ in states:
        for copy in copies:
            found += [[copy[x] for x in cluster] for cluster in clusters if len(cluster) > 1]
    return found


def _all_proofs(states: list[_State]) -> list[Proof]:
    return [{"vertices": copy, **proof} for copies, _, proof in states if proof for copy in copies]
