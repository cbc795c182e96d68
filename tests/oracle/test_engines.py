import os
import random
from itertools import compress, product

import highspy
import networkx as nx
import pytest
from hypothesis import given, settings
from pysat.solvers import Solver

from cluster_corpus import generators
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled
from cluster_oracle import ENGINES, EngineError, solve
from cluster_oracle.engines import encodings, exact, ilp, integer_program, sat
from cluster_oracle.engines.ilp import cbc
from cluster_oracle.processes.clock import Clock
from cluster_oracle.processes.workers import Worker, spread
from cluster_oracle.solutions.bounds import Bounds, Finding
from cluster_oracle.solutions.validator import find_fault
from cluster_oracle.testing import assert_optimal, assert_valid, graphs
from helpers import least_deletions

AVAILABLE = [engine for engine in ENGINES if engine != "ilp-cbc" or cbc()]


@pytest.mark.parametrize("engine", AVAILABLE)
@settings(max_examples=25)
@given(graphs(max_vertices=7))
def test_each_engine_is_exact(engine, network):
    best = least_deletions(network.edges)
    result = solve(network, engine)
    assert (result.status, result.cost, result.lower_bound, result.engine) == ("optimal", best, best, engine)
    assert_valid(network, result.deleted)
    assert [solve(network, engine, k=k).status for k in (best - 1, best, best + 99)] == ["no", "yes", "yes"]


@pytest.mark.parametrize(("order", "partitions"), [(3, 5), (4, 15), (5, 52)])
def test_the_clauses_of_a_clique_have_one_model_for_each_partition(order, partitions):
    with Solver(bootstrap_with=encodings.clauses(list(nx.complete_graph(order).edges))) as solver:
        assert sum(1 for _ in solver.enum_models()) == partitions


def test_the_clauses_and_the_inequalities_each_allow_exactly_the_cluster_graphs():
    for network in nx.graph_atlas_g()[:53]:  # all with up to five vertices
        graph = as_labelled(network)
        edges = random.Random(0).sample(graph.edges, len(graph.edges))
        clauses, rows = list(encodings.clauses(edges)), list(integer_program.inequalities(edges))
        assert len(rows) == len(clauses)
        for x in product((0, 1), repeat=len(edges)):
            is_solution = find_fault(graph, compress(edges, x)) is None
            assert all(any(x[abs(i) - 1] == (i > 0) for i in clause) for clause in clauses) == is_solution
            assert all(sum(a * x[i] for i, a in row.items()) >= least for row, least in rows) == is_solution


def optima(graph):
    """What each engine says in this process, where a planted slip takes effect."""
    highspy.Highs.resetGlobalScheduler(True)  # other tests may have run HiGHS here with more threads
    solvers = {
        "sat": lambda report: sat.solve_by_sat(graph.edges, None, report),
        "maxsat": lambda report: sat.solve_by_maxsat(graph.edges, report),
        "ilp": lambda report: ilp.solve_by_ilp(graph.edges, None, False, report),
    }
    found = {}
    for engine, solver in solvers.items():
        bounds = Bounds(graph, engine, None)
        solver(bounds.add)
        assert bounds.status == "optimal"
        found[engine] = bounds.cost
    return found


def test_a_slip_in_the_clauses_is_exposed_by_the_ilp(monkeypatch):
    """Treating a triangle as a path gives valid solutions that are too large, which no validator can notice."""
    right = encodings.clauses
    monkeypatch.setattr(encodings, "clauses", lambda edges: (clause[:2] for clause in right(edges)))
    assert optima(as_labelled(nx.bull_graph())) == {"sat": 3, "maxsat": 3, "ilp": 2}


def test_a_slip_in_the_ilp_is_exposed_by_the_clauses(monkeypatch):
    right = integer_program.inequalities

    def slipped(edges, k):
        return ((coefficients, 1) for coefficients, _ in right(edges, k))

    monkeypatch.setattr(integer_program, "inequalities", slipped)
    assert optima(as_labelled(nx.bull_graph())) == {"sat": 2, "maxsat": 2, "ilp": 3}


@given(graphs(max_vertices=5))
def test_the_validator_accepts_exactly_the_cluster_graphs(network):
    graph = as_labelled(network)
    for flags in list(product((False, True), repeat=len(graph.edges)))[:64]:
        deleted = [e for e, flag in zip(graph.edges, flags, strict=True) if flag]
        rest = nx.restricted_view(network, [], deleted)
        cliques = all(rest.degree[x] == len(part) - 1 for part in nx.connected_components(rest) for x in part)
        assert (find_fault(graph, deleted) is None) == cliques


@pytest.mark.parametrize(
    ("finding", "message"),
    [
        (Finding([]), "induced P3"),
        (Finding([(0, 2)]), "not an edge"),
        (Finding([(0, 1), (1, 0)]), "repeated"),
        (Finding([(0, 1)], 2), "lower bound"),
    ],
)
def test_a_wrong_answer_never_reaches_the_caller(monkeypatch, finding, message):
    monkeypatch.setattr(Worker, "run", lambda *_: [finding])
    with pytest.raises(EngineError, match=message):
        solve(nx.path_graph(3), "sat")


@pytest.mark.parametrize("engine", AVAILABLE)
def test_a_limit_gives_unknown_with_valid_bounds(engine):
    network = nx.gnp_random_graph(150, 0.6, seed=1)
    result = solve(network, engine, time_limit=0.5)
    assert (result.status, bool(result)) == ("unknown", False)
    assert 0 <= result.lower_bound < result.cost
    assert_valid(network, result.deleted)


def test_no_time_at_all_still_gives_a_valid_solution():
    assert_valid(network := nx.petersen_graph(), solve(network, time_limit=0).deleted)
    with pytest.raises(ValueError, match="time limit"):
        solve(network, time_limit=float("nan"))
    with pytest.raises(ValueError, match="unknown engine"):
        solve(network, "fast")


def test_the_callers_own_highs_keeps_working_with_other_threads():
    def theirs():
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 3)
        solver.maximize(solver.addVariable(0, 7))
        return solver.getObjectiveValue()

    highspy.Highs.resetGlobalScheduler(True)  # other tests have run HiGHS here, with one thread
    assert [theirs(), solve(nx.petersen_graph(), "ilp").cost, theirs()] == [7, 10, 7]
    highspy.Highs.resetGlobalScheduler(True)


def test_a_worker_that_dies_or_raises_is_an_error_and_is_replaced():
    with Worker() as worker:
        with pytest.raises(EngineError, match="died with status 3"):
            list(spread([worker], os._exit, [3]))
        with pytest.raises(EngineError, match="TypeError"):
            list(worker.run(Clock(), len, "abc"))
        assert list(spread([worker], abs, [-1, -2])) == [1, 2]


@pytest.mark.parametrize("seed", range(5))
def test_the_checkers_own_optimum_agrees_beyond_brute_force(seed):
    graph = generators.uniform(13, random.Random(seed))
    assert exact.optimum(graph.edges) == least_deletions(graph.edges)


def test_the_pytest_assertion_names_each_fault():
    network = LabelledGraph("abc", [(0, 1), (1, 2)]).to_networkx()
    assert_optimal(network, [("b", "a")])
    assert_optimal(network, 1)
    for answer, message in (([], "P3"), (["ab", "bc"], "optimum is 1"), (0, "optimum is 1"), (["az"], "not a pair")):
        with pytest.raises(AssertionError, match=message):
            assert_optimal(network, answer)


def test_the_assertions_take_a_result_clusters_or_labels():
    paw = nx.Graph(["ab", "bc", "ca", "cd"])
    assert_optimal(paw, solve(paw))
    assert_optimal(paw, clusters=[{"a", "b", "c"}])
    assert_optimal(paw, labels=[5, 5, 5, 0])
    assert_valid(paw, labels={"d": 1, "c": 1, "b": 2, "a": 2})
    for arguments, message in (
        ({"answer": [["a", "b", "c"], ["d"]]}, "pass clusters="),
        ({"answer": [0, 0, 0, 1]}, "or labels="),
        ({"answer": solve(paw, k=0)}, "holds no solution"),
        ({"clusters": ["ab", "cd"]}, "optimum is 1"),
        ({"clusters": ["abd"]}, "not adjacent"),
        ({"labels": [0, 0, 0]}, "3 labels for 4"),
    ):
        with pytest.raises(AssertionError, match=message):
            assert_optimal(paw, **arguments)
