"""The optimum of a graph with a few dozen vertices, in about a tenth of a millisecond.

`auto` takes too long on such graphs to be asked about tens of thousands. It is asked only before a solver is blamed,
and the two share no search.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from cluster_graphs.labelled import Pair

from ..auto.kernels.largest_first import MOST_VERTICES, Search, most_kept

_MOST_STEPS = 100_000  # about 2 ms. A count and not a time, so that the same graphs are given up on everywhere
_MOST_CLIQUES = 4096  # a graph that has more at once would run out of steps too


def quick_optimum(order: int, edges: Sequence[Pair]) -> int | None:
    """The fewest deletions, or None if the search is too long.

    >>> quick_optimum(4, [(0, 1), (1, 2), (2, 3), (0, 3)])
    2
    """
    if order > MOST_VERTICES:
        return None
    neighbours = [0] * MOST_VERTICES
    for x, y in edges:
        neighbours[x] |= 1 << y
        neighbours[y] |= 1 << x
    cliques = array("q", [0]) * _MOST_CLIQUES
    kept = most_kept(Search(array("q", neighbours), cliques, _MOST_CLIQUES, _MOST_STEPS), order)
    return None if kept is None else len(edges) - kept
