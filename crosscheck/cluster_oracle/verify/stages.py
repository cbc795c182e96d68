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
from ..replay.errors import instance_name
from ..replay.graph import TraceGraph

_RUNS = Runs()
_VECTORS = _RUNS.vectors(PAPER_BOUND[Rule.B4], "any")
_REMEMBERED = 2000  # the searches of one graph meet the same instances again and again


def instance_faults(branching: Branching) -> Iterator[str]:
    """Each instance's sets against the definitions, its p against |E_1|, and its vector against its configuration."""
    first_stage = [step for step in branching.steps if isinstance(step, FirstStageInstance)]
    third_stage = [step for step in branching.steps if isinstance(step, ThirdStageInstance)]
    for instance in branching.steps:
        if not isinstance(instance, Instance):
            continue
        layers = instance.layers
        name = instance_name(instance.name)
        wrong = _wrong_set(layers)
        if wrong:
            yield f"has the wrong {wrong} in {name}"
            return

        # The name of an instance starts with the name of each that it comes from.
        depths = [len(end.name) - len(instance.name) for end in first_stage if end.name.startswith(instance.name)]
        p = max(depths, default=0)
        if layers.j >= 1 and p > len(layers.E_i(1)):
            yield f"reaches p = {p} from {name}, where j >= 1 and |E_1| = {len(layers.E_i(1))}"

        if not layers.marked and len(layers.C) <= LARGEST_C:  # a configuration knows nothing of marks
            vector = [len(end.deleted - instance.deleted) for end in third_stage if end.name.startswith(instance.name)]
            allowed_load, worst = _worst_of(configuration_of(layers))
            if _load(tuple(sorted(vector))) > allowed_load:
                yield f"has the vector {spelled(vector)} from {name}, worse than its configuration's {spelled(worst)}"


@lru_cache(maxsize=_REMEMBERED)
def _load(vector: tuple[int, ...]) -> Fraction:
    return load(vector, PAPER_BOUND[Rule.B4])


@cache
def _worst_of(configuration: Configuration) -> tuple[Fraction, Counter[int]]:
    """The load of the worst vector that the analysis finds for this configuration, and that vector."""
    _RUNS.add([configuration])
    return _VECTORS(configuration)


@lru_cache(maxsize=_REMEMBERED)
def _wrong_set(layers: Layers) -> str | None:
    """The first of the reference's sets that differs from what `replay`'s code makes of the definition."""
    for name, ours, defined in _sets_both_ways(layers):
        if ours != defined:
            return name
    return None


def _sets_both_ways(ours: Layers) -> Iterator[tuple[str, object, object]]:
    graph = TraceGraph.of(len(ours.graph.vertices), ours.graph.edges)
    defined = replayed.Layers(graph, ours.path, ours.marked)
    u, v, w = ours.path
    N = graph.neighbours
    yield "B", ours.B, defined.B
    yield "B_u", ours.B_u, defined.B & (N[u] ^ N[v])
    yield "B_w", ours.B_w, defined.B & (N[w] ^ N[v])
    yield "C", ours.C, defined.C
    yield "D", ours.D, defined.D

    previous = frozenset(ours.path)
    for i in range(defined.depth + 1):  # the last is empty
        level, following = defined.B_i(i), defined.B_i(i + 1)
        yield f"B_{i}", ours.B_i(i), level
        yield f"E_{i}", set(ours.E_i(i)), defined.E_i(i)
        for x in level:
            yield f"N_prev in B_{i}", ours.N_prev(x, i), N[x] & previous
            yield f"N_same in B_{i}", ours.N_same(x, i), N[x] & level
            yield f"N_next in B_{i}", ours.N_next(x, i), N[x] & following
        previous = level
