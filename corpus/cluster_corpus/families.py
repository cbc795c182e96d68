"""Large but easy graphs: families that grow in each direction in which programs break.

Most carry a core: a small graph on which the usual greedy rules fail, even with local search after them. An optimum is
known by construction from two facts. Some optimum keeps true twins together. And an edge in no triangle can be
deleted if one end is in a clique of 3 or more that is otherwise a cluster: keeping it would gain 1, and lose 2 or more.
"""

from __future__ import annotations

import random
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, combinations, pairwise, product
from math import comb

from cluster_graphs.labelled import LabelledGraph, Pair

from . import generators

Pattern = tuple[Pair, ...]


def _pattern(text: str) -> Pattern:
    return tuple((int(x), int(y)) for x, y in (pair.split("-") for pair in text.split()))


CORES = (
    _pattern("0-1 0-2 0-4 0-5 0-7 1-4 1-5 1-6 2-3 2-5 3-6 4-5 4-7 5-7"),
    _pattern("0-1 0-6 0-7 0-8 1-3 1-4 1-7 1-8 2-3 2-5 4-5 5-9 6-7 6-8 7-8 8-9"),
    _pattern("0-3 0-6 0-7 1-2 1-3 1-5 1-6 2-6 3-5 4-5 4-6 5-6 6-7"),
    _pattern("0-1 0-2 0-3 1-2 1-3 2-3 0-4 0-5 4-5 1-6 1-7 6-7 2-8 2-9 8-9 3-10 3-11 10-11"),  # chordal
)
_CORE_VERTICES, _CORE_EDGES = 8, 13  # of the smallest: the room that a graph of a given size leaves for its core
PLAIN_CORES = (_pattern("0-2 1-2 1-3"), _pattern("0-1 1-2 1-3 2-3"))  # for classes of graphs that hold none of those
_PATH_3, _PATH_4 = _pattern("0-1 1-2"), _pattern("0-1 1-2 2-3")


@cache
def _most_kept(pattern: Pattern, weights: tuple[int, ...]) -> int:
    """Over all partitions into cliques, where vertex v stands for `weights[v]` twins."""

    def best(v: int, clusters: list[list[int]]) -> int:
        if v == len(weights):
            return sum(comb(sum(weights[u] for u in cluster), 2) for cluster in clusters)
        options = [[*clusters, [v]]]
        for home in clusters:
            if all((u, v) in pattern for u in home):
                options.append([[*cluster, v] if cluster is home else cluster for cluster in clusters])
        return max(best(v + 1, option) for option in options)

    return best(0, [])


class _Draft:
    """A graph under construction, and the edges that an optimum keeps, or None if construction does not tell."""

    def __init__(self, variant: int, core: Pattern, rng: random.Random) -> None:
        self.variant = variant
        self.rng = rng
        self._core = core
        self.order = 0
        self.edges: list[Pair] = []
        self.kept: int | None = 0

    def add(self, order: int, edges: Iterable[Pair], kept: int | None) -> range:
        new = range(self.order, self.order + order)
        self.edges += [(new[x], new[y]) for x, y in edges]
        self.order += order
        self.kept = None if kept is None or self.kept is None else self.kept + kept
        return new

    def clique(self, size: int) -> range:
        return self.add(size, combinations(range(size), 2), comb(size, 2))

    def twins(self, pattern: Pattern, weights: Sequence[int] | None = None) -> range:
        """The pattern with each vertex blown up into a clique of twins."""
        order = 1 + max(max(e) for e in pattern)
        weights = tuple(weights or [1] * order)
        classes = [range(start, end) for start, end in pairwise(accumulate(weights, initial=0))]
        inside = (e for members in classes for e in combinations(members, 2))
        across = (e for u, v in pattern for e in product(classes[u], classes[v]))
        return self.add(sum(weights), sorted([*inside, *across]), _most_kept(pattern, weights))

    def core(self, bridged_to: int | None = None) -> None:
        new = self.twins(self._core)
        if bridged_to is not None:
            self.edges.append((bridged_to, new[0]))

    def chain(self, sizes: Iterable[int]) -> None:
        """Cliques in a row, each with one edge to the next, and the core at the far end."""
        cliques = [self.clique(size) for size in sizes]
        self.edges += [(one[-1], other[0]) for one, other in pairwise(cliques)]
        self.core(cliques[-1][-1])


def _vertices(draft: _Draft, size: int) -> None:
    while draft.order < size - _CORE_VERTICES:
        draft.clique(min(draft.rng.randint(1, 3), size - _CORE_VERTICES - draft.order))
    draft.core()


def _edges(draft: _Draft, size: int) -> None:
    while len(draft.edges) < size - _CORE_EDGES:
        far_to_go = size - len(draft.edges) >= 2000  # then large cliques keep the vertices few
        draft.clique(20 if far_to_go else draft.rng.randint(3, 5))
    draft.core()


def _components(draft: _Draft, size: int) -> None:
    pieces = (_PATH_3, *PLAIN_CORES)
    for _ in range(size - 1):
        draft.twins(draft.rng.choice(pieces))
    draft.core()


def _few_cliques(draft: _Draft, size: int) -> None:
    draft.chain([max(3, (size - _CORE_VERTICES + i) // 4) for i in range(4)])


def _many_cliques(draft: _Draft, size: int) -> None:
    draft.chain([5] * max(1, (size - 4) // 5))


def _path(draft: _Draft, size: int) -> None:
    """An even path has one optimum, which a greedy matching misses once the vertices are shuffled."""
    edges = list(pairwise(range(size)))
    if draft.variant == 2 and size > 3:  # a cycle, but not a triangle
        edges.append((0, size - 1))
    draft.add(size, edges, size // 2)


def _degree(draft: _Draft, size: int) -> None:
    """The hub's cluster comes after all of its leaves."""
    leaves = draft.add(max(1, size - 3), (), 0)
    cluster = draft.clique(4)
    draft.edges += [(leaf, cluster[0]) for leaf in leaves]
    if draft.variant:
        draft.core(cluster[-1])


def _clique(draft: _Draft, size: int) -> None:
    draft.chain([size])


def _near_clique(draft: _Draft, size: int) -> None:
    """A clique less one edge, or less two at one vertex."""
    draft.twins(_PATH_3, (1, size - 1 - draft.variant, 1 + draft.variant))


def _overlap(draft: _Draft, size: int) -> None:
    """The one largest clique is a cluster of no optimum: four of its vertices do better in smaller cliques."""
    petals = ((1 + i, 5 + i) for i in range(4))
    draft.twins((*combinations(range(5), 2), *petals), (size - 4, 1, 1, 1, 1, *[size - 2] * 4))


def _twins(draft: _Draft, size: int) -> None:
    """The class must pass over its largest neighbour, stay alone, or take two small neighbours over a larger one."""
    cases = (
        (_PATH_4, (2, size, 3, size - 1)),
        (_PATH_3, (size, 1, size + 1)),
        (_pattern("0-1 0-2 0-3 2-3 3-4"), (size, 3, 2, 2, 1)),
        (_pattern("0-1 0-2 0-3 1-2 2-3 3-4 1-4"), (size, *(draft.rng.randint(1, 3) for _ in range(3)), size // 2)),
    )
    draft.twins(*cases[draft.variant])


def _optimum(draft: _Draft, size: int) -> None:
    """Two cliques, joined through a third that is larger than either."""
    half = max(3, round(size**0.5))
    draft.twins(_PATH_4, (half - 1, half, half, half - 1))


def _search(draft: _Draft, size: int) -> None:
    """Not easy: these grow until the search is long, to find a cap on its nodes."""
    graph = generators.uniform(size, draft.rng, (0.5, 0.3, 4 / size)[draft.variant])
    draft.add(size, graph.edges, None)


def _of_class(generate: generators.Generator) -> Callable[[_Draft, int], None]:
    def build(draft: _Draft, size: int) -> None:
        draft.add(size, generate(size, draft.rng).edges, None)

    return build


@dataclass(frozen=True)
class Family:
    """`size` is about how far a graph goes in the family's `direction`. Variants after the first are shuffled."""

    name: str
    direction: str
    sizes: tuple[int, ...]
    _build: Callable[[_Draft, int], None]
    variants: int = 2

    def build(
        self, size: int, variant: int = 0, seed: int = 0, cores: Sequence[Pattern] = CORES
    ) -> tuple[LabelledGraph, int | None]:
        """The graph, and its optimum if that is known by construction."""
        rng = random.Random(f"{self.name}/{size}/{variant}/{seed}")
        # A size takes the core of the next listed size, so a graph keeps its core when it is shrunk a little.
        size_index = bisect_left(self.sizes, size)
        draft = _Draft(variant, cores[(2 * size_index + variant + seed) % len(cores)], rng)
        self._build(draft, size)
        graph = LabelledGraph.numbered(draft.order, draft.edges)
        optimum = None if draft.kept is None else len(graph.edges) - draft.kept
        return generators.shuffled(graph, rng) if variant else graph, optimum


# Sizes lie just past the limits that programs tend to have: 16, 32, 64, 128, 256, 1,024 and 5,000.
_STEPS = (20, 40, 70, 140, 300, 1100, 5200)
_CLIQUE_STEPS = (9, 18, 36, 70, 140, 270)

FAMILIES = (
    Family("padded", "vertices", _STEPS, _vertices),
    Family("heavy", "edges", (*_STEPS[1:], 20_000, 70_000), _edges),
    Family("scattered", "components", (4, 10, *_STEPS[1:-1], 2100), _components),
    Family("four-cliques", "component size", (*_STEPS[:5], 540), _few_cliques),
    Family("clique-chain", "component size", _STEPS, _many_cliques),
    Family("long-path", "path length", _STEPS, _path, 3),
    Family("hub", "degree", (10, *_STEPS), _degree),
    Family("big-clique", "clique size", _CLIQUE_STEPS, _clique),
    Family("near-clique", "clique size", _CLIQUE_STEPS, _near_clique),
    Family("overlapping", "clique size", (5, *_CLIQUE_STEPS[:-1]), _overlap),
    Family("twins", "twin-class size", (5, *_CLIQUE_STEPS), _twins, 4),
    Family("costly", "optimum", (16, 36, 81, 144, 289, 1089, 5184), _optimum),
    Family("tangled", "search, by vertices", (11, 13, 15, 17, 19, 22, 25, 28, 32, 36), _search, 3),
)
CLASS_FAMILIES = {
    name: Family(f"random-{name}", "vertices", (12, 16, 24, 40, 70, 140), _of_class(generate), 3)
    for name, generate in generators.OF_CLASS.items()
}
