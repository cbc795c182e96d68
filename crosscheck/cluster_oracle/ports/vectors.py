"""Test vectors for single rules: a graph, a witness, and what must follow. docs/porting.md defines the format.

Each part of a vector sorts its fields into three objects. `forced` holds in every right implementation, `chosen` is
one of several legal choices, and `follows` holds in an implementation that makes the same choices.
"""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import cluster_corpus

from ..judge.trials import Trial
from ..replay import corner_cases, coverage
from ..replay.b5 import CASE_BY_USES_OF_B3, inner_rules
from ..replay.graph import B2_CONFLICTS, Edges, TraceGraph
from ..replay.layers import Instance, Layers, minimum_solution
from ..replay.rules import simple_branches
from .witnesses import witnesses

FORMAT = "cluster-deletion-rule-vectors"
VERSION = 1
FILE = "rule-vectors.json"

_PER_CASE = 2  # vectors; a few dozen in all can still be read
_FROM_CORPUS = {"marking-witness": ("2", "7", "8")}  # the manual's example, with its u, v, w

_Object = dict[str, Any]


def rule_vectors(admits: Callable[[Trial], bool]) -> str:
    """The file's text, with a vector a line. For each case it has the smallest admitted graphs that show it."""
    shown: Counter[str] = Counter()
    numbers: Counter[str] = Counter()
    lines = []
    for trial, paths in _graphs():
        if not admits(trial):
            continue
        graph = TraceGraph.of(trial.order, trial.edges)
        for rule, witness in _applications(graph, paths):
            builder = _Builder()
            body = builder.application(graph, rule, witness)
            if any(shown[case] < _PER_CASE for case in builder.cases):
                shown.update(builder.cases)
                numbers[rule] += 1
                head = {"name": f"{rule}-{numbers[rule]}", "shows": sorted(builder.cases), "rule": rule}
                given = {"vertices": trial.order, "edges": sorted(trial.edges), "witness": witness}
                lines.append(json.dumps(head | given | body, default=sorted, separators=(",", ":")))
    vectors = ",\n".join(lines)
    return f'{{"format":"{FORMAT}","version":{VERSION},"vectors":[\n{vectors}\n]}}\n'


def _graphs() -> Iterator[tuple[Trial, list[tuple[int, ...]]]]:
    """Each graph with the paths that are known to lead B4 to something rare."""
    for entry in cluster_corpus.entries():
        if entry.name in _FROM_CORPUS:
            labels = [str(label) for label in cluster_corpus.build(entry.source).labels]
            yield Trial.from_corpus(entry), [tuple(map(labels.index, _FROM_CORPUS[entry.name]))]
    for witness in sorted(witnesses(), key=lambda witness: witness.trial.size):
        yield witness.trial, [aim.path for aim in witness.aims]


def _applications(graph: TraceGraph, paths: list[tuple[int, ...]]) -> Iterator[tuple[str, Sequence[int]]]:
    """Places where a rule's own premises hold, whether or not it is the algorithm's next."""
    p3, c4 = graph.induced_p3(), graph.induced_c4()
    places = {"P3": p3, "B1": graph.path_for_b1(), "B2": graph.edge_with_conflicts(B2_CONFLICTS), "B3": c4}
    yield from ((rule, witness) for rule, witness in places.items() if witness)
    if places["B2"] or p3 is None:
        return
    for path in dict.fromkeys([*paths, tuple(p3)]):
        if graph.is_clique(graph.common_neighbours(path)):
            yield "B4", path
    if c4:
        yield "B5", c4


class _Builder:
    """Applies one rule, always taking the first candidate, and gathers in `cases` what that shows."""

    def __init__(self) -> None:
        self.cases: set[str] = set()

    def application(self, graph: TraceGraph, rule: str, witness: Sequence[int]) -> _Object:
        self.cases.add(f"rule {rule}")
        instances: list[_Object] = []
        if rule == "B4":
            branches = self._b4(Instance(Layers(graph, tuple(witness))), instances)
            return {"instances": instances, "follows": {"branches": branches}}
        if rule == "B5":
            branches = self._b5(graph, tuple(witness[:3]), "", frozenset(), instances)
            uses_of_b3 = [each for each in instances if each["forced"]["rule"] == "B3"]
            case = CASE_BY_USES_OF_B3[len(uses_of_b3)]
            self.cases.add(f"B5 case {case}")
            return {"instances": instances, "follows": {"case": case, "branches": branches}}
        self.cases.update(corner_cases.of_turn(graph, rule, witness))
        return {"forced": {"branches": simple_branches(graph, rule, witness)}}

    def _b4(self, instance: Instance, instances: list[_Object]) -> list[Edges]:
        """Append this instance and those below it, and return their branches."""
        self.cases.update(coverage.of_instance(instance), corner_cases.of_instance(instance))
        layers = instance.layers
        levels = [layers.B_i(i) for i in range(layers.depth)]
        forced: _Object = {"C": layers.C, "D": layers.D, "layers": levels, "j": layers.j}
        described = {"instance": instance.name, "deleted": instance.deleted, "marked": layers.marked, "forced": forced}
        instances.append(described)
        if layers.j is not None:
            forced["splits"] = [
                {"edge": e, "conflicts": layers.graph.conflicts(e), "marks": layers.edges_to_mark(e)}
                for e in layers.heavy
            ]
            described["chosen"] = {"edge": layers.heavy[0]}
            G_1, G_2 = instance.split(layers.heavy[0])
            return self._b4(G_1, instances) + self._b4(G_2, instances)

        stages = instance.second_stages
        solutions = [minimum_solution(stage.graph.edges(stage.H)) for stage in stages]
        forced["paths"] = layers.long_paths
        forced["stages"] = [{"cut": stage.cut, "H": stage.H, "size_of_S": stage.least_deletions} for stage in stages]
        described["chosen"] = {"S": solutions}
        return [instance.deleted | stage.cut | S for stage, S in zip(stages, solutions, strict=True)]

    def _b5(
        self, graph: TraceGraph, path: tuple[int, ...], name: str, deleted: Edges, instances: list[_Object]
    ) -> list[Edges]:
        (rule,) = inner_rules(graph, path, is_root=not name)
        self.cases.update(corner_cases.inside_b5(graph, path, name, rule))
        u, _, w = path
        C = graph.common_neighbours(path)
        candidates: Sequence[Sequence[int]] = [path]
        if rule == "B2":
            candidates = sorted(graph.edges_with_conflicts(B2_CONFLICTS))
        elif rule == "B3":
            candidates = [(u, x, w, y) for x, y in graph.non_edges(C)]
        described: _Object = {"instance": name, "deleted": deleted}
        described["forced"] = {"C": C, "rule": rule, "witnesses": candidates}
        described["chosen"] = {"witness": candidates[0]}
        instances.append(described)

        if rule == "B4":
            described["instances"] = []
            own = self._b4(Instance(Layers(graph, path)), described["instances"])
        else:
            own = simple_branches(graph, rule, candidates[0])
        described["follows"] = {"branches": own}
        if rule != "B3":
            return [deleted | branch for branch in own]
        branches = []
        for digit, branch in enumerate(own, start=1):
            branches += self._b5(graph.without(branch), path, f"{name}{digit}", deleted | branch, instances)
        return branches
