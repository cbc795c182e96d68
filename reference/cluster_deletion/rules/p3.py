"""The 2^k rule of the paper's introduction."""

from ..branching import Branching, Rule
from ..choice import Chooser
from ..graph import Graph, Path, edge, induced_p3s


def rule_p3(graph: Graph, choose: Chooser) -> Branching | None:
    """Delete either edge of an induced P3. Branching vector (1, 1)."""
    path = choose.among(induced_p3s(graph))
    return None if path is None else p3_at(path)


def p3_at(path: Path) -> Branching:
    u, v, w = path
    return Branching(Rule.P3, path, (frozenset({edge(u, v)}), frozenset({edge(v, w)})))
