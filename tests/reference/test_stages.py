import math

import networkx as nx
import pytest
from hypothesis import given

from cluster_deletion.almost_clique import solve_almost_clique
from cluster_deletion.branching import FirstStageInstance, Mark, Rule, SecondStageInstance, Split, ThirdStageInstance
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import conflicts, is_cluster_graph
from cluster_deletion.layers import Layers
from cluster_deletion.rules.b4 import b4_at
from cluster_deletion.stages import edges_to_mark, second_stage, split
from cluster_oracle.engines.exact import optimum
from cluster_oracle.testing import graphs
from helpers import from_corpus, least_deletions, named, reference_graph


def steps_of(g, kind, path="u v w", seed=None):
    return [step for step in b4_at(g.graph, g.path(path), Chooser(seed)).steps if isinstance(step, kind)]


@pytest.mark.parametrize("name", ["counterexample", "counterexample-as-printed"])
@pytest.mark.parametrize("seed", [None, 0, 1, 2])
def test_b4_reaches_p_8_on_the_counterexample(name, seed):
    g = from_corpus(name)
    instances = {step.name: step for step in steps_of(g, FirstStageInstance, seed=seed)}
    assert instances["11111111"].deleted == set(Layers(g.graph, g.path("u v w")).E_i(0))
    assert max(map(len, instances)) == 8
    assert optimum(g.graph.edges) == 11


def test_each_instance_is_the_graph_less_what_it_deleted():
    g = from_corpus("counterexample")
    branching = b4_at(g.graph, g.path("u v w"), Chooser())
    assert (branching.rule, branching.witness) == (Rule.B4, g.path("u v w"))
    splits = {step.name: step for step in branching.steps if isinstance(step, Split)}
    for step in branching.steps:
        if isinstance(step, Split | FirstStageInstance):
            assert step.layers.graph == g.graph - step.deleted
            assert (step.layers.j == math.inf) == isinstance(step, FirstStageInstance)
            if step.name:
                parent = splits[step.name[:-1]]
                assert step.deleted == parent.deleted | ({parent.e} if step.name[-1] == "1" else parent.F_e)
    assert branching.deletions == tuple(
        step.deleted for step in branching.steps if isinstance(step, ThirdStageInstance)
    )


def test_the_default_edge_has_the_largest_f_e_and_a_seed_allows_any():
    g = from_corpus("counterexample")
    for step in steps_of(g, Split):
        sizes = [len(conflicts(step.layers.graph, e)) for e in step.layers.heavy_edges(step.layers.j)]
        assert len(step.F_e) == max(sizes)
    assert len({steps_of(g, Split, seed=seed)[0].e for seed in range(4)}) > 1


def test_marking_covers_both_edges_of_each_shared_neighbour():
    g = from_corpus("marking-witness")
    assert steps_of(g, Mark, "2 7 8") == [Mark("2", g.edges("0-4 4-5"))]
    assert {step.name for step in steps_of(g, FirstStageInstance, "2 7 8")} == {"11", "12", "2"}


def test_marking_finds_x_whichever_end_is_numbered_first():
    g = named("5-6 2-7 7-8 0-1 0-3 0-4 0-5 1-2 1-3 1-4 2-3 3-4 4-5")
    (e,) = g.edges("0-5")
    assert edges_to_mark(Layers(g.graph, g.path("2 7 8")), e) == g.edges("0-4 4-5")


def test_marks_are_inherited_and_made_only_for_j_1():
    g = from_corpus("counterexample")
    (e,) = g.edges("b1-c1")
    old = g.edges("d4-d5")
    assert [child.marked for child in split(Layers(g.graph, g.path("u v w"), old), e)] == [old, old]
    assert steps_of(from_corpus("b4-j2"), Mark) == []


def test_the_second_stage_applies_b1_to_a_long_path():
    g = from_corpus("b4-second-stage")
    odd, even, other = steps_of(g, SecondStageInstance)
    assert odd.paths == even.paths == (g.path("d1 d2 d3 d4 d5 d6 d7"),)
    assert (odd.name, odd.cut, even.cut) == ("1", g.edges("d1-d2 d3-d4 d5-d6"), g.edges("d2-d3 d4-d5 d6-d7"))
    assert (odd.deleted, odd.graph) == (odd.cut | g.edges("c1-d2"), g.graph - odd.deleted)
    assert (other.name, other.paths, other.cut) == ("2", (), set())


@pytest.mark.parametrize(("left", "right", "instances"), [(6, 6, 1), (7, 6, 2), (7, 8, 4)])
def test_q_long_paths_give_2_to_the_q_instances(left, right, instances):
    graph = reference_graph(nx.path_graph(left + right + 7))
    layers = Layers(graph, (left + 2, left + 3, left + 4))
    assert len({second.cut for second in second_stage(FirstStageInstance("", layers, frozenset()))}) == instances


def test_the_third_stage_solves_the_component_of_v_alone():
    g = named("u-v v-w u-x v-x w-x x-d p-q q-r")
    (third,) = steps_of(g, ThirdStageInstance)
    assert (third.name, third.H, third.X) == ("", g.vertices("u v w x d"), g.vertices("u v w d"))
    assert third.deleted == third.S
    assert len(third.S) == 3


@given(graphs(max_vertices=9))
def test_lemma_1_is_exact(network):
    graph = reference_graph(network)
    deleted = solve_almost_clique(graph, frozenset(graph.vertices))
    assert is_cluster_graph(graph - deleted)
    assert len(deleted) == least_deletions(graph.edges)


def test_lemma_1_copes_with_a_large_clique_and_dozens_of_thin_vertices():
    network = nx.complete_graph(80)
    for leg in range(8):
        nx.add_path(network, [leg, *range(80 + 6 * leg, 86 + 6 * leg)])
    assert len(solve_almost_clique(reference_graph(network), frozenset(network))) == 8 * 3
