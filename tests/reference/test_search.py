import sys
import warnings
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, strategies

import cluster_corpus
from cluster_deletion import SimplifiedGraphWarning, decide, minimize
from cluster_deletion.trace import events
from cluster_graphs.files import atomic_writer
from cluster_oracle.testing import assert_valid, graphs, low_conflict_graphs
from helpers import least_deletions

ALGORITHMS = ["tsur", "bocker-damaschke", "p3"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@given(graphs(max_vertices=7) | low_conflict_graphs(max_vertices=9), strategies.none() | strategies.integers(0, 9))
def test_each_algorithm_is_exact(algorithm, network, seed):
    best = least_deletions(network.edges)
    result = minimize(network, algorithm, seed=seed)
    assert (result.status, result.cost, result.lower_bound) == ("optimal", best, best)
    assert_valid(network, result.deleted)
    assert decide(network, best, algorithm, seed=seed).status == "yes"
    assert decide(network, best - 1, algorithm, seed=seed).status == "no"


def test_labels_are_the_callers_and_the_graph_is_untouched():
    network = nx.Graph([("a", (1, 2)), ((1, 2), 3.5), (3.5, "a"), (3.5, frozenset())])
    network.add_node("alone")
    before = nx.to_dict_of_dicts(network)
    result = minimize(network)
    assert (result.deleted, result.clusters) == ([(3.5, frozenset())], [["a", (1, 2), 3.5], [frozenset()], ["alone"]])
    assert nx.to_dict_of_dicts(network) == before


def test_a_no_is_false_and_holds_no_solution():
    result = decide(nx.path_graph(3), 0)
    assert (bool(result), result.cost, result.deleted, result.clusters) == (False, None, None, None)
    assert decide(nx.Graph(), 0)
    assert not decide(nx.Graph(), -1)


def trace_of(network, **options):
    seen = []
    minimize(network, tracer=seen.append, **options)
    return seen


def test_the_same_input_gives_the_same_run():
    network = cluster_corpus.load("florentine")
    assert trace_of(network) == trace_of(network)
    assert trace_of(network, seed=1) == trace_of(network, seed=1) != trace_of(network, seed=2)


def test_every_kind_of_event_is_reported():
    seen = {
        type(e).__name__
        for name in ("marking-witness", "multipartite-2-2-2")
        for e in trace_of(cluster_corpus.load(name))
    }
    assert seen == set(events.__all__) - {"Event", "Tracer"}


def test_a_search_deeper_than_the_recursion_limit_finishes():
    network = nx.disjoint_union_all([nx.path_graph(3)] * 300)
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(250)
    try:
        assert minimize(network).cost == decide(network, 300, "p3").cost == 300
    finally:
        sys.setrecursionlimit(limit)


def test_k200_less_an_edge_goes_straight_to_lemma_1():
    network = nx.complete_graph(200)
    network.remove_edge(7, 150)
    seen = trace_of(network)
    kinds = Counter(type(event) for event in seen)
    assert (kinds[events.RuleApplied], kinds[events.Split], kinds[events.ThirdStageInstance]) == (1, 0, 1)
    assert len(seen[-1].deleted) == 198


def test_directions_loops_and_repeats_are_dropped_with_one_warning():
    network = nx.MultiDiGraph([(1, 2), (2, 1), (2, 3), (3, 3)])
    with pytest.warns(SimplifiedGraphWarning, match="dropped 3 directions, 1 loop, 1 repeated edge"):
        assert minimize(network).cost == 1


def test_only_weights_that_may_mean_no_edge_are_warned_of():
    with warnings.catch_warnings(action="error"):
        assert minimize(nx.Graph([(1, 2, {"weight": 3})])).cost == 0
    with pytest.warns(SimplifiedGraphWarning, match="zero or negative"):
        minimize(nx.Graph([(1, 2, {"weight": -1})]))


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="unknown algorithm 'fast'"):
        minimize(nx.Graph(), "fast")
    with pytest.raises(TypeError, match="expected a networkx graph"):
        minimize([(1, 2)])


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (path := tmp_path / "kept").write_text("old")
    with pytest.raises(KeyError), atomic_writer(path) as stream:
        stream.write("new")
        raise KeyError
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("kept", "old")]
