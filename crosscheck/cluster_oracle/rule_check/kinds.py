"""The judge's kinds of random graph, and some more with what rules speak of: big cliques, long paths, few conflicts."""

from __future__ import annotations

import random
from itertools import accumulate, combinations, pairwise, product

from cluster_corpus import generators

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
    """Disjoint cliques, and then edges up to one degree for all, as far as that works out."""
    degree = rng.choice((3, 3, 4, 4, 5, 6))
    largest, closing_share = rng.randint(1, degree), rng.choice((0, 0.5, 0.9))
    sizes = [rng.choice((1, largest, rng.randint(1, largest))) for _ in range(order)]
    home = [clique for clique, size in enumerate(sizes) for _ in range(size)]
    near = [{y for y in range(order) if home[y] == home[x] and y != x} for x in range(order)]
    for x in rng.sample(range(order), order):
        while len(near[x]) < degree:
            free = [y for y in range(order) if y != x and y not in near[x] and len(near[y]) < degree]
            if not free:
                break
            closing = [y for y in free if near[x] & near[y]]
            y = rng.choice(closing if closing and rng.random() < closing_share else free)
            near[x].add(y)
            near[y].add(x)
    return [(x, y) for x in range(order) for y in near[x] if x < y]


def _glued_cliques(order: int, rng: random.Random) -> Edges:
    """Cliques of one or two sizes in a row or a tree. Neighbours share a few vertices, or an edge joins them."""
    sizes = [rng.randint(2, rng.choice((4, 4, 7, 12))) for _ in range(rng.randint(1, 2))]
    overlaps = rng.choices((0, 1, 1, 2, 3), k=rng.randint(1, 2))
    is_row = rng.random() < 0.6
    cliques = [list(range(min(order, sizes[0])))]
    edges: Edges = []
    while (built := cliques[-1][-1] + 1) < order:
        size = rng.choice(sizes)
        old = cliques[-1] if is_row else sorted(rng.choice(cliques), key=lambda _: rng.random())
        shared = old[::-1][: min(size - 1, rng.choice(overlaps))]
        cliques.append([*shared, *range(built, min(order, built + size - len(shared)))])
        if not shared:
            edges.append((old[-1], built))
    return edges + [pair for clique in cliques for pair in combinations(clique, 2)]


def _tree(order: int, rng: random.Random) -> Edges:
    """Bushy or stringy, and with up to two more edges."""
    reach = rng.choice((2, 4, order))
    edges = [(rng.randrange(max(0, new - reach), new), new) for new in range(1, order)]
    return edges + rng.sample(list(combinations(range(order), 2)), rng.choice((0, 0, 1, 2)))


def _stretched(order: int, rng: random.Random) -> Edges:
    """A small graph, in which one, some or all of the edges have become paths of about the same length."""
    small = generators.low_conflict(rng.randint(4, rng.choice((5, min(10, order - 1)))), rng, rng.choice((3, 3, 5)))
    paths = [[x, y] for x, y in small.edges]
    growing = rng.sample(paths, rng.choice((1, len(paths), rng.randint(1, len(paths)))))
    for new in range(small.order, order):
        rng.choice(growing).insert(-1, new)
    return [edge for path in paths for edge in pairwise(path)]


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
OWN_KINDS = {
    LOW_CONFLICT: Kind(_low_conflict, MOST_VERTICES),
    "ring": Kind(_ring, 30),
    "exactly-regular": Kind(_exactly_regular, 30),
    "glued-cliques": Kind(_glued_cliques, MOST_VERTICES),
    "long-path": Kind(_from(generators.long_path), MOST_VERTICES),
    "multipartite": Kind(_from(generators.multipartite), 14),
    "tree": Kind(_tree, MOST_VERTICES),
    "stretched": Kind(_stretched, MOST_VERTICES),
    "heavy-twins": Kind(_heavy_twins, 36),
    "around-a-clique": Kind(_around_a_clique, 36),
}
KINDS = kinds.KINDS | OWN_KINDS
