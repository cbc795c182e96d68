"""The parts of the tie to the code that Coq cannot vouch for: what is handed to it, and what is counted."""

import ast
import re
import subprocess
import sys

import pytest

import cluster_corpus
from cluster_deletion import search
from cluster_deletion.graph import Graph
from cluster_deletion.registry import algorithm_named
from cluster_deletion.trace.events import RuleApplied
from cluster_oracle.traces.run import trace_search
from helpers import ROOT
from proofs.steps import sights, sources
from proofs.steps.reports import in_coq
from proofs.steps.translate import of_trace, of_vector
from proofs.steps.write_steps import NeverSeen, accepting

PROOFS = ROOT / "crosscheck" / "proofs"


def corpus_graph(name):
    return cluster_corpus.build(cluster_corpus.find(name).source)


def traced_steps(name, k, algorithm="tsur", seed=None):
    records = []
    trace_search(corpus_graph(name), records.append, k, algorithm, seed)
    return list(of_trace(records))


def read_list(text):
    return ast.literal_eval(" ".join(text.replace("::", "").replace(";", ",").split()))


@pytest.mark.parametrize(
    ("definition", "name", "labels"),
    [
        ("B1_as_printed_is_unsafe", "b1-witness", "0 1 2 3 4 5 6 7"),
        ("counterexample", "counterexample", "u v w b1 b2 b3 b4 c1 c2 c3 c4 d1 d2 d3 d4 d5 d6"),
    ],
)
def test_the_graphs_of_the_statement_are_those_of_the_corpus(definition, name, labels):
    statement, labels = (PROOFS / "Statement.v").read_text(), labels.split()
    last, edges = re.search(rf"Definition {definition} :=[^.]*?graph_of (\d+) (\[.*?\])", statement, re.S).groups()
    graph = corpus_graph(name)
    assert int(last) + 1 == len(labels) == graph.order
    stated = {frozenset((labels[x], labels[y])) for x, y in read_list(edges)}
    assert stated == {frozenset((str(graph.labels[x]), str(graph.labels[y]))) for x, y in graph.edges}


@pytest.mark.parametrize("algorithm", ["tsur", "by-cluster"])
@pytest.mark.parametrize("seed", [None, 1])
def test_coq_is_given_the_graph_and_the_branches_that_the_search_had(algorithm, seed):
    graph, events = corpus_graph("cycle-square-13"), []
    search.decide(Graph.from_edges(graph.order, graph.edges), 13, algorithm_named(algorithm), seed, events.append)
    applied = [event for event in events if isinstance(event, RuleApplied)]
    assert any(event.branch for event in applied)

    for event, step in zip(applied, traced_steps("cycle-square-13", 13, algorithm, seed), strict=True):
        text = re.fullmatch(r"\(Application (\d+) (\[.*?\]) \((\w+) .*\) (\[:: \[.*\])\)", in_coq(step))
        assert int(text[1]) == graph.order - 1
        assert read_list(text[2]) == list(event.graph.edges)
        assert text[3] == {"tsur": "OfTsur", "by-cluster": "OfByCluster"}[algorithm]
        assert read_list(text[4]) == [sorted(branch) for branch in event.branching.deletions]


def test_a_vector_keeps_its_graph_and_its_branches():
    vector = {"rule": "P3", "vertices": 4, "edges": [[0, 1], [1, 2]], "witness": [0, 1, 2]}
    assert in_coq(of_vector(vector | {"forced": {"branches": [[[0, 1]], [[1, 2]]]}})) == (
        "(Application 3 [:: (0, 1); (1, 2)] (OfOther (StepP3 0 1 2)) [:: [:: (0, 1)]; [:: (1, 2)]])"
    )


def test_the_stages_that_are_counted_are_those_of_the_trace():
    records = []
    trace_search(corpus_graph("b4-stages"), records.append, 8)
    kinds = [step["step"] for record in records if record.get("rule") == "B4" for step in record["steps"]]
    seen = [sight for step in of_trace(records) for sight in sights.sights(step.taken)]
    assert sum(sight.startswith("split with j") for sight in seen) == kinds.count("split") > 0
    assert seen.count("first-stage instance") == kinds.count("first")
    assert seen.count("third stage") == kinds.count("third") == kinds.count("first") + seen.count("second-stage cut")


def test_a_step_that_comes_again_is_checked_once():
    steps = traced_steps("marking-witness", 5)[:1]
    text = accepting("two traces", [("one", steps), ("other", steps)], ["rule B4", "split that marks edges"])
    assert text.count("(Application") == 1
    assert "all 2 steps of two traces, of which 1 are distinct" in text


def test_a_stage_that_is_never_seen_fails_the_run():
    without_cuts = [source for source in sources.vectors() if "Cut" not in in_coq(source[1][0])]
    with pytest.raises(NeverSeen, match="the vectors never show: second-stage cut"):
        accepting("the vectors", without_cuts, sights.OF_TSUR)


def test_an_unknown_part_gets_the_usage():
    command = [sys.executable, "-m", "steps.write_steps", "Nothing"]
    result = subprocess.run(command, cwd=PROOFS, capture_output=True, text=True)
    assert result.returncode != 0
    assert "Usage" in result.stderr
