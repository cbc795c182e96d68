"""What it means for a branching to be safe."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

from cluster_graphs.labelled import Pair

Edges = frozenset[Pair]


def least_total(branches: Iterable[Edges], optimum_without: Callable[[Edges], int], optimum: int) -> float:
    """The least |S| + OPT(G - S) over the branches S. The branching is safe if that is `optimum`, which is OPT(G)."""
    least = math.inf
    for branch in branches:
        least = min(least, len(branch) + optimum_without(branch))
        if least == optimum:  # no branch can give less
            break
    return least
