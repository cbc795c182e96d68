"""The case analysis: whatever lies around a triangle, some vertex nearby has a good branching vector.

A case is an induced piece of the graph, with the degree that each of its vertices has in the whole graph. It starts as
a triangle, and grows a vertex at a time in every possible way, until it is good or is a whole component.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from ..canonical import canonical_order

Vector = tuple[int, ...]


class Case(NamedTuple):
    """`closed[x]` is N[x] within the piece, as bits. Vertex 0 has the largest degree of all that lie in a triangle."""

    closed: tuple[int, ...]
    degrees: tuple[int, ...]

    @property
    def unseen(self) -> list[int]:
        """How many neighbours each vertex has outside the piece."""
        return [degree + 1 - near.bit_count() for near, degree in zip(self.closed, self.degrees, strict=True)]


def members(mask: int) -> list[int]:
    return [x for x in range(mask.bit_length()) if mask >> x & 1]


def in_order(closed: Sequence[int], degrees: Sequence[int]) -> tuple[Case, list[int]]:
    """The case in canonical form, and the former number of each of its vertices."""
    edges = [(x, y) for y, near in enumerate(closed) for x in members(near & (1 << y) - 1)]
    order = canonical_order([0, *degrees[1:]], edges)
    place = {x: i for i, x in enumerate(order)}
    renamed = tuple([sum([1 << place[y] for y in members(closed[x])]) for x in order])
    return Case(renamed, tuple([degrees[x] for x in order])), order


def triangles(most_conflicts: int, most_degree: int) -> set[Case]:
    ranked = combinations_with_replacement(range(most_degree, 1, -1), 3)
    return {in_order((7, 7, 7), degrees)[0] for degrees in ranked if degrees[0] - degrees[2] <= most_conflicts}


def next_to_grow(case: Case) -> int | None:
    """A vertex with an unseen neighbour. Any would do; one near vertex 0 that has few ends the search soonest."""
    unseen, reached = case.unseen, 1
    while any(unseen):
        if candidates := [x for x in members(reached) if unseen[x]]:
            return min(candidates, key=unseen.__getitem__)
        for x in members(reached):
            reached |= case.closed[x]
    return None


def extensions(case: Case, at: int, most_conflicts: int, most_degree: int) -> set[Case]:
    """Every way in which one more neighbour of `at` can look.

    The ends of an edge differ at least in the neighbours seen so far, and in the numbers of their unseen ones.
    """
    closed, degrees = case
    unseen, new = case.unseen, len(closed)
    others = [x for x in range(new) if unseen[x] and x != at]

    def may_part(x: int, y: int) -> bool:
        """May the new vertex see x and not its neighbour y?"""
        return (closed[x] ^ closed[y]).bit_count() + 1 + abs(unseen[x] - 1 - unseen[y]) <= most_conflicts

    def neighbourhoods(i: int, seen: int, missed: int) -> Iterator[int]:
        if (seen & ~closed[at]).bit_count() > most_conflicts:
            return
        if i == len(others):
            yield seen
            return
        x = others[i]
        if all(may_part(x, y) for y in members(closed[x] & missed)):
            yield from neighbourhoods(i + 1, seen | 1 << x, missed)
        if all(may_part(y, x) for y in members(closed[x] & seen)):
            yield from neighbourhoods(i + 1, seen, missed | 1 << x)

    found = set()
    for around in neighbourhoods(0, 1 << at, sum(1 << x for x in range(new) if not unseen[x])):
        near = members(around)
        in_triangles = [x for x in near if (closed[x] & around).bit_count() > 1]
        if any(degrees[x] > degrees[0] for x in in_triangles):
            continue
        grown = [mask | (around >> x & 1) << new for x, mask in enumerate(closed)] + [around | 1 << new]
        for degree in range(len(near), 1 + (degrees[0] if in_triangles else most_degree)):
            left = degree - len(near)
            if all((closed[x] ^ around).bit_count() + abs(unseen[x] - 1 - left) <= most_conflicts for x in near):
                found.add(in_order(grown, (*degrees, degree))[0])
    return found


def worst_vector(case: Case, v: int, dropping: bool = True) -> Vector:
    """The branches at a vertex with no unseen neighbour. Unseen vertices are assumed to save each clique they can."""
    closed, degrees = case
    unseen = case.unseen

    def has_clique(size: int, among: int, room: int) -> bool:
        """`room` is how many unseen vertices could be adjacent to all that are chosen so far."""
        return size <= room or any(
            has_clique(size - 1, among & closed[x] & (1 << x) - 1, min(room, unseen[x])) for x in members(among)
        )

    def costs(K: int, common: int, degree_sum: int) -> Iterator[int]:
        size = K.bit_count()
        if not dropping or all(has_clique(size + 1, closed[y] & ~K & ~(1 << y), unseen[y]) for y in members(common)):
            yield degree_sum - size * (size - 1)
        for x in members(common & -(1 << (K & ~(1 << v)).bit_length())):  # each clique in one order only
            yield from costs(K | 1 << x, common & closed[x] & ~(1 << x), degree_sum + degrees[x])

    return tuple(sorted(costs(1 << v, closed[v] & ~(1 << v), degrees[v])))
