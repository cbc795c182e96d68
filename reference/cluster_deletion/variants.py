"""Deliberate slips, two of them the paper's own. They exist so that the checkers have something to catch."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .branching import Branching
from .choice import Chooser
from .graph import Edge, Graph, Path, conflicts
from .layers import Layers
from .rules.b1 import LONG_PATH, b1_at


def rule_b1_as_printed(graph: Graph, choose: Chooser) -> Branching | None:
    """B1 on any induced path of 7 vertices. It can miss the optimum."""
    path = choose.among(path for start in graph.vertices for path in _induced_extensions(graph, (start,)))
    return None if path is None else b1_at(path)


def _induced_extensions(graph: Graph, path: Path) -> Iterator[Path]:
    if len(path) == LONG_PATH:
        yield path
        return
    for x in sorted(graph.neighbours[path[-1]].difference(path)):
        if graph.neighbours[x].isdisjoint(path[:-1]):
            yield from _induced_extensions(graph, (*path, x))


class LayersAsPrinted(Layers):
    """The paper's marking to the letter: marked edges leave E_1, but still count in |F_e|."""

    def heavy_edges(self, i: int) -> list[Edge]:
        return [e for e in self.E_i(i) if len(conflicts(self.graph, e)) >= 3]


@dataclass(frozen=True)
class LayersWithoutMarking(Layers):
    """No edge is ever marked. Like marking as printed, this costs only running time."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "marked", frozenset())
