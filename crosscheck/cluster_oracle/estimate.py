"""Good solutions and a rough ceiling, with no claim to be optimal."""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence

from cluster_graphs.labelled import Pair

from ..adjacency import neighbour_lists
from ..bounds import Clock
from .blocks import Blocks, Clique, Gain


def first_estimate(edges: Sequence[Pair], clock: Clock) -> Gain:
    """A greedy clustering and a colouring, in one linear pass.

    A cluster's vertices have different colours 0, 1, 2, ..., so its edges number at most the sum of those colours.
    """
    neighbours = neighbour_lists(edges)
    home: dict[int, int] = {}
    colour: dict[int, int] = {}
    clusters: list[list[int]] = []
    for done, x in enumerate(sorted(neighbours, key=lambda x: -len(neighbours[x]))):
        if done % 256 == 255 and clock.expired:
            return Gain(clusters)
        seen: dict[int, int] = {}
        taken = set()
        for y in neighbours[x]:
            if y in home:
                seen[home[y]] = seen.get(home[y], 0) + 1
                taken.add(colour[y])
        colour[x] = min(set(range(len(taken) + 1)) - taken)
        open_to_x = [i for i, count in seen.items() if count == len(clusters[i])]
        home[x] = max(open_to_x, key=seen.__getitem__, default=len(clusters))
        if not open_to_x:
            clusters.append([])
        clusters[home[x]].append(x)
    return Gain(clusters, sum(colour.values()))


def complete(blocks: Blocks, preferred: Iterable[Clique] = ()) -> list[Clique]:
    """Take each preferred clique that is still mostly free, then cover the rest with cliques grown greedily."""
    free = set(range(len(blocks)))
    around = blocks.neighbours
    by_degree = sorted(free, key=lambda v: -len(around[v]))
    cliques = []
    for seed in [*preferred, *((v,) for v in by_degree)]:
        clique = [v for v in seed if v in free]
        if 2 * len(clique) <= len(seed):
            continue
        candidates = free & around[seed[0]] if len(seed) == 1 else set()
        while candidates:
            clique.append(max(candidates, key=lambda v: len(around[v] & candidates) + blocks.weights[v]))
            candidates &= around[clique[-1]]
        free.difference_update(clique)
        cliques.append(tuple(sorted(clique)))
    return cliques


def polish(blocks: Blocks, cliques: Iterable[Clique], rng: random.Random, rounds: int) -> list[Clique]:
    """Local search from a partition: move a block into a neighbouring cluster, and rehouse those that it displaces."""
    around, weights = blocks.neighbours, blocks.weights
    clusters = dict(enumerate(map(set, cliques)))
    size = {i: blocks.weight(cluster) for i, cluster in clusters.items()}
    home = {v: i for i, cluster in clusters.items() for v in cluster}
    fresh = len(clusters)

    def move(v: int, target: int) -> int:
        origin, home[v] = home[v], target
        clusters[origin].remove(v)
        size[origin] -= weights[v]
        gain = weights[v] * (size.get(target, 0) - size[origin])
        if not size[origin]:
            del clusters[origin], size[origin]
        clusters.setdefault(target, set()).add(v)
        size[target] = size.get(target, 0) + weights[v]
        return gain

    choices = [sorted(neighbours) for neighbours in around]
    movable = [v for v in range(len(blocks)) if choices[v]]
    for _ in range(rounds if movable else 0):
        v = rng.choice(movable)
        target = home[rng.choice(choices[v])]
        displaced = clusters[target] - around[v]
        if target == home[v] or len(displaced) > 2:
            continue
        undo = [(v, home[v])]
        gain = move(v, target)
        for x in displaced:
            undo.append((x, target))
            options = [i for i in {home[y] for y in around[x]} if clusters[i] <= around[x]]
            fresh += 1
            gain += move(x, max(options, key=size.__getitem__, default=fresh))
        if gain < 0:
            for x, origin in reversed(undo):
                move(x, origin)
    return [tuple(sorted(cluster)) for cluster in clusters.values()]
