"""The graphs that a solver is tried on, the small and telling ones first."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, islice

import cluster_corpus
from cluster_corpus import generators
from cluster_graphs.formats import pace
from cluster_graphs.labelled import LabelledGraph, Pair

_TELLING = (
    *("b1-witness", "marking-witness", "lemma-9-witness", "b4-c-and-d", "b4-j2", "path-8", "path-9", "cycle-8"),
    *("cycle-9", "star-8", "barbell-4", "friendship-4", "clique-8-less-an-edge", "multipartite-2-2-2", "cube"),
    *(
        "multipartite-2-2-2-2",
        "petersen",
        "b4-second-stage",
        "florentine",
        "counterexample",
        "counterexample-as-printed",
    ),
)
_ALL_ON_FOUR_VERTICES = 19  # the first graphs of the atlas
_SAMPLED = 24
_MOST_DELETIONS = 14  # so that a plain 2^k search passes in time


@dataclass(frozen=True)
class Trial:
    """Edges are in the order and direction in which the solver gets them. `text` replaces our own PACE text."""

    name: str
    order: int
    edges: tuple[Pair, ...]
    optimum: int | None = None
    text: str | None = None

    @classmethod
    def of(cls, name: str, graph: LabelledGraph, optimum: int | None = None) -> Trial:
        return cls(name, graph.order, tuple(graph.edges), optimum)

    @property
    def graph(self) -> LabelledGraph:
        return LabelledGraph.numbered(self.order, self.edges)

    @property
    def input(self) -> str:
        return self.text or pace.write(LabelledGraph(range(self.order), self.edges))


def standard_trials(seed: int, fuzz: int, whole_corpus: bool) -> list[Trial]:
    rng = random.Random(seed)
    entries = {entry.name: entry for entry in cluster_corpus.entries()}
    tiny = [f"atlas-{i}" for i in range(_ALL_ON_FOUR_VERTICES)]
    others = [name for name in entries if name not in (*tiny, *_TELLING)]
    if not whole_corpus:
        others = rng.sample([name for name in others if 2 < entries[name].optimum <= _MOST_DELETIONS], _SAMPLED)

    def load(name: str) -> Trial:
        return Trial.of(name, cluster_corpus.build(entries[name].source), entries[name].optimum)

    fixed = [*_degenerate(), *map(load, (*tiny, *_TELLING)), _greedy_trap()]
    copies = [_scrambled(trial, rng) for trial in fixed if len(trial.edges) > 4 and trial.order < 14]
    fuzzed = (Trial.of(name, graph) for name, graph in generators.campaign(seed) if len(graph.edges) <= 28)
    later = [*copies, *map(load, others), *(_scrambled(trial, rng, "") for trial in islice(fuzzed, fuzz))]
    return [*sorted(fixed, key=_size), *sorted(later, key=_size)]


def _size(trial: Trial) -> tuple[int, int]:
    return trial.order, len(trial.edges)


def _degenerate() -> Iterator[Trial]:
    """The atlas supplies the graphs with no vertices and with no edges."""
    yield Trial("isolated-first", 6, ((3, 4), (4, 5)), 1)
    yield Trial("isolated-between", 7, ((0, 2), (2, 4), (4, 6)), 1)
    yield Trial("two-paths", 6, ((0, 1), (1, 2), (3, 4), (4, 5)), 2)
    yield Trial("cliques-only", 9, (*combinations(range(4), 2), *combinations(range(4, 7), 2), (7, 8)), 0)
    yield Trial("many-components", 18, tuple((i + step, i + step + 1) for i in range(0, 18, 3) for step in (0, 1)), 6)
    yield Trial("mostly-isolated", 70, ((0, 64), (64, 69), (32, 69)), 1)


def _greedy_trap() -> Trial:
    """A triangle on each corner of a K4. The one largest clique is a cluster of no optimum."""
    corners = tuple(e for i in range(4) for e in combinations((i, 4 + 2 * i, 5 + 2 * i), 2))
    return Trial("greedy-trap", 12, (*combinations(range(4), 2), *corners), 6)


def _scrambled(trial: Trial, rng: random.Random, suffix: str = "-relabelled") -> Trial:
    edges = generators.shuffled(trial.graph, rng).edges
    return Trial(
        trial.name + suffix,
        trial.order,
        tuple((y, x) if rng.random() < 0.5 else (x, y) for x, y in edges),
        trial.optimum,
    )
