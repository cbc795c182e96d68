"""Rule B2."""

from ..branching import Branching, Rule
from ..choice import Chooser
from ..graph import Edge, Graph, conflicts


def rule_b2(graph: Graph, choose: Chooser) -> Branching | None:
    """B2: for an edge e with |F_e| >= 4, delete either e or all of F_e.

    Safe because e forms an induced P3 with each edge of F_e. Branching vector (1, 4) or better.
    """
    e = choose.scoring(graph.edges, graph.conflict_counts, at_least=4)
    return None if e is None else b2_at(graph, e)


def b2_at(graph: Graph, e: Edge) -> Branching:
    return Branching(Rule.B2, e, (frozenset({e}), conflicts(graph, e)))
