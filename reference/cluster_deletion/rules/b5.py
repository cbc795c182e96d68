"""Rule B5."""

from ..branching import Branching, Case, InnerRule, Rule
from ..choice import Chooser
from ..graph import Edges, Graph, Path, induced_c4s, non_edges
from ..layers import Layers
from .b2 import rule_b2
from .b3 import b3_at
from .b4 import b4_at

_CASE_BY_USES_OF_B3 = {0: Case.CLIQUE, 1: Case.THIRD, 2: Case.SECOND, 3: Case.FIRST}


def rule_b5(graph: Graph, choose: Chooser, layers: type[Layers] = Layers) -> Branching | None:
    """B5: on an induced cycle u, v, w, u', apply B3 inside C until B2 or B4 takes over.

    Requires that B2 does not apply. Each B3 adds a vertex to B_u, which holds u' already, so after two of them
    Lemma 2 makes B2 apply. Branching vector (5, 8, 5, 8, 5, 8, 5, 8) or better.
    """
    cycle = choose.among(induced_c4s(graph))
    return None if cycle is None else b5_at(graph, cycle, choose, layers)


def b5_at(graph: Graph, cycle: Path, choose: Chooser, layers: type[Layers] = Layers) -> Branching:
    steps: list[InnerRule] = []
    deletions: list[Edges] = []

    def expand(name: str, instance: Graph, deleted: Edges) -> None:
        branching = rule_b2(instance, choose) or _b3_or_b4(instance, cycle[:3], choose, layers)
        steps.append(InnerRule(name, instance, branching))
        for i, branch in enumerate(branching.deletions, start=1):
            if branching.rule is Rule.B3:
                expand(f"{name}{i}", instance - branch, deleted | branch)
            else:
                deletions.append(deleted | branch)

    expand("", graph, frozenset())
    uses_of_b3 = [step for step in steps if step.branching.rule is Rule.B3]
    case = _CASE_BY_USES_OF_B3[len(uses_of_b3)]
    return Branching(Rule.B5, cycle, tuple(deletions), tuple(steps), case)


def _b3_or_b4(graph: Graph, path: Path, choose: Chooser, layers: type[Layers]) -> Branching:
    """B4 on u, v, w if C is a clique; otherwise B3 on u, x, w, y for two non-adjacent x and y in C."""
    pair = choose.among(non_edges(graph, Layers(graph, path).C))
    if pair is None:
        return b4_at(graph, path, choose, layers)
    u, _, w = path
    x, y = pair
    return b3_at((u, x, w, y))
