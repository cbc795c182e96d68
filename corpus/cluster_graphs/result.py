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
        cls, graph: LabelledGraph, status: Status, deleted: Collection[Pair] | None, lower_bound: int, engine: str
    ) -> Result:
        """The result for a valid solution on numbered vertices."""
        if deleted is None:
            return cls(status, None, None, None, lower_bound, engine)
        gone = set(deleted)
        leader = list(range(graph.order))  # in a cluster graph, the smallest vertex of each clique
        in_order = []
        for pair in graph.edges:
            if pair in gone:
                in_order.append(pair)
            elif pair[0] < leader[pair[1]]:
                leader[pair[1]] = pair[0]
        clusters: dict[int, list[Hashable]] = {}
        for first, label in zip(leader, graph.labels, strict=True):
            clusters.setdefault(first, []).append(label)
        return cls(status, len(gone), graph.named(in_order), list(clusters.values()), lower_bound, engine)
