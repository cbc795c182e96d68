"""The sizes past which a check is skipped, since it would only run out of time. `--all-sizes` lifts them."""

from __future__ import annotations

from cluster_graphs.labelled import LabelledGraph

from ..processes.clock import Clock
from ..solutions.adjacency import connected_parts, neighbour_lists
from ..solutions.estimate import estimate
from .tally import AUTO_STEPS, RELABELLING, RULES

# Each limit is about where its check takes ten seconds.
_MOST_DELETIONS = {"tsur": 55, "bocker-damaschke": 55, "by-cluster": 55, "p3": 13, RULES: 22, RELABELLING: 30}
_MOST_EDGES = {"sat": 100, "ilp": 1_500, "ilp-cbc": 500, "maxsat": 5_000, AUTO_STEPS: 300}
_LARGEST_COMPONENT = {"brute": 18, AUTO_STEPS: 40}  # in vertices

# The audit solves each branch of each node, and p3's trees have 2^k nodes.
MOST_DELETIONS_AUDITED_IN_P3 = 4
# A branching engine minimises by deciding for growing k. Asking it for yes and no as well would triple a long search.
MOST_DELETIONS_DECIDED_AGAIN = {"tsur": 22, "bocker-damaschke": 22, "by-cluster": 22, "p3": 8}

# A run over the whole corpus also skips these checks on these series, where they take long and reach nothing new.
SKIPPED_IN_SERIES = {
    "atlas": (AUTO_STEPS,),  # too small for auto's later steps
    "deep": (AUTO_STEPS,),  # chosen for the paper's rules, as is the next
    "low-conflict": (AUTO_STEPS,),
    "gap": (RULES, RELABELLING, "bocker-damaschke", "p3"),  # chosen for auto, and not for any rule
}

_SOLVING_ALMOST_CLIQUES = ("tsur", "bocker-damaschke", "by-cluster")


def is_too_large(check: str, graph: LabelledGraph, optimum: int | None) -> bool:
    """If no engine has given the optimum yet, a lower bound stands in for it."""
    if check in _MOST_EDGES and len(graph.edges) > _MOST_EDGES[check]:
        return True
    if check in _LARGEST_COMPONENT:
        return has_component_over(graph, _LARGEST_COMPONENT[check])
    if check not in _MOST_DELETIONS or len(graph.edges) <= _MOST_DELETIONS[check]:
        return False
    deletions = estimate(graph, Clock()).lower if optimum is None else optimum
    if deletions <= _MOST_DELETIONS[check]:
        return False
    return not (check in _SOLVING_ALMOST_CLIQUES and _is_nearly_clustered(graph))


def has_component_over(graph: LabelledGraph, order: int) -> bool:
    return graph.order > order and any(len(vertices) > order for vertices, _ in connected_parts(graph.edges))


def _is_nearly_clustered(graph: LabelledGraph) -> bool:
    """Every |F_e| <= 1, as in a clique less one edge: Lemma 1 settles such graphs whatever their optimum."""
    closed = {x: {x, *others} for x, others in neighbour_lists(graph.edges).items()}
    return all(len(closed[x] ^ closed[y]) <= 1 for x, y in graph.edges)
