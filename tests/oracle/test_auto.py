"""Each reduction, bound and method of `auto` against brute force."""

import random
import threading
import time
from collections import Counter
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
from cluster_oracle.auto.annealing import Annealer
from cluster_oracle.auto.blocks import Blocks, pairs
from cluster_oracle.auto.bound.column_generation import Node, solved_root
from cluster_oracle.auto.bound.pricing import NO_REGION, SCALE, Pricer, PricingRound
from cluster_oracle.auto.bound.tabu import TabuPricer
from cluster_oracle.auto.close import subsets
from cluster_oracle.auto.close.branching import close_by_branching
from cluster_oracle.auto.close.packing import solve_by_packing
from cluster_oracle.auto.close.regions import close_by_regions
from cluster_oracle.auto.diving import dive
from cluster_oracle.auto.incumbent import Context, Incumbent, Settled
from cluster_oracle.auto.scheduler import Scheduler
from cluster_oracle.certificates import assemble
from cluster_oracle.certificates.checker import check_certificate
from cluster_oracle.engines.exact import optimum
from cluster_oracle.processes.clock import Clock
from cluster_oracle.solutions.adjacency import edges_between
from cluster_oracle.solutions.bounds import Bounds, Task
from cluster_oracle.solutions.estimate import estimate
from cluster_oracle.solutions.steps import Step
from cluster_oracle.solutions.thresholds import LOW_THRESHOLDS, Thresholds
from cluster_oracle.solutions.validator import find_fault
from cluster_oracle.testing import graphs
from helpers import ROOT, least_deletions, wait_for


def by_regions(blocks, best):
    root = solved_root(blocks, best)
    close_by_regions(root)
    close_by_branching(root)


METHODS = {
    "subsets": lambda blocks, best: subsets.SubsetSolver().solve(blocks, best),
    "packing": lambda blocks, best: solve_by_packing(blocks, blocks.cliques(10**6), best),
    "branching": lambda blocks, best: close_by_branching(solved_root(blocks, best)),
    "regions": by_regions,
}


@strategies.composite
def with_twins(draw):
    network = draw(graphs(min_vertices=1, max_vertices=8))
    for original in draw(strategies.lists(strategies.sampled_from(sorted(network)), max_size=3)):
        network.add_edges_from([(x, len(network)) for x in [original, *network[original]]])
    return LabelledGraph.numbered(len(network), network.edges)


def assert_exact(method, graph, least, **thresholds):
    best = Incumbent(Context(Thresholds(**thresholds), certify=method in ("branching", "regions")))
    with suppress(Settled):
        METHODS[method](Blocks.of_twins(graph.order, graph.edges), best)
    deleted = edges_between(best.clusters, graph.edges)
    assert find_fault(graph, deleted) is None
    assert len(deleted) == len(graph.edges) - best.upper_bound == least
    if best.context.certify:
        certificate = assemble(graph, deleted, least, [{"vertices": range(graph.order), **best.proof}])
        assert check_certificate(graph, certificate) == (least, least)


@pytest.mark.parametrize("method", METHODS)
@given(with_twins())
def test_each_method_on_merged_twins_is_exact(method, graph):
    assert_exact(method, graph, least_deletions(graph.edges))


@pytest.mark.parametrize("method", ["branching", "regions"])
@pytest.mark.parametrize("seed", range(10))
def test_proofs_are_exact_from_poor_solutions_and_short_searches(method, seed):
    """With no local search, a bound that is too low would cut the optimum off."""
    graph = generators.uniform(14, random.Random(seed), 0.35 + seed / 20)
    dense_degree = 0 if method == "branching" else 99
    least = least_deletions(graph.edges)
    assert_exact(method, graph, least, dense_degree=dense_degree, pricing_nodes=1, annealing_moves=0)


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


def test_the_subset_memo_may_forget_and_never_mixes_up_components(monkeypatch):
    monkeypatch.setattr(subsets, "_MEMO_BITS", 5)
    solver = subsets.SubsetSolver()
    for seed in range(20):
        graph, best = generators.uniform(11, random.Random(seed), 0.5), Incumbent(Context())
        assert solver.solve(Blocks.of_twins(graph.order, graph.edges), best)
        assert len(graph.edges) - best.upper_bound == least_deletions(graph.edges)


def test_the_subset_programme_claims_nothing_when_its_budget_runs_out(monkeypatch):
    monkeypatch.setattr(subsets, "_MOST_CLIQUES", 100)
    graph, best = generators.uniform(18, random.Random(0), 0.5), Incumbent(Context())
    assert not subsets.SubsetSolver().solve(Blocks.of_twins(graph.order, graph.edges), best)
    assert (best.clusters, best.upper_bound, best.context.steps) == ([], float("inf"), set())


@given(with_twins(), strategies.randoms(use_true_random=False), strategies.booleans())
def test_pricing_pays_for_every_clique_of_vertices_and_raises_nothing_without_cause(graph, rng, with_regions):
    """The cliques here may split twins, as those of the certificate checker do."""
    blocks = Blocks.of_twins(graph.order, graph.edges)
    block_of = {x: v for v, members in enumerate(blocks.members) for x in members}
    prices = [rng.randint(0, 8) / 4 for _ in blocks.members]
    regions = np.array([rng.choice([NO_REGION, 0, 1]) for _ in prices]) if with_regions else None
    cliques = [[block_of[x - 1] for x in clique] for clique in nx.enumerate_all_cliques(graph.to_networkx())]
    if with_regions:
        cliques = [clique for clique in cliques if set(regions[clique]) not in ({0}, {1})]
    underpriced = [Counter(clique) for clique in cliques if pairs(len(clique)) > sum(prices[v] for v in clique)]
    duals = np.array(prices) * blocks.weights
    for node_limit in (1, 10**9):
        feasible = Pricer(blocks).price(duals, node_limit, regions)
        assert all(SCALE * pairs(len(clique)) <= sum(feasible.prices[v] for v in clique) for clique in cliques)
    assert bool(feasible.underpriced) == bool(underpriced) == (feasible.total > duals.sum())
    assert all(Counter(clique) in underpriced for clique in feasible.underpriced)


@pytest.mark.parametrize("regions", [[0, 0, 0, NO_REGION], [0, 0, 0, 1]])
@pytest.mark.parametrize("twins_rank_lowest", [False, True])
def test_one_twin_beside_a_region_is_paid_for(regions, twins_rank_lowest):
    """A free triangle and five twins at 5.6: all 8 keep 28 edges and cost 28, but with one twin it is 6 against 5.6."""
    members = [[0], [1], [2], [3, 4, 5, 6, 7]]
    order = range(4) if twins_rank_lowest else range(3, -1, -1)  # the degrees are equal, so the order decides
    blocks = Blocks([members[v] for v in order], [set(range(4)) - {v} for v in range(4)], [0] * 4)
    duals = np.array([0, 0, 0, 28.0])[list(order)]
    feasible = Pricer(blocks).price(duals, 10**9, np.array(regions)[list(order)])
    assert feasible.underpriced[0] == dict.fromkeys(range(4), 1)
    assert sum(feasible.prices) == 6 * SCALE


def test_a_pricing_round_shared_by_two_threads_pays_for_every_clique(monkeypatch):
    """Fails if one thread's raises are lost, or if the round ends while the other still has a root."""
    monkeypatch.setattr("cluster_oracle.auto.bound.pricing._NODES_PER_SLICE", 1)
    blocks = Blocks.of_twins(24, nx.gnp_random_graph(24, 0.6, seed=0).edges)
    calls = Counter()

    def checkpoint():
        is_helper = threading.current_thread() is helper
        calls[is_helper] += 1
        time.sleep(0.01 if is_helper else 0.002)

    pricing = PricingRound(Pricer(blocks, checkpoint), np.ones(len(blocks)), 10**6)
    helper = threading.Thread(target=pricing.take_part)
    helper.start()
    wait_for(lambda: calls[True])
    prices = pricing.result().prices
    helper.join()
    assert all(SCALE * pairs(len(clique)) <= sum(prices[v] for v in clique) for clique in blocks.cliques(10**6))


@pytest.mark.parametrize("order", [63, 64, 65, 66, 129, 200])
def test_pricing_is_exact_across_the_ends_of_its_words(order):
    """In a clique less a matching, a best clique of any size takes the cheaper vertex of the cheapest pairs."""
    rng = np.random.default_rng(order)
    blocks = Blocks.of_twins(order, [(x, y) for x, y in combinations(range(order), 2) if x // 2 != y // 2])
    priced = Pricer(blocks).price(rng.uniform(0, order / 3, order), 10**6)
    cheapest = np.sort([min(priced.prices[i : i + 2]) for i in range(0, order, 2)])
    assert max(SCALE * pairs(size) - total for size, total in enumerate(cheapest.cumsum(), start=1)) == 0


@given(with_twins())
def test_the_estimate_is_a_solution_and_a_proven_bound(graph):
    found = estimate(graph, Clock(), certify=True)
    assert check_certificate(graph, assemble(graph, found.deleted, found.lower, found.proofs))[0] == found.lower
    assert found.lower <= least_deletions(graph.edges)


@given(with_twins())
def test_annealing_reaches_the_optimum_of_a_small_graph(graph):
    """Fails if annealing forms a cluster that is no clique, miscounts its gain, or does not move at all."""
    best = Incumbent(Context(Thresholds(annealing_moves=3000)))
    Annealer(Blocks.of_twins(graph.order, graph.edges), best, random.Random(0)).from_scratch()
    deleted = edges_between(best.clusters, graph.edges)
    assert find_fault(graph, deleted) is None
    assert len(deleted) == len(graph.edges) - best.value == least_deletions(graph.edges)


@pytest.mark.parametrize("seed", range(10))
def test_tabu_search_finds_the_most_underpriced_clique(seed):
    """Fails if it finds nothing, returns a set that is no clique or is paid for, or misjudges its moves."""
    rng = random.Random(seed)
    network = nx.gnp_random_graph(24, 0.6, seed=seed)
    network.add_edges_from([(x, 24) for x in [0, *network[0]]])
    blocks = Blocks.of_twins(25, network.edges)
    duals = np.array([rng.uniform(1, 2.5) * weight for weight in blocks.weights])
    profit = {tuple(sorted(c)): pairs(blocks.weight(c)) - duals[list(c)].sum() for c in blocks.cliques(10**6)}
    paid_for = [clique for clique in profit if len(clique) == 4 and profit[clique] <= 0]
    found = TabuPricer(blocks).price(duals, rng.sample(paid_for, 20), 40, rng)
    assert all(profit[clique] > 0 for clique in found)
    assert max(profit, key=profit.get) in found


def test_a_dive_finds_a_large_cluster_that_single_moves_cannot_reach():
    # A clique of 12 whose vertices all lie in cliques of 5 of their own.
    network = nx.disjoint_union_all([nx.complete_graph(5)] * 12)
    network.add_edges_from(combinations(range(0, 60, 5), 2))
    blocks, best = Blocks.of_twins(60, network.edges), Incumbent(Context())
    dive(Node(blocks, best, solved_root(blocks, Incumbent(Context())).lp, random.Random(0)))
    assert sorted(map(len, best.clusters)) == [4] * 12 + [12]


@pytest.mark.parametrize("jobs", [1, 2, 5])
def test_components_of_every_size_add_up_across_threads(jobs):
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


def steps_on(network, **options):
    graph = as_labelled(network)
    bounds = Bounds(graph, "auto", None)
    engines.run("auto", Task(graph, **options), bounds.add)
    return bounds.steps


def test_only_the_steps_that_did_their_work_are_reported():
    two_triangles = nx.disjoint_union_all([nx.complete_graph(3)] * 2)
    assert steps_on(two_triangles) == {Step.COMPONENTS, Step.COLOURING}
    assert steps_on(nx.cycle_graph(5)) == {Step.SUBSETS}
    assert steps_on(nx.cycle_graph(5), thresholds=LOW_THRESHOLDS["packing"]) == {Step.SET_PACKING}
    ring = nx.complement(nx.cycle_graph(7))
    exact_steps = steps_on(ring, thresholds=LOW_THRESHOLDS["no heuristics"], jobs=2)
    assert exact_steps == {Step.COLUMN_GENERATION, Step.EXACT_PRICING, Step.BRANCHING}


def test_the_manual_has_one_row_for_each_step():
    section = (ROOT / "docs/solver.md").read_text().split("## How `auto` works")[1].split("\n## ")[0]
    rows = [line.split("|")[1].strip() for line in section.splitlines() if line.startswith("| ")]
    assert [row.lower() for row in rows] == ["step", *Step]


@pytest.mark.parametrize("cores", [1, 3])
def test_every_method_gets_turns_and_no_more_run_than_there_are_cores(monkeypatch, cores):
    monkeypatch.setattr("cluster_oracle.auto.scheduler._TURN_SECONDS", 0.001)
    scheduler, running, peaks, seen = Scheduler(cores), set(), [], set()

    def method():
        me = threading.get_ident()
        while True:
            scheduler.give_way()
            running.add(me)
            peaks.append(len(running))
            time.sleep(0.002)
            seen.add(me)
            running.remove(me)

    scheduler.run(iter([method] * 6), lambda: len(seen) < 6)
    assert max(peaks) <= cores
