"""Growing a graph by one vertex while every |F_e| stays small. Sets of vertices are bit masks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations


def neighbourhoods(closed: Sequence[int], most_conflicts: int, anchor: int, allowed: int) -> Iterator[int]:
    """Each set that a new vertex can see without any |F_e| passing `most_conflicts`. `closed[x]` is N[x].

    Only the sets that hold `anchor` and lie within `allowed` are listed. On the path 0-1-2, for example:

    >>> [members(seen) for seen in neighbourhoods([0b011, 0b111, 0b110], 2, anchor=0, allowed=0b101)]
    [(0,), (0, 2)]
    """
    # The new vertex must see both ends or neither of an edge that has no conflict to spare.
    tied = [0] * len(closed)
    for x, near in enumerate(closed):
        tied[x] = mask_of(y for y in members(near) if (near ^ closed[y]).bit_count() == most_conflicts)

    def fits(seen: int) -> bool:
        return all((closed[x] ^ seen).bit_count() <= most_conflicts and not tied[x] & ~seen for x in members(seen))

    # The edge to the anchor lets the set differ from N[anchor] in only a few vertices.
    forced_differences = (closed[anchor] & ~allowed).bit_count()
    for differences in _subsets(allowed & ~(1 << anchor), most_conflicts - forced_differences):
        seen = (closed[anchor] & allowed) ^ differences
        if fits(seen):
            yield seen


@cache
def members(mask: int) -> tuple[int, ...]:
    return tuple(x for x in range(mask.bit_length()) if mask >> x & 1)


def mask_of(vertices: Iterable[int]) -> int:
    return sum(1 << x for x in vertices)


@cache
def _subsets(mask: int, largest: int) -> list[int]:
    return [mask_of(chosen) for size in range(largest + 1) for chosen in combinations(members(mask), size)]
