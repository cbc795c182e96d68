"""Good solutions, by simulated annealing. Nothing here needs an argument, since the validator checks the outcome."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Sequence

import numpy as np

from ..solutions.steps import Step
from .arrays import IntArray, flattened, row_of_each_item, zeros
from .blocks import Blocks, Clique, edges_within
from .incumbent import Incumbent
from .kernels import annealing, union_find
from .kernels.primitives import NONE

# Temperatures, in edges: a move that loses that many is accepted about one time in three.
_COLD = 0.12  # where every run ends, with hardly any loss accepted
_WARM = 0.5  # keeps the large clusters of a good start
_HOT = 3.0  # melts all but very large clusters
_LEVELS = 30  # of temperature in a run; more make no difference

_HOT_RUNS = 3  # the first reheats start from a poor incumbent, of which nothing need be kept
_DOUBLINGS = 5  # of a run's length; in a large component, more runs then gain more than longer ones
_LONG_RUN = 2_000_000  # moves; a small dense component has few large clusters, and needs this long to find good ones
_MOVES_PER_SLICE = 200_000  # in one call of the kernel, which takes some 20 ms


class Annealer:
    """Each run offers its result to the incumbent."""

    def __init__(self, blocks: Blocks, best: Incumbent, rng: random.Random) -> None:
        self._blocks, self._best, self._rng = blocks, best, rng
        self._short_run = best.context.thresholds.annealing_moves * len(blocks)
        self._weights, self._floors = np.array(blocks.weights), np.array(blocks.floors, float)
        starts, neighbours = flattened([sorted(around) for around in blocks.neighbours])
        self._graph = annealing.Graph(len(blocks), starts, neighbours, self._weights, self._floors)
        self._block_of = _labels(blocks.members)

    def from_scratch(self) -> list[Clique]:
        return self._run(np.arange(len(self._blocks)), _HOT, self._short_run)

    def improve(self, preferred: Iterable[Clique]) -> None:
        self._run(_labels(self._blocks.completed(preferred)), _WARM, self._short_run)

    def reheat(self, run: int) -> None:
        """Start from the incumbent. Later runs are longer, and have a random length and first temperature."""
        clusters = self._best.clusters
        temperature = _HOT
        if run >= _HOT_RUNS:
            melts_all = max(_HOT, max(map(len, clusters)) / 2)
            temperature = self._between(_WARM, melts_all)
        labels = _labels(clusters)[[block[0] for block in self._blocks.members]]
        _, labels = np.unique(labels, return_inverse=True)
        moves = self._short_run * 2 ** min(run, _DOUBLINGS)
        if run > _DOUBLINGS and 0 < moves < _LONG_RUN:
            moves = round(self._between(moves, _LONG_RUN))
        self._run(labels, temperature, moves)

    def _between(self, low: float, high: float) -> float:
        """A random number whose logarithm is uniform."""
        return low * math.pow(high / low, self._rng.random())

    def _run(self, labels: IntArray, first_temperature: float, moves: int) -> list[Clique]:
        """`labels` gives each block's cluster, and is changed in place."""
        partition = self._partition(labels)
        scratch = annealing.Scratch(
            moved=zeros(annealing.MOST_MOVED + 1),
            adjacent=zeros(partition.capacity),
            random=self._rng.randrange(1, 2**60),
        )
        for temperature in np.geomspace(first_temperature, _COLD, _LEVELS).tolist():
            for first, last in annealing.anneal.slices(moves // _LEVELS, _MOVES_PER_SLICE):
                self._best.checkpoint()
                annealing.anneal(self._graph, partition, scratch, last - first, temperature)
        cliques = list(map(tuple, _groups(labels)))
        if self._best.offer(self._blocks, cliques) and moves:
            self._best.context.steps.add(Step.ANNEALING)
        if not self._floors.any():
            self._recombine(labels[self._block_of])
        return cliques

    def _partition(self, labels: IntArray) -> annealing.Partition:
        capacity = 2 * len(labels)  # so that an empty cluster is never far to seek
        by_cluster = np.argsort(labels, kind="stable")
        linked = labels[by_cluster[:-1]] == labels[by_cluster[1:]]
        earlier, later = by_cluster[:-1][linked], by_cluster[1:][linked]
        following, previous = np.full(len(labels), NONE), np.full(len(labels), NONE)
        following[earlier] = later
        previous[later] = earlier
        heads = np.flatnonzero(previous == NONE)
        first = np.full(capacity, NONE)
        first[labels[heads]] = heads
        size = np.bincount(labels, self._weights, capacity).astype(np.int64)
        floor = np.bincount(labels, self._floors, capacity).astype(float)
        return annealing.Partition(capacity, labels, following, previous, first, size, floor)

    def _recombine(self, new: IntArray) -> None:
        """Partition crossover with the incumbent: wherever the two differ independently, take the better side."""
        old = _labels(self._best.clusters) + new.max() + 1
        part_of_cluster = np.arange(old.max() + 1)
        union_find.unite(len(new), new, old, len(part_of_cluster), part_of_cluster)
        part = part_of_cluster[new]
        # A cluster keeps more edges just when the sizes of its vertices' clusters add up to more.
        advantage = np.bincount(part, np.bincount(new)[new] - np.bincount(old)[old])
        if advantage.max() > 0:
            clusters = _groups(np.where(advantage[part] >= 0, new, old))
            self._best.offer_clusters(clusters, edges_within(clusters))


def _labels(groups: Sequence[Sequence[int]]) -> IntArray:
    starts, members = flattened(groups)
    labels = zeros(len(members))
    labels[members] = row_of_each_item(starts)
    return labels


def _groups(labels: IntArray) -> list[list[int]]:
    groups: dict[int, list[int]] = {}
    for x, label in enumerate(labels.tolist()):
        groups.setdefault(label, []).append(x)
    return list(groups.values())
