"""Each reduction, bound and method of `auto` against brute force."""

import random
from itertools import combinations
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, strategies

from cluster_corpus import generators
from cluster_graphs.labelled import LabelledGraph
from cluster_oracle import solve
from cluster_oracle.adjacency import edges_between
from cluster_oracle.auto import incumbent, methods, regions
from cluster_oracle.auto.blocks import Blocks, pairs
from cluster_oracle.auto.branch_and_price import solve_by_branch_and_price
from cluster_oracle.auto.heuristics import complete, first_estimate, polish
from cluster_oracle.auto.packing import all_cliques, solve_by_packing
from cluster_oracle.auto.pricing import SCALE, Pricer
from cluster_oracle.auto.rebuilding import Rebuilder
from cluster_oracle.auto.tiny import solve_tiny
from cluster_oracle.bounds import Clock
from cluster_oracle.exact import optimum
from cluster_oracle.highs import own_scheduler
from cluster_oracle.testing import graphs
from cluster_oracle.validator import find_fault
from helpers import least_deletions

METHODS = {
    "tiny": solve_tiny,
    "packing": lambda blocks, announce: solve_by_packing(blocks, all_cliques(blocks, 10**6), announce),
    "branch and price": lambda blocks, announce: solve_by_branch_and_price(blocks, 0, announce),
    "listing": lambda blocks, announce: solve_by_branch_and_price(blocks, 0, announce, may_list=True),
}


@strategies.composite
def with_twins(draw):
    network = draw(graphs(min_vertices=1, max_vertices=8))
    for original in draw(strategies.lists(strategies.sampled_from(sorted(network)), max_size=3)):
        network.add_edges_from([(x, len(network)) for x in [original, *network[original]]])
    return LabelledGraph.numbered(len(network), network.edges)


def assert_exact(method, graph, best):
    gains = []
    with own_scheduler():
        METHODS[method](Blocks.of_twins(graph.order, graph.edges), gains.append)
    deleted = edges_between([gain.clusters for gain in gains if gain.clusters][-1], graph.edges)
    assert find_fault(graph, deleted) is None
    assert len(deleted) == len(graph.edges) - min(gain.ceiling for gain in gains if gain.ceiling is not None) == best


@pytest.mark.parametrize("method", METHODS)
@given(with_twins())
def test_each_method_on_merged_twins_is_exact(method, graph):
    assert_exact(method, graph, least_deletions(graph.edges))


@pytest.mark.parametrize("method", ["branch and price", "listing"])
@pytest.mark.parametrize("local_search", [True, False])
@pytest.mark.parametrize("seed", range(10))
def test_central_prices_are_exact_even_from_poor_solutions(monkeypatch, method, local_search, seed):
    monkeypatch.setattr("cluster_oracle.auto.blocks._DENSE_DEGREE", 0)
    if not local_search:  # so that a bound which is too low would cut the optimum off
        monkeypatch.setattr(incumbent, "polish", lambda _, cliques, *__: cliques)
        monkeypatch.setattr(Rebuilder, "improve", lambda _, cliques, __: cliques)
    graph = generators.uniform(14, random.Random(seed), 0.35 + seed / 20)
    assert_exact(method, graph, least_deletions(graph.edges))


@pytest.mark.parametrize("method", ["packing", "branch and price", "listing"])
@pytest.mark.parametrize("dense_degree", [0, 99])
@pytest.mark.parametrize("seed", range(12))
def test_methods_are_exact_where_the_lp_is_not(monkeypatch, method, dense_degree, seed):
    monkeypatch.setattr("cluster_oracle.auto.blocks._DENSE_DEGREE", dense_degree)
    parts = [nx.gnp_random_graph(9, 0.5, seed=seed), nx.cycle_graph(5), nx.complement(nx.cycle_graph(7))]
    network = nx.disjoint_union_all(parts)
    graph = LabelledGraph.numbered(len(network), network.edges)
    assert_exact(method, graph, sum(least_deletions(part.edges) for part in parts))


def in_pieces(blocks):
    with patch.multiple(regions, _SPLIT_ABOVE=0, _REGION=3, _FEW_HIGHER=2):
        pricer = regions.pricer_for(blocks)
    assert isinstance(pricer, regions.RegionalPricer)
    return pricer


@pytest.mark.parametrize("pricer", [Pricer, in_pieces])
@given(with_twins(), strategies.randoms(use_true_random=False))
def test_pricing_finds_an_underpriced_clique_exactly_when_there_is_one(pricer, graph, rng):
    blocks = Blocks.of_twins(graph.order, graph.edges)
    prices = np.array([rng.randint(0, 8) / 4 * weight for weight in blocks.weights])
    cliques = all_cliques(blocks, 10**6)
    underpriced = {c for c in cliques if pairs(blocks.weight(c)) > prices[list(c)].sum()}
    priced = pricer(blocks).price(prices, patience=10**9)
    assert bool(priced.cliques) == bool(underpriced)
    assert underpriced.issuperset(priced.cliques)
    assert all(SCALE * pairs(blocks.weight(c)) <= sum(priced.prices[v] * blocks.weights[v] for v in c) for c in cliques)


@pytest.mark.parametrize("pricer", [Pricer, in_pieces])
@given(with_twins(), strategies.randoms(use_true_random=False))
def test_listing_gives_exactly_the_cliques_within_a_loss(pricer, graph, rng):
    blocks = Blocks.of_twins(graph.order, graph.edges)
    prices, loss = [rng.randint(0, 8) * SCALE // 4 for _ in blocks.weights], rng.randint(0, 4) * SCALE // 2
    near = [
        c
        for c in all_cliques(blocks, 10**6)
        if sum(prices[v] * blocks.weights[v] for v in c) - SCALE * pairs(blocks.weight(c)) <= loss
    ]
    assert sorted(pricer(blocks).within(prices, loss, len(near))) == sorted(near)
    assert not near or pricer(blocks).within(prices, loss, len(near) - 1) is None


def test_rebuilding_finds_a_large_cluster_that_single_moves_cannot_reach():
    # A clique of 12 whose vertices all start in cliques of 5 of their own.
    network = nx.disjoint_union_all([nx.complete_graph(5)] * 12)
    network.add_edges_from(combinations(range(0, 60, 5), 2))
    blocks = Blocks([[x] for x in network], [set(network[x]) for x in network])
    start = [tuple(range(x, x + 5)) for x in range(0, 60, 5)]
    assert sorted(map(len, polish(blocks, start, random.Random(0), 600))) == [5] * 12
    assert sorted(map(len, Rebuilder(blocks, random.Random(0)).improve(start, 600))) == [4] * 12 + [12]


@given(with_twins())
def test_the_first_estimate_and_local_search_bracket_the_optimum(graph):
    kept = len(graph.edges) - least_deletions(graph.edges)
    estimate = first_estimate(graph.edges, Clock())
    assert kept <= estimate.ceiling
    blocks = Blocks.of_twins(graph.order, graph.edges)
    rng, start = random.Random(0), complete(blocks)
    searched = polish(blocks, start, rng, 200), Rebuilder(blocks, rng).improve(start, 20)
    for clusters in (estimate.clusters, *map(blocks.expand, searched)):
        assert sum(map(len, clusters)) == len(set().union(*clusters))
        assert find_fault(graph, edges_between(clusters, graph.edges)) is None


def test_components_of_every_size_add_up_across_workers():
    rng = random.Random(0)
    parts = [generators.uniform(order, rng, 0.4 if order < 20 else 0.15) for order in [*range(3, 16), 30, 45, 45]]
    parts += parts[:8] * 30
    network = nx.disjoint_union_all([part.to_networkx() for part in parts])
    assert solve(network).cost == sum(optimum(part.edges) for part in parts)


def test_a_component_too_large_to_price_still_gets_solutions(monkeypatch):
    monkeypatch.setattr(regions, "LARGEST_WHOLE", 5)
    edges = tuple(e for e in combinations(range(60), 2) if e[1] != e[0] + 1)
    reports = []
    methods.work([(60, edges)], False, False, reports.extend)
    assert reports
    assert all(gain.ceiling is None and gain.clusters for _, gain in reports)
