"""The large cases: families of easy graphs, each tried at growing sizes until the solver meets a limit."""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import partial

import cluster_corpus
from cluster_corpus import families

from .classes import belongs
from .small_cases import is_small
from .trials import LargeCase, Trial

CORPUS = "corpus"  # the family made of the corpus graphs that are not small cases, by their optimum


def large_cases(seed: int, whole_corpus: bool, classes: Sequence[str], fewer: bool) -> list[LargeCase]:
    """Every family's first size, then every family's second, and so on.

    With `fewer`, for a heuristic, every second size is taken, in one variant.
    """
    cores = _cores_within(classes)
    of_classes = [family for name, family in families.CLASS_FAMILIES.items() if name in classes]
    ranked: list[tuple[tuple[int, int], LargeCase]] = []
    for family in (*families.FAMILIES, *of_classes):
        sizes = sorted(family.sizes[::-2]) if fewer else family.sizes
        variants = [1] if fewer else range(family.variants)
        for step, size in enumerate(sizes):
            for variant in variants:
                build = partial(_member, family, variant, seed, cores)
                ranked.append(((step, variant), LargeCase(family.name, family.direction, size, build)))
    cases = [case for _, case in sorted(ranked, key=lambda each: each[0])]
    if whole_corpus:
        cases += _rest_of_corpus()
    return cases


def _cores_within(classes: Sequence[str]) -> list[families.Pattern]:
    def fits(core: families.Pattern) -> bool:
        order = 1 + max(map(max, core))
        return belongs(classes, order, core)

    return list(filter(fits, families.CORES)) or list(filter(fits, families.PLAIN_CORES))


def _member(family: families.Family, variant: int, seed: int, cores: Sequence[families.Pattern], size: int) -> Trial:
    graph, optimum = family.build(size, variant, seed, cores)
    trial = Trial.of(f"{family.name}-{size}", graph, optimum)
    if variant:
        return trial.relabelled(random.Random(seed), f"-shuffled-{variant}")
    return trial


def _rest_of_corpus() -> list[LargeCase]:
    def load(entry: cluster_corpus.Entry, _size: int) -> Trial:
        return Trial.from_corpus(entry)

    entries = [entry for entry in cluster_corpus.entries() if not is_small(entry)]
    entries.sort(key=lambda entry: entry.optimum)
    return [LargeCase(CORPUS, "optimum", entry.optimum, partial(load, entry)) for entry in entries]
