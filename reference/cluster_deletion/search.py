"""The bounded search tree: decision as in the paper, and minimisation by repeated decision."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from .algorithms import Algorithm
from .choice import Chooser
from .graph import Edges, Graph, is_cluster_graph
from .trace.events import Leaf, RuleApplied, SearchFinished, SearchStarted, Tracer, step_events

TimeCheck = Callable[[], None]  # called before each rule is applied; it stops the search by raising


@dataclass(frozen=True)
class Decision:
    """A solution of at most k edges, or None. No solution is smaller than `lower_bound`."""

    deleted: Edges | None
    lower_bound: int


class _Branch(NamedTuple):
    """A branch still to take: the parent's graph, budget and node, and the branch's own number and edges."""

    graph: Graph
    k: int
    parent: int | None = None
    number: int | None = None
    edges: Edges = frozenset()


def decide(
    graph: Graph,
    k: int,
    algorithm: Algorithm,
    seed: int | None = None,
    tracer: Tracer | None = None,
    *,
    check_time: TimeCheck | None = None,
) -> Decision:
    """Can at most k deletions make a cluster graph? Depth first, on an explicit stack."""
    if tracer:
        tracer(SearchStarted(graph, k))
    decision = _search(_Branch(graph, k), algorithm, Chooser(seed), tracer, check_time)
    if tracer:
        tracer(SearchFinished(decision.deleted))
    return decision


def deepen(
    graph: Graph,
    algorithm: Algorithm,
    seed: int | None = None,
    tracer: Tracer | None = None,
    *,
    check_time: TimeCheck | None = None,
) -> Iterator[Decision]:
    """Decide for growing k. The last decision holds an optimal solution; each earlier one, a better lower bound."""
    k = _forced_deletions(graph, algorithm, Chooser(seed), check_time)
    while True:
        decision = decide(graph, k, algorithm, seed, tracer, check_time=check_time)
        if decision.deleted is not None:
            yield Decision(decision.deleted, lower_bound=k)
            return
        yield decision
        k = decision.lower_bound


def _search(
    root: _Branch, algorithm: Algorithm, choose: Chooser, tracer: Tracer | None, check_time: TimeCheck | None
) -> Decision:
    pending = [root]
    cheapest_cut_off = len(root.graph.edges)
    node = -1
    while pending:
        node += 1
        branch = pending.pop()
        k = branch.k - len(branch.edges)
        if k < 0:
            cheapest_cut_off = min(cheapest_cut_off, root.k - k)
            if tracer:
                tracer(Leaf(node, branch.parent, branch.number, k, solved=False))
            continue

        graph = branch.graph - branch.edges
        if is_cluster_graph(graph):
            if tracer:
                tracer(Leaf(node, branch.parent, branch.number, k, solved=True))
            return Decision(frozenset(root.graph.edges).difference(graph.edges), lower_bound=0)

        if check_time:
            check_time()
        branching = algorithm.branch(graph, choose)
        if tracer:
            tracer(RuleApplied(node, branch.parent, branch.number, k, graph, branching))
            for step in step_events(branching):
                tracer(step)
        children = [_Branch(graph, k, node, index, edges) for index, edges in enumerate(branching.deletions)]
        pending += reversed(children)
    # Any smaller budget than that of the cheapest branch cut off would give this very tree again.
    return Decision(None, lower_bound=cheapest_cut_off)


def _forced_deletions(graph: Graph, algorithm: Algorithm, choose: Chooser, check_time: TimeCheck | None) -> int:
    """How many edges go before the search first has a choice. Starting there saves retracing that line for each k."""
    count = 0
    while not is_cluster_graph(graph):
        if check_time:
            check_time()
        branches = algorithm.branch(graph, choose).deletions
        if len(branches) != 1:
            break
        graph -= branches[0]
        count += len(branches[0])
    return count
