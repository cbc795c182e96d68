import math

import networkx as nx

from cluster_deletion.graph import as_path, conflicts, induced_c4s, induced_p3s, largest_conflict_count
from cluster_deletion.layers import Layers
from helpers import from_corpus, named, reference_graph


def test_the_sets_of_the_counterexample_are_the_papers():
    g = from_corpus("counterexample")
    s = Layers(g.graph, g.path("u v w"))
    assert (s.B_u, s.B_w, s.C, s.D) == (g.vertices("b1 b2"), g.vertices("b3 b4"), set(), set())
    assert s.levels == (g.vertices("b1 b2 b3 b4"), g.vertices("c1 c2 c3 c4"), g.vertices("d1 d2 d3 d4 d5 d6"))
    assert (len(s.E_i(0)), len(s.E_i(1)), s.j) == (8, 6, 0)
    (c1,) = g.path("c1")
    assert (s.N_prev(c1, 1), s.N_same(c1, 1), s.N_next(c1, 1)) == tuple(map(g.vertices, ("b1 b2", "c2", "d1 d2")))


def test_the_counterexample_as_printed_has_an_edge_for_b2():
    printed, mended = from_corpus("counterexample-as-printed"), from_corpus("counterexample")
    assert (len(printed.graph.vertices), len(printed.graph.edges), len(mended.graph.edges)) == (17, 24, 26)
    assert conflicts(printed.graph, printed.path("c1 d1")) == printed.edges("b1-c1 b2-c1 c1-c2 c1-d2")
    assert largest_conflict_count(mended.graph) == 3
    assert not list(induced_c4s(mended.graph))


def test_b_u_and_b_w_follow_the_neighbours_in_a():
    g = named("u-v v-w a-u b-v c-w d-u d-v e-v e-w f-u f-w x-u x-v x-w x-y")
    s = Layers(g.graph, g.path("u v w"))
    assert (s.B_u, s.B_w, s.C, s.D) == tuple(map(g.vertices, ("a b e f", "b c d f", "x", "y")))
    assert (s.levels, s.j) == ((g.vertices("a b c d e f"),), math.inf)


def test_p3s_and_c4s_are_counted_in_every_orientation():
    assert len(list(induced_p3s(reference_graph(nx.star_graph(3))))) == 6
    assert len(list(induced_c4s(reference_graph(nx.cycle_graph(4))))) == 8
    assert not list(induced_c4s(named("a-b b-c c-d d-a a-c").graph))


def test_only_a_path_is_listed_as_one():
    g = named("b-a a-c c-d d-e e-c")
    assert as_path(g.graph, g.vertices("a b c d")) == g.path("b a c d")
    assert as_path(g.graph, g.vertices("c d e")) is None
    assert as_path(g.graph, g.vertices("a c d e")) is None
