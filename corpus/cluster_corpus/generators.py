"""Seeded random graphs. The same generator, size and seed always give the same graph."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, count

from cluster_graphs.labelled import LabelledGraph

Generator = Callable[[int, random.Random], LabelledGraph]

_TRIES_FOR_EACH_VERTEX = 60  # of a random change that must stay within limits; most are refused


def uniform(order: int, rng: random.Random, density: float | None = None) -> LabelledGraph:
    """G(n, p). Almost every rule that fires on these is B2."""
    p = rng.uniform(0.2, 0.85) if density is None else density
    return LabelledGraph.numbered(order, (pair for pair in combinations(range(order), 2) if rng.random() < p))


def planted(order: int, rng: random.Random, size: int = 4, missing: float = 0.1, extra: float = 0.1) -> LabelledGraph:
    """Clusters of about `size` vertices, with a share of their edges missing and of the other pairs added."""
    home = [rng.randrange(max(1, order // size)) for _ in range(order)]
    edges = []
    for x, y in combinations(range(order), 2):
        chance = 1 - missing if home[x] == home[y] else extra
        if rng.random() < chance:
            edges.append((x, y))
    return LabelledGraph.numbered(order, edges)


def low_conflict(order: int, rng: random.Random, most: int = 3) -> LabelledGraph:
    """A connected graph with every |F_e| <= `most`, by default so that B2 cannot fire. It may stop short.

    Each new vertex is joined to an old one, to some of that one's neighbours, and now and then to one more vertex.
    """
    closed: list[set[int]] = [{0}] if order else []  # N[x]; F_xy has an edge for each vertex of N[x] ^ N[y]
    neighbour_chance = rng.choice((0.2, 0.5, 0.8))
    far_chance = rng.choice((0.0, 0.15, 0.4))
    widest = rng.choice((4, 5, 6)) + 3 * (most - 3)  # of N[x]; left alone, the graph often grows into a near-clique
    for _ in range(_TRIES_FOR_EACH_VERTEX * order):
        new = len(closed)
        if new == order:
            break
        anchor = rng.randrange(new)
        around = {anchor} | {x for x in sorted(closed[anchor]) if rng.random() < neighbour_chance}
        if rng.random() < far_chance:
            around.add(rng.randrange(new))
        grown = [mine | {new} if x in around else mine for x, mine in enumerate(closed)]
        grown.append(around | {new})
        if _within_limits(grown, grown[new], most, widest):
            closed = grown
    return _graph_of(closed)


def wide(order: int, rng: random.Random, degree: int, most: int) -> LabelledGraph:
    """A power of a cycle, changed pair by pair while no degree passes `degree` and every |F_e| <= `most`."""
    steps = range(-(degree // 2), degree // 2 + 1)
    closed = [{(x + step) % order for step in steps} for x in range(order)]
    for _ in range(_TRIES_FOR_EACH_VERTEX * order):
        x, y = rng.sample(range(order), 2)
        changed = list(closed)
        changed[x] = closed[x] ^ {y}
        changed[y] = closed[y] ^ {x}
        if _within_limits(changed, (x, y), most, degree + 1):
            closed = changed
    return _graph_of(closed)


def _within_limits(closed: list[set[int]], vertices: Iterable[int], most: int, widest: int) -> bool:
    """Whether each of these vertices has |N[x]| <= `widest`, and |F_e| <= `most` for each of its edges."""
    for x in vertices:
        if len(closed[x]) > widest or any(len(closed[x] ^ closed[y]) > most for y in closed[x]):
            return False
    return True


def _graph_of(neighbours: list[set[int]]) -> LabelledGraph:
    return LabelledGraph.numbered(len(neighbours), ((x, y) for x, ys in enumerate(neighbours) for y in ys if x < y))


def long_path(order: int, rng: random.Random) -> LabelledGraph:
    """A long induced path with a few things hung on it, where B1 applies or very nearly does."""
    spine = min(order, max(7, order - rng.randint(1, 4)))
    edges = [(x - 1, x) for x in range(1, spine)]
    for new in range(spine, order):
        anchor = rng.randrange(new)
        edges.append((anchor, new))
        if anchor > 0 and rng.random() < 0.4:
            edges.append((anchor - 1, new))
    return LabelledGraph.numbered(order, edges)


def multipartite(order: int, rng: random.Random) -> LabelledGraph:
    """A clique less a matching and perhaps a few more edges: full of induced C4s, for B3 and B5."""
    pairs = list(combinations(range(order), 2))
    absent = {(2 * i, 2 * i + 1) for i in range(rng.randint(min(2, order // 2), order // 2))}
    absent.update(rng.sample(pairs, min(len(pairs), rng.randint(0, 2))))
    return LabelledGraph.numbered(order, (pair for pair in pairs if pair not in absent))


def cograph(order: int, rng: random.Random) -> LabelledGraph:
    """Each new vertex is a twin of an earlier one, adjacent to it or not. The first two are, so it is connected."""
    near: list[set[int]] = [set()] if order else []
    for new in range(1, order):
        twin = rng.randrange(new)
        near.append(set(near[twin]))
        if new == 1 or rng.random() < 0.5:
            near[new].add(twin)
        for x in near[new]:
            near[x].add(new)
    return _graph_of(near)


def split(order: int, rng: random.Random) -> LabelledGraph:
    """A clique, and independent vertices that each see some of it."""
    size = min(order, rng.randint(2, max(2, min(order // 2, 20))))
    seen = ((x, y) for y in range(size, order) for x in rng.sample(range(size), rng.randint(1, size)))
    return LabelledGraph.numbered(order, [*combinations(range(size), 2), *seen])


def interval(order: int, rng: random.Random) -> LabelledGraph:
    """Interval x starts at x, and reaches at least to the next."""
    edges = []
    for x in range(order):
        end = min(order, x + rng.randint(2, 7))
        edges += [(x, y) for y in range(x + 1, end)]
    return LabelledGraph.numbered(order, edges)


def chordal(order: int, rng: random.Random) -> LabelledGraph:
    """Each new vertex sees a clique of earlier ones."""
    cliques = [[0]]
    for new in range(1, order):
        old = rng.choice(cliques)
        left_out = rng.choice((0, 0, 1, 2))
        seen = rng.sample(old, max(1, len(old) - left_out))
        cliques.append([*seen, new])
    return LabelledGraph.numbered(order, ((x, clique[-1]) for clique in cliques for x in clique[:-1]))


OF_CLASS: dict[str, Generator] = {"cograph": cograph, "split": split, "interval": interval, "chordal": chordal}


def shuffled(graph: LabelledGraph, rng: random.Random) -> LabelledGraph:
    """An isomorphic copy, with its vertices renumbered and its edges in another order."""
    image = rng.sample(range(graph.order), graph.order)
    edges = [(min(image[x], image[y]), max(image[x], image[y])) for x, y in graph.edges]
    rng.shuffle(edges)
    return LabelledGraph(range(1, graph.order + 1), edges)


# Each generator with the range of sizes that every engine solves quickly.
GENERATORS: dict[str, tuple[Generator, int, int]] = {
    "low-conflict": (low_conflict, 7, 16),
    "long-path": (long_path, 8, 14),
    "multipartite": (multipartite, 5, 9),
    "uniform": (uniform, 5, 10),
    "planted": (planted, 8, 13),
}


def campaign(seed: int) -> Iterator[tuple[str, LabelledGraph]]:
    """An endless named series that takes the generators in turn."""
    kinds = list(GENERATORS.items())
    for i in count():
        name, (generate, smallest, largest) = kinds[i % len(kinds)]
        rng = random.Random(f"{seed}/{i}")
        yield f"{name}-{seed}-{i}", shuffled(generate(rng.randint(smallest, largest), rng), rng)
