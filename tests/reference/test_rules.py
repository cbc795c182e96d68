from collections import Counter

import networkx as nx
import pytest
from hypothesis import given

from cluster_deletion.branching import Case, Rule
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import induced_c4s
from cluster_deletion.rules import b5
from cluster_deletion.rules.b1 import rule_b1
from cluster_deletion.rules.b2 import b2_at, rule_b2
from cluster_deletion.rules.b3 import rule_b3
from cluster_deletion.rules.b4 import rule_b4
from cluster_deletion.rules.b5 import b5_at, rule_b5
from cluster_deletion.rules.p3 import rule_p3
from cluster_deletion.variants import rule_b1_as_printed
from cluster_oracle.analysis.marking import ONE_VERTEX, extensions, unpack
from cluster_oracle.testing import graphs, low_conflict_graphs
from helpers import from_corpus, least_deletions, named, reference_graph

FIRST = Chooser()
SEVEN = "a-b b-c c-d d-e e-f f-g"


def best_through(graph, branching):
    return min(len(branch) + least_deletions((graph - branch).edges) for branch in branching.deletions)


def test_b1_as_printed_misses_the_optimum():
    g = from_corpus("b1-witness")
    branching = rule_b1_as_printed(g.graph, FIRST)
    assert branching.witness == g.path("0 1 2 3 4 5 6")
    assert (least_deletions(g.graph.edges), best_through(g.graph, branching)) == (3, 4)
    assert rule_b1(g.graph, FIRST) is None


def test_b1_as_printed_still_needs_an_induced_path_of_seven():
    assert rule_b1_as_printed(reference_graph(nx.cycle_graph(7)), FIRST) is None
    assert rule_b1_as_printed(reference_graph(nx.path_graph(6)), FIRST) is None
    assert rule_b1_as_printed(named(f"{SEVEN} a-c").graph, FIRST) is None


def test_b1_branches_on_the_odd_and_the_even_edges():
    g = named(SEVEN)
    branching = rule_b1(g.graph, FIRST)
    assert (branching.rule, branching.witness) == (Rule.B1, g.path("a b c d e f g"))
    assert branching.deletions == (g.edges("a-b c-d e-f"), g.edges("b-c d-e f-g"))


@pytest.mark.parametrize(
    ("edges", "length"),
    [
        ("a-b b-c c-d d-e e-f", None),
        (f"{SEVEN} g-a", None),
        (f"{SEVEN} g-h h-a", 7),
        (f"{SEVEN} g-h h-i i-a", 8),
        (f"{SEVEN} a-p a-q g-r g-s", 7),
        (f"{SEVEN} g-a a-p", None),
        (f"{SEVEN} g-h h-a a-p", 7),
        (f"{SEVEN} g-a a-p g-q", None),
        (f"{SEVEN} g-h h-a a-p h-q", 7),
        (f"p-q q-r {SEVEN}", 7),
        (f"p-q q-r r-s s-t t-p {SEVEN}", 7),
    ],
)
def test_b1_takes_the_longest_induced_path_along_a_run(edges, length):
    graph = named(edges).graph
    branching = rule_b1(graph, FIRST)
    assert (branching and len(branching.witness)) == length
    if branching:
        assert nx.is_isomorphic(nx.Graph(graph.edges).subgraph(branching.witness), nx.path_graph(length))
        assert best_through(graph, branching) == least_deletions(graph.edges)


def test_b2_needs_four_conflicts_and_prefers_the_most():
    assert rule_b2(reference_graph(nx.star_graph(4)), FIRST) is None
    g = named("a-1 a-2 a-3 a-4 a-5 b-6 b-7 b-8 b-9 b-10 b-11")
    branching = rule_b2(g.graph, FIRST)
    assert (branching.rule, branching.witness) == (Rule.B2, g.path("b 6"))
    assert branching.deletions == (g.edges("b-6"), g.edges("b-7 b-8 b-9 b-10 b-11"))
    assert {rule_b2(g.graph, Chooser(seed)).vector for seed in range(20)} == {(1, 4), (1, 5)}


def test_b3_and_p3_branch_as_the_paper_says():
    g = named("a-b b-c c-d d-a")
    b3, p3 = rule_b3(g.graph, FIRST), rule_p3(g.graph, FIRST)
    assert (b3.rule, b3.witness, b3.deletions) == (Rule.B3, g.path("a b c d"), (g.edges("a-b c-d"), g.edges("b-c d-a")))
    assert (p3.rule, p3.witness, p3.deletions) == (Rule.P3, g.path("a b c"), (g.edges("a-b"), g.edges("b-c")))


@pytest.mark.parametrize("rule", [rule_b1, rule_b2, rule_b3, rule_b4, rule_b5, rule_p3])
def test_no_rule_applies_to_a_clique(rule):
    assert rule(reference_graph(nx.complete_graph(5)), FIRST) is None


def test_b4_and_b5_hand_their_choices_down_to_the_first_stage():
    g = from_corpus("counterexample")
    assert rule_b4(g.graph, FIRST).witness == g.path("u v w")
    g = named("u-v v-w w-x x-u x-c c-d")
    (inner,) = rule_b5(g.graph, FIRST).steps
    assert inner.branching.steps[0].e in g.edges("x-c")


def inner_rules(branching):
    return " ".join(f"{step.name}:{step.branching.rule}" for step in branching.steps)


@pytest.mark.parametrize(
    ("edges", "case", "steps", "vector"),
    [
        (nx.cycle_graph(4).edges, Case.CLIQUE, ":B4", (2,)),
        (nx.complete_multipartite_graph(2, 2, 2).edges, Case.THIRD, ":B3 1:B4 2:B4", (6, 6)),
        (list(nx.complete_multipartite_graph(2, 2, 2).edges)[:-1], Case.THIRD, ":B3 1:B2 2:B2", (3, 6, 3, 6)),
        (nx.turan_graph(8, 4).edges, Case.FIRST, ":B3 1:B3 11:B2 12:B2 2:B3 21:B2 22:B2", (5, 8) * 4),
    ],
)
def test_b5_reaches_each_possible_case(edges, case, steps, vector):
    graph = reference_graph(nx.Graph(edges))
    branching = rule_b5(graph, FIRST)
    assert (branching.rule, branching.case, inner_rules(branching), branching.vector) == (Rule.B5, case, steps, vector)
    assert branching.witness == next(induced_c4s(graph))
    assert branching.steps[0].graph == graph
    assert best_through(graph, branching) == least_deletions(graph.edges)


def test_b5_handles_its_second_case_although_no_graph_leads_to_it(monkeypatch):
    # G_1 and G_2 are always alike, so B2 is made to fire early on G_2 alone. It is safe on any edge.
    graph = reference_graph(nx.turan_graph(8, 4))
    G_2 = graph - rule_b5(graph, FIRST).steps[0].branching.deletions[1]
    monkeypatch.setattr(b5, "rule_b2", lambda g, choose: b2_at(g, (0, 2)) if g == G_2 else rule_b2(g, choose))
    branching = rule_b5(graph, FIRST)
    assert branching.case == Case.SECOND
    assert inner_rules(branching) == ":B3 1:B3 11:B2 12:B2 2:B2"
    assert best_through(graph, branching) == least_deletions(graph.edges)


def test_b5s_second_case_occurs_on_no_cycle_of_a_small_graph():
    level, cases = {ONE_VERTEX}, Counter()
    for _ in range(7):
        level = extensions(sorted(level))
        for graph in map(unpack, level):
            cycles = (
                c
                for c in induced_c4s(graph)
                if c[0] < c[2] and len(set.intersection(*(set(graph.neighbours[x]) for x in c[:3]))) > 1
            )
            cases.update(b5_at(graph, cycle, FIRST).case for cycle in cycles)
    assert set(cases) == {Case.CLIQUE, Case.FIRST, Case.THIRD}


@given(graphs(max_vertices=8))
def test_the_simple_rules_are_safe_anywhere(network):
    graph = reference_graph(network)
    for branching in filter(None, (rule(graph, Chooser(1)) for rule in (rule_b1, rule_b2, rule_b3, rule_p3))):
        assert best_through(graph, branching) == least_deletions(graph.edges)


@given(low_conflict_graphs(max_vertices=11))
def test_b4_and_b5_are_safe_without_b2(network):
    graph = reference_graph(network)
    if branching := rule_b5(graph, Chooser(1)) or rule_b4(graph, Chooser(1)):
        assert best_through(graph, branching) == least_deletions(graph.edges)
