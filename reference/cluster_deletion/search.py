"""The bounded search tree: decision as in the paper, and minimisation by repeated decision."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .algorithms import Algorithm
from .choice import Chooser
from .graph import Edges, Graph, is_cluster_graph
from .trace.events import Leaf, RuleApplied, SearchFinished, SearchStarted, Tracer, step_events


@dataclass(frozen=True)
class Decision:
    """A solution of at most k edges, or None. No solution is smaller than `lower_bound`."""

    deleted: Edges | None
    lower_bound: int


def decide(
    graph: Graph, k: int, algorithm: Algorithm, seed: int | None = None, tracer: Tracer | None = None
) -> Decision:
    """Can at most k deletions make a cluster graph? Depth first, on an explicit stack."""
    if tracer:
        tracer(SearchStarted(graph, k))
    decision = _search(graph, k, algorithm, Chooser(seed), tracer)
    if tracer:
        tracer(SearchFinished(decision.deleted))
    return decision


def deepen(
    graph: Graph, algorithm: Algorithm, seed: int | None = None, tracer: Tracer | None = None
) -> Iterator[Decision]:
    """Decide for growing k. The last decision holds an optimal solution; each earlier one, a better lower bound."""
    k = _forced_deletions(graph, algorithm, Chooser(seed))
    while (decision := decide(graph, k, algorithm, seed, tracer)).deleted is None:
        yield decision
        k = decision.lower_bound
    yield Decision(decision.deleted, k)


def _search(root: Graph, k: int, algorithm: Algorithm, choose: Chooser, tracer: Tracer | None) -> Decision:
    # Each entry is a branch still to take: the parent's graph, budget and number, the branch's index, and its edges.
    pending: list[tuple[Graph, int, int | None, int | None, Edges]] = [(root, k, None, None, frozenset())]
    cheapest_cut_off = len(root.edges)
    node = -1
    while pending:
        node += 1
        graph, budget, parent, index, branch = pending.pop()
        budget -= len(branch)
        if budget < 0:
            cheapest_cut_off = min(cheapest_cut_off, k - budget)
            if tracer:
                tracer(Leaf(node, parent, index, budget, solved=False))
            continue
        graph -= branch
        if is_cluster_graph(graph):
            if tracer:
                tracer(Leaf(node, parent, index, budget, solved=True))
            return Decision(frozenset(root.edges).difference(graph.edges), 0)
        branching = algorithm.branch(graph, choose)
        if tracer:
            tracer(RuleApplied(node, parent, index, budget, graph, branching))
            for step in step_events(branching):
                tracer(step)
        pending += reversed([(graph, budget, node, i, edges) for i, edges in enumerate(branching.deletions)])
    # Any smaller budget than that of the cheapest branch cut off would give this very tree again.
    return Decision(None, cheapest_cut_off)


def _forced_deletions(graph: Graph, algorithm: Algorithm, choose: Chooser) -> int:
    """How many edges go before the search first has a choice. Starting there saves retracing that line for each k."""
    count = 0
    while not is_cluster_graph(graph) and len(branches := algorithm.branch(graph, choose).deletions) == 1:
        graph -= branches[0]
        count += len(branches[0])
    return count
