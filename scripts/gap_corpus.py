"""Choosing the corpus graphs with a gap: small ones on which no prices prove the optimum without cases or regions."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, count, islice, product
from math import comb

import networkx as nx
import pulp

from cluster_corpus import generators
from cluster_graphs.formats import graph6
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled
from cluster_oracle.engines.exact import optimum

MOST_DELETIONS = 22  # so that the paper's algorithms are still quick
LP_TOLERANCE = 1e-6  # so that a value of 8.9999999 counts as 9

# Under 1% of random graphs like these make `auto` merge two blocks in a region whose outer prices then both matter.
MERGING_IN_A_REGION = (
    "QxKW}M??G@_@?@?Kf???@E_???G",
    "T~KwW^BowO?@?B??_?G?Xc????K@????C??B",
    "V~KwW^Bo{??@?B??_?G?X?g???K_????C??B@O?????_",
)


def has_gap(graph: LabelledGraph) -> bool:
    """Whether the LP over all cliques keeps at least one edge more than any clustering does."""
    cliques = list(nx.enumerate_all_cliques(graph.to_networkx()))
    problem = pulp.LpProblem("cliques", pulp.LpMaximize)
    shares = [problem.add_variable(f"x{i}", lowBound=0) for i in range(len(cliques))]
    problem += pulp.lpSum(comb(len(clique), 2) * share for clique, share in zip(cliques, shares, strict=True))
    for x in graph.labels:
        problem += pulp.lpSum(share for clique, share in zip(cliques, shares, strict=True) if x in clique) <= 1
    problem.solve(pulp.HiGHS(msg=False))
    most_kept = len(graph.edges) - optimum(graph.edges)
    return bool(problem.objective.value() + LP_TOLERANCE >= most_kept + 1)


def add_core(network: nx.Graph, rng: random.Random, sizes: Sequence[int] = (1, 1, 1, 2)) -> list[int]:
    """Add a 5-cycle of classes of twins, drawn from `sizes`, and return one of its cliques of three or more."""
    classes = []
    for size in (2, *rng.choices(sizes, k=4)):
        classes.append(range(len(network), len(network) + size))
        network.add_nodes_from(classes[-1])
        network.add_edges_from(combinations(classes[-1], 2))
    for i in range(len(classes)):
        network.add_edges_from(product(classes[i - 1], classes[i]))
    return [*classes[0], *classes[1]]


def cores_on_a_clique(rng: random.Random) -> LabelledGraph:
    """Two cores become regions. Two twins of a clique see several vertices of a core, so a clique can split them."""
    size = rng.randint(5, 7)
    network = nx.complete_graph(size)
    network.add_edges_from(product((0, 1), add_core(network, rng)))
    network.add_edge(rng.randrange(2, size), rng.choice(add_core(network, rng)))
    second_component = range(len(network), len(network) + rng.randint(2, 3))
    network.add_edges_from(combinations(second_component, 2))
    return generators.shuffled(as_labelled(network), rng)


def adjacent_cores(rng: random.Random) -> LabelledGraph:
    """Cliques run from one region to the other, so both need outer prices. The larger must also branch."""
    network = nx.Graph()
    first = add_core(network, rng, sizes=(2,))
    second = add_core(network, rng, sizes=(1,))
    network.add_edges_from(rng.sample(list(product(first, second)), rng.randint(1, 3)))
    network.add_edge(rng.randrange(len(network)), len(network))
    return generators.shuffled(as_labelled(network), rng)


def dense(rng: random.Random) -> LabelledGraph:
    return generators.uniform(rng.randint(9, 12), rng, density=rng.uniform(0.5, 0.8))


def with_gap(generate: Callable[[random.Random], LabelledGraph]) -> Iterator[LabelledGraph]:
    for seed in count():
        graph = generate(random.Random(seed))
        if optimum(graph.edges) <= MOST_DELETIONS and has_gap(graph):
            yield graph


def gap_graphs() -> Iterator[tuple[LabelledGraph, str]]:
    """Each with its purpose. They are enough to give each step of `auto` well over the 20 graphs that it needs."""
    for graph in islice(with_gap(cores_on_a_clique), 40):
        yield graph, "the clique LP has a gap, in two small cores with twins"
    for graph in islice(with_gap(dense), 30):
        yield graph, "the clique LP has a gap, in a dense graph"
    for graph in islice(with_gap(adjacent_cores), 10):
        yield graph, "the clique LP has a gap, in two adjacent cores"
    for text in MERGING_IN_A_REGION:
        yield graph6.decode(text), "the clique LP has a gap, in a core with high outer prices"
