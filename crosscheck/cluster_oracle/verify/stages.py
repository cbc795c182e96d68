"""What the running time needs of one application of B4. No answer depends on any of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache

from cluster_deletion.branching import Branching, FirstStageInstance, Instance, Rule, ThirdStageInstance
from cluster_deletion.branching_numbers import load
from cluster_deletion.layers import Layers

from ..analysis.configurations import LARGEST_C, Configuration, configuration_of
from ..analysis.first_stage import Runs
from ..analysis.vectors import PAPER_BOUND, spelled
from ..replay import layers as replayed
from ..replay.graph import TraceGraph

_RUNS = Runs()
_VECTORS = _RUNS.vectors(PAPER_BOUND[Rule.B4], "any")


def instance_faults(branching: Branching) -> Iterator[str]:
    """Each instance's sets against the definitions, its p against |E_1|, and its vector against its configuration."""
    ends = [step.name for step in branching.steps if isinstance(step, FirstStageInstance)]
    branches = [step for step in branching.steps if isinstance(step, ThirdStageInstance)]
    for step in branching.steps:
        if not isinstance(step, Instance):
            continue
        layers, name = step.layers, f"G_{step.name}" if step.name else "G"
        if wrong := _wrong_set(layers):
            yield f"has the wrong {wrong} in {name}"
            return
        p = max((len(end) - len(step.name) for end in ends if end.startswith(step.name)), default=0)
        if layers.j >= 1 and p > len(layers.E_i(1)):
            yield f"reaches p = {p} from {name}, where j >= 1 and |E_1| = {len(layers.E_i(1))}"
        if not layers.marked and len(layers.C) <= LARGEST_C:  # a configuration knows nothing of marks
            vector = [len(end.deleted - step.deleted) for end in branches if end.name.startswith(step.name)]
            allowed, worst = _allowed(configuration_of(layers))
            if load(vector, PAPER_BOUND[Rule.B4]) > allowed:
                yield f"has the vector {spelled(vector)} from {name}, worse than its configuration's {spelled(worst)}"


@cache
def _allowed(configuration: Configuration) -> tuple[Fraction, Counter[int]]:
    _RUNS.add([configuration])
    return _VECTORS(configuration)


@lru_cache(maxsize=2000)
def _wrong_set(s: Layers) -> str | None:
    """The first of the reference's sets that differs from what `replay`'s code makes of the definition."""
    defined = replayed.Layers(TraceGraph.of(len(s.graph.vertices), s.graph.edges), s.path, s.marked)
    (u, v, w), near, layer = s.path, defined.graph.neighbours, dict(defined.index)
    C, B = defined.C, defined.B
    sets: dict[str, tuple[object, object]] = {
        "B": (s.B, B),
        "B_u": (s.B_u, {b for b in B if (b in near[u]) != (b in near[v])}),
        "B_w": (s.B_w, {b for b in B if (b in near[w]) != (b in near[v])}),
        "C": (s.C, C),
        "D": (s.D, defined.D),
    }
    layer |= dict.fromkeys(s.path, -1)
    for i in range(max(layer.values()) + 2):
        level = sorted(x for x in layer if layer[x] == i)
        sets[f"B_{i}"] = s.B_i(i), set(level)
        sets[f"E_{i}"] = set(s.E_i(i)), defined.E_i(i)
        sets[f"N_prev, N_same or N_next in B_{i}"] = (
            [[s.N_prev(x, i), s.N_same(x, i), s.N_next(x, i)] for x in level],
            [[{y for y in near[x] if layer.get(y) == i + step} for step in (-1, 0, 1)] for x in level],
        )
    return next((name for name, (ours, theirs) in sets.items() if ours != theirs), None)
