"""Every way in which the first stage can run on a configuration, and the worst vector that results.

While j = 0, each instance matches a configuration again, so the runs on all configurations form one acyclic graph.
A load is a sum over branches, so at a fixed x its maximum is found by choosing an edge in each instance separately.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Literal

from cluster_deletion.almost_clique import solve_almost_clique
from cluster_deletion.branching_numbers import load, upper_bound
from cluster_deletion.graph import conflicts
from cluster_deletion.layers import Layers
from cluster_deletion.stages import split

from .configurations import Configuration, configuration_of
from .vectors import R, after

Choices = Literal["default", "any"]  # an edge with the largest F_e, or any edge that the paper allows
Choice = tuple[Configuration, int, Configuration]  # G_1, |F_e|, G_2
Context = Callable[[Counter[int]], Counter[int]]  # a vector of B4 placed in a larger one


@dataclass(frozen=True)
class Ending:
    """An instance with j > 0: |E_1|, and a lower bound on the third stage's |S|."""

    e_1: int
    third_stage: int


def expand(configuration: Configuration) -> list[Choice] | Ending:
    layers = configuration.layers()
    if heavy := layers.heavy_edges(0):
        instances = ((split(layers, e), len(conflicts(layers.graph, e))) for e in heavy)
        return list(
            dict.fromkeys((configuration_of(one), size, configuration_of(two)) for (one, two), size in instances)
        )
    return Ending(len(layers.E_i(1)), _simple_bound(layers))


def _simple_bound(layers: Layers) -> int:
    """2 if one vertex of B sees only u and another only w, which gives two edge-disjoint P3s. Otherwise 1."""
    u, _, w = layers.path
    seen = [layers.graph.neighbours[b] & layers.A for b in layers.B]
    return 2 if frozenset({u}) in seen and frozenset({w}) in seen else 1


def _sharp_vector(layers: Layers, x: Fraction) -> Counter[int]:
    """The heaviest vector at x for an instance with j > 0, by a stronger bound on |S|.

    From here on, deleting {e} removes no edge within A, B, C, D and B_1. Deleting F_e removes such edges only at one
    vertex, which has a neighbour in B_2. So after i of those, H contains that graph less i such vertices.
    """
    near = layers.A | layers.B | layers.C | layers.D | layers.B_i(1)
    stems = [c for c in layers.B_i(1) if layers.N_next(c, 1)]

    @cache
    def least_s(i: int) -> int:
        lost = combinations(stems, min(i, len(stems)))
        return min(len(solve_almost_clique(layers.graph, near.difference(gone))) for gone in lost)

    @cache
    def heaviest(splits_left: int, i: int) -> Counter[int]:
        stop = Counter([least_s(i)])
        if not splits_left:
            return stop
        go_on = after(1, heaviest(splits_left - 1, i)) + after(3, heaviest(splits_left - 1, i + 1))
        return max(stop, go_on, key=lambda vector: load(vector, x))

    return heaviest(len(layers.E_i(1)), 0)


@dataclass(frozen=True)
class Extreme:
    """The configuration whose vector makes the branching number largest, with that number rounded up."""

    number: Fraction
    configuration: Configuration
    vector: Counter[int]


class Runs:
    def __init__(self) -> None:
        self._steps: dict[Configuration, list[Choice] | Ending] = {}

    def add(self, roots: Iterable[Configuration], mapper: Callable[..., Iterable[list[Choice] | Ending]] = map) -> None:
        pending = sorted({root for root in roots if root not in self._steps})
        while pending:
            steps = list(mapper(expand, pending))
            self._steps.update(zip(pending, steps, strict=True))
            reached = {c for step in steps if isinstance(step, list) for one, _, two in step for c in (one, two)}
            pending = sorted(c for c in reached if c not in self._steps)

    def vectors(
        self, x: Fraction, choices: Choices, sharp: bool = False
    ) -> Callable[[Configuration], tuple[Fraction, Counter[int]]]:
        """For each configuration, the largest load at x over the choices of edges, and its vector."""
        power = cache(lambda exponent: x**-exponent)

        def weighed(vector: Counter[int]) -> tuple[Fraction, Counter[int]]:
            return load(vector, x), vector

        simple = cache(lambda ending: weighed(R(ending.e_1, ending.third_stage)))

        @cache
        def value(configuration: Configuration) -> tuple[Fraction, Counter[int]]:
            step = self._steps[configuration]
            if isinstance(step, Ending):
                return weighed(_sharp_vector(configuration.layers(), x)) if sharp else simple(step)
            least = max(size for _, size, _ in step) if choices == "default" else 0
            allowed = [choice for choice in step if choice[1] >= least]
            loads = [value(one)[0] * power(1) + value(two)[0] * power(size) for one, size, two in allowed]
            one, size, two = allowed[loads.index(max(loads))]
            return max(loads), after(1, value(one)[1]) + after(size, value(two)[1])

        return value

    def extreme(
        self, roots: Sequence[Configuration], choices: Choices, context: Context = Counter, sharp: bool = False
    ) -> Extreme:
        """Move x to the number of the vector that is heaviest at x, until it stays there.

        At the end no vector's load at x exceeds that one's, which is at most 1: x is a proven upper bound.
        """
        x = Fraction("1.393")
        while True:
            value = self.vectors(x, choices, sharp)
            heaviest = max(roots, key=lambda root: value(root)[0])
            vector = value(heaviest)[1]
            if (number := upper_bound(context(vector))) == x:
                return Extreme(number, heaviest, vector)
            x = number
