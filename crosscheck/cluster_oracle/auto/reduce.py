"""A graph whose vertices are blocks: cliques of original vertices that stay together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import count

from cluster_graphs.labelled import Pair

_LARGEST_MATRIX = 1000

Clique = tuple[int, ...]
Worth = int | Fraction  # in edges; a fraction only where there are floors


def pairs(size: int) -> int:
    return size * (size - 1) // 2


@dataclass(frozen=True)
class Blocks:
    """Two blocks are neighbours when every pair between them is an edge.

    A block's floor is what it is worth outside every cluster. That is zero, except in one of the `close.regions`.
    """

    members: list[list[int]]
    neighbours: list[set[int]]
    floors: list[Worth]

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
        home = {x: i for i, twins in enumerate(classes.values()) for x in twins}
        neighbours = [{home[y] for y in around} - {i} for i, around in enumerate(classes)]
        return cls(list(classes.values()), neighbours, [0] * len(classes))

    def __len__(self) -> int:
        return len(self.members)

    @cached_property
    def weights(self) -> list[int]:
        return [len(block) for block in self.members]

    def dense(self, degree: int) -> bool:
        """Whether the methods that work on the whole adjacency matrix at each step will pay."""
        return sum(map(len, self.neighbours)) >= degree * len(self) and len(self) <= _LARGEST_MATRIX

    def weight(self, clique: Iterable[int]) -> int:
        return sum(map(self.weights.__getitem__, clique))

    def worth(self, clique: Clique) -> Worth:
        return max(pairs(self.weight(clique)), sum(map(self.floors.__getitem__, clique)))

    def completed(self, preferred: Iterable[Clique]) -> list[Clique]:
        """A partition: what is left of each preferred clique if most of it is, and then the other blocks alone."""
        free = set(range(len(self)))
        partition = []
        for clique in preferred:
            if 2 * len(left := tuple([v for v in clique if v in free])) > len(clique):
                free.difference_update(left)
                partition.append(left)
        return partition + [(v,) for v in free]

    def induced(self, chosen: Sequence[int], floors: list[Worth]) -> Blocks:
        """Only the chosen blocks, with their vertices numbered afresh in that order."""
        number, fresh = {v: i for i, v in enumerate(chosen)}, count()
        neighbours = [{number[u] for u in self.neighbours[v] if u in number} for v in chosen]
        return Blocks([[next(fresh) for _ in self.members[v]] for v in chosen], neighbours, floors)

    def apart(self, u: int, v: int) -> Blocks:
        neighbours = list(self.neighbours)
        neighbours[u], neighbours[v] = neighbours[u] - {v}, neighbours[v] - {u}
        return Blocks(self.members, neighbours, self.floors)

    def together(self, u: int, v: int) -> Blocks:
        """Block v joins block u < v, and the blocks after v move down by one."""
        common = self.neighbours[u] & self.neighbours[v]
        members, floors = list(self.members), list(self.floors)
        members[u], floors[u] = members[u] + members[v], floors[u] + floors[v]
        neighbours = [around - {v} if x in common else around - {u, v} for x, around in enumerate(self.neighbours)]
        neighbours[u] = common
        del members[v], neighbours[v], floors[v]
        return Blocks(members, [{x - (x > v) for x in around} for around in neighbours], floors)
