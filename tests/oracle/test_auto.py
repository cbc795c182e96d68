"""Each reduction, bound and method of `auto` against brute force."""

import random
import threading
import time
from contextlib import suppress
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, strategies

from cluster_corpus import generators
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled
from cluster_oracle import engines, solve
from cluster_oracle.auto import engine
from cluster_oracle.auto.bound import relaxation
from cluster_oracle.auto.bound.pricing import ALONE, SCALE, Pricer
from cluster_oracle.auto.bound.tabu import Tabu
from cluster_oracle.auto.close.branching import close_by_branching, relaxed
from cluster_oracle.auto.close.packing import all_cliques, solve_by_packing
from cluster_oracle.auto.close.regions import close_by_regions
from cluster_oracle.auto.close.tiny import solve_tiny
from cluster_oracle.auto.improve import Annealer
from cluster_oracle.auto.incumbent import Incumbent, Settled
from cluster_oracle.auto.reduce import Blocks, pairs
from cluster_oracle.auto.turns import Turns
from cluster_oracle.certificates import assemble
from cluster_oracle.certificates.checker import check_certificate
from cluster_oracle.engines.exact import optimum
from cluster_oracle.processes.clock import Clock
from cluster_oracle.solutions.adjacency import edges_between
from cluster_oracle.solutions.bounds import Bounds, Task
from cluster_oracle.solutions.estimate import estimate
from cluster_oracle.solutions.thresholds import Thresholds
from cluster_oracle.solutions.validator import find_fault
from cluster_oracle.testing import graphs
from helpers import least_deletions


def by_regions(blocks, best):
    close_by_regions(root := relaxed(blocks, best))
    close_by_branching(root)


METHODS = {
    "tiny": solve_tiny,
    "packing": lambda blocks, best: solve_by_packing(blocks, all_cliques(blocks, 10**6), best),
    "branching": lambda blocks, best: close_by_branching(relaxed(blocks, best)),
    "regions": by_regions,
}


@strategies.composite
def with_twins(draw):
    network = draw(graphs(min_vertices=1, max_vertices=8))
    for original in draw(strategies.lists(strategies.sampled_from(sorted(network)), max_size=3)):
        network.add_edges_from([(x, len(network)) for x in [original, *network[original]]])
    return LabelledGraph.numbered(len(network), network.edges)


def assert_exact(method, graph, least):
    best = Incumbent(certify=method in ("branching", "regions"))
    with suppress(Settled):
        METHODS[method](Blocks.of_twins(graph.order, graph.edges), best)
    deleted = edges_between(best.clusters, graph.edges)
    assert find_fault(graph, deleted) is None
    assert len(deleted) == len(graph.edges) - best.ceiling == least
    if best.certify:
        certificate = assemble(graph, deleted, least, [{"vertices": range(graph.order), **best.proof}])
        assert check_certificate(graph, certificate) == (least, least)


@pytest.mark.parametrize("method", METHODS)
@given(with_twins())
def test_each_method_on_merged_twins_is_exact(method, graph):
    assert_exact(method, graph, least_deletions(graph.edges))


@pytest.mark.parametrize("method", ["branching", "regions"])
@pytest.mark.parametrize("seed", range(10))
def test_proofs_are_exact_from_poor_solutions_and_short_searches(monkeypatch, method, seed):
    """With no local search, a bound that is too low would cut the optimum off."""
    low = Thresholds(dense_degree=0 if method == "branching" else 99, pricing_nodes=1, annealing_moves=0)
    monkeypatch.setattr("cluster_oracle.auto.incumbent.Thresholds", lambda: low)
    graph = generators.uniform(14, random.Random(seed), 0.35 + seed / 20)
    assert_exact(method, graph, least_deletions(graph.edges))


@pytest.mark.parametrize("method", ["packing", "branching", "regions"])
@pytest.mark.parametrize("seed", range(12))
def test_methods_are_exact_where_the_lp_is_not(method, seed):
    rng = random.Random(seed)
    parts = [nx.gnp_random_graph(9, 0.5, seed=seed), nx.cycle_graph(5), nx.complement(nx.cycle_graph(7))]
    network = nx.disjoint_union_all([*parts, nx.cycle_graph(7)])
    network.add_edges_from(rng.sample(range(28), 2) for _ in range(seed // 2))
    network.add_edges_from([(x, 28) for x in [seed, *network[seed]]])
    graph = LabelledGraph.numbered(len(network), network.edges)
    assert_exact(method, graph, optimum(graph.edges))


@given(with_twins(), strategies.randoms(use_true_random=False), strategies.booleans())
def test_pricing_pays_for_every_clique_and_raises_nothing_without_cause(graph, rng, with_regions):
    blocks = Blocks.of_twins(graph.order, graph.edges)
    prices = np.array([rng.randint(0, 8) / 4 * weight for weight in blocks.weights])
    regions = np.array([rng.choice([ALONE, 0, 1]) if with_regions else ALONE for _ in prices])
    cliques = [c for c in all_cliques(blocks, 10**6) if set(regions[list(c)]) not in ({0}, {1})]
    underpriced = {c for c in cliques if pairs(blocks.weight(c)) > prices[list(c)].sum()}
    for effort in (1, 10**9):
        priced = Pricer(blocks).price(prices, effort, regions)
        costs = [p * w for p, w in zip(priced.prices, blocks.weights, strict=True)]
        assert all(SCALE * pairs(blocks.weight(c)) <= sum(costs[v] for v in c) for c in cliques)
    assert bool(priced.cliques) == bool(underpriced) == (priced.total > prices.sum())
    assert underpriced.issuperset(priced.cliques)


@pytest.mark.parametrize("order", [63, 64, 65, 66, 129, 200])
def test_pricing_is_exact_across_the_ends_of_its_words(order):
    """In a clique less a matching, a best clique of any size takes the cheaper vertex of the cheapest pairs."""
    rng = np.random.default_rng(order)
    blocks = Blocks.of_twins(order, [(x, y) for x, y in combinations(range(order), 2) if x // 2 != y // 2])
    priced = Pricer(blocks).price(rng.uniform(0, order / 3, order), 10**6)
    cheapest = np.sort([min(priced.prices[i : i + 2]) for i in range(0, order, 2)])
    assert max(SCALE * pairs(size) - total for size, total in enumerate(cheapest.cumsum(), start=1)) == 0


@given(with_twins())
def test_the_estimate_annealing_and_tabu_search_give_only_real_cliques(graph):
    found = estimate(graph, Clock(), certify=True)
    assert check_certificate(graph, assemble(graph, found.deleted, found.lower, found.proofs))[0] == found.lower
    assert found.lower <= least_deletions(graph.edges)
    blocks, best = Blocks.of_twins(graph.order, graph.edges), Incumbent(False)
    Annealer(blocks, best).round((), 300, hot=True)
    deleted = edges_between(best.clusters, graph.edges)
    assert (find_fault(graph, deleted), len(deleted)) == (None, len(graph.edges) - best.kept)
    walked = Tabu(blocks).improve([(0,)] * len(blocks), np.arange(len(blocks)), np.zeros(len(blocks)), 9)
    assert set(walked) <= set(all_cliques(blocks, 10**6))


def test_a_dive_finds_a_large_cluster_that_single_moves_cannot_reach():
    # A clique of 12 whose vertices all lie in cliques of 5 of their own.
    network = nx.disjoint_union_all([nx.complete_graph(5)] * 12)
    network.add_edges_from(combinations(range(0, 60, 5), 2))
    blocks, best = Blocks.of_twins(60, network.edges), Incumbent(False)
    pool = relaxed(blocks, Incumbent(False)).pool
    relaxation.Relaxation(blocks, best, pool).dive()
    assert sorted(map(len, best.clusters)) == [4] * 12 + [12]


@pytest.mark.parametrize("jobs", [1, 2, 5])
def test_components_of_every_size_add_up_across_workers(monkeypatch, jobs):
    monkeypatch.setattr(engine, "_EDGES_FOR_PROCESSES", 0 if jobs == 2 else 10**9)
    rng = random.Random(0)
    parts = [generators.uniform(order, rng, 0.4 if order < 20 else 0.15) for order in [*range(3, 16), 30, 45, 45]]
    parts += parts[:8] * 30
    graph = as_labelled(nx.disjoint_union_all([part.to_networkx() for part in parts]))
    engines.run("auto", Task(graph, jobs=jobs), (bounds := Bounds(graph, "auto", None)).add)
    assert bounds.cost == bounds.lower == sum(optimum(part.edges) for part in parts)


def test_a_large_network_is_decided_by_its_bounds_alone():
    network = nx.powerlaw_cluster_graph(3000, 6, 0.6, seed=1)
    graph = as_labelled(network)
    rough = estimate(graph, Clock())
    k = (rough.lower + len(rough.deleted)) // 2
    assert solve(network, k=k).status == "no"
    assert solve(network, k=len(rough.deleted) - 100, jobs=1).status == "yes"


@pytest.mark.parametrize("cores", [1, 3])
def test_every_method_gets_turns_and_no_more_run_than_there_are_cores(monkeypatch, cores):
    monkeypatch.setattr("cluster_oracle.auto.turns._TURN_SECONDS", 0.001)
    turns, running, peaks, seen = Turns(cores), set(), [], set()

    def method():
        while turns.give_way():
            running.add(me := threading.get_ident())
            peaks.append(len(running))
            time.sleep(0.002)
            seen.add(me)
            running.remove(me)

    turns.run([method] * 6, lambda: len(seen) < 6)
    assert max(peaks) <= cores
