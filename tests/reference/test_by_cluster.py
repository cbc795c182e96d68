import random
import subprocess
import sys
from itertools import combinations
from math import comb

import networkx as nx
import pytest
from hypothesis import given

import cluster_deletion
from cluster_corpus import generators
from cluster_deletion.branching_numbers import is_below
from cluster_deletion.by_cluster.dense import solve_dense
from cluster_deletion.by_cluster.rules import BOUND, cluster_at, rule_cluster
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import is_cluster_graph, largest_conflict_count
from cluster_deletion.trace.events import RuleApplied
from cluster_oracle import solve
from cluster_oracle.testing import graphs
from helpers import least_deletions, named, reference_graph


def rules_applied(network):
    rules = set()

    def tracer(event):
        if isinstance(event, RuleApplied):
            rules.add(event.branching.rule)

    return cluster_deletion.minimize(network, "by-cluster", tracer=tracer).cost, rules


def cliques_through(network, v):
    for size in range(network.degree(v) + 1):
        for others in combinations(network[v], size):
            if all(network.has_edge(x, y) for x, y in combinations(others, 2)):
                yield {v, *others}


@given(graphs(min_vertices=1, max_vertices=8))
def test_the_largest_optimal_cluster_of_a_vertex_is_never_dropped(network):
    """Lemma 1 by brute force. It would catch a tie that drops one of two equally good cliques."""
    graph = reference_graph(network)
    most_kept = len(network.edges) - least_deletions(network.edges)
    for v in network:
        optimal = []
        for K in cliques_through(network, v):
            rest = [e for e in network.edges if K.isdisjoint(e)]
            if comb(len(K), 2) + len(rest) - least_deletions(rest) == most_kept:
                optimal.append(K)
        largest = max(map(len, optimal))
        branches = cluster_at(graph, v).deletions
        for K in optimal:
            if len(K) == largest:
                assert {e for e in graph.edges if len(K.intersection(e)) == 1} in branches


def test_a_clique_is_dropped_unless_its_common_neighbours_have_something_better():
    g = named("v-a v-b a-b b-c b-d c-d")
    assert cluster_at(g.graph, g.number["v"]).deletions == (g.edges("b-c b-d"),)
    g = named("v-a v-b a-b b-c b-d b-e c-d c-e d-e")
    assert cluster_at(g.graph, g.number["v"]).deletions == (g.edges("v-b a-b"), g.edges("b-c b-d b-e"))


def test_the_square_of_a_cycle_needs_two_vertices_to_join():
    graph = reference_graph(nx.circulant_graph(20, [1, 2]))
    assert cluster_at(graph, 0, most_joining=1).vector == (4, 6, 6, 6)
    assert cluster_at(graph, 0).vector == (6, 6, 6)


def test_the_14_vertex_witness_has_a_good_vertex_only_if_several_may_join():
    graph = reference_graph(nx.from_graph6_bytes(b"MJ]?KA@_[Bon]_]__"))
    assert largest_conflict_count(graph) == 5
    assert not any(is_below(cluster_at(graph, v, most_joining=1).vector, BOUND) for v in graph.vertices)
    assert is_below(rule_cluster(graph, Chooser()).vector, BOUND)


def test_the_cluster_rule_refuses_to_branch_over_the_bound():
    """It would catch a silent fall back to the best vertex. MATCHING takes this graph first in a real search."""
    with pytest.raises(AssertionError, match="no vertex is within the bound"):
        rule_cluster(reference_graph(nx.cycle_graph(12)), Chooser())


@given(graphs(min_vertices=1, max_vertices=9))
def test_the_dynamic_program_is_exact_on_any_graph(network):
    graph = reference_graph(network)
    deleted = solve_dense(graph, frozenset(graph.vertices))
    assert (is_cluster_graph(graph - deleted), len(deleted)) == (True, least_deletions(network.edges))


@pytest.mark.parametrize(
    ("missing", "cluster_sizes"),
    [
        ([nx.path_graph(2)] * 30, (30, 30)),
        ([nx.cycle_graph(41)], (20, 20, 1)),
        ([nx.cycle_graph(5)] * 4, (8, 8, 4)),
        ([nx.star_graph(4), *[nx.path_graph(2)] * 6], (10, 7)),
        ([nx.star_graph(5), nx.empty_graph(60)], (65, 1)),
        ([nx.complete_graph(4), nx.cycle_graph(12)], (7, 7, 1, 1)),
    ],
)
def test_a_large_near_clique_is_solved_in_one_step(missing, cluster_sizes):
    """The sizes are those of the most uneven colouring of the missing edges."""
    network = nx.complement(nx.disjoint_union_all(missing))
    cost = len(network.edges) - sum(comb(size, 2) for size in cluster_sizes)
    assert rules_applied(network) == (cost, {"DENSE"})


def test_one_vertex_of_degree_8_keeps_a_component_from_dense():
    network = nx.complete_graph(12)
    network.remove_edges_from([(0, 1), (0, 2)])
    assert rules_applied(network) == (9, {"DENSE"})
    network.remove_edge(0, 3)
    assert rules_applied(network) == (8, {"CLUSTER"})


@pytest.mark.parametrize("seed", range(25))
def test_it_agrees_with_maxsat_where_b2_does_not_apply(seed):
    network = generators.low_conflict(16, random.Random(seed), 5).to_networkx()
    assert cluster_deletion.minimize(network, "by-cluster", seed=seed % 2 or None).cost == solve(network, "maxsat").cost


def test_the_papers_algorithm_runs_without_it():
    code = "import sys, networkx, cluster_deletion as c; c.minimize(networkx.petersen_graph()); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "by_cluster" not in loaded
