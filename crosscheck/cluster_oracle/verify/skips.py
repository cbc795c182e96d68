"""When each check is skipped, and why. `SKIPS` is all that decides it, and docs/verify.md shows the same table."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass

from cluster_graphs.labelled import LabelledGraph

from ..engines import BRANCHING_ENGINES
from ..engines.brute import LARGEST_COMPONENT
from ..processes.clock import Clock
from ..solutions.adjacency import connected_parts, neighbour_lists
from ..solutions.estimate import estimate
from .tally import AUTO_STEPS, CERTIFICATE, P3_RULE, RELABELLING, RULES, SAT_PROOFS


@dataclass(frozen=True)
class Skip:
    """A check is skipped on a graph that passes any of its sizes. `--all-sizes` lifts the sizes, but not `needs`."""

    why: str
    deletions: float = math.inf  # the optimum
    edges: float = math.inf
    component: float = math.inf  # the vertices of the largest
    component_with_all_sizes: float = math.inf
    takes_almost_cliques: bool = False  # whatever their optimum, since Lemma 1 settles them without branching
    needs: tuple[str, ...] = ()  # engines, of which one must have run to its end on the graph


_SEARCH = Skip("the search tree grows exponentially with the optimum", deletions=55, takes_almost_cliques=True)
_MODEL = "the model has a constraint for each path on three vertices"

# Each size is about where its check may take ten seconds.
SKIPS = {
    "auto": Skip("it is meant for any size"),
    "maxsat": Skip(_MODEL, edges=5_000),
    "ilp": Skip(_MODEL, edges=1_500),
    "ilp-cbc": Skip(_MODEL, edges=500),
    "sat": Skip("counting deletions is hard for a SAT solver", edges=100),
    "brute": Skip("it tries every partition", component=18, component_with_all_sizes=LARGEST_COMPONENT),
    "tsur": _SEARCH,
    "bocker-damaschke": _SEARCH,
    "by-cluster": _SEARCH,
    "p3": Skip("the search tree doubles with each deletion", deletions=13),
    SAT_PROOFS: Skip("it proves what sat has said", needs=("sat",)),
    RULES: Skip("it solves every branch of every node exactly", deletions=25, needs=BRANCHING_ENGINES),
    P3_RULE: Skip("it is that audit, in a tree that doubles with each deletion", deletions=6, needs=("p3",)),
    RELABELLING: Skip("it repeats each search twice", deletions=30, needs=BRANCHING_ENGINES),
    CERTIFICATE: Skip("it proves what auto has said", needs=("auto",)),
    AUTO_STEPS: Skip("low thresholds make auto slow", edges=300, component=40, needs=("auto",)),
}


def is_skipped(
    check: str, graph: LabelledGraph, optimum: int | None, finished: Collection[str], all_sizes: bool = False
) -> bool:
    """`finished` names the engines that have run to their end. A check that needs one needs the optimum too."""
    skip = SKIPS[check]
    if skip.needs and (optimum is None or not any(engine in finished for engine in skip.needs)):
        return True
    if all_sizes:
        return _has_component_over(graph, skip.component_with_all_sizes)
    if len(graph.edges) > skip.edges or _has_component_over(graph, skip.component):
        return True
    if not _needs_more_deletions_than(graph, optimum, skip.deletions):
        return False
    return not (skip.takes_almost_cliques and _has_only_almost_cliques(graph))


def _has_component_over(graph: LabelledGraph, order: float) -> bool:
    return graph.order > order and any(len(vertices) > order for vertices, _ in connected_parts(graph.edges))


def _needs_more_deletions_than(graph: LabelledGraph, optimum: int | None, most: float) -> bool:
    """If no engine has given the optimum yet, a lower bound stands in for it."""
    if len(graph.edges) <= most:
        return False
    return (estimate(graph, Clock()).lower if optimum is None else optimum) > most


def _has_only_almost_cliques(graph: LabelledGraph) -> bool:
    """Every |F_e| <= 1, as in a clique less one edge."""
    closed = {x: {x, *others} for x, others in neighbour_lists(graph.edges).items()}
    return all(len(closed[x] ^ closed[y]) <= 1 for x, y in graph.edges)
