"""The answer that every solver returns."""

from __future__ import annotations

import reprlib
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from enum import StrEnum

from .labelled import LabelledGraph, LabelPair, Pair

_SHOWN = 5  # items of each list, so that a result of a million edges can be printed


class Status(StrEnum):
    """What a result claims. Each member equals its name in lower case, as a string.

    - `OPTIMAL`: no solution has fewer deletions than this one.
    - `YES`: this solution has at most k deletions.
    - `NO`: no solution has at most k deletions.
    - `UNKNOWN`: a limit came before any of these was proved.
    """

    OPTIMAL = "optimal"
    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"


@dataclass(frozen=True, repr=False)
class Result:
    """An answer, in the labels of the caller's graph. It is true only if its status is `optimal` or `yes`.

    - `status`: a `Status`. With `unknown`, the solution is the best one found.
    - `cost`: the number of deleted edges.
    - `deleted`: those edges, each as a pair of labels.
    - `clusters`: the cliques that are left, each as a list of labels, single vertices included.
    - `lower_bound`: a proven number of deletions that every solution needs.
    - `engine`: the name of the engine or algorithm that answered.

    `cost`, `deleted` and `clusters` are None if there is no solution to show.
    """

    status: Status
    cost: int | None
    deleted: list[LabelPair] | None
    clusters: list[list[Hashable]] | None
    lower_bound: int
    engine: str

    def __repr__(self) -> str:
        short = reprlib.Repr()
        short.maxlist = _SHOWN
        values = vars(self) | {"status": str(self.status)}
        fields = (f"{name}={short.repr(value)}" for name, value in values.items())
        return f"Result({', '.join(fields)})"

    def __bool__(self) -> bool:
        """So that `if decide(G, k):` cannot take a no, or an unknown, for a yes."""
        return self.status in (Status.YES, Status.OPTIMAL)

    @classmethod
    def of(
        cls,
        graph: LabelledGraph,
        status: Status,
        deleted: Collection[Pair] | None,
        lower_bound: int,
        engine: str,
        *,
        with_clusters: bool = True,
    ) -> Result:
        """The result for a valid solution on numbered vertices."""
        if deleted is None:
            return cls(status, None, None, None, lower_bound, engine)
        gone = set(deleted)
        in_order = graph.named(pair for pair in graph.edges if pair in gone)
        return cls(status, len(gone), in_order, _clusters(graph, gone) if with_clusters else None, lower_bound, engine)


def _clusters(graph: LabelledGraph, deleted: set[Pair]) -> list[list[Hashable]]:
    """In the order of their first vertices."""
    mate = {y: x for x, y in graph.edges if (x, y) not in deleted}  # an earlier vertex of the same clique
    cluster_of: list[list[Hashable]] = []
    clusters = []
    for x, label in enumerate(graph.labels):
        if x in mate:
            cluster = cluster_of[mate[x]]
            cluster.append(label)
        else:
            cluster = [label]
            clusters.append(cluster)
        cluster_of.append(cluster)
    return clusters
