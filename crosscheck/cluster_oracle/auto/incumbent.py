"""The best solution and ceiling that one method has for one component."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable

from .blocks import Announce, Blocks, Clique, Gain, pairs
from .heuristics import complete, polish
from .rebuilding import Rebuilder


class Incumbent:
    def __init__(self, announce: Announce, seed: int = 0) -> None:
        self.announce = announce
        self.rng = random.Random(seed)
        self.kept = -1
        self.ceiling = math.inf

    @property
    def closed(self) -> bool:
        return self.kept >= self.ceiling

    def offer(self, blocks: Blocks, cliques: Iterable[Clique]) -> None:
        clusters = blocks.expand(cliques)
        if (kept := sum(pairs(len(cluster)) for cluster in clusters)) > self.kept:
            self.kept = kept
            self.announce(Gain(clusters))

    def round(self, blocks: Blocks, preferred: Iterable[Clique], effort: int, rebuilds: int = 0) -> list[Clique]:
        """Offer a partition built from the preferred cliques, after `effort` moves of local search for each block."""
        partition = complete(blocks, preferred)
        if rebuilds and blocks.dense:
            partition = Rebuilder(blocks, self.rng).improve(partition, rebuilds)
        partition = polish(blocks, partition, self.rng, effort * len(blocks))
        self.offer(blocks, partition)
        return partition

    def bound(self, ceiling: int) -> None:
        if ceiling < self.ceiling:
            self.ceiling = ceiling
            self.announce(Gain(ceiling=ceiling))
