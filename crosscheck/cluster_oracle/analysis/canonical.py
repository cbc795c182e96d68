"""Canonical forms of small coloured graphs, by BLISS as igraph ships it."""

from __future__ import annotations

from collections.abc import Sequence

import igraph

from cluster_deletion.graph import Edge


def canonical_order(colours: Sequence[int], edges: Sequence[Edge]) -> list[int]:
    """The vertices, by colour and then in an order that depends only on the shape of the graph."""
    graph = igraph.Graph(len(colours), edges, vertex_attrs={"was": range(len(colours))})
    ranked = graph.permute_vertices(graph.canonical_permutation(color=colours)).vs["was"] if colours else []
    return sorted(ranked, key=colours.__getitem__)


def canonical(colours: Sequence[int], edges: Sequence[Edge]) -> tuple[tuple[int, ...], tuple[Edge, ...]]:
    """The same value for two graphs exactly when a colour-preserving map makes them equal. Colours come out sorted."""
    place = {x: i for i, x in enumerate(canonical_order(colours, edges))}
    renamed = [(place[x], place[y]) if place[x] < place[y] else (place[y], place[x]) for x, y in edges]
    return tuple(sorted(colours)), tuple(sorted(renamed))


def closed_masks(order: int, edges: Sequence[Edge]) -> list[int]:
    """N[x] as bit masks. For an edge xy, |F_e| is the number of bits in which the two masks differ."""
    masks = [1 << x for x in range(order)]
    for x, y in edges:
        masks[x] |= 1 << y
        masks[y] |= 1 << x
    return masks
