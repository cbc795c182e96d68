"""Configuration graphs, up to isomorphism: what B4 can see of a graph from u, v, w."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product
from typing import NamedTuple

from cluster_deletion.graph import Edge, Graph, edge
from cluster_deletion.layers import Layers
from cluster_graphs.labelled import LabelledGraph

from .canonical import canonical, closed_masks

# A vertex's kind. A vertex of B_1 with t neighbours in B_2 has kind B1 + t.
END, MIDDLE, C, B, D, B1 = range(6)
PATH = (0, 2, 1)  # u, v, w: the two ends share a kind, so that mirror images are one configuration

_LETTERS = {B: "b", B1: "c", C: "x", D: "y"}
_MOST_CONFLICTS = 3  # the largest |F_e| where B2 does not apply
_REMEMBERED_FORMS = 200_000  # the same configuration is reached many times; this bounds the memory for that


class Configuration(NamedTuple):
    """The vertices of A, B, C, D and B_1, sorted by kind, and the edges among them."""

    kinds: tuple[int, ...]
    edges: tuple[Edge, ...]

    @property
    def C(self) -> list[int]:
        return [x for x, kind in enumerate(self.kinds) if kind == C]

    @property
    def B_1(self) -> list[int]:
        return [x for x, kind in enumerate(self.kinds) if kind >= B1]

    def layers(self) -> Layers:
        """The paper's graph J, in which each neighbour in B_2 is a pendant vertex."""
        edges = list(self.edges)
        order = len(self.kinds)
        for x in self.B_1:
            for _ in range(_pendants(self.kinds[x])):
                edges.append((x, order))
                order += 1
        return Layers(Graph.from_edges(order, edges), PATH)

    def labelled(self) -> LabelledGraph:
        """J with the paper's letters: b for B, c for B_1 and d for B_2; then x for C and y for D."""
        graph = self.layers().graph
        names = ["u", "w", "v"]
        used: Counter[str] = Counter()
        for x in range(len(names), len(graph.vertices)):
            letter = _LETTERS[min(self.kinds[x], B1)] if x < len(self.kinds) else "d"
            used[letter] += 1
            names.append(f"{letter}{used[letter]}")
        return LabelledGraph(names, graph.edges)


def _pendants(kind: int) -> int:
    """How many neighbours in B_2 a vertex of this kind has."""
    return max(0, kind - B1)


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
    u, v, w = layers.path
    kind = {u: END, w: END, v: MIDDLE}
    for vertices, name in ((layers.C, C), (layers.B, B), (layers.D, D)):
        kind |= dict.fromkeys(sorted(vertices), name)
    kind |= {x: B1 + len(layers.N_next(x, 1)) for x in sorted(layers.B_i(1))}
    place = {x: i for i, x in enumerate(kind)}
    edges = [edge(place[x], place[y]) for x, y in layers.graph.edges if x in place and y in place]
    return _canonical(tuple(kind.values()), tuple(edges))


@lru_cache(maxsize=_REMEMBERED_FORMS)
def _canonical(kinds: tuple[int, ...], edges: tuple[Edge, ...]) -> Configuration:
    return Configuration(*canonical(kinds, edges))


def enumerate_configurations(scope: Scope, most_vertices: int | None = None) -> list[Configuration]:
    """Grow them a vertex at a time, one set after another. `most_vertices` leaves B_2 uncounted.

    Removing a vertex never raises an |F_e|, so every configuration is reached through smaller ones. Nothing bounds
    B, D or B_1 but the condition on |F_e|.
    """
    found = {_canonical((END, END, MIDDLE), ((0, 2), (1, 2)))}
    kinds = (C, B, D, B1) if scope.c_and_d else (B, B1)
    for kind in kinds:
        frontier = set(found)
        while frontier:
            growing = (small for small in frontier if len(small.kinds) != most_vertices)
            frontier = {larger for small in growing for larger in _with_vertex(small, kind, scope)}
            found |= frontier
    return sorted({full for bare in found for full in _with_pendants(bare, scope)})


def _with_vertex(small: Configuration, kind: int, scope: Scope) -> Iterator[Configuration]:
    new = len(small.kinds)
    kinds = (*small.kinds, kind)
    masks_before = closed_masks(new + 1, small.edges)
    for neighbours in _neighbourhoods(small.kinds, kind):
        masks = list(masks_before)
        for x in neighbours:
            masks[x] |= 1 << new
            masks[new] |= 1 << x
        # The new edges come first, being the likeliest to be refused.
        edges = tuple((x, new) for x in neighbours) + small.edges
        if _is_admissible(kinds, edges, masks, scope):
            yield _canonical(kinds, edges)


def _neighbourhoods(kinds: tuple[int, ...], kind: int) -> Iterable[tuple[int, ...]]:
    """The neighbours that a new vertex can have, by the definition of its set."""

    def subsets(*among: int) -> list[tuple[int, ...]]:
        vertices = [x for x, other in enumerate(kinds) if other in among]
        return [subset for size in range(len(vertices) + 1) for subset in combinations(vertices, size)]

    if kind == C:  # B4 requires C to be a clique
        return [tuple(range(len(kinds)))] if kinds.count(C) < LARGEST_C else []
    if kind == B:
        defining = [part for part in subsets(END, MIDDLE) if len(part) in (1, 2)]
        optional = subsets(C, B)
    elif kind == D:
        defining = [part for part in subsets(C) if part]
        optional = subsets(B, D)
    else:
        defining = [part for part in subsets(B) if part]
        optional = subsets(B1)  # by Lemma 4, none in D
    return (first + second for first, second in product(defining, optional))


def _with_pendants(bare: Configuration, scope: Scope) -> Iterator[Configuration]:
    """Every way to give the vertices of B_1 neighbours in B_2. Each one adds to F_e for the edges e from B."""
    masks = closed_masks(len(bare.kinds), bare.edges)
    options = [[kind] for kind in bare.kinds]
    for y in bare.B_1:
        in_B = [x for x, other in bare.edges if other == y and bare.kinds[x] == B]
        room = _MOST_CONFLICTS - max((masks[x] ^ masks[y]).bit_count() for x in in_B)
        options[y] = [B1 + pendants for pendants in range(room + 1)]
    for kinds in product(*options):
        if _is_admissible(kinds, bare.edges, masks, scope):
            yield _canonical(kinds, bare.edges)


def _is_admissible(kinds: tuple[int, ...], edges: Iterable[Edge], masks: list[int], scope: Scope) -> bool:
    """|F_e| <= 3 where the scope demands it. Two vertices of B_1 may share their neighbours in B_2."""
    for x, y in edges:
        inside_B_1 = kinds[x] >= B1 and kinds[y] >= B1
        if inside_B_1 and not scope.inner_edges:
            continue
        unshared_pendants = abs(_pendants(kinds[x]) - _pendants(kinds[y]))
        if (masks[x] ^ masks[y]).bit_count() + unshared_pendants > _MOST_CONFLICTS:
            return False
    return True
