import json
import random
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given

import cluster_deletion
from cluster_corpus import generators
from cluster_deletion.by_cluster.dense import solve_dense
from cluster_deletion.by_cluster.rules import cluster_at, rule_cluster
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import is_cluster_graph
from cluster_deletion.trace.events import RuleApplied
from cluster_oracle import solve
from cluster_oracle.analysis.by_cluster import cases, proof
from cluster_oracle.testing import graphs
from helpers import least_deletions, named, reference_graph


@given(graphs(min_vertices=1, max_vertices=8))
def test_the_cluster_rule_keeps_the_optimum_at_every_vertex(network):
    graph, best = reference_graph(network), least_deletions(network.edges)
    for v in graph.vertices:
        assert min(len(cut) + least_deletions((graph - cut).edges) for cut in cluster_at(graph, v).deletions) == best


def test_a_clique_is_dropped_unless_its_common_neighbours_have_something_better():
    g = named("v-a v-b a-b b-c b-d c-d")
    assert cluster_at(g.graph, g.number["v"]).deletions == (g.edges("b-c b-d"),)
    g = named("v-a v-b a-b b-c b-d b-e c-d c-e d-e")
    assert cluster_at(g.graph, g.number["v"]).deletions == (g.edges("v-b a-b"), g.edges("b-c b-d b-e"))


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
    "missing",
    [
        [nx.path_graph(2)] * 30,
        [nx.cycle_graph(41)],
        [nx.cycle_graph(5)] * 4,
        [nx.star_graph(3), *[nx.path_graph(2)] * 9],
    ],
)
def test_a_large_near_clique_is_solved_in_one_step(missing):
    network, rules = nx.complement(nx.disjoint_union_all(missing)), []
    result = cluster_deletion.minimize(
        network, "by-cluster", tracer=lambda e: isinstance(e, RuleApplied) and rules.append(e.branching.rule)
    )
    assert (rules, result.cost) == (["DENSE"], solve(network).cost)


@pytest.mark.parametrize("seed", range(25))
def test_it_agrees_with_maxsat_where_the_cluster_rule_fires(seed):
    network = generators.low_conflict(16, random.Random(seed), 4).to_networkx()
    assert cluster_deletion.minimize(network, "by-cluster", seed=seed % 2 or None).cost == solve(network, "maxsat").cost


@pytest.fixture(scope="module")
def tree():
    return proof.grow(top_degree=4)


def test_real_graphs_follow_the_tree_and_a_missing_case_is_noticed(tree):
    small = [graph for graph in proof.naive_graphs(7) if proof.is_covered(tree, graph, 4) is not None]
    assert len(small) > 100 and all(proof.is_covered(tree, graph, 4) for graph in small)
    lost = next(case for case in tree.cases if len(case.closed) == 5 and not any(case.unseen))
    damaged = proof.Tree({case: good for case, good in tree.cases.items() if case != lost})
    assert not all(proof.is_covered(damaged, graph, 4) for graph in small)


def test_too_hopeful_a_vector_is_noticed(monkeypatch):
    honest = cases.worst_vector
    monkeypatch.setattr(proof, "worst_vector", lambda *arguments: honest(*arguments)[:1])
    hopeful = proof.grow(top_degree=4)
    assert False in (proof.is_covered(hopeful, graph, 4) for graph in proof.naive_graphs(6))


def test_the_naive_list_is_the_atlas_less_what_b2_takes():
    connected = [g for g in nx.graph_atlas_g()[2:] if nx.is_connected(g)]
    assert len(list(proof.naive_graphs(7))) == sum(max(reference_graph(g).conflict_counts) <= 4 for g in connected)


def test_a_quick_analysis_passes_but_claims_no_bound(cli):
    result = cli("analyze", "--algorithm", "by-cluster", "--quick", "--json")
    assert (result.status, result.json["overall"], result.json["established"]) == (3, None, False)
    assert all(claim["holds"] for claim in result.json["claims"])


def test_a_trace_replays_and_a_dropped_or_wasteful_branch_does_not(cli):
    assert "CLUSTER on the vertex" in cli("trace", "counterexample", "--algorithm", "by-cluster", "--jsonl", "t").out
    assert cli("replay", "t").status == 0
    lines = Path("t").read_text().splitlines()
    for rule, complaint in (("CLUSTER", "the branches of CLUSTER"), ("SMALL", "SMALL")):
        records = list(map(json.loads, lines))
        record = next(r for r in records if r.get("rule") == rule)
        (record["branches"] if rule == "CLUSTER" else record["branches"][0]).pop()
        Path("bad").write_text("\n".join(map(json.dumps, records)))
        status, out, _ = cli("replay", "bad")
        assert (status, complaint in out) == (1, True)


def test_the_papers_algorithm_runs_without_it():
    code = "import sys, networkx, cluster_deletion as c; c.minimize(networkx.petersen_graph()); print(*sys.modules)"
    assert (
        "by_cluster"
        not in subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    )
