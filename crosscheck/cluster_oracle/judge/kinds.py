"""The kinds of random graph. Each draws its own density or shape, so that no two of its graphs need be much alike.

They aim at what solvers are made of: reductions need pendant vertices, twins and loosely attached cliques; bounds need
cliques that overlap; special cases need their class, or nearly; budgets and memos need parts that come apart.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from itertools import combinations, pairwise, product
from typing import NamedTuple

from cluster_corpus import generators
from cluster_graphs.labelled import Pair

from ..solutions.adjacency import neighbour_lists

Edges = list[Pair]  # each with its smaller end first
Draw = Callable[[int, random.Random], Edges]  # a graph on so many vertices

_PETAL_CORE = 13  # vertices at most, so that larger graphs have more petals and are no harder


class Kind(NamedTuple):
    draw: Draw
    most_vertices: int  # beyond which we are too slow to prove its optima


def _with_density(order: int, density: float, rng: random.Random) -> Edges:
    return [pair for pair in combinations(range(order), 2) if rng.random() < density]


def _sparse(order: int, rng: random.Random) -> Edges:
    mean_degree = rng.uniform(2.5, 5)
    return _with_density(order, mean_degree / order, rng)


def _uniform(lowest: float, highest: float) -> Draw:
    return lambda order, rng: _with_density(order, rng.uniform(lowest, highest), rng)


def _planted(order: int, rng: random.Random) -> Edges:
    size, missing, extra = rng.randint(3, 7), rng.uniform(0, 0.3), rng.uniform(0.04, 0.25)
    return list(generators.planted(order, rng, size, missing, extra).edges)


def _overlapping(order: int, rng: random.Random) -> Edges:
    """A union of cliques, with most vertices in about two."""
    largest = rng.randint(3, 7)
    edges: set[Pair] = set()
    for _ in range(round(rng.uniform(1.5, 3) * order / largest)):
        clique = rng.sample(range(order), min(order, rng.randint(max(2, largest - 2), largest)))
        edges.update(combinations(sorted(clique), 2))
    return sorted(edges)


def _geometric(order: int, rng: random.Random) -> Edges:
    points = [(rng.random(), rng.random()) for _ in range(order)]
    radius = math.sqrt(rng.uniform(1.5, 4) / order)
    return [(x, y) for x, y in combinations(range(order), 2) if math.dist(points[x], points[y]) < radius]


def _triangle_free(order: int, rng: random.Random) -> Edges:
    """Random edges that close no triangle. A low cap on the degrees leaves few pendant vertices."""
    most_degree = rng.choice((3, 3, 4, order))
    near: list[set[int]] = [set() for _ in range(order)]
    for _ in range(round(order * rng.uniform(1.5, 4))):
        x, y = rng.randrange(order), rng.randrange(order)
        if x != y and near[x].isdisjoint(near[y]) and max(len(near[x]), len(near[y])) < most_degree:
            near[x].add(y)
            near[y].add(x)
    return [(x, y) for x in range(order) for y in sorted(near[x]) if x < y]


def _nearly_regular(order: int, rng: random.Random) -> Edges:
    """The union of a few random perfect matchings."""
    edges: set[Pair] = set()
    for _ in range(rng.randint(3, 6)):
        shuffled = rng.sample(range(order), order)
        edges.update(map(_edge, shuffled[::2], shuffled[1::2]))
    return sorted(edges)


def _cycles(order: int, rng: random.Random) -> Edges:
    """Short paths whose ends are attached to what is there, at one vertex or two: many cycles, odd and even."""
    edges: set[Pair] = set()
    built = 1
    while built < order:
        inner = range(built, min(order, built + rng.randint(1, 6)))
        start = rng.randrange(built)
        end = rng.choice((start, rng.randrange(built)))
        edges.update(_edge(x, y) for x, y in pairwise([start, *inner, end]))
        built = inner.stop
    return sorted(edges)


def _line_graph(order: int, rng: random.Random) -> Edges:
    points = max(math.isqrt(2 * order) + 2, round(order * rng.uniform(0.35, 0.8)))
    lines = [set(pair) for pair in rng.sample(list(combinations(range(points), 2)), order)]
    return [(x, y) for x, y in combinations(range(order), 2) if lines[x] & lines[y]]


def _of_class(name: str) -> Draw:
    return lambda order, rng: list(generators.OF_CLASS[name](order, rng).edges)


def _nearly_in_a_class(order: int, rng: random.Random) -> Edges:
    """A graph that a special case could solve, with a few pairs changed."""
    draw = rng.choice((_triangle_free, *map(_of_class, generators.OF_CLASS)))
    changed = {_edge(*rng.sample(range(order), 2)) for _ in range(rng.randint(1, 3))}
    return sorted(changed.symmetric_difference(draw(order, rng)))


def _any_basic(order: int, rng: random.Random) -> Edges:
    draw = rng.choice((_uniform(0.3, 0.6), _uniform(0.5, 0.85), _planted, _overlapping, _triangle_free, _cycles))
    return draw(order, rng)


def _blown_up(classes: list[range], base: Draw, share_of_cliques: float, rng: random.Random) -> Edges:
    """A smaller graph with each vertex replaced by a class of twins: a clique, or an independent set."""
    edges = [pair for u, v in base(len(classes), rng) for pair in product(classes[u], classes[v])]
    for members in classes:
        if rng.random() < share_of_cliques:
            edges += combinations(members, 2)
    return edges


def _twin_classes(order: int, rng: random.Random) -> list[range]:
    largest, share = rng.randint(2, 5), rng.uniform(0.3, 0.7)
    return _split_up(order, lambda: rng.randint(2, largest) if rng.random() < share else 1)


def _true_twins(order: int, rng: random.Random) -> Edges:
    return _blown_up(_twin_classes(order, rng), _any_basic, 1, rng)


def _mixed_twins(order: int, rng: random.Random) -> Edges:
    return _blown_up(_twin_classes(order, rng), _any_basic, 0.5, rng)


def _few_twins(order: int, rng: random.Random) -> Edges:
    """A sparse graph with about two pairs of twins, which is all but unweighted once they are merged."""
    classes = _split_up(order, lambda: 2 if rng.random() < 2 / order else 1)
    return _blown_up(classes, rng.choice((_triangle_free, _triangle_free, _cycles, _nearly_regular)), 1, rng)


def _fringed(order: int, rng: random.Random) -> Edges:
    """A core, and small cliques of twins that each see one to three earlier vertices."""
    core = round(order * rng.uniform(0.5, 0.8))
    return _with_fringe(_any_basic(core, rng), core, order, lambda: rng.choice((1, 1, 2, 3)), rng)


def _petals(order: int, rng: random.Random) -> Edges:
    """The same with a dense core, and with cliques that can compete with those inside it."""
    core = min(_PETAL_CORE, round(order * rng.uniform(0.55, 0.8)))
    return _with_fringe(_with_density(core, rng.uniform(0.5, 0.8), rng), core, order, lambda: rng.randint(2, 5), rng)


def _with_fringe(core: Edges, built: int, order: int, next_size: Callable[[], int], rng: random.Random) -> Edges:
    edges = list(core)
    while built < order:
        twins = range(built, min(order, built + next_size()))
        edges += combinations(twins, 2)
        edges += product(rng.sample(range(built), rng.randint(1, 3)), twins)
        built = twins.stop
    return edges


def _unlike_parts(order: int, rng: random.Random) -> Edges:
    """Two or more graphs side by side."""
    edges = []
    for part in _split_up(order, lambda: rng.randint(order // 4 + 1, order // 2 + 1)):
        draw = rng.choice((_any_basic, _any_basic, _true_twins))
        edges += [(part[x], part[y]) for x, y in draw(len(part), rng)]
    return edges


def _like_parts(order: int, rng: random.Random) -> Edges:
    """Parts with the same degrees, which may or may not be isomorphic."""
    size = order // rng.randint(2, max(2, order // 7))
    part = _any_basic(size, rng)
    edges = []
    for first in range(0, order - size + 1, size):
        edges += [(first + x, first + y) for x, y in part]
        part = with_two_edges_crossed(part, rng)
    return edges


def _hub(order: int, rng: random.Random) -> Edges:
    """One or two vertices that are joined to some or all of several parts."""
    first_hub = order - rng.choice((1, 1, 2))
    edges = rng.choice((_unlike_parts, _unlike_parts, _like_parts))(first_hub, rng)
    for hub in range(first_hub, order):
        share = rng.choice((1, 1, rng.uniform(0.2, 0.9)))
        edges += [(x, hub) for x in range(hub) if rng.random() < share]
    return edges


def _bridged(order: int, rng: random.Random) -> Edges:
    """Several parts, and a few edges anywhere."""
    edges = set(rng.choice((_unlike_parts, _like_parts))(order, rng))
    edges.update(_edge(*rng.sample(range(order), 2)) for _ in range(rng.randint(2, 7)))
    return sorted(edges)


def with_two_edges_crossed(edges: Edges, rng: random.Random) -> Edges:
    """Edges ab and cd become ad and cb, if a random choice allows it."""
    if len(edges) < 2:
        return edges
    near = neighbour_lists(edges)
    a, b = rng.choice(edges)
    others = [(c, d) for c, d in edges if len({a, b, c, d}) == 4 and d not in near[a] and c not in near[b]]
    if not others:
        return edges
    c, d = rng.choice(others)
    return sorted(set(edges) ^ {(a, b), (c, d), _edge(a, d), _edge(c, b)})


def _split_up(order: int, next_size: Callable[[], int]) -> list[range]:
    parts = []
    start = 0
    while start < order:
        parts.append(range(start, min(order, start + next_size())))
        start = parts[-1].stop
    return parts


def _edge(x: int, y: int) -> Pair:
    return (x, y) if x < y else (y, x)


KINDS = {
    "sparse": Kind(_sparse, 45),
    "thin": Kind(_uniform(0.25, 0.45), 30),
    "half": Kind(_uniform(0.45, 0.65), 25),
    "dense": Kind(_uniform(0.65, 0.9), 25),
    "planted": Kind(_planted, 30),
    "overlapping": Kind(_overlapping, 30),
    "geometric": Kind(_geometric, 45),
    "triangle-free": Kind(_triangle_free, 45),
    "regular": Kind(_nearly_regular, 30),
    "cycles": Kind(_cycles, 45),
    "line": Kind(_line_graph, 25),
    "twins": Kind(_true_twins, 45),
    "mixed-twins": Kind(_mixed_twins, 30),
    "few-twins": Kind(_few_twins, 30),
    "petals": Kind(_petals, 30),
    "fringed": Kind(_fringed, 30),
    "hub": Kind(_hub, 30),
    "bridged": Kind(_bridged, 45),
    "unlike-parts": Kind(_unlike_parts, 45),
    "like-parts": Kind(_like_parts, 30),
    "near-class": Kind(_nearly_in_a_class, 30),
    **{name: Kind(_of_class(name), 30) for name in generators.OF_CLASS},
}
