"""Rule B4. Its three stages are in `stages`."""

from ..branching import Branching, FirstStageInstance, Rule, Step
from ..choice import Chooser
from ..graph import Graph, Path, induced_p3s
from ..layers import Layers
from ..stages import first_stage, second_stage, third_stage


def rule_b4(graph: Graph, choose: Chooser, layers: type[Layers] = Layers) -> Branching | None:
    """B4: cut an induced path u, v, w loose from the rest of the graph, then solve its component outright.

    Requires that B2 does not apply and that there is no induced C4. Safe because it only composes branchings on
    {e} and F_e, B1, and the exact solution of a component. Only the `variants` pass other `layers`.
    """
    path = choose.among(induced_p3s(graph))
    return None if path is None else b4_at(graph, path, choose, layers)


def b4_at(graph: Graph, path: Path, choose: Chooser, layers: type[Layers] = Layers) -> Branching:
    """B4 on u, v, w, where B2 does not apply and C is a clique: one branch for each third-stage instance."""
    steps: list[Step] = []
    deletions = []
    for step in first_stage(layers(graph, path), choose):
        steps.append(step)
        if isinstance(step, FirstStageInstance):
            for second in second_stage(step):
                third = third_stage(second, path)
                steps += [second, third]
                deletions.append(third.deleted)
    return Branching(Rule.B4, path, tuple(deletions), tuple(steps))
