"""Local search for dense graphs, where moving one block at a time never changes a large cluster much.

A step grows a new cluster and takes it out of the others. Then each cluster, largest first, takes in what it can from
the smaller ones. Sets of blocks are bit masks.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator

from .blocks import Blocks, Clique, pairs

_TEMPERATURE = 0.004  # the share of the kept edges that a step may typically lose


class Rebuilder:
    def __init__(self, blocks: Blocks, rng: random.Random) -> None:
        self._rng, self._weights = rng, blocks.weights
        self._around = [sum(1 << u for u in around) for around in blocks.neighbours]
        self._known: dict[int, tuple[int, int]] = {}

    def improve(self, cliques: Iterable[Clique], steps: int) -> list[Clique]:
        """The best partition met on a walk from this one."""
        self._known.clear()
        most, best = kept, clusters = self._settle([sum(1 << v for v in clique) for clique in cliques])
        for step in range(steps):
            new = self._new_cluster(clusters)
            reached, changed = self._settle([new, *(cluster & ~new for cluster in clusters)])
            if reached >= kept * (1 - _TEMPERATURE * (1 - step / steps) * self._rng.expovariate(1)):
                kept, clusters = reached, changed
                if kept > most:
                    most, best = kept, clusters
        return [tuple(_members(cluster)) for cluster in best]

    def _new_cluster(self, clusters: list[int]) -> int:
        """A random block, forced into one of the clusters or grown on its own."""
        rng = self._rng
        v = rng.randrange(len(self._around))
        if rng.random() < 0.25:
            return self._grow(1 << v, self._around[v])
        touched = [cluster for cluster in clusters if cluster & self._around[v] and not cluster >> v & 1] or [0]
        seed = touched[int(len(touched) * rng.random() ** 3)] & self._around[v] | 1 << v
        return self._grow(seed, self._describe(seed)[1])

    def _grow(self, cluster: int, candidates: int) -> int:
        """Add candidates until none is left, first those that shut out the fewest others."""
        around, noise = self._around, self._rng.random
        while candidates:
            ranked = sorted(_members(candidates), key=lambda v: 2 * noise() - (around[v] & candidates).bit_count())
            for v in ranked[: 1 + len(ranked) // 4]:
                if candidates >> v & 1:
                    cluster, candidates = cluster | 1 << v, candidates & around[v]
        return cluster

    def _settle(self, clusters: list[int]) -> tuple[int, list[int]]:
        """Let the larger clusters grow at the cost of the smaller. Returns the edges kept, and the new clusters."""
        describe = self._describe
        free, kept, settled = (1 << len(self._around)) - 1, 0, []
        for cluster in sorted(clusters, key=lambda cluster: -describe(cluster)[0]):
            if cluster := cluster & free:
                weight, common = describe(cluster)
                if common & free:
                    cluster = self._grow(cluster, common & free)
                    weight = describe(cluster)[0]
                free ^= cluster
                kept += pairs(weight)
                settled.append(cluster)
        return kept, settled

    def _describe(self, cluster: int) -> tuple[int, int]:
        """A cluster's weight, and the blocks that could join it."""
        if (known := self._known.get(cluster)) is None:
            weight, common = 0, -1
            for v in _members(cluster):
                weight, common = weight + self._weights[v], common & self._around[v]
            known = self._known[cluster] = weight, common
        return known


def _members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
