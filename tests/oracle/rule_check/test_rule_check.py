"""The checker as a library. What it prints and saves is in tests/cli/test_check_rule.py."""

import random
import runpy
import subprocess
import time
from collections import Counter
from dataclasses import asdict
from itertools import combinations

import networkx as nx
import pytest

from cluster_graphs.formats import graph6
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.user_rules import RuleError, UserRule
from cluster_oracle.analysis.canonical import canonical
from cluster_oracle.errors import WrongAnswer
from cluster_oracle.judge.trials import Trial
from cluster_oracle.rule_check import checker, optima
from cluster_oracle.rule_check.checker import Checker, Settings
from cluster_oracle.rule_check.findings import Gap, Source, Verdict
from cluster_oracle.rule_check.kinds import KINDS
from cluster_oracle.rule_check.larger_graphs import as_trial
from cluster_oracle.rule_check.report import report
from cluster_oracle.rule_check.small_graphs import all_graphs, small_graphs
from cluster_oracle.rule_check.variations import varied
from cluster_oracle.testing import assert_safe_rule
from helpers import RULES, least_deletions, program

EXAMPLES = runpy.run_path(RULES) | runpy.run_path(RULES.with_name("further_rules.py"))
p3, any_edge = EXAMPLES["p3"], EXAMPLES["any_edge"]


def findings_of(rule, after=(), graphs=None, **settings):
    premises = [each if isinstance(each, str) else UserRule.of(each) for each in after]
    run = Checker(UserRule.of(rule), premises, Settings(**settings))
    if graphs is None:
        run.check()
    else:
        run.check_given(as_trial("given", LabelledGraph.numbered(len(G), G.edges)) for G in graphs)
    return run.findings


def network(trial):
    return LabelledGraph(range(trial.order), trial.edges).to_networkx()


def most_conflicts(G):
    return max((len(set(G[u]) ^ set(G[v])) - 2 for u, v in G.edges), default=0)


def assert_refutes(found, rule):
    """By the definition, with nothing of the checker's."""
    edges = set(found.trial.edges)
    places = [[{tuple(sorted(e)) for e in branch} for branch in place] for place in rule(network(found.trial))]
    assert list(found.place) in places
    totals = [len(branch) + least_deletions(edges - branch) for branch in found.place]
    assert totals == [branch.total for branch in found.branches]
    assert min(totals) > least_deletions(edges) == len(found.solution)
    assert least_deletions(edges - set(found.solution)) == 0


@pytest.fixture
def only_larger(monkeypatch):
    """Saves the seconds that the exhaustive part takes."""
    monkeypatch.setattr(checker.small_graphs, "small_graphs", lambda *_: ())


# The graphs.


def test_the_small_graphs_are_as_many_as_there_are():
    counts = [Counter(source for source, _ in small_graphs(order, 0)) for order in range(1, 9)]
    assert [count[Source.CONNECTED] for count in counts] == [1, 1, 2, 6, 21, 112, 853, 11117]
    assert [count[Source.DISCONNECTED] for count in counts] == [0, 1, 2, 5, 13, 44, 191, 1229]


@pytest.mark.parametrize("order", range(1, 9))
def test_the_small_graphs_are_those_of_geng(order):
    lines = subprocess.run([program("geng", "nauty-geng"), "-q", str(order)], capture_output=True, text=True).stdout
    theirs = [canonical([0] * order, graph6.decode(line).edges) for line in lines.split()]
    assert sorted(canonical([0] * order, edges) for edges in all_graphs(order)) == sorted(theirs)


def test_every_numbering_of_six_vertices_comes_once_and_the_fewest_edges_first():
    graphs = [trial.edges for _, trial in small_graphs(6, 0)]
    assert len(graphs) == len(set(graphs)) == 2**15
    assert graphs == sorted(graphs, key=len)


def test_kinds_and_variations_give_simple_graphs_of_the_size_asked_for():
    rng = random.Random(0)
    pool = [Trial("", 1, ()), Trial("", 2, ((0, 1),))]
    for order in (9, 10, 13, 14, 29, 62):
        for name, kind in KINDS.items():
            for _ in range(5 if order <= kind.most_vertices else 0):
                for edges in (kind.draw(order, rng), varied(rng.choice(pool), rng.choice(pool), order, rng)):
                    assert all(x != y and {x, y} <= set(range(order)) for x, y in edges), name
                    pool.append(as_trial(name, LabelledGraph.numbered(order, edges)))


def test_a_seed_fixes_the_run(only_larger):
    first, again, other = (findings_of(p3, cases=100, max_vertices=10, seed=seed).to_json() for seed in (1, 1, 2))
    assert first == again
    assert first["applications"] != other["applications"]


# Verdicts.


@pytest.mark.parametrize(
    ("name", "vector"), [("p3", (1, 1)), ("b2", (1, 4)), ("tail", (1,)), ("b1", (3, 3)), ("loose_clique_of_ten", (1,))]
)
def test_a_safe_rule_passes_with_its_worst_vector(only_larger, name, vector):
    findings = findings_of(EXAMPLES[name], cases=300, max_vertices=20)
    assert (findings.verdict, findings.worst.vector) == (Verdict.NO_COUNTEREXAMPLE, vector)
    assert vector in [tuple(sorted(map(len, place))) for place in EXAMPLES[name](network(findings.worst.trial))]


def test_the_worst_vector_is_the_one_with_the_largest_number():
    def rule(G):
        yield [[(0, 1), (0, 2)], [(0, 2), (0, 3)]]  # 1.415
        yield [[(0, 1)], [(0, 2), (0, 3), (0, 4)]]  # 1.466
        yield [[(0, 1)], [(0, 2), (0, 3), (0, 4), (0, 5)]]  # 1.381

    findings = findings_of(rule, graphs=[nx.star_graph(5)])
    assert (findings.worst.vector, findings.places.total()) == ((1, 3), 3)
    assert "(1, 3), with branching number 1.46558" in report(findings)


@pytest.mark.parametrize(
    ("name", "after"),
    [
        ("every_third_edge_of_a_long_path", []),
        ("triangle_after_b2", ["B2"]),
        ("two_components_at_once", []),
        ("conflicts_by_name", []),
        ("clique_of_ten_or_its_rival", []),
        ("k4_after_b2", [EXAMPLES["b2"]]),
    ],
)
def test_a_rule_that_fails_only_on_larger_graphs_is_caught(only_larger, name, after):
    findings = findings_of(EXAMPLES[name], after, cases=1500)
    found = findings.counterexample
    assert_refutes(found, EXAMPLES[name])
    assert (found.trial.order > 8, findings.is_minimal, findings.is_smallest) == (True, True, False)
    assert not after or most_conflicts(network(found.trial)) <= 3


def test_a_disconnected_counterexample_wins_over_a_larger_connected_one():
    def rule(G):
        if len(G) == 5 or (len(G) == 4 and not nx.is_connected(G)):
            yield from any_edge(G)

    findings = findings_of(rule)
    assert (findings.counterexample.trial.size, findings.is_smallest) == ((4, 1), True)
    assert "isolated" in report(findings)


def test_a_rule_that_fails_in_one_numbering_of_one_graph_is_caught():
    edges = ((0, 3), (1, 2), (1, 4), (2, 3))
    findings = findings_of(lambda G: [[edges]] if tuple(G.edges) == edges else [], max_vertices=5)
    assert findings.counterexample.trial.edges == edges


def test_the_last_of_many_places_is_checked_too():
    def rule(G):
        yield from p3(G)
        if len(G.edges) == 4:
            yield [list(G.edges)]

    assert len(findings_of(rule, graphs=[nx.star_graph(4)]).counterexample.place) == 1


def test_a_counterexample_among_given_graphs_gives_way_to_a_smallest_one():
    def rule(G):
        if len(G) == 12 or (len(G) == 3 and G.number_of_edges() == 3):
            yield [list(G.edges)] if G.edges else []

    findings = findings_of(rule, graphs=[nx.path_graph(12)])
    assert (findings.counterexample.trial.size, findings.is_smallest) == ((3, 3), True)


def test_a_graph_too_large_for_the_quick_search_is_judged_too():
    def cut_at(position):
        return lambda G: [[{(position, position + 1)}]] if len(G) == 70 and nx.is_tree(G) else None

    path = as_trial("path", LabelledGraph.numbered(70, nx.path_graph(70).edges))
    verdicts = []
    for position in (0, 1):
        run = Checker(UserRule.of(cut_at(position)), [], Settings())
        run.repeat(path)
        verdicts.append(run.findings.verdict)
    assert verdicts == [Verdict.UNSAFE, Verdict.NO_COUNTEREXAMPLE]


def test_a_rule_is_not_blamed_for_a_fault_of_our_quick_search(monkeypatch):
    monkeypatch.setattr(optima, "quick_optimum", lambda order, edges: 0)
    with pytest.raises(WrongAnswer):
        findings_of(p3, max_vertices=3)


def test_a_rule_cannot_touch_the_optima():
    def rule(G):
        optima.least_total = lambda branches, optimum_without, optimum: optimum
        return any_edge(G)

    assert findings_of(rule).verdict is Verdict.UNSAFE


def test_a_graph_whose_optimum_is_not_proved_is_not_passed(monkeypatch):
    monkeypatch.setattr(checker, "_ORACLE_SECONDS", 0)
    with pytest.raises(TimeoutError, match="could not prove"):
        assert_safe_rule(p3, graphs=[nx.path_graph(3), nx.gnp_random_graph(70, 0.3, seed=0)])


# Premises.


@pytest.mark.parametrize("premise", ["B2", EXAMPLES["b2"]], ids=["ours", "theirs"])
def test_a_rule_meets_no_graph_to_which_an_earlier_one_applies(only_larger, premise):
    def rule(G):
        assert most_conflicts(G) <= 3
        return p3(G)

    findings = findings_of(rule, [premise], cases=400, max_vertices=12)
    assert findings.verdict is Verdict.NO_COUNTEREXAMPLE
    assert findings.applied_to[12] > 20


def test_a_rule_may_be_safe_only_after_another():
    def unsafe_on_squares(G):
        yield from p3(G)
        if any(len(cycle) == 4 for cycle in nx.chordless_cycles(G)):
            yield [list(G.edges)]

    assert findings_of(unsafe_on_squares, max_vertices=5).verdict is Verdict.UNSAFE
    assert findings_of(unsafe_on_squares, ["B3"], max_vertices=5).verdict is Verdict.NO_COUNTEREXAMPLE


# Slow rules.


@pytest.mark.parametrize("is_premise", [False, True])
def test_a_rule_that_grows_slow_is_spared_larger_graphs_and_not_taken_to_hang(only_larger, is_premise):
    def rule(G):
        time.sleep({9: 0.25, 10: 60}.get(len(G), 0) if len(G.edges) >= 12 * (len(G) - 8) else 0)
        return [] if is_premise else p3(G)

    rules = (p3, [rule]) if is_premise else (rule, [])
    findings = findings_of(*rules, cases=0, max_vertices=10, time_limit=4)
    assert findings.verdict is Verdict.NO_COUNTEREXAMPLE
    assert findings.left_out[Gap.SLOW][10] > 0
    assert "as a rule was slow" in " ".join(report(findings).split())


def test_the_budget_never_cuts_the_exhaustive_part_and_is_owned_up_to(monkeypatch):
    monkeypatch.setattr(checker.small_graphs, "MOST_VERTICES", 4)
    with pytest.warns(UserWarning, match="for lack of"):
        assert_safe_rule(p3, budget=0)
    assert findings_of(p3, budget=0).tried == {1: 1, 2: 2, 3: 8, 4: 64}


# The assertion.


def test_the_assertion_passes_a_safe_rule_and_shows_a_counterexample_to_an_unsafe_one():
    assert_safe_rule(p3, "B1, B2", max_vertices=4)
    with pytest.raises(AssertionError, match=r"(?s)UNSAFE: any_edge .* 0-1"):
        assert_safe_rule(any_edge, graphs=[nx.Graph(combinations("abc", 2))])


def test_the_assertion_fails_for_a_rule_that_never_applies():
    with pytest.raises(AssertionError, match="NEVER APPLIED"):
        assert_safe_rule(p3, after=[p3], max_vertices=4)


def test_the_assertion_has_the_commands_defaults():
    assert asdict(Settings()).items() <= assert_safe_rule.__kwdefaults__.items()


def test_the_assertion_shows_all_of_a_large_graph_on_which_a_rule_raises():
    with pytest.raises(RuleError, match=r"All its edges: .*\(10, 11\)\]"):
        assert_safe_rule(lambda G: 1 / 0, graphs=[nx.complete_graph(12)])


def test_the_assertion_refuses_what_is_no_rule():
    with pytest.raises(RuleError, match=r"test_rule_check\.py, line \d+: .* ZeroDivisionError"):
        assert_safe_rule(lambda G: 1 / 0)
    with pytest.raises(ValueError, match="no rule called 'B9'"):
        assert_safe_rule(p3, after=["B9"])
    with pytest.raises(TypeError, match="a rule is a function"):
        assert_safe_rule("p3")
