"""A graph whose vertices are blocks: cliques of original vertices that stay together."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from cluster_graphs.labelled import Pair

LARGEST_MATRIX = 2000
_DENSE_DEGREE = 14

Clique = tuple[int, ...]
Proof = dict[str, Any]  # one part of a certificate, without its list of vertices


@dataclass(frozen=True)
class Gain:
    """A method's report: a clustering of original vertices, a proven ceiling on the edges kept, and its proof."""

    clusters: list[list[int]] | None = None
    ceiling: int | None = None
    proof: Proof | None = None


Announce = Callable[[Gain], None]


def pairs(size: int) -> int:
    return size * (size - 1) // 2


@dataclass(frozen=True)
class Blocks:
    """Two blocks are neighbours when every pair between them is an edge."""

    members: list[list[int]]
    neighbours: list[set[int]]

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
        return cls(list(classes.values()), [{home[y] for y in around} - {i} for i, around in enumerate(classes)])

    def __len__(self) -> int:
        return len(self.members)

    @cached_property
    def weights(self) -> list[int]:
        return [len(block) for block in self.members]

    @cached_property
    def dense(self) -> bool:
        """Whether the methods that work on the whole adjacency matrix at each step will pay."""
        return sum(map(len, self.neighbours)) >= _DENSE_DEGREE * len(self) and len(self) <= LARGEST_MATRIX

    def weight(self, clique: Iterable[int]) -> int:
        return sum(map(self.weights.__getitem__, clique))

    def expand(self, cliques: Iterable[Sequence[int]]) -> list[list[int]]:
        """Disjoint cliques of blocks as a clustering of original vertices. A block in none of them is alone."""
        chosen = list(cliques)
        alone = set(range(len(self))).difference(*chosen)
        return [[x for v in clique for x in self.members[v]] for clique in chosen] + [self.members[v] for v in alone]

    def induced(self, chosen: Sequence[int]) -> Blocks:
        """Only the chosen blocks, which must be in order."""
        number = {v: i for i, v in enumerate(chosen)}
        inside = set(chosen)
        neighbours = [{number[u] for u in self.neighbours[v] & inside} for v in chosen]
        return Blocks([self.members[v] for v in chosen], neighbours)

    def apart(self, u: int, v: int) -> Blocks:
        neighbours = list(self.neighbours)
        neighbours[u], neighbours[v] = neighbours[u] - {v}, neighbours[v] - {u}
        return Blocks(self.members, neighbours)

    def together(self, u: int, v: int) -> Blocks:
        """Block v joins block u < v, and the blocks after v move down by one."""
        common = self.neighbours[u] & self.neighbours[v]
        members = list(self.members)
        members[u] = members[u] + members[v]
        neighbours = [around - {v} if x in common else around - {u, v} for x, around in enumerate(self.neighbours)]
        neighbours[u] = common
        del members[v], neighbours[v]
        return Blocks(members, [{x - (x > v) for x in around} for around in neighbours])
