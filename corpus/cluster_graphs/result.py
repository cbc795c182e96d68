"""The answer that every solver returns."""

from __future__ import annotations

import reprlib
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from enum import StrEnum

from .labelled import LabelledGraph, LabelPair, Pair


class Status(StrEnum):
    OPTIMAL = "optimal"
    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"


@dataclass(frozen=True, repr=False)
class Result:
    """`cost`, `deleted` and `clusters` describe a valid solution in the caller's labels, or are None if there is none.

    With status `unknown` the solution is the best one found. No solution is cheaper than `lower_bound`.
    """

    status: Status
    cost: int | None
    deleted: list[LabelPair] | None
    clusters: list[list[Hashable]] | None
    lower_bound: int
    engine: str

    def __repr__(self) -> str:
        short = reprlib.Repr()
        short.maxlist = 5
        fields = (f"{name}={short.repr(str(v) if name == 'status' else v)}" for name, v in vars(self).items())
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
