"""Growing a graph by one vertex while every |F_e| stays small. Sets of vertices are bit masks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations


def neighbourhoods(closed: Sequence[int], most_conflicts: int, anchor: int, allowed: int) -> Iterator[int]:
    """Each set that a new vertex can see without any |F_e| passing `most_conflicts`. `closed[x]` is N[x].

    Only the sets that hold `anchor` and lie within `allowed` are listed. On the path 0-1-2, for example:

    >>> [members(seen) for seen in neighbourhoods([0b011, 0b111, 0b110], 2, anchor=0, allowed=0b101)]
    [(0,), (0, 2)]
    """
    tied = _tied(tuple(closed), most_conflicts)
    # The edge to the anchor lets the set differ from N[anchor] in only a few vertices.
    forced_differences = (closed[anchor] & ~allowed).bit_count()
    for differences in _subsets(allowed & ~(1 << anchor), most_conflicts - forced_differences):
        seen = (closed[anchor] & allowed) ^ differences
        for x in members(seen):
            if tied[x] & ~seen or (closed[x] ^ seen).bit_count() > most_conflicts:
                break
        else:
            yield seen


@cache
def members(mask: int) -> tuple[int, ...]:
    return tuple(x for x in range(mask.bit_length()) if mask >> x & 1)


def mask_of(vertices: Iterable[int]) -> int:
    return sum(1 << x for x in vertices)


@cache
def _subsets(mask: int, largest: int) -> list[int]:
    return [mask_of(chosen) for size in range(largest + 1) for chosen in combinations(members(mask), size)]


@lru_cache(maxsize=1)  # one graph is grown at each of its vertices in turn
def _tied(closed: tuple[int, ...], most_conflicts: int) -> list[int]:
    """For each x, the y for which the edge xy has no conflict to spare. A new vertex sees both ends or neither."""
    return [mask_of(y for y in members(near) if (near ^ closed[y]).bit_count() == most_conflicts) for near in closed]
