"""What `analyze` checks for itself. The checker of the trees is in Coq, where WrongTrees.v tests it."""

import networkx as nx
import pytest

from cluster_deletion.by_cluster import rules
from cluster_oracle.analysis.by_cluster import cases, controls, proof, search
from helpers import reference_graph

START = cases.starts()[0]


@pytest.fixture(scope="module")
def tree():
    return search.find_tree(START)


@pytest.fixture
def one_start(monkeypatch):
    monkeypatch.setattr(cases, "starts", lambda: [START])
    monkeypatch.setattr(proof, "_RANDOM_GRAPHS", 30)


def failing(analysis):
    return [claim.claim for claim in analysis.claims if not claim.holds]


def test_every_outcome_is_a_case_of_the_tree(tree):
    outcomes = {outcome.case for step in tree.values() for outcome in step.outcomes.values()}
    assert outcomes | {START.case} == set(tree)
    assert {step.kind for step in tree.values()} == {"small", "good", "split", "grow"}


def test_a_real_graph_notices_a_rule_that_is_weaker_than_the_trees(tree, monkeypatch):
    graph = reference_graph(nx.circulant_graph(20, [1, 2]))
    piece = controls.places(graph, START)[0]
    assert tree[controls.follow(graph, piece, START, tree)].kind == "good"
    monkeypatch.setattr(controls, "cluster_at", lambda graph, v: rules.cluster_at(graph, v, most_joining=1))
    assert controls.follow(graph, piece, START, tree) is None


def test_a_search_that_closes_every_case_gives_the_bound(one_start):
    assert proof.analyze(quick=False).numbers == {"overall": 1.2852}


def test_no_bound_is_given_if_the_search_leaves_a_case_open(one_start, monkeypatch):
    """With exchanges of one vertex, no vertex of the square of a long cycle is good."""
    monkeypatch.setattr(search, "MOST_JOINING", 1)
    analysis = proof.analyze(quick=False)
    assert "The search leaves no case open: largest degree at most 4" in failing(analysis)
    assert analysis.numbers == {}


def test_no_bound_is_given_if_real_graphs_leave_the_tree(one_start, monkeypatch):
    real = cases.neighbourhoods
    monkeypatch.setattr(cases, "neighbourhoods", lambda *given: list(real(*given))[1:])
    analysis = proof.analyze(quick=False)
    assert [claim.startswith("Random graphs") for claim in failing(analysis)] == [True]
    assert analysis.numbers == {}


def test_a_full_analysis_says_that_it_is_no_proof(cli, one_start):
    result = cli("analyze", "--algorithm", "by-cluster")
    assert result.status == 0
    assert "does not check its trees" in result.out


def test_a_quick_analysis_passes_but_claims_no_bound(cli):
    result = cli("analyze", "--algorithm", "by-cluster", "--quick", "--json")
    assert (result.status, result.json["overall"], result.json["established"]) == (3, None, False)
    assert all(claim["holds"] for claim in result.json["claims"])
    assert {"cases", "good", "degrees_covered", "trees"} <= set(result.json)
