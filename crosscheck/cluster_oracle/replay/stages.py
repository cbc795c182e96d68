"""Replaying the three stages of B4."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from cluster_graphs.text import counted

from ..traces.reader import Record
from .errors import DEPARTURES, InvalidStep, instance_name, show
from .graph import LONG_PATH, Edges, edge, edge_set
from .layers import Instance, Layers, SecondStage, minimum_solution

_MARKING_AS_PRINTED = (
    "This step follows the marking as the paper prints it, where marked edges still count towards |F_e| >= 3. "
    f"That loses the paper's bound on p, so here they do not count: see {DEPARTURES}."
)


def replay_stages(root: Layers, steps: list[Record]) -> Iterator[tuple[Instance, list[Edges]]]:
    """Each instance that B4 generates with the choices made in `steps`, and the branches that end in it."""
    steps_of: defaultdict[str, list[Record]] = defaultdict(list)
    for step in steps:
        steps_of[step["instance"]].append(step)

    pending = [Instance(root)]
    while pending:
        instance = pending.pop()
        try:
            own = _after_marks(instance, steps_of.pop(instance.name, []))
            _check_j(instance.layers, own)
            if instance.layers.j is None:
                branches = _later_stages(instance, own[1:])
            else:
                branches = []
                pending += reversed(_split(instance, own))
        except InvalidStep as error:
            raise error.inside("B4", instance.name, instance.layers.describe()) from None
        yield instance, branches

    if steps_of:
        name = instance_name(min(steps_of))
        raise InvalidStep("B4's steps", "only instances that a split generates", f"a step of {name}")


def _after_marks(instance: Instance, steps: list[Record]) -> list[Record]:
    """Check the instance's `mark` step, or that it needs none, and return its other steps."""
    if not steps:
        note = 'B4 names its instances from "", also inside B5, and each split generates two more.'
        raise InvalidStep("the steps", f'some with "instance": "{instance.name}"', "none", note)
    claimed: Edges = frozenset()
    found = f"a {steps[0]['step']} step"
    if steps[0]["step"] == "mark":
        claimed = edge_set(steps[0]["edges"])
        found = f"a mark step for {show(claimed)}"
        steps = steps[1:]
    if claimed != instance.new_marks:
        expected = f"a mark step for {show(instance.new_marks)}" if instance.new_marks else "no new marks"
        note = (
            "A split with j = 1 on e = (x, y) marks (x', x) and (x', y) for each x' in B_1 that is adjacent to both. "
            "The mark step comes first in the instance that deletes F_e, and lists only the new marks."
        )
        raise InvalidStep("the marks", expected, found, note)
    return steps


def _check_j(layers: Layers, steps: list[Record]) -> None:
    """A `split` step states j, and a `first` step states that j is infinite."""
    step = steps[0] if steps else {"step": "no"}
    if step["step"] == "first" and layers.j is None:
        return
    if step["step"] == "split" and step["j"] == layers.j:
        return

    if layers.j is None:
        expected = "infinity, and so a first step"
    else:
        expected = f"{layers.j}, and so a split on one of {show(layers.heavy)}"
    if step["step"] == "split":
        found = f"a split on {show(step['edge'])} with j = {step['j']}"
        raise InvalidStep("j", expected, found, *_departure(layers, step))
    if step["step"] == "first":
        raise InvalidStep("j", expected, "a first step, which means that j is infinite")
    raise InvalidStep("j", expected, f"a {step['step']} step" if steps else "only a mark step")


def _departure(layers: Layers, split: Record) -> list[str]:
    """A note, if the split is wrong only because we correct the paper's marking."""
    printed = layers.heavy_as_printed
    if split["j"] == min(printed, default=None) and edge(*split["edge"]) in printed[split["j"]]:
        return [_MARKING_AS_PRINTED]
    return []


def _split(instance: Instance, steps: list[Record]) -> tuple[Instance, Instance]:
    layers, step = instance.layers, steps[0]
    if len(steps) > 1:
        raise InvalidStep("the steps", "none after the split", f"a {steps[1]['step']} step")
    e = edge(*step["edge"])
    if e not in layers.heavy:
        expected = f"an edge of E_{layers.j} with |F_e| >= 3, so one of {show(layers.heavy)}"
        raise InvalidStep("the edge e", expected, show(e), *_departure(layers, step))
    F_e = layers.graph.conflicts(e)
    claimed = edge_set(step["conflicts"])
    if claimed != F_e:
        notes = ["F_e includes the marked edges, and the branch deletes them."] if F_e & layers.marked else []
        raise InvalidStep(f"F_e for e = {show(e)}", show(F_e), show(claimed), *notes)
    return instance.split(e)


def _later_stages(instance: Instance, steps: list[Record]) -> list[Edges]:
    """The branches from a first-stage instance, whose `steps` are those after `first`."""
    _check_alternation(steps)
    seconds, thirds = steps[0::2], steps[1::2]
    for second in seconds:
        _check_paths(instance.layers, second["paths"])

    stage_of = {stage.cut: stage for stage in instance.second_stages}
    cuts = [edge_set(second["cut"]) for second in seconds]
    if Counter(cuts) != Counter(stage_of.keys()):
        note = "There is one second step for each way to take a branch of B1 on every long path."
        raise InvalidStep("the cuts of the second stage", show(list(stage_of)), show(cuts), note)

    branches = []
    for cut, third in zip(cuts, thirds, strict=True):
        S = _third_stage(stage_of[cut], third)
        branches.append(instance.deleted | cut | S)
    return branches


def _check_alternation(steps: list[Record]) -> None:
    kinds = [step["step"] for step in steps]
    pairs = max(1, len(kinds) // 2)
    if kinds != ["second", "third"] * pairs:
        note = 'A second step is needed even if there is no long path. It then has "paths": [] and "cut": [].'
        expected = "a second step and then its third, once or more"
        raise InvalidStep("the steps after first", expected, ", ".join(kinds) or "none", note)


def _check_paths(layers: Layers, claimed: list[list[int]]) -> None:
    def either_way(paths: list[list[int]]) -> list[list[int]]:
        return sorted(min(list(path), list(reversed(path))) for path in paths)

    if either_way(claimed) != either_way(layers.long_paths):
        note = f'"paths" holds each whole path of B_2, B_3, ... that has {LONG_PATH} or more vertices, from end to end.'
        raise InvalidStep("the long paths", show(layers.long_paths), show(claimed), note)


def _third_stage(stage: SecondStage, step: Record) -> Edges:
    graph, H = stage.graph, stage.H
    if sorted(step["H"]) != sorted(H):
        raise InvalidStep("H, the component of v", show(H), show(sorted(step["H"])))
    if not H.issuperset(step["X"]):
        raise InvalidStep("X", f"a subset of H = {show(H)}", show(step["X"]))
    clique = H.difference(step["X"])
    if not graph.is_clique(clique):
        x, y = next(graph.non_edges(clique))
        raise InvalidStep("H without X", "a clique", f"{show(clique)}, in which {x} and {y} are not adjacent")

    S = edge_set(step["S"])
    if not stage.is_minimum_solution(S):
        right = minimum_solution(graph.edges(H))
        expected = f"a minimum solution of H, with {counted(len(right), 'edge')}, such as {show(right)}"
        raise InvalidStep("S", expected, f"{show(S)}, which {_fault_of(S, stage)}", f"H = {show(H)}.")
    return S


def _fault_of(S: Edges, stage: SecondStage) -> str:
    if outside := S.difference(stage.graph.edges(stage.H)):
        return f"holds {show(min(outside))}, not an edge of H"
    if path := stage.graph.without(S).induced_p3(stage.H):
        return f"leaves the induced P3 {show(path)}"
    return f"has {counted(len(S), 'edge')}"
