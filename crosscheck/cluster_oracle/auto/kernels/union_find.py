"""Connected components, by Rem's union-find.

Range: every integer is an index, so none can wrap.
"""

from __future__ import annotations

import cython
from cython import nogil

from .calling import Kernel

if cython.compiled:
    from cython.cimports.primitives import Int, Ints
else:
    from .primitives import Int, Ints


@Kernel
def unite(edges: Int, tails: Ints, heads: Ints, order: Int, leader: Ints) -> None:
    """Each vertex starts as its own leader, and ends with the lowest vertex of its component as its leader."""
    with nogil:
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
