"""One application of a rule, and the steps inside it, in the paper's words."""

from __future__ import annotations

import math
from dataclasses import replace

from cluster_deletion.branching_numbers import branching_number
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import Graph, conflicts, edge, induced_c4s, largest_conflict_count
from cluster_deletion.layers import Layers
from cluster_deletion.rules.b1 import LONG_PATH, rule_b1
from cluster_graphs.text import counted, plain
from cluster_oracle.analysis.vectors import spelled
from cluster_oracle.traces.reader import OWN_RULES, USER_RULE

from .instances import COMPOUND_RULES, Application, Instance, Step, edge_set
from .notation import Notation

_B2_CONFLICTS = 4  # B2 applies from this |F_e| on
_CLAIMED_P = 4  # the depth of the first stage, according to Böcker and Damaschke
_LAYERS_LISTED = 5  # B_0 to B_4, where sets are cut short; by then the layers are only paths
_CASES = {
    "clique": "C is a clique, so B4 applies at once",
    "first": "first case: B3, then B3 on both instances, then B2 on all four",
    "second": "second case: B3, then B3 again on one instance",
    "third": "third case: B3, then B2 or B4 on both instances",
}
_EARLIER_RULES = {
    "tsur": {"B2": ["B1"], "B5": ["B1", "B2"], "B4": ["B1", "B2", "B5"]},
    "bocker-damaschke": {"B2": ["B1"], "B3": ["B1", "B2"], "B4": ["B1", "B2", "B3"]},
}


def headline(application: Application, notation: Notation) -> str:
    """The rule, its place and its vector."""
    if application.rule == USER_RULE:
        text = f"{plain(application.record['name'])}, a rule of your own"
    else:
        text = f"{application.rule} on {_place(application, notation)}"
    vector = [len(branch) for branch in application.branches]
    if len(vector) == 1:
        return f"{text}; one branch, of {counted(vector[0], 'edge')}"
    text += f"; vector {spelled(vector)}"
    if vector and min(vector) > 0:
        text += f", number {branching_number(vector):.4f}"
    return text


def _place(application: Application, notation: Notation) -> str:
    rule, walk = application.rule, notation.walk(application.witness_walk)
    if rule == "B2":
        F_e = conflicts(application.instance.graph, edge(*application.witness))
        return f"e = {walk} with |F_e| = {len(F_e)}"
    if rule == "CLUSTER":
        return f"the vertex {walk}"
    if rule in OWN_RULES:
        return f"the component of {walk}"
    if rule in ("B3", "B5"):
        return f"the induced cycle {walk}"
    return f"the induced path {walk}"


def earlier_rules(application: Application, algorithm: str) -> str | None:
    """Why the rules that come first were passed over. It is recomputed, so it is true of anyone's trace."""
    reasons = []
    for rule in _EARLIER_RULES.get(algorithm, {}).get(application.rule, []):
        obstacle = _obstacle(rule, application.instance.graph)
        reasons.append(f"not {rule}: {obstacle}" if obstacle else f"{rule} applies too")
    return "; ".join(reasons) or None


def _obstacle(rule: str, graph: Graph) -> str | None:
    """Why a rule does not apply, or None if it does."""
    if rule == "B1":
        return None if rule_b1(graph, Chooser()) else "no long thin path"
    if rule == "B2":
        largest = largest_conflict_count(graph)
        return None if largest >= _B2_CONFLICTS else f"every |F_e| <= {largest}"
    return None if next(induced_c4s(graph), None) else "no induced C4"


def roles(application: Application) -> dict[str, int]:
    """The vertices that the paper has letters for."""
    if application.rule == "B3" and application.outer_step:
        letters: tuple[str, ...] = ("u", "x", "w", "y")
    elif application.rule in COMPOUND_RULES:
        letters = ("u", "v", "w", "u'")
    else:
        letters = ()
    return dict(zip(letters, application.witness, strict=False))


def sets(layers: Layers, notation: Notation) -> list[tuple[str, str]]:
    """The paper's sets around u, v, w, each with its name."""
    rows = [
        ("A", notation.roles(dict(zip("uvw", layers.path, strict=True)))),
        ("B_u", notation.vertices(layers.B_u)),
        ("B_w", notation.vertices(layers.B_w)),
        ("C", notation.vertices(layers.C)),
        ("D", notation.vertices(layers.D)),
    ]
    for i in range(1, len(layers.levels)):
        if i == _LAYERS_LISTED and notation.most_listed is not None:
            rows.append(("...", f"on to B_{len(layers.levels) - 1}"))
            break
        rows.append((f"E_{i - 1}", notation.edges(layers.E_i(i - 1))))
        rows.append((f"B_{i}", notation.vertices(layers.B_i(i))))
    rows.append(("j", "infinity" if layers.j == math.inf else str(layers.j)))
    return rows


def course(application: Application) -> str | None:
    """How B4 or B5 went, in one line."""
    if application.rule not in COMPOUND_RULES:
        return None
    if not application.steps:
        return f"the trace gives the branches of this {application.rule}, but not its steps"
    if application.rule == "B4":
        return _first_stage_depth(application)
    case = application.record.get("case")
    return _CASES.get(case, plain(case)) if isinstance(case, str) else None


def _first_stage_depth(b4: Application) -> str | None:
    """B4's p, beside the bound that is claimed for it, if the first stage splits at all."""
    layers = b4.layers
    if layers.j == math.inf:
        return None
    deepest = max((step.instance for step in b4.steps), key=lambda instance: len(instance.digits))
    p = len(deepest.digits)
    if layers.j == 0:
        claim = f"Böcker and Damaschke claimed p <= {_CLAIMED_P}"
        if p > _CLAIMED_P:
            claim += ", which this refutes"
    else:
        bound = len(layers.E_i(int(layers.j)))
        claim = f"the paper's bound is p <= |E_{layers.j}| = {bound}"
        if p > bound:
            claim += ", which this exceeds"
    return f"first stage: p = {p}, at {deepest.name}; {claim}"


def instance_title(instance: Instance) -> str:
    """The instance's name, and its budget in terms of the k at its node."""
    if not instance.deleted:
        return instance.name
    return f"{instance.name} (k-{len(instance.deleted)})"


def step_lines(step: Step, notation: Notation) -> list[str]:
    """What one step does. Lines after the first add detail."""
    if step.kind == "rule":
        return [headline(step.application, notation)]
    if step.kind == "split":
        e, F_e = notation.walk(step.record["edge"]), notation.edges(edge_set(step.record["conflicts"]))
        return [f"j = {step.record['j']}, e = {e}, F_e = {F_e}", *_marking(step, notation)]
    if step.kind == "first":
        return [f"j = infinity: a first-stage instance, p = {len(step.instance.digits)}"]
    if step.kind == "second":
        return [_second_stage(step, notation)]
    return _third_stage(step, notation)


def marking_roles(split: Step) -> dict[str, int]:
    """The ends x in B_1 and y in B_2 of an edge e whose split marks edges, and x' if there is only one."""
    x, y = split.record["edge"]
    if x not in split.layers.B_i(1):
        x, y = y, x
    letters = {"x": x, "y": y}
    shared = _shared_neighbours(split)
    if len(shared) == 1:
        (letters["x'"],) = shared
    return letters


def _shared_neighbours(split: Step) -> set[int]:
    return {end for marked in split.marks for end in marked} - set(split.record["edge"])


def _marking(split: Step, notation: Notation) -> list[str]:
    if not split.marks:
        return []
    letters = marking_roles(split)
    x, y = notation.role("x", letters["x"]), notation.role("y", letters["y"])
    if "x'" in letters:
        shared = notation.role("x'", letters["x'"])
    else:
        shared = f"each x' of {notation.vertices(_shared_neighbours(split))}"
    G_2 = replace(split.instance, digits=split.instance.digits + "2")
    return [
        f"marking: {shared} in B_1 is adjacent to {x} and {y}, so deleting F_e moves x to B_2",
        f"{G_2.name} marks {notation.edges(split.marks)}, to keep them out of E_1",
    ]


def _second_stage(step: Step, notation: Notation) -> str:
    if not step.record["paths"]:
        return f"second stage: B_2, B_3, ... hold no path of {LONG_PATH} vertices"
    paths = " and ".join(notation.walk(path) for path in step.record["paths"])
    return f"second stage: B1 on {paths} deletes {notation.edges(edge_set(step.record['cut']))}"


def _third_stage(step: Step, notation: Notation) -> list[str]:
    H, S = frozenset(step.record["H"]), edge_set(step.record["S"])
    lines = [f"third stage: H = {notation.vertices(H)}, the component of v"]
    C = H & step.application.layers.C
    if C:
        others = counted(len(H - C), "other vertex", "other vertices")
        lines.append(f"H is an almost clique: the clique C = {notation.vertices(C)} and {others}")
    cost = len(step.instance.deleted | S)
    lines.append(f"Lemma 1 solves H with S = {notation.edges(S)}; total cost {cost}")
    return lines
