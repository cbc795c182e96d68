"""Connected components, by Rem's union-find."""

from __future__ import annotations

from ..native import Kernel
from .primitives import Ints


@Kernel
def unite(edges: int, tails: Ints, heads: Ints, order: int, leader: Ints) -> None:
    """Each vertex starts as its own leader, and ends with the lowest vertex of its component as its leader."""
    for i in range(edges):
        x, y = tails[i], heads[i]
        while leader[x] != leader[y]:
            if leader[x] < leader[y]:
                x, y = y, x
            above = leader[x]
            leader[x] = leader[y]
            x = above
    for x in range(order):
        leader[x] = leader[leader[x]]
