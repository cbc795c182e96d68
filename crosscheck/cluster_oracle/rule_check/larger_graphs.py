"""The graphs beyond the exhaustive part, size by size: the corpus, the judge's families, and random ones."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import cluster_corpus
from cluster_corpus import generators
from cluster_corpus.families import FAMILIES
from cluster_graphs.labelled import LabelledGraph

from ..auto.kernels import largest_first
from ..judge.quick_optimum import quick_optimum
from ..judge.trials import Trial
from . import small_graphs
from .findings import Source
from .kinds import KINDS, LOW_CONFLICT, OWN_KINDS
from .variations import varied

FEWEST_VERTICES = small_graphs.EVERY_NUMBERING_UP_TO + 1  # a smaller graph would be nothing new
_RANDOM_ORDERS = range(small_graphs.MOST_VERTICES + 1, largest_first.MOST_VERTICES + 1)
_FAMILY_SIZES = (*range(4, 17), 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 60, 70, 85, 100, 120, 140)
_MOST_EDGES = 800  # of a family's graph, which admits a clique of 40
_MOST_EDGES_FOR_AUTO = 160  # of one that is too large for `quick_optimum`
_VERTICES_FOR_EACH_DRAW = 6  # so a case of 30 vertices is drawn up to 5 times
_SHARE_VARIED = 0.5
_SHARE_MIXED = 0.3  # of the others: variations of smaller fresh graphs, which have the features of several kinds
_SHARE_RELABELLED = 0.8  # the rest keep the order in which they were built
_SHARE_LOW_CONFLICT = 0.4  # of the fresh graphs, if there are premises
_RECENT = 100  # graphs to which the rule applied. Half of the variations start from these, so that changes add up


class LargerGraphs:
    """`cases` random graphs are shared out among the sizes. Twice the vertices get an eighth as many.

    A graph to which the rule does not apply is replaced by another, up to a limit that grows with the size.
    """

    def __init__(self, seed: int, cases: int, has_premises: bool) -> None:
        self._seed = seed
        self._has_premises = has_premises
        self._applied_to: list[Trial] = []
        self._fruitful_kinds: list[str] = []
        total_weight = sum(order**-3 for order in _RANDOM_ORDERS)
        self._cases = {order: round(cases * order**-3 / total_weight) for order in _RANDOM_ORDERS}

    def orders(self) -> list[int]:
        return sorted({*_fixed(), *_RANDOM_ORDERS})

    def count(self, order: int) -> int:
        """Without the replacements."""
        return len(_fixed().get(order, ())) + self._cases.get(order, 0)

    def note_application(self, trial: Trial) -> None:
        """Later graphs will be variations of this one, or of its kind."""
        self._applied_to.append(trial)
        if trial.name in KINDS:
            self._fruitful_kinds.append(trial.name)

    def of_order(self, order: int) -> Iterator[tuple[Source, Trial]]:
        yield from _fixed().get(order, ())
        rng = random.Random(f"{self._seed}/{order}")
        cases = self._cases.get(order, 0)
        enough = len(self._applied_to) + cases
        for _ in range(cases * order // _VERTICES_FOR_EACH_DRAW):
            if len(self._applied_to) >= enough:
                return
            source, trial = self._random(order, rng)
            while quick_optimum(order, trial.edges) is None:
                source, trial = self._random(order, rng)
            yield source, trial

    def _random(self, order: int, rng: random.Random) -> tuple[Source, Trial]:
        if self._applied_to and rng.random() < _SHARE_VARIED:
            parent = rng.choice(rng.choice((self._applied_to, self._applied_to[-_RECENT:])))
            source, name, edges = Source.VARIED, "varied", varied(parent, rng.choice(self._applied_to), order, rng)
        elif order > _RANDOM_ORDERS.start and rng.random() < _SHARE_MIXED:
            one, other = (self._fresh(rng.randrange(_RANDOM_ORDERS.start, order), rng) for _ in range(2))
            source, name, edges = Source.RANDOM, "mixed", varied(one, other, order, rng)
        else:
            fresh = self._fresh(order, rng)
            source, name, edges = Source.RANDOM, fresh.name, list(fresh.edges)
        graph = LabelledGraph.numbered(order, edges)
        if rng.random() < _SHARE_RELABELLED:
            graph = generators.shuffled(graph, rng)
        return source, as_trial(name, graph)

    def _fresh(self, order: int, rng: random.Random) -> Trial:
        kind = self._kind(order, rng)
        return as_trial(kind, LabelledGraph.numbered(order, KINDS[kind].draw(order, rng)))

    def _kind(self, order: int, rng: random.Random) -> str:
        if self._has_premises and rng.random() < _SHARE_LOW_CONFLICT:
            return LOW_CONFLICT
        names = rng.choice((KINDS, OWN_KINDS, self._fruitful_kinds[-_RECENT:]))
        return rng.choice([name for name in names if order <= KINDS[name].most_vertices] or [LOW_CONFLICT])


def as_trial(name: str, graph: LabelledGraph) -> Trial:
    """The edges are sorted, as in a search, so that the numbering alone decides what a rule sees."""
    return Trial(name, graph.order, tuple(sorted(graph.edges)))


@cache
def _fixed() -> dict[int, list[tuple[Source, Trial]]]:
    """By their numbers of vertices, and then of edges."""
    corpus = [as_trial(entry.name, cluster_corpus.build(entry.source)) for entry in cluster_corpus.entries()]
    graphs = [*((Source.CORPUS, trial) for trial in corpus), *((Source.FAMILY, trial) for trial in _of_families())]
    by_order = defaultdict(list)
    for source, trial in sorted(graphs, key=lambda pair: pair[1].size):
        if trial.order >= FEWEST_VERTICES:
            by_order[trial.order].append((source, trial))
    return dict(by_order)


def _of_families() -> Iterator[Trial]:
    for family in FAMILIES:
        for variant in range(family.variants):
            built: set[Trial] = set()
            for size in _FAMILY_SIZES:
                graph, optimum = family.build(size, variant)
                most_edges = _MOST_EDGES if graph.order in _RANDOM_ORDERS else _MOST_EDGES_FOR_AUTO
                if optimum is None or len(graph.edges) > most_edges:
                    break
                if (trial := as_trial(family.name, graph)) not in built:
                    built.add(trial)
                    yield trial
