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
from typing import Literal, NamedTuple

from cluster_deletion.almost_clique import solve_almost_clique
from cluster_deletion.branching_numbers import load, upper_bound
from cluster_deletion.graph import conflicts
from cluster_deletion.layers import Layers
from cluster_deletion.stages import split

from .configurations import Configuration, configuration_of
from .vectors import R, after

Choices = Literal["default", "any"]  # an edge with the largest F_e, or any edge that the paper allows
Context = Callable[[Counter[int]], Counter[int]]  # a vector of B4 placed in a larger one

_FIRST_GUESS = Fraction("1.393")  # any x > 1 would do, but the paper's bound is close


class Choice(NamedTuple):
    """What splitting on one edge e leads to."""

    G_1: Configuration
    size_of_F_e: int
    G_2: Configuration


@dataclass(frozen=True)
class Ending:
    """An instance with j > 0: |E_1|, and a lower bound on the third stage's |S|."""

    size_of_E_1: int
    third_stage: int


class Weighed(NamedTuple):
    """A vector, and its load at some x."""

    load: Fraction
    vector: Counter[int]


def expand(configuration: Configuration) -> list[Choice] | Ending:
    """The different splits that the first stage can make next, or the ending if j > 0."""
    layers = configuration.layers()
    choices = []
    for e in layers.heavy_edges(0):
        G_1, G_2 = split(layers, e)
        choice = Choice(configuration_of(G_1), len(conflicts(layers.graph, e)), configuration_of(G_2))
        if choice not in choices:
            choices.append(choice)
    return choices or Ending(len(layers.E_i(1)), _simple_bound(layers))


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
    leading_on = [c for c in layers.B_i(1) if layers.N_next(c, 1)]

    @cache
    def least_s(i: int) -> int:
        lost = combinations(leading_on, min(i, len(leading_on)))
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
    """The acyclic graph of runs: each configuration with the choices that lead on from it."""

    def __init__(self) -> None:
        self._steps: dict[Configuration, list[Choice] | Ending] = {}

    def add(self, roots: Iterable[Configuration], mapper: Callable[..., Iterable[list[Choice] | Ending]] = map) -> None:
        """Add these configurations, and all that the first stage can reach from them."""
        pending = sorted({root for root in roots if root not in self._steps})
        while pending:
            reached: set[Configuration] = set()
            for configuration, step in zip(pending, mapper(expand, pending), strict=True):
                self._steps[configuration] = step
                if not isinstance(step, Ending):
                    reached.update(choice.G_1 for choice in step)
                    reached.update(choice.G_2 for choice in step)
            pending = sorted(reached.difference(self._steps))

    def vectors(self, x: Fraction, choices: Choices, sharp: bool = False) -> Callable[[Configuration], Weighed]:
        """A function that gives each configuration's vector of largest load at x, over the choices of edges."""

        @cache
        def weight(deletions: int) -> Fraction:
            return x**-deletions

        @cache
        def of_ending(ending: Ending) -> Weighed:
            return _weighed(R(ending.size_of_E_1, ending.third_stage), x)

        def load_of_choice(choice: Choice) -> Fraction:
            without_e = weight(1) * of_configuration(choice.G_1).load
            without_F_e = weight(choice.size_of_F_e) * of_configuration(choice.G_2).load
            return without_e + without_F_e

        @cache
        def of_configuration(configuration: Configuration) -> Weighed:
            step = self._steps[configuration]
            if isinstance(step, Ending):
                return _weighed(_sharp_vector(configuration.layers(), x), x) if sharp else of_ending(step)
            loads = {choice: load_of_choice(choice) for choice in _allowed(step, choices)}
            worst = max(loads, key=lambda choice: loads[choice])
            without_e = after(1, of_configuration(worst.G_1).vector)
            without_F_e = after(worst.size_of_F_e, of_configuration(worst.G_2).vector)
            return Weighed(loads[worst], without_e + without_F_e)

        return of_configuration

    def extreme(
        self, roots: Sequence[Configuration], choices: Choices, context: Context = Counter, sharp: bool = False
    ) -> Extreme:
        """Move x to the number of the vector that is heaviest at x, until it stays there.

        At the end no vector's load at x exceeds that one's, which is at most 1: x is a proven upper bound.
        """
        x = _FIRST_GUESS
        while True:
            heaviest = self.vectors(x, choices, sharp)
            worst = max(roots, key=lambda root: heaviest(root).load)
            vector = heaviest(worst).vector
            number = upper_bound(context(vector))
            if number == x:
                return Extreme(number, worst, vector)
            x = number


def _weighed(vector: Counter[int], x: Fraction) -> Weighed:
    return Weighed(load(vector, x), vector)


def _allowed(step: list[Choice], choices: Choices) -> list[Choice]:
    if choices == "any":
        return step
    largest = max(choice.size_of_F_e for choice in step)
    return [choice for choice in step if choice.size_of_F_e == largest]
