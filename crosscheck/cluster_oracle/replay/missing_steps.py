"""Checking the branches of B4 or B5 when the record does not say which choices led to them."""

from __future__ import annotations

from collections import Counter
from itertools import product

from .b5 import inner_rules
from .errors import InvalidStep, show
from .graph import B2_CONFLICTS, Edges, TraceGraph, odd_and_even_edges
from .layers import Instance, Layers, SecondStage, minimum_solution

# A selection of the claimed branches, as their sorted numbers. Equal branches share a number.
_Selection = tuple[int, ...]


def check_without_steps(graph: TraceGraph, rule: str, path: tuple[int, ...], claimed: list[Edges]) -> None:
    """The branches must be exactly those that the rule gives for some legal choices."""
    search = _ChoiceSearch(claimed)
    root = Instance(Layers(graph, path))
    selections = search.of_b4(root) if rule == "B4" else search.of_b5(graph, path, frozenset())
    everything = tuple(sorted(search.number[branch] for branch in claimed))
    if everything in selections:
        return

    subject = f"the branches of {rule}"
    note = f'No legal choices lead to these branches. With "steps", the message names where {rule} departs.'
    possible = [selection for selection in selections if Counter(selection) <= Counter(everything)]
    if possible:
        closest = [claimed[number] for number in max(possible, key=len)]
        raise InvalidStep(subject, f"only {show(closest)}", show(claimed), note)
    raise InvalidStep(subject, search.lacking(), show(claimed), note)


class _ChoiceSearch:
    """Tries every legal choice, and finds the selections of the claimed branches that an instance can give."""

    def __init__(self, claimed: list[Edges]) -> None:
        self.number = {branch: number for number, branch in enumerate(claimed)}
        self._known: dict[tuple[Edges, Edges], set[_Selection]] = {}
        self._dead_ends: list[tuple[Edges, SecondStage | None]] = []

    def of_b4(self, instance: Instance) -> set[_Selection]:
        key = (instance.deleted, instance.layers.marked)
        if key not in self._known:
            self._known[key] = self._of_new_instance(instance)
        return self._known[key]

    def of_b5(self, graph: TraceGraph, path: tuple[int, ...], deleted: Edges) -> set[_Selection]:
        rules = inner_rules(graph, path, is_root=not deleted)
        selections: set[_Selection] = set()
        if "B2" in rules:
            for e in graph.edges_with_conflicts(B2_CONFLICTS):
                selections |= _combined([self._exactly(deleted | {e}), self._exactly(deleted | graph.conflicts(e))])
        if "B3" in rules:
            u, _, w = path
            for x, y in graph.non_edges(graph.common_neighbours(path)):
                branches = odd_and_even_edges([u, x, w, y, u])
                selections |= _combined([self.of_b5(graph.without(each), path, deleted | each) for each in branches])
        if "B4" in rules:
            selections |= self.of_b4(Instance(Layers(graph, path), deleted=deleted))
        return selections

    def lacking(self) -> str:
        """What is wanted at the furthest point that some choices reached."""
        if not self._dead_ends:
            return "some branch more than once, as two instances lead to it"
        deleted, stage = max(self._dead_ends, key=lambda dead_end: len(dead_end[0]))
        if stage is None:
            return f"a branch for the instance that deletes {show(deleted)}"
        return f"a branch such as {show(deleted | minimum_solution(stage.graph.edges(stage.H)))}"

    def _of_new_instance(self, instance: Instance) -> set[_Selection]:
        if instance.layers.j is None:
            return _combined([self._of_third_stage(instance.deleted, stage) for stage in instance.second_stages])
        if not any(instance.deleted <= branch for branch in self.number):
            self._dead_ends.append((instance.deleted, None))
            return set()
        selections: set[_Selection] = set()
        for e in instance.layers.heavy:
            G_1, G_2 = instance.split(e)
            # G_2 deletes more, so a wrong choice of e shows sooner there.
            if self.of_b4(G_2):
                selections |= _combined([self.of_b4(G_1), self.of_b4(G_2)])
        return selections

    def _of_third_stage(self, first_stage_deleted: Edges, stage: SecondStage) -> set[_Selection]:
        deleted = first_stage_deleted | stage.cut
        selections: set[_Selection] = set()
        for branch, number in self.number.items():
            if deleted <= branch and stage.is_minimum_solution(branch - deleted):
                selections.add((number,))
        if not selections:
            self._dead_ends.append((deleted, stage))
        return selections

    def _exactly(self, branch: Edges) -> set[_Selection]:
        if branch in self.number:
            return {(self.number[branch],)}
        self._dead_ends.append((branch, None))
        return set()


def _combined(parts: list[set[_Selection]]) -> set[_Selection]:
    """Every way to take one selection from each part."""
    combined: set[_Selection] = {()}
    for part in parts:
        combined = {tuple(sorted(so_far + more)) for so_far, more in product(combined, part)}
    return combined
