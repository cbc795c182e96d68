import ast
import inspect
import sys
from pathlib import Path

import networkx as nx
import pytest

from cluster_deletion.by_cluster import rules
from cluster_oracle.analysis.by_cluster import checker, controls, proof, search
from cluster_oracle.analysis.by_cluster.checker import Case, Rejected
from helpers import reference_graph

START = checker.starts()[0]


@pytest.fixture(scope="module")
def tree():
    return search.find_tree(START.case, START.top_degree)


def steps(tree, kind):
    return [(case, step) for case, step in tree.items() if step[0] == kind]


def assert_rejected(tree, complaint, start=START):
    with pytest.raises(Rejected, match=complaint):
        checker.check(start, tree)


def test_the_checker_imports_only_the_standard_library_and_has_no_float():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text())))
    packages = {node.module.split(".")[0] for node in nodes if isinstance(node, ast.ImportFrom)}
    assert packages <= sys.stdlib_module_names
    assert not [node for node in nodes if isinstance(node, ast.Import | ast.Div)]
    assert not [node for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, float)]


def test_the_search_uses_nothing_of_the_checker():
    assert checker not in map(inspect.getmodule, vars(search).values())


def test_no_case_can_be_removed(tree):
    checker.check(START, tree)
    for removed in list(tree)[::20]:
        assert_rejected({case: step for case, step in tree.items() if case != removed}, "is missing")


def test_no_case_that_grows_can_pass_as_a_leaf(tree):
    for case, _ in steps(tree, "grow"):
        for leaf in [("small",), *(("good", v, {}) for v in range(len(case.closed)))]:
            with pytest.raises(Rejected):
                checker.check_step(Case(*case), leaf, tree, START.top_degree)


def test_an_exchange_that_does_not_pay_is_rejected():
    """Vertex 0 is a leaf. Its neighbour would give up two edges to join it, if it lies in an unseen triangle."""
    closed = (0b11, 0b11)
    checker.check_good(Case(closed, (0, 1), (0, 1)), 0, {0b01: 0b10})
    with pytest.raises(Rejected, match="does not pay"):
        checker.check_good(Case(closed, (0, 1), (0, 2)), 0, {0b01: 0b10})


def test_two_equal_cliques_cannot_drop_each_other():
    path = Case((0b111, 0b011, 0b101), (0, 0, 0), (0, 0, 0))
    with pytest.raises(Rejected, match="does not pay"):
        checker.check_good(path, 0, {0b001: 0b010, 0b011: 0b100})


def test_a_case_cannot_prove_itself(tree):
    same = {0: (0, 1, 2), 1: (0, 1, 2)}
    assert_rejected({START.case: ("split", 0, START.case.most[0], same)}, "does not divide")


def test_an_order_that_merges_two_vertices_is_rejected(tree):
    case, (_, x, orders) = steps(tree, "grow")[0]
    merged = {outcome: (*order[:-1], order[0]) for outcome, order in orders.items()}
    assert_rejected({**tree, case: ("grow", x, merged)}, "no permutation")


def test_a_tree_proves_nothing_about_another_start(tree):
    assert_rejected(tree, "the start is missing", checker.starts()[1])
    assert_rejected(tree, "an outcome is missing", START._replace(top_degree=5))


@pytest.mark.parametrize(
    ("name", "slip", "complaint"),
    [
        ("neighbourhoods", lambda real: lambda *given: list(real(*given))[1:], "an outcome is missing"),
        ("exchange_pays", lambda real: lambda near, K, Y, _: real(near, K, Y, lambda *_: 1), "does not pay"),
        ("BOUND", lambda _: 1.3, "not below the bound"),
        ("MOST_CONFLICTS", lambda _: 4, "an outcome is missing"),
    ],
)
def test_a_slip_in_the_search_is_caught(monkeypatch, name, slip, complaint):
    monkeypatch.setattr(search, name, slip(getattr(search, name)))
    assert_rejected(search.find_tree(START.case, START.top_degree), complaint)


def test_a_real_graph_notices_a_rule_that_is_weaker_than_the_checkers(tree, monkeypatch):
    graph = reference_graph(nx.circulant_graph(20, [1, 2]))
    piece = controls.places(graph, START)[0]
    assert tree[controls.follow(graph, piece, START, tree)][0] == "good"
    monkeypatch.setattr(controls, "cluster_at", lambda graph, v: rules.cluster_at(graph, v, most_joining=1))
    assert controls.follow(graph, piece, START, tree) is None


def test_no_bound_is_given_if_the_rules_and_the_checker_part(monkeypatch):
    monkeypatch.setattr(checker, "starts", lambda: [START])
    monkeypatch.setattr(controls, "false_trees", lambda _: {})
    monkeypatch.setattr(proof, "_RANDOM_GRAPHS", 10)
    monkeypatch.setattr(rules, "SMALL", 9)
    analysis = proof.analyze(quick=False)
    assert [claim.witness for claim in analysis.claims if not claim.holds] == ["SMALL"]
    assert analysis.numbers == {}


def test_a_quick_analysis_passes_but_claims_no_bound(cli):
    result = cli("analyze", "--algorithm", "by-cluster", "--quick", "--json")
    assert (result.status, result.json["overall"], result.json["established"]) == (3, None, False)
    assert all(claim["holds"] for claim in result.json["claims"])
    assert [claim["ours"] for claim in result.json["claims"]].count("rejected") == 3
