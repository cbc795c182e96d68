"""What happens inside B4 and B5, as frames in the paper's order."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from cluster_deletion.graph import Edges, Graph, edges_along
from cluster_deletion.layers import Layers
from cluster_oracle.traces.reader import Record

from .narration import Frame, Narrator, instance_name
from .outline import edge_set

_NONE: Edges = frozenset()
_CLAIMED_P = 4


def inner_rules(words: Narrator, record: Record, graph: Graph) -> Iterator[tuple[Frame, Record, Graph]]:
    """What B5 applies to each of its instances."""
    gone = {"": _NONE}
    for step in record["steps"]:
        name = step["instance"]
        here = gone.get(name, _NONE)
        for i, branch in enumerate(step["branches"], start=1):
            gone[f"{name}{i}"] = here | edge_set(branch)
        yield words.opening(step, graph - here, _title(name, here), here), step, graph - here


def depth(record: Record, graph: Graph) -> str:
    """B4's p, beside the bound that is claimed for it."""
    deepest = max((step["instance"] for step in record["steps"]), key=len, default="")
    layers, p = Layers(graph, tuple(record["witness"])), len(deepest)
    if layers.j == math.inf:
        return f"first stage: p = {p}, since j is infinite at once"
    if layers.j == 0:
        claim = f"Böcker and Damaschke claimed p <= {_CLAIMED_P}{', which this refutes' * (p > _CLAIMED_P)}"
    else:
        size = len(layers.E_i(int(layers.j)))
        claim = f"the paper's bound is p <= |E_{layers.j}| = {size}{', which this exceeds' * (p > size)}"
    return f"first stage: p = {p}, at {instance_name(deepest)}; {claim}"


def frames(words: Narrator, record: Record, graph: Graph, before: Edges = _NONE) -> Iterator[Frame]:
    """B4's first stage, depth first. Each first-stage instance is followed by its second and third stages."""
    steps: defaultdict[str, list[Record]] = defaultdict(list)
    for step in record["steps"]:
        steps[step["instance"]].append(step)

    def marks(name: str) -> Edges:
        return _NONE.union(*(edge_set(step["edges"]) for step in steps[name] if step["step"] == "mark"))

    pending = [("", _NONE, _NONE)]
    while pending:
        name, gone, marked = pending.pop()
        layers, cut = Layers(graph - gone, tuple(record["witness"]), marked), _NONE
        base = Frame(_title(name, gone), [], before | gone, layers=layers, name=name)
        for step in steps[name]:
            if step["step"] == "split":
                e, F_e, new = edge_set([step["edge"]]), edge_set(step["conflicts"]), marks(name + "2")
                line = f"j = {step['j']}: e = {words.walk(step['edge'])}, F_e = {words.edges(F_e)}"
                lines = [line, *_marking(words, layers, step["edge"], new, name + "2")]
                yield replace(base, stage="split", lines=lines, chosen=e, conflicts=F_e, marking=new)
                pending += [(name + "2", gone | F_e, marked | new), (name + "1", gone | e, marked)]
            elif step["step"] == "first":
                yield replace(
                    base, stage="first", lines=[f"j = infinity: a first-stage instance, with p = {len(name)}"]
                )
            elif step["step"] == "second":
                cut, paths = edge_set(step["cut"]), ", ".join(map(words.walk, step["paths"]))
                line = (
                    f"B1 on {paths} deletes {words.edges(cut)}" if paths else "no path of 7 vertices in B_2, B_3, ..."
                )
                along = frozenset(e for path in step["paths"] for e in edges_along(path))
                yield replace(base, stage="second", lines=[f"second stage: {line}"], chosen=along - cut, conflicts=cut)
            elif step["step"] == "third":
                yield _third_stage(
                    words,
                    step,
                    replace(base, gone=before | gone | cut, layers=replace(layers, graph=layers.graph - cut)),
                )


def _marking(words: Narrator, layers: Layers, e: list[int], new: Edges, name: str) -> Iterator[str]:
    if new:
        x, y = sorted(e, key=lambda end: end not in layers.B_i(1))
        others = ", ".join(words.names[z] for z in sorted({z for ends in new for z in ends} - {x, y}))
        shared = f"x = {words.names[x]} and y = {words.names[y]} share x' = {others} in B_1"
        yield f"marking: {shared}, so {instance_name(name)} marks {words.edges(new)}"
        yield "deleting F_e moves x to B_2; the marks keep x'-x out of E_1, so that |E_1| still falls"


def _third_stage(words: Narrator, step: Record, base: Frame) -> Frame:
    H, X, S = frozenset(step["H"]), frozenset(step["X"]), edge_set(step["S"])
    given = f"the clique {words.vertices(H - X)} and the rest X = {words.vertices(X)}"
    lines = [
        f"third stage: H = {words.vertices(H)}, the component of v",
        f"Lemma 1 is given {given if H - X else 'an empty clique, and all of H as the rest X'}",
        f"S = {words.edges(S)}, making {len(base.gone | S)} in all",
    ]
    return replace(base, stage="third", lines=lines, chosen=S, branch=base.gone | S, H=H)


def _title(name: str, gone: Edges) -> str:
    return f"G_{name} (k-{len(gone)})" if name else "G"
