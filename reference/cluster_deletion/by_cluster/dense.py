"""An exact solution for a component that is nearly a clique, by dynamic programming over its vertices.

It is right on any graph. docs/by-cluster.md shows that it takes polynomial time on those that rule DENSE hands it.
"""

from __future__ import annotations

from ..graph import Edges, Graph, Vertices

_Open = tuple[tuple[int, int], ...]  # for each cluster that can still grow: who could join it, as bits, and its size
_Trail = tuple[int, tuple[int, int], "_Trail"] | None  # the last vertex, the cluster that it joined, and those before


def solve_dense(graph: Graph, part: Vertices) -> Edges:
    """A smallest set S such that G[part] - S is a cluster graph.

    With an optimum's clusters ranked by size, a vertex misses someone in each earlier one, or it would move there. So
    there are at most one more of them than the most vertices that anyone misses.
    """
    missed = {x: part - graph.neighbours[x] - {x} for x in part}
    most_clusters = 1 + max(map(len, missed.values()))
    order = _breadth_first(missed)
    later = {x: sum(1 << i for i, y in enumerate(order) if i > at and y not in missed[x]) for at, x in enumerate(order)}

    states: dict[_Open, tuple[int, _Trail]] = {(): (0, None)}  # the most edges kept so far, and how
    for at, x in enumerate(order):
        following: dict[_Open, tuple[int, _Trail]] = {}
        for clusters, (kept, trail) in states.items():
            for joined in {c for c in clusters if c[0] >> at & 1} | (
                {(-1, 0)} if len(clusters) < most_clusters else set()
            ):
                others = list(clusters)
                if joined[1]:
                    others.remove(joined)
                after = [(joined[0] & later[x], joined[1] + 1), *((who & ~(1 << at), size) for who, size in others)]
                state = tuple(sorted(c for c in after if c[0]))
                if state not in following or following[state][0] < kept + joined[1]:
                    following[state] = kept + joined[1], (x, joined, trail)
        states = following
    return _deleted(graph, later, states[()][1])


def _breadth_first(missed: dict[int, Vertices]) -> list[int]:
    """In the complement, so that few of the vertices placed so far can be missed by one still to come."""
    order: dict[int, None] = {}
    for start in sorted(missed):
        queue = [start]
        for x in queue:
            if x not in order:
                order[x] = None
                queue += sorted(missed[x])
    return list(order)


def _deleted(graph: Graph, later: dict[int, int], trail: _Trail) -> Edges:
    """Follow the choices again, this time with the clusters' members."""
    choices = []
    while trail:
        x, joined, trail = trail
        choices.append((x, joined))
    who: list[int] = []
    members: list[set[int]] = []
    for at, (x, (could_join, size)) in enumerate(reversed(choices)):
        if not size:
            who.append(-1 << at)
            members.append(set())
        i = next(
            i for i in range(len(who)) if len(members[i]) == size and (not size or who[i] >> at << at == could_join)
        )
        who[i] &= later[x]
        members[i].add(x)
    return frozenset((x, y) for cluster in members for x in cluster for y in graph.neighbours[x] - cluster if x < y)
