"""The graphs that a solver is tried on, the small and telling ones first."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, count, islice, zip_longest

import cluster_corpus
from cluster_corpus import families, generators
from cluster_graphs.labelled import LabelledGraph, Pair

from .classes import belongs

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
_MOST_EDGES = 28
_CLIMBING = ("deep-", "small-")  # corpus graphs that have too many vertices for brute force


@dataclass(frozen=True)
class Rung:
    """One case of a climb, built only if the solver gets that far. `at` builds it for any size."""

    climb: str
    direction: str
    size: int
    at: Callable[[int], Trial]

    def trial(self, size: int | None = None) -> Trial:
        return replace(self.at(size or self.size), rung=self)


@dataclass(frozen=True)
class Trial:
    """Edges are in the order and direction in which the solver gets them. `text` replaces our own PACE text.

    A trial with a `rung` is part of a climb: a limit there ends the climb, and is no failure.
    """

    name: str
    order: int
    edges: tuple[Pair, ...]
    optimum: int | None = None
    text: str | None = None
    rung: Rung | None = None

    @classmethod
    def of(cls, name: str, graph: LabelledGraph, optimum: int | None = None) -> Trial:
        return cls(name, graph.order, tuple(graph.edges), optimum)

    @property
    def graph(self) -> LabelledGraph:
        return LabelledGraph.numbered(self.order, self.edges)

    def belongs(self, classes: Sequence[str]) -> bool:
        return belongs(classes, self.order, self.edges)


def standard_trials(seed: int, fuzz: int, whole_corpus: bool, classes: Sequence[str], stride: int) -> list[Trial]:
    """The small cases, which every exact solver must finish. With a `stride`, two real networks join those left."""
    rng = random.Random(seed)
    entries = {entry.name: entry for entry in cluster_corpus.entries()}
    tiny = [f"atlas-{i}" for i in range(_ALL_ON_FOUR_VERTICES)]
    others = [name for name in entries if name not in (*tiny, *_TELLING) and not name.startswith(_CLIMBING)]
    if whole_corpus:
        others = [name for name in others if entries[name].optimum <= _MOST_DELETIONS]
    else:
        others = rng.sample([name for name in others if 2 < entries[name].optimum <= _MOST_DELETIONS], _SAMPLED)

    fixed = [*_degenerate(), *(_load(entries[name]) for name in (*tiny, *_TELLING)), _greedy_trap()]
    copies = [_scrambled(trial, rng) for trial in fixed if len(trial.edges) > 4 and trial.order < 14]
    fuzzed = (Trial.of(*case) for case in _random_graphs(seed, classes) if len(case[1].edges) <= _MOST_EDGES)
    fuzzed = (trial for trial in islice(fuzzed, 100 * fuzz) if trial.belongs(classes))
    later = [
        *copies,
        *(_load(entries[name]) for name in others),
        *(_scrambled(t, rng, "") for t in islice(fuzzed, fuzz)),
    ]
    trials = [trial for trial in (*sorted(fixed, key=_size), *sorted(later, key=_size)) if trial.belongs(classes)]
    return trials[::stride] + [_load(entries[name]) for name in ("karate", "lesmis") if stride > 1]


def standard_rungs(seed: int, whole_corpus: bool, classes: Sequence[str], sparing: bool) -> list[Rung]:
    """The large cases: every climb's first, then every climb's second, and so on. `sparing` takes about a quarter."""
    fitting = (
        [core for core in pool if belongs(classes, 1 + max(map(max, core)), core)]
        for pool in (families.CORES, families.PLAIN_CORES)
    )
    cores = next(filter(None, fitting))

    def at(family: families.Family, variant: int, size: int) -> Trial:
        graph, optimum = family.build(size, variant, seed, cores)
        trial = Trial.of(f"{family.name}-{size}" + f"-shuffled-{variant}" * bool(variant), graph, optimum)
        return _scrambled(trial, random.Random(seed), "") if variant else trial

    climbs = [
        [
            [
                Rung(family.name, family.direction, size, partial(at, family, variant))
                for variant in range(family.variants)[sparing : 2 if sparing else None]
            ]
            for size in (family.sizes[::-2][::-1] if sparing else family.sizes)
        ]
        for family in (*families.FAMILIES, *(f for name, f in families.CLASS_FAMILIES.items() if name in classes))
    ]
    rungs = [
        rung for level in zip_longest(*climbs, fillvalue=()) for each in zip_longest(*level) for rung in each if rung
    ]
    rest = [e for e in cluster_corpus.entries() if e.optimum > _MOST_DELETIONS or e.name.startswith(_CLIMBING)]
    for entry in sorted(rest, key=lambda entry: entry.optimum) if whole_corpus else ():
        rungs.append(Rung("corpus", "optimum", entry.optimum, partial(_load, entry)))
    return rungs


def probes(classes: Sequence[str]) -> list[Trial]:
    """Graphs on which no two ways of reading or answering are likely to agree."""
    rng = random.Random(0)
    graphs = (generate(8, rng) for generate in [*generators.OF_CLASS.values()] * 9)
    trials = (_scrambled(Trial.of("probe", graph), rng) for graph in graphs if 8 < len(graph.edges) < 16)
    return list(islice((trial for trial in trials if trial.belongs(classes)), 3))


def _load(entry: cluster_corpus.Entry, _size: int = 0) -> Trial:
    return Trial.of(entry.name, cluster_corpus.build(entry.source), entry.optimum)


def _random_graphs(seed: int, classes: Sequence[str]) -> Iterator[tuple[str, LabelledGraph]]:
    if not (kinds := [name for name in generators.OF_CLASS if name in classes]):
        yield from generators.campaign(seed)
    for i in count():
        rng, name = random.Random(f"{seed}/{i}"), kinds[i % len(kinds)]
        yield f"{name}-{seed}-{i}", generators.OF_CLASS[name](rng.randint(5, 11), rng)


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
    return Trial("greedy-trap", 12, families.CORES[3], 6)


def _scrambled(trial: Trial, rng: random.Random, suffix: str = "-relabelled") -> Trial:
    edges = generators.shuffled(trial.graph, rng).edges
    return Trial(
        trial.name + suffix,
        trial.order,
        tuple((y, x) if rng.random() < 0.5 else (x, y) for x, y in edges),
        trial.optimum,
    )
