"""The small cases, which every exact solver must finish. Those that most often show a bug come first."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, count, islice

import cluster_corpus
from cluster_corpus import families, generators

from .trials import Trial

_UP_TO_FOUR_VERTICES = tuple(f"atlas-{i}" for i in range(19))
_WITNESSES = (
    "b1-witness",
    "marking-witness",
    "lemma-9-witness",
    "b4-c-and-d",
    "b4-j2",
    "path-8",
    "path-9",
    "cycle-8",
    "cycle-9",
    "star-8",
    "barbell-4",
    "friendship-4",
    "clique-8-less-an-edge",
    "multipartite-2-2-2",
    "cube",
    "multipartite-2-2-2-2",
    "petersen",
    "b4-second-stage",
    "florentine",
    "counterexample",
    "counterexample-as-printed",
)
_BEYOND_BRUTE_FORCE = ("deep-", "gap-", "rules-", "small-")  # corpus graphs with these prefixes have too many vertices

# A plain 2^k search, or one over sets of edges, must pass in time.
_MOST_DELETIONS = 14
_MOST_EDGES = 28

_SAMPLE_SIZE = 24  # of the rest of the corpus
_FEWEST_SAMPLED_DELETIONS = 3  # the fixed cases cover smaller optima
_COPIED_FROM_EDGES, _COPIED_UP_TO_VERTICES = 5, 13  # fixed cases worth a relabelled copy: not trivial, and quick
_DRAWS_PER_GRAPH = 100  # the search for random graphs in a narrow class ends after so many
_HEURISTIC_STRIDE = 4  # a heuristic may use its whole time limit on each case, so it gets one in so many


def small_cases(seed: int, fuzz: int, whole_corpus: bool, classes: Sequence[str]) -> list[Trial]:
    """The fixed cases by size, and then those that depend on the seed, by size."""
    rng = random.Random(seed)
    sample = _corpus_sample(rng, whole_corpus)
    fixed = [*_degenerate(), *_from_corpus([*_UP_TO_FOUR_VERTICES, *_WITNESSES]), _greedy_trap()]
    copies = [
        trial.relabelled(rng, "-relabelled")
        for trial in fixed
        if len(trial.edges) >= _COPIED_FROM_EDGES and trial.order <= _COPIED_UP_TO_VERTICES
    ]
    fuzzed = [trial.relabelled(rng) for trial in _fuzzed(seed, fuzz, classes)]
    seeded = [*copies, *sample, *fuzzed]
    fixed.sort(key=lambda trial: trial.size)
    seeded.sort(key=lambda trial: trial.size)
    return [trial for trial in (*fixed, *seeded) if trial.belongs(classes)]


def for_a_heuristic(trials: Sequence[Trial]) -> list[Trial]:
    """A share of the small cases, and two real networks."""
    return [*trials[::_HEURISTIC_STRIDE], *_from_corpus(["karate", "lesmis"])]


def is_small(entry: cluster_corpus.Entry) -> bool:
    return entry.optimum <= _MOST_DELETIONS and not entry.name.startswith(_BEYOND_BRUTE_FORCE)


def _from_corpus(names: Iterable[str]) -> list[Trial]:
    entries = {entry.name: entry for entry in cluster_corpus.entries()}
    return [Trial.from_corpus(entries[name]) for name in names]


def _corpus_sample(rng: random.Random, whole_corpus: bool) -> list[Trial]:
    fixed = {*_UP_TO_FOUR_VERTICES, *_WITNESSES}
    entries = [entry for entry in cluster_corpus.entries() if entry.name not in fixed and is_small(entry)]
    if not whole_corpus:
        entries = rng.sample([entry for entry in entries if entry.optimum >= _FEWEST_SAMPLED_DELETIONS], _SAMPLE_SIZE)
    return [Trial.from_corpus(entry) for entry in entries]


def _fuzzed(seed: int, wanted: int, classes: Sequence[str]) -> Iterator[Trial]:
    small = (trial for trial in _random_graphs(seed, classes) if len(trial.edges) <= _MOST_EDGES)
    drawn = islice(small, _DRAWS_PER_GRAPH * wanted)
    return islice((trial for trial in drawn if trial.belongs(classes)), wanted)


def _random_graphs(seed: int, classes: Sequence[str]) -> Iterator[Trial]:
    """An endless series, from the generators of these classes if they have any."""
    kinds = [name for name in generators.OF_CLASS if name in classes]
    if not kinds:
        for name, graph in generators.campaign(seed):
            yield Trial.of(name, graph)
    for i in count():
        rng = random.Random(f"{seed}/{i}")
        kind = kinds[i % len(kinds)]
        yield Trial.of(f"{kind}-{seed}-{i}", generators.OF_CLASS[kind](rng.randint(5, 11), rng))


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
