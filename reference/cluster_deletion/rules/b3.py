"""Rule B3."""

from ..branching import Branching, Rule
from ..choice import Chooser
from ..graph import Graph, Path, edge, induced_c4s


def rule_b3(graph: Graph, choose: Chooser) -> Branching | None:
    """B3: on an induced C4, delete one of the two pairs of opposite edges.

    Safe because no two adjacent edges of the cycle can both stay. Branching vector (2, 2).
    """
    cycle = choose.among(induced_c4s(graph))
    return None if cycle is None else b3_at(cycle)


def b3_at(cycle: Path) -> Branching:
    v1, v2, v3, v4 = cycle
    return Branching(Rule.B3, cycle, (frozenset({edge(v1, v2), edge(v3, v4)}), frozenset({edge(v2, v3), edge(v4, v1)})))
