"""A graph as users give it: any hashable labels, numbered 0..n-1 for the solvers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

Pair = tuple[int, int]
LabelPair = tuple[Hashable, Hashable]


class SimplifiedGraphWarning(UserWarning):
    """Directions, loops or repeated edges were dropped, since the problem has none."""


@dataclass(frozen=True)
class LabelledGraph:
    """Vertex i is called `labels[i]`. Each edge appears once, smaller number first."""

    labels: Sequence[Hashable]
    edges: Sequence[Pair]

    @classmethod
    def numbered(cls, order: int, pairs: Iterable[Sequence[int]]) -> LabelledGraph:
        """The graph on 0..order-1 with PACE's labels, 1..order."""
        return cls(range(1, order + 1), sorted({(min(x, y), max(x, y)) for x, y in pairs}))

    @property
    def order(self) -> int:
        return len(self.labels)

    def named(self, pairs: Iterable[Pair]) -> list[LabelPair]:
        return [(self.labels[x], self.labels[y]) for x, y in pairs]

    def to_networkx(self) -> Any:
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.labels)
        graph.add_edges_from(self.named(self.edges))
        return graph
