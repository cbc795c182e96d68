"""A graph whose vertices are blocks: cliques of original vertices that stay together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from cluster_graphs.labelled import Pair

Clique = tuple[int, ...]
Value = int | Fraction  # in edges; a fraction only where there are floors


def pairs(size: int) -> int:
    return size * (size - 1) // 2


def edges_within(clusters: Iterable[Sequence[int]]) -> int:
    return sum([pairs(len(cluster)) for cluster in clusters])


def after_merging(x: int, v: int) -> int:
    """The number of block x once block v has joined another."""
    return x - 1 if x > v else x


@dataclass(frozen=True)
class Blocks:
    """Two blocks are neighbours when every pair between them is an edge.

    A block's floor is its value when it is in no cluster. That is zero, except in the subproblems of `close.regions`.
    """

    members: list[list[int]]
    neighbours: list[set[int]]
    floors: list[Value]

    @classmethod
    def of_twins(cls, order: int, edges: Iterable[Pair]) -> Blocks:
        """One block for each class of true twins, which some optimum keeps together."""
        closed = [[x] for x in range(order)]
        for x, y in edges:
            closed[x].append(y)
            closed[y].append(x)
        classes: dict[frozenset[int], list[int]] = {}
        for x in range(order):
            classes.setdefault(frozenset(closed[x]), []).append(x)
        block_of = {x: v for v, twins in enumerate(classes.values()) for x in twins}
        neighbours = [{block_of[y] for y in around} - {v} for v, around in enumerate(classes)]
        return cls(list(classes.values()), neighbours, [0] * len(classes))

    def __len__(self) -> int:
        return len(self.members)

    @cached_property
    def weights(self) -> list[int]:
        return [len(block) for block in self.members]

    @cached_property
    def mean_degree(self) -> float:
        return sum(map(len, self.neighbours)) / len(self)

    def weight(self, clique: Iterable[int]) -> int:
        return sum(map(self.weights.__getitem__, clique))

    def floor(self, clique: Iterable[int]) -> Value:
        return sum(map(self.floors.__getitem__, clique))

    def value(self, clique: Clique) -> Value:
        return max(pairs(self.weight(clique)), self.floor(clique))

    def vertices(self, blocks: Iterable[int]) -> list[int]:
        return [x for v in blocks for x in self.members[v]]

    def cliques(self, limit: int) -> list[Clique] | None:
        """Every clique, or None if there are more than `limit`."""
        later = [{u for u in around if u > v} for v, around in enumerate(self.neighbours)]
        pending: list[tuple[Clique, set[int]]] = [((v,), later[v]) for v in range(len(self))]
        cliques = []
        while pending:
            clique, candidates = pending.pop()
            cliques.append(clique)
            subcliques = 2 ** len(clique) - 1
            if len(cliques) > limit or subcliques > limit:
                return None
            pending += [((*clique, v), candidates & later[v]) for v in candidates]
        return cliques

    def completed(self, preferred: Iterable[Clique]) -> list[Clique]:
        """A partition: what is left of each preferred clique if most of it is, and then the other blocks alone."""
        free = set(range(len(self)))
        partition = []
        for clique in preferred:
            left = tuple([v for v in clique if v in free])
            if 2 * len(left) > len(clique):
                free.difference_update(left)
                partition.append(left)
        return partition + [(v,) for v in free]

    def induced(self, chosen: Sequence[int], floors: list[Value]) -> Blocks:
        """Only the chosen blocks, with their vertices numbered afresh in that order."""
        new_block = {v: i for i, v in enumerate(chosen)}
        new_vertex = {x: i for i, x in enumerate(self.vertices(chosen))}
        members = [[new_vertex[x] for x in self.members[v]] for v in chosen]
        neighbours = [{new_block[u] for u in self.neighbours[v] if u in new_block} for v in chosen]
        return Blocks(members, neighbours, floors)

    def apart(self, u: int, v: int) -> Blocks:
        neighbours = list(self.neighbours)
        neighbours[u] = neighbours[u] - {v}
        neighbours[v] = neighbours[v] - {u}
        return Blocks(self.members, neighbours, self.floors)

    def together(self, u: int, v: int) -> Blocks:
        """Block v joins block u < v, and the blocks after v move down by one."""
        common = self.neighbours[u] & self.neighbours[v]
        members, floors = list(self.members), list(self.floors)
        members[u] = members[u] + members[v]
        floors[u] += floors[v]
        neighbours = [around - {v} if x in common else around - {u, v} for x, around in enumerate(self.neighbours)]
        neighbours[u] = common
        del members[v], neighbours[v], floors[v]
        number = [after_merging(x, v) for x in range(len(self))]
        return Blocks(members, [{number[x] for x in around} for around in neighbours], floors)
