"""An exact solution for a component that is nearly a clique, by dynamic programming over its vertices.

It is right on any graph. Lemmas 2 to 4 of docs/by-cluster.md show that it takes polynomial time on those that rule
DENSE hands it. A vertex "misses" the others of its component that it is not adjacent to.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from ..graph import Edges, Graph, Vertices


class _Cluster(NamedTuple):
    members: tuple[int, ...]
    barred: Vertices  # the vertices still to be placed that miss a member


class _Clustering(NamedTuple):
    """Clusters for the vertices placed so far."""

    kept_edges: int  # less those between twins, which every clustering keeps
    growing: list[_Cluster]
    finished: list[_Cluster]  # every vertex still to be placed is barred from these

    def state(self) -> Hashable:
        """All that matters to the vertices still to be placed."""
        return tuple(sorted([(len(members), *sorted(barred)) for members, barred in self.growing]))


def solve_dense(graph: Graph, part: Vertices) -> Edges:
    """A smallest set S such that G[part] - S is a cluster graph."""
    missed = {x: part - graph.neighbours[x] - {x} for x in part}
    most_clusters = 1 + max(map(len, missed.values()))  # in any optimum

    # Every optimum keeps twins, which miss the same vertices, in one cluster. So they are placed together.
    twins_that_miss: dict[Vertices, list[int]] = {}
    for x in _breadth_first(missed):
        twins_that_miss.setdefault(missed[x], []).append(x)

    clusterings = [_Clustering(0, [], [])]
    unplaced = part
    for barred, twins in twins_that_miss.items():
        unplaced = unplaced.difference(twins)
        best_in_state: dict[Hashable, _Clustering] = {}
        for clustering in clusterings:
            for placed in _placements(clustering, _Cluster(tuple(twins), barred), most_clusters):
                following = _looking_ahead(placed, unplaced)
                state = following.state()
                if state not in best_in_state or following.kept_edges > best_in_state[state].kept_edges:
                    best_in_state[state] = following
        clusterings = list(best_in_state.values())

    (best,) = clusterings  # no cluster can grow, so one state is left
    cluster_of = {x: i for i, cluster in enumerate(best.finished) for x in cluster.members}
    return frozenset((x, y) for x, y in graph.edges if x in part and cluster_of[x] != cluster_of[y])


def _breadth_first(missed: dict[int, Vertices]) -> Iterator[int]:
    """The order is that of the complement, so that few vertices placed so far are missed by one still to come."""
    reached = set()
    for root in sorted(missed):
        queue = deque([root])
        while queue:
            x = queue.popleft()
            if x not in reached:
                reached.add(x)
                queue.extend(sorted(missed[x]))
                yield x


def _placements(clustering: _Clustering, twins: _Cluster, most_clusters: int) -> Iterator[_Clustering]:
    """The twins join a cluster that does not bar them, or start one."""
    kept_edges, growing, finished = clustering
    for i, cluster in enumerate(growing):
        if cluster.barred.isdisjoint(twins.members):
            joined = _Cluster(cluster.members + twins.members, cluster.barred | twins.barred)
            new_edges = len(cluster.members) * len(twins.members)
            yield _Clustering(kept_edges + new_edges, [*growing[:i], joined, *growing[i + 1 :]], finished)
    if len(growing) < most_clusters:
        yield _Clustering(kept_edges, [*growing, twins], finished)


def _looking_ahead(clustering: _Clustering, unplaced: Vertices) -> _Clustering:
    """Forget the barred vertices that are now placed, and set aside the clusters that can no longer grow."""
    growing = []
    finished = list(clustering.finished)
    for members, barred in clustering.growing:
        cluster = _Cluster(members, barred & unplaced)
        if cluster.barred == unplaced:
            finished.append(cluster)
        else:
            growing.append(cluster)
    return _Clustering(clustering.kept_edges, growing, finished)
