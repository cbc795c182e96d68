"""A graph as users give it: any hashable labels, numbered 0..n-1 for the solvers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

Pair = tuple[int, int]
LabelPair = tuple[Hashable, Hashable]


class SimplifiedGraphWarning(UserWarning):
    """Something was dropped or assumed to get a simple graph: weights, directions, loops, repeats or columns."""


class Scores(NamedTuple):
    """What a file gave for each edge, in the order of the graph's edges. The solvers never see it."""

    values: Sequence[float]
    are_distances: bool


@dataclass(frozen=True)
class LabelledGraph:
    """Vertex i is called `labels[i]`. Each edge appears once, smaller number first.

    Some files have `names` for people beside the labels, as GraphML from igraph has.
    """

    labels: Sequence[Hashable]
    edges: Sequence[Pair]
    names: Sequence[str] | None = field(default=None, compare=False, repr=False)

    @classmethod
    def numbered(cls, order: int, pairs: Iterable[Sequence[int]]) -> LabelledGraph:
        """The graph on 0..order-1 with PACE's labels, 1..order."""
        return cls(range(1, order + 1), sorted({(min(x, y), max(x, y)) for x, y in pairs}))

    @property
    def order(self) -> int:
        return len(self.labels)

    def display_names(self) -> Sequence[str]:
        return self.names or [str(label) for label in self.labels]

    def numbers(self) -> Mapping[str, int]:
        """The vertex for each label, as a file spells it."""
        if isinstance(self.labels, range):
            return _NumbersInRange(self.labels)
        return {str(label): x for x, label in enumerate(self.labels)}

    def named(self, pairs: Iterable[Pair]) -> list[LabelPair]:
        return [(self.labels[x], self.labels[y]) for x, y in pairs]

    def to_networkx(self) -> Any:
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.labels)
        graph.add_edges_from(self.named(self.edges))
        return graph


@dataclass(frozen=True)
class _NumbersInRange(Mapping[str, int]):
    """Nothing is stored, since a header of a few bytes can declare millions of vertices."""

    labels: range

    def __getitem__(self, name: str) -> int:
        try:
            label = int(name)
            if str(label) == name:
                return self.labels.index(label)
        except (TypeError, ValueError):
            pass
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        return map(str, self.labels)

    def __len__(self) -> int:
        return len(self.labels)
