"""A trial: one graph, exactly as a solver is to get it."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import cluster_corpus
from cluster_corpus import generators
from cluster_graphs.labelled import LabelledGraph, Pair

from .classes import belongs


@dataclass(frozen=True)
class Trial:
    """A graph on 0..order-1, with its edges in the order and direction in which the solver gets them."""

    name: str
    order: int
    edges: tuple[Pair, ...]
    optimum: int | None = None  # if it is known beforehand
    text: str | None = None  # a saved PACE file, to be sent byte for byte
    optional: bool = False  # a solver that meets a limit on it has not failed
    large_case: LargeCase | None = None  # the one that it was built from

    @classmethod
    def of(cls, name: str, graph: LabelledGraph, optimum: int | None = None) -> Trial:
        return cls(name, graph.order, tuple(graph.edges), optimum)

    @classmethod
    def from_corpus(cls, entry: cluster_corpus.Entry) -> Trial:
        return cls.of(entry.name, cluster_corpus.build(entry.source), entry.optimum)

    @property
    def graph(self) -> LabelledGraph:
        return LabelledGraph.numbered(self.order, self.edges)

    @property
    def size(self) -> tuple[int, int]:
        """A key that sorts the smallest first."""
        return self.order, len(self.edges)

    def belongs(self, classes: Sequence[str]) -> bool:
        return belongs(classes, self.order, self.edges)

    def relabelled(self, rng: random.Random, suffix: str = "") -> Trial:
        """An isomorphic copy, whose edges come in a random order and direction."""
        shuffled = generators.shuffled(self.graph, rng).edges
        edges = tuple((y, x) if rng.random() < 0.5 else (x, y) for x, y in shuffled)
        return Trial(self.name + suffix, self.order, edges, self.optimum)


@dataclass(frozen=True)
class LargeCase:
    """One size of a family of growing graphs. It is built only if the solver gets that far."""

    family: str
    direction: str  # what grows with the size
    size: int
    build: Callable[[int], Trial]  # for any size, so that a failure can be shrunk

    def trial(self, size: int | None = None) -> Trial:
        return replace(self.build(size or self.size), optional=True, large_case=self)
