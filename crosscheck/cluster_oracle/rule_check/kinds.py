"""The judge's kinds of random graph, and some more with what rules speak of: big cliques, long paths, few conflicts."""

from __future__ import annotations

import random
from itertools import accumulate, combinations, pairwise, product

from cluster_corpus import generators
from cluster_graphs.labelled import LabelledGraph

from ..auto.kernels.largest_first import MOST_VERTICES
from ..judge import kinds
from ..judge.kinds import Draw, Edges, Kind


def _from(generate: generators.Generator) -> Draw:
    return lambda order, rng: list(generate(order, rng).edges)


def _low_conflict(order: int, rng: random.Random) -> Edges:
    """Mostly as the paper's B2 leaves a graph, and sometimes as a weaker or a stronger B2 would."""
    return list(generators.low_conflict(order, rng, most=rng.choice((2, 3, 3, 3, 3, 3, 4, 5))).edges)


def _ring(order: int, rng: random.Random) -> Edges:
    """Few conflicts again, but with high degrees and long cycles."""
    return list(generators.wide(order, rng, degree=rng.randint(3, 8), most=3).edges)


def _exactly_regular(order: int, rng: random.Random) -> Edges:
    """A cycle with chords of a few lengths, whose edges are then crossed. The degrees are 3 to 6."""
    lengths = rng.sample(range(1, (order + 1) // 2), rng.randint(2, 3))
    if order % 2 == 0 and rng.random() < 0.7:
        lengths[0] = order // 2
    edges = list(
        LabelledGraph.numbered(order, ((x, (x + step) % order) for x in range(order) for step in lengths)).edges
    )
    for _ in range(rng.choice((0, 2, order))):
        edges = kinds.with_two_edges_crossed(edges, rng)
    return edges


def _tree(order: int, rng: random.Random) -> Edges:
    """Bushy or stringy, and with up to two more edges."""
    reach = rng.choice((2, 4, order))
    edges = [(rng.randrange(max(0, new - reach), new), new) for new in range(1, order)]
    return edges + rng.sample(list(combinations(range(order), 2)), rng.choice((0, 0, 1, 2)))


def _stretched(order: int, rng: random.Random) -> Edges:
    """A small graph, in which a few edges have become long paths."""
    built = rng.randint(4, min(10, order - 2))
    edges = list(generators.low_conflict(built, rng, most=rng.choice((3, 3, 5))).edges)
    while built < order:
        x, y = edges.pop(rng.randrange(len(edges)))
        inner = range(built, rng.choice((order, rng.randint(built + 1, order))))
        edges += pairwise([x, *inner, y])
        built = inner.stop
    return edges


def _heavy_twins(order: int, rng: random.Random) -> Edges:
    """A small graph, in which a few vertices have become large cliques."""
    sizes = [1] * rng.randint(3, 8)
    heavy = rng.sample(range(len(sizes)), rng.randint(1, 3))
    while sum(sizes) < order:
        sizes[rng.choice(heavy)] += 1
    classes = [range(start, end) for start, end in pairwise(accumulate(sizes, initial=0))]
    inside = [pair for members in classes for pair in combinations(members, 2)]
    pattern = generators.uniform(len(sizes), rng).edges
    return inside + [pair for u, v in pattern for pair in product(classes[u], classes[v])]


def _around_a_clique(order: int, rng: random.Random) -> Edges:
    """A large clique. Each of the other vertices sees none, little, nearly all or any part of it."""
    size = rng.randint(max(order // 3, order - 12), order - 1)
    edges = list(combinations(range(size), 2))
    edges += [(size + x, size + y) for x, y in generators.uniform(order - size, rng, rng.random()).edges]
    shares = rng.sample((0, 0, 1, 1, 2, size // 2, size - 2, size - 1, rng.randint(1, size)), 3)
    for outside in range(size, order):
        edges += [(x, outside) for x in rng.sample(range(size), rng.choice(shares))]
    return edges


LOW_CONFLICT = "low-conflict"
KINDS = {
    **kinds.KINDS,
    LOW_CONFLICT: Kind(_low_conflict, MOST_VERTICES),
    "ring": Kind(_ring, 30),
    "exactly-regular": Kind(_exactly_regular, 30),
    "long-path": Kind(_from(generators.long_path), MOST_VERTICES),
    "multipartite": Kind(_from(generators.multipartite), 14),
    "tree": Kind(_tree, MOST_VERTICES),
    "stretched": Kind(_stretched, MOST_VERTICES),
    "heavy-twins": Kind(_heavy_twins, 36),
    "around-a-clique": Kind(_around_a_clique, 36),
}
