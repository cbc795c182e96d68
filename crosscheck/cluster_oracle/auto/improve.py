"""Good solutions, by simulated annealing. Nothing here needs an argument, since the validator checks the outcome."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Sequence

import numpy as np

from ..solutions.steps import Step
from .compiled import Floats, Ints, compiled, flattened
from .incumbent import Incumbent
from .reduce import Blocks, Clique, pairs

_COLD, _WARM, _HOT = 0.12, 0.5, 3.0  # in edges
_MOST_DISPLACED = 2
_LEVELS, _MOVES_A_CALL = 30, 200_000
_LONGEST_RUN = 1000  # moves for each block

_HOME, _NEXT, _PREVIOUS = range(3)  # of a block: its cluster, and its place in that cluster's list
_FIRST, _SIZE, _SEEN = range(3)  # of a cluster


class Annealer:
    def __init__(self, blocks: Blocks, best: Incumbent, seed: int = 0) -> None:
        self._blocks, self._best, self._rng = blocks, best, random.Random(seed)
        starts, heads = flattened([sorted(around) for around in blocks.neighbours])
        self._graph = starts, heads, np.array(blocks.weights), np.array(blocks.floors, float)
        self._block_of = _labels(blocks.members)

    def reheat(self, run: int) -> None:
        """Start from the incumbent. Later runs are longer, and of a random heat."""
        clusters = self._best.clusters
        heat = _HOT if run < 3 else _WARM * (max(_HOT, max(map(len, clusters)) / 2) / _WARM) ** self._rng.random()
        home = _labels(clusters)[[block[0] for block in self._blocks.members]]
        self._anneal(np.unique(home, return_inverse=True)[1], heat, min(30 << min(run, 20), _LONGEST_RUN))

    def round(self, preferred: Iterable[Clique], moves: int, hot: bool = False) -> list[Clique]:
        """Offer and return a partition near the preferred cliques, after this many moves for each block."""
        return self._anneal(_labels(self._blocks.completed(preferred)), _HOT if hot else _WARM, moves)

    def _anneal(self, home: Ints, heat: float, moves: int) -> list[Clique]:
        order = len(home)
        state = np.full((order, 3), -1), np.zeros((2 * order + 4, 3), np.int64), np.zeros(2 * order + 4)
        state[1][:, _FIRST] = -1
        _house(home, self._graph, state)
        undo = np.zeros((_MOST_DISPLACED + 2, 2), np.int64)
        each = moves * order // _LEVELS + min(moves, 1)
        for temperature in np.geomspace(heat, _COLD, _LEVELS):
            for done in range(0, each, _MOVES_A_CALL):
                self._best.pause()
                _walk(self._graph, state, undo, min(each - done, _MOVES_A_CALL), temperature, self._rng.getrandbits(62))
        partition = list(map(tuple, _groups(state[0][:, _HOME])))
        if moves and sum(map(self._blocks.worth, partition)) > self._best.kept:
            self._best.steps.add(Step.ANNEALING)
        self._best.offer(self._blocks, partition)
        if not self._graph[3].any():
            self._cross(state[0][self._block_of, _HOME])
        return partition

    def _cross(self, new: Ints) -> None:
        """Two clusterings differ in many places that are independent of each other. Take the better side of each."""
        old = _labels(self._best.clusters) + new.max() + 1
        place = np.arange(old.max() + 1)
        _join(new, old, place)
        lead = np.bincount(place[new], np.bincount(new)[new] - np.bincount(old)[old])
        if lead.max() > 0:
            clusters = _groups(np.where(lead[place[new]] >= 0, new, old))
            self._best.offer_clusters(clusters, sum([pairs(len(cluster)) for cluster in clusters]))


def _labels(groups: Sequence[Sequence[int]]) -> Ints:
    starts, members = flattened(groups)
    labels = np.zeros(len(members), np.int64)
    labels[members] = np.repeat(np.arange(len(groups)), np.diff(starts))
    return labels


def _groups(labels: Ints) -> list[list[int]]:
    groups: dict[int, list[int]] = {}
    for x, label in enumerate(labels.tolist()):
        groups.setdefault(label, []).append(x)
    return list(groups.values())


_Graph = tuple[Ints, Ints, Ints, Floats]  # starts, neighbours, weights and floors
_State = tuple[Ints, Ints, Floats]  # blocks, clusters, and the clusters' floors


@compiled
def _join(one: Ints, other: Ints, leader: Ints) -> None:
    """Union-find: give labels that share a block the same leader."""
    for v in range(len(one)):
        x, y = one[v], other[v]
        while leader[x] != leader[y]:
            if leader[x] < leader[y]:
                x, y = y, x
            above = leader[x]
            leader[x], x = leader[y], above
    for x in range(len(leader)):
        leader[x] = leader[leader[x]]


@compiled
def _house(home: Ints, graph: _Graph, state: _State) -> None:
    for v in range(len(home)):
        _move(v, home[v], graph, state)


@compiled
def _move(v: int, target: int, graph: _Graph, state: _State) -> float:
    """Returns the gain."""
    blocks, clusters, floors = state
    origin, following, previous = blocks[v, _HOME], blocks[v, _NEXT], blocks[v, _PREVIOUS]
    if following >= 0:
        blocks[following, _PREVIOUS] = previous
    if previous >= 0:
        blocks[previous, _NEXT] = following
    elif origin >= 0:
        clusters[origin, _FIRST] = following
    following = clusters[target, _FIRST]
    if following >= 0:
        blocks[following, _PREVIOUS] = v
    blocks[v, _HOME], blocks[v, _NEXT], blocks[v, _PREVIOUS], clusters[target, _FIRST] = target, following, -1, v
    gain = 0.0
    for cluster, sign in ((origin, -1), (target, 1)):
        if cluster >= 0:
            size = clusters[cluster, _SIZE]
            gain -= max(size * (size - 1) / 2, floors[cluster])
            size = clusters[cluster, _SIZE] = size + sign * graph[2][v]
            floors[cluster] += sign * graph[3][v]
            gain += max(size * (size - 1) / 2, floors[cluster])
    return float(gain)


@compiled
def _next(seed: int) -> int:
    """A linear congruential generator of 62 bits, whose top 31 are good."""
    return ((seed * 6364136223846793005 & 2**62 - 1) + 1442695040888963407) & 2**62 - 1


@compiled
def _walk(graph: _Graph, state: _State, undo: Ints, moves: int, temperature: float, seed: int) -> None:
    """A move puts a block into a neighbour's cluster. Members that it does not see go to the best cluster they can."""
    starts, heads, weights, _ = graph
    blocks, clusters, _ = state
    empty = 0
    for _move_number in range(moves):
        seed = _next(seed)
        v = (seed >> 31) * len(blocks) >> 31
        seed = _next(seed)
        pick = starts[v] + ((seed >> 31) * (starts[v + 1] - starts[v] + 1) >> 31)
        while clusters[empty, _SIZE]:
            empty = (empty + 1) % len(clusters)
        target = blocks[heads[pick], _HOME] if pick < starts[v + 1] else empty
        if target == blocks[v, _HOME]:
            continue
        undo[0, 0], undo[0, 1], moved, x = v, blocks[v, _HOME], 1, clusters[target, _FIRST]
        while x >= 0 and moved < len(undo):
            low, high = starts[v], starts[v + 1]
            while high - low > 1:
                middle = (low + high) >> 1
                low, high = (middle, high) if heads[middle] <= x else (low, middle)
            if heads[low] != x:
                undo[moved, 0], undo[moved, 1], moved = x, target, moved + 1
            x = blocks[x, _NEXT]
        if moved == len(undo):
            continue
        gain = _move(v, target, graph, state)
        for i in range(1, moved):
            x = undo[i, 0]
            while clusters[empty, _SIZE]:
                empty = (empty + 1) % len(clusters)
            refuge = empty
            for j in range(starts[x], starts[x + 1]):
                cluster = blocks[heads[j], _HOME]
                clusters[cluster, _SEEN] += weights[heads[j]]
                if clusters[cluster, _SEEN] == clusters[cluster, _SIZE] > clusters[refuge, _SIZE]:
                    refuge = cluster
            for j in range(starts[x], starts[x + 1]):
                clusters[blocks[heads[j], _HOME], _SEEN] = 0
            gain += _move(x, refuge, graph, state)
        seed = _next(seed)
        if gain < 0 and (seed >> 31) > 2**31 * math.exp(gain / temperature):
            for i in range(moved - 1, -1, -1):
                _move(undo[i, 0], undo[i, 1], graph, state)
