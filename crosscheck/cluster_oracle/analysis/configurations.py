"""Configuration graphs, up to isomorphism: what B4 can see of a graph from u, v, w."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from cluster_deletion.graph import Edge, Graph, edge
from cluster_deletion.layers import Layers
from cluster_graphs.labelled import LabelledGraph

from .canonical import canonical, closed_masks

# A vertex's kind. A vertex of B_1 with t neighbours in B_2 has kind B1 + t.
END, MIDDLE, C, B, D, B1 = range(6)
PATH = (0, 2, 1)  # u, v, w: the two ends share a kind, so that mirror images are one configuration


class Configuration(NamedTuple):
    kinds: tuple[int, ...]
    edges: tuple[Edge, ...]

    def layers(self) -> Layers:
        """The paper's graph J, in which each neighbour in B_2 is a pendant vertex."""
        stems = [x for x, kind in enumerate(self.kinds) for _ in range(kind - B1)]
        pendants = [(x, len(self.kinds) + i) for i, x in enumerate(stems)]
        return Layers(Graph.from_edges(len(self.kinds) + len(stems), [*self.edges, *pendants]), PATH)

    def labelled(self) -> LabelledGraph:
        """J with the paper's letters: b for B, c for B_1 and d for B_2; then x for C and y for D."""
        graph = self.layers().graph
        letters = [{C: "x", B: "b", D: "y"}.get(kind, "c") for kind in self.kinds[3:]]
        letters += "d" * (len(graph.vertices) - len(self.kinds))
        names = [f"{letter}{letters[: i + 1].count(letter)}" for i, letter in enumerate(letters)]
        return LabelledGraph(["u", "w", "v", *names], graph.edges)


@dataclass(frozen=True)
class Scope:
    """`inner_edges` bounds |F_e| inside B_1 as well. `c_and_d` admits those two sets."""

    inner_edges: bool
    c_and_d: bool


PAPER = Scope(inner_edges=False, c_and_d=False)
SCRIPT = Scope(inner_edges=True, c_and_d=False)
COMPLETE = Scope(inner_edges=True, c_and_d=True)

LARGEST_C = 4  # one more than can occur beside a non-empty E_0, so that the enumeration shows as much


def configuration_of(layers: Layers) -> Configuration:
    """The configuration that a graph matches at its path u, v, w."""
    (u, v, w), graph = layers.path, layers.graph
    kind = {u: END, w: END, v: MIDDLE}
    for vertices, name in ((layers.C, C), (layers.B, B), (layers.D, D)):
        kind |= dict.fromkeys(sorted(vertices), name)
    kind |= {x: B1 + len(layers.N_next(x, 1)) for x in sorted(layers.B_i(1))}
    place = {x: i for i, x in enumerate(kind)}
    edges = [edge(place[x], place[y]) for x, y in graph.edges if x in place and y in place]
    return _canonical(tuple(kind.values()), tuple(edges))


@lru_cache(maxsize=200_000)
def _canonical(kinds: tuple[int, ...], edges: tuple[Edge, ...]) -> Configuration:
    return Configuration(*canonical(kinds, edges))


def enumerate_configurations(scope: Scope, most_vertices: int | None = None) -> list[Configuration]:
    """Grow them a vertex at a time, one set after another. `most_vertices` leaves B_2 uncounted.

    Removing a vertex never raises an |F_e|, so every configuration is reached through smaller ones. Nothing bounds
    B, D or B_1 but the condition on |F_e|.
    """
    found = {_canonical((END, END, MIDDLE), ((0, 2), (1, 2)))}
    for kind in (C, B, D, B1) if scope.c_and_d else (B, B1):
        frontier = set(found)
        while frontier:
            growing = (small for small in frontier if len(small.kinds) != most_vertices)
            frontier = {larger for small in growing for larger in _with_vertex(small, kind, scope)}
            found |= frontier
    return sorted({full for bare in found for full in _with_pendants(bare, scope)})


def _with_vertex(small: Configuration, kind: int, scope: Scope) -> Iterator[Configuration]:
    new, kinds = len(small.kinds), (*small.kinds, kind)
    masks = closed_masks(new, small.edges)
    for around in _neighbourhoods(small.kinds, kind):
        mine = sum(1 << x for x in around) | 1 << new
        grown = [mask | (mine >> x & 1) << new for x, mask in enumerate(masks)] + [mine]
        edges = (*((x, new) for x in around), *small.edges)
        if _is_admissible(kinds, edges, grown, scope):
            yield _canonical(kinds, edges)


def _neighbourhoods(kinds: tuple[int, ...], kind: int) -> Iterable[list[int]]:
    """The neighbours that a new vertex can have, by the definition of its set."""

    def subsets(*among: int) -> list[list[int]]:
        vertices = [x for x, other in enumerate(kinds) if other in among]
        return [[x for i, x in enumerate(vertices) if bits >> i & 1] for bits in range(1 << len(vertices))]

    if kind == C:  # B4 requires C to be a clique
        return [list(range(len(kinds)))] if kinds.count(C) < LARGEST_C else []
    if kind == B:
        return (a + rest for a in subsets(END, MIDDLE)[1:-1] for rest in subsets(C, B))
    if kind == D:
        return (c + rest for c in subsets(C)[1:] for rest in subsets(B, D))
    return (b + rest for b in subsets(B)[1:] for rest in subsets(B1))  # by Lemma 4, none in D


def _with_pendants(bare: Configuration, scope: Scope) -> Iterator[Configuration]:
    masks = closed_masks(len(bare.kinds), bare.edges)
    options = [[kind] for kind in bare.kinds]
    for y, kind in enumerate(bare.kinds):
        if kind == B1:
            used = max((masks[x] ^ masks[y]).bit_count() for x, end in bare.edges if end == y and bare.kinds[x] == B)
            options[y] = [B1 + t for t in range(4 - used)]
    for kinds in product(*options):
        if _is_admissible(kinds, bare.edges, masks, scope):
            yield _canonical(kinds, bare.edges)


def _is_admissible(kinds: tuple[int, ...], edges: Iterable[Edge], masks: list[int], scope: Scope) -> bool:
    """|F_e| <= 3 where the scope demands it. Two vertices of B_1 may share their neighbours in B_2."""
    for x, y in edges:
        inner = kinds[x] >= B1 and kinds[y] >= B1
        unshared = abs(max(kinds[x], B1) - max(kinds[y], B1))
        if (scope.inner_edges or not inner) and (masks[x] ^ masks[y]).bit_count() + unshared > 3:
            return False
    return True
