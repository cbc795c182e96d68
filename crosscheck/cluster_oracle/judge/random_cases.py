"""The random cases: an endless series of batches, which depends on nothing but the seed and the plan."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, islice
from typing import NamedTuple

from cluster_corpus import generators
from cluster_graphs.labelled import Pair

from ..solutions.adjacency import connected_parts
from .classes import belongs
from .kinds import KINDS
from .quick_optimum import quick_optimum
from .trials import Trial


class Band(NamedTuple):
    """A range of numbers of vertices, and how many graphs a batch of them has."""

    smallest: int
    largest: int
    graphs: int


# Larger graphs take longer, so a batch has fewer of them.
BANDS = (Band(8, 12, 48), Band(13, 16, 48), Band(17, 20, 40), Band(21, 25, 28), Band(26, 30, 16), Band(31, 45, 8))
WIDEST_UNION = 48
MOST_ALONE = 4  # starting a compiled solver so often takes about as long as the rest of a batch

_GRAPHS_PER_WIDTH = 6  # without unions a batch is cut to so many, so that a slow solver still meets every kind
_ALONE_ONE_IN = 4  # in a small batch, at most this share goes alone
_FEW = 3  # graphs in a small union, in which a budget that the components share is still tight
_SHARE_RELABELLED = 0.8  # the rest keep the order in which they were built, as generated tests often do
_DRAWS = 30  # to find a graph that is in the class and that we can prove


@dataclass(frozen=True)
class Plan:
    """What is fitted to the solver's speed."""

    sizes: Mapping[str, int] = field(default_factory=dict)  # the most vertices, for the kinds that are held down
    union: int = WIDEST_UNION  # the most graphs in one run
    alone: int = MOST_ALONE  # graphs of each batch that get a run of their own, as some bugs hide in a union

    @classmethod
    def parse(cls, text: str) -> Plan:
        """The inverse of `str`. Raises ValueError.

        >>> print(Plan.parse("dense=16,union=1"))
        dense=16,union=1
        """
        numbers = {}
        for item in text.split(","):
            name, _, number = item.partition("=")
            if name not in (*KINDS, "union", "alone"):
                raise ValueError(f"{name!r} is not union, alone or one of the kinds {', '.join(KINDS)}")
            least = 1 if name == "union" else 0
            if not number.isdecimal() or int(number) < least:
                raise ValueError(f"expected {name}=N with a whole number of {least} or more, but found {item!r}")
            numbers[name] = int(number)
        union = numbers.pop("union", WIDEST_UNION)
        alone = numbers.pop("alone", MOST_ALONE)
        return cls(numbers, union, alone)

    def __str__(self) -> str:
        items = [f"{kind}={self.sizes[kind]}" for kind in KINDS if kind in self.sizes]
        if self.union != WIDEST_UNION:
            items.append(f"union={self.union}")
        if self.alone != MOST_ALONE:
            items.append(f"alone={self.alone}")
        return ",".join(items)

    def allows(self, kind: str, band: Band) -> bool:
        """A band is taken whole or not at all."""
        return band.largest <= self.sizes.get(kind, band.largest)

    def held_to(self, kind: str, vertices: int) -> Plan:
        return replace(self, sizes={**self.sizes, kind: min(vertices, self.sizes.get(kind, vertices))})


class Batch(NamedTuple):
    """Some graphs of one kind and band. They are drawn only when they are needed."""

    kind: str
    band: Band
    round: int
    graphs: int


@dataclass(frozen=True)
class RandomCases:
    seed: int
    classes: Sequence[str]
    most_vertices: float

    @property
    def kinds(self) -> list[str]:
        """Those of the solver's classes, if these have generators, and otherwise all."""
        return [name for name in generators.OF_CLASS if name in self.classes] or list(KINDS)

    @property
    def bands(self) -> list[Band]:
        return [band for band in BANDS if band.smallest <= self.most_vertices]

    @property
    def allows_unions(self) -> bool:
        return "connected" not in self.classes and "split" not in self.classes

    def bands_of(self, kind: str) -> list[Band]:
        return [band for band in self.bands if band.largest <= KINDS[kind].most_vertices]

    def round(self, number: int, plan: Plan) -> Iterator[Batch]:
        """One batch of each kind and band that the plan allows, the smallest first."""
        for band in self.bands:
            for kind in self.kinds:
                if band in self.bands_of(kind) and plan.allows(kind, band):
                    yield Batch(kind, band, number, min(band.graphs, _GRAPHS_PER_WIDTH * plan.union))

    def runs(self, batch: Batch, plan: Plan) -> list[list[Trial]]:
        """The batch's graphs, in groups that each go to one run."""
        trials = list(islice(self._trials(batch.kind, batch.band, batch.round), batch.graphs))
        widest = max(1, int(min(plan.union, self.most_vertices / batch.band.largest)))
        alone = min(plan.alone, len(trials) // _ALONE_ONE_IN)
        groups = [[trial] for trial in trials[:alone]]
        rest = trials[alone:]
        if alone >= _FEW and widest > _FEW:
            groups.append(rest[:_FEW])
            rest = rest[_FEW:]
        return groups + [rest[start : start + widest] for start in range(0, len(rest), widest)]

    def for_trying_unions(self, graphs: int) -> list[Trial]:
        """So many graphs, or as many as fit, that are easy one by one but need some search. No round has them."""
        kind = "thin" if "thin" in self.kinds else self.kinds[0]
        fitting = int(min(graphs, self.most_vertices / BANDS[0].largest))
        return list(islice(self._trials(kind, BANDS[0], -1), fitting))

    def _trials(self, kind: str, band: Band, round_number: int) -> Iterator[Trial]:
        rng = random.Random(f"{self.seed}/{kind}/{band.smallest}/{round_number}")
        for i in count():
            order = rng.randint(band.smallest, int(min(band.largest, self.most_vertices)))
            order, edges, optimum = self._draw(kind, order, rng)
            if rng.random() < _SHARE_RELABELLED:
                edges = _relabelled(order, edges, rng)
            name = f"random-{kind}-{order}-{self.seed}.{round_number}.{i}"
            yield Trial(name, order, tuple(edges), optimum, optional=True)

    def _draw(self, kind: str, order: int, rng: random.Random) -> tuple[int, Sequence[Pair], int]:
        """A graph in the solver's classes, with its optimum. Each failed attempt makes the next a vertex smaller."""
        for attempt in range(_DRAWS):
            size = max(BANDS[0].smallest, order - attempt)
            edges: Sequence[Pair] = KINDS[kind].draw(size, rng)
            if edges and ("connected" in self.classes or "no-isolated" in self.classes):
                vertices, edges = max(connected_parts(edges), key=lambda part: len(part[0]))
                size = len(vertices)
            if belongs(self.classes, size, edges) and (optimum := quick_optimum(size, edges)) is not None:
                return size, edges, optimum
        return order, [(0, leaf) for leaf in range(1, order)], order - 2  # a star is in every class


def disjoint_union(trials: Sequence[Trial]) -> Trial:
    """The graphs side by side. Their optima add up."""
    if len(trials) == 1:
        return trials[0]
    order = optimum = 0
    edges: list[Pair] = []
    for trial in trials:
        assert trial.optimum is not None
        edges += [(order + x, order + y) for x, y in trial.edges]
        order += trial.order
        optimum += trial.optimum
    return Trial(f"{trials[0].name}-and-{len(trials) - 1}-more", order, tuple(edges), optimum, optional=True)


def _relabelled(order: int, edges: Sequence[Pair], rng: random.Random) -> list[Pair]:
    """The edges stay in their sequence, since shuffling them too would cost as much as drawing them."""
    image = sorted(range(order), key=lambda _: rng.random())
    return [(image[x], image[y]) for x, y in edges]
