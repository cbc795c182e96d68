import copy
import json
import shlex
import signal
import subprocess
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

import cluster_corpus
from cluster_deletion.branching import ThirdStageInstance
from cluster_deletion.choice import Chooser
from cluster_deletion.rules.b2 import b2_at
from cluster_deletion.rules.b4 import b4_at
from cluster_deletion.trace.events import RuleApplied
from cluster_oracle import engines
from cluster_oracle.errors import WrongAnswer
from cluster_oracle.solutions.thresholds import LOW_THRESHOLDS
from cluster_oracle.verify import auto_runs
from cluster_oracle.verify.audit import Audit
from cluster_oracle.verify.stages import instance_faults
from helpers import COMMAND, from_corpus, named, wait_for

QUICK = ["--engines", "tsur,brute", "--optima-only"]


def test_the_corpus_verifies_and_reaches_every_case(cli, monkeypatch):
    """A run of these engines does not require the paper's cases, so it is `not_covered` that shows a loss.

    The other engines, and the graphs that are left out, have tests of their own. `make verify` takes them all.
    """
    left_out = ("atlas-", "gap-", "karate")
    graphs = tuple(entry for entry in cluster_corpus.entries() if not entry.name.startswith(left_out))
    monkeypatch.setattr(cluster_corpus, "entries", lambda: graphs)
    result = cli("verify", "--engines", "tsur,by-cluster,maxsat", "--json")
    assert (result.status, result.json["graphs"]) == (0, {"verified": len(graphs)})
    assert [name for name in result.json["not_covered"] if not name.startswith("auto")] == ["rule P3"]
    least = {"B4 marks edges": 200, "graph with marks": 100, "B4 with j >= 2": 200, "second stage applies B1": 50}
    assert all(result.json["fired"][name] >= n for name, n in (least | {"B5 case first": 20}).items())
    assert result.json["worst"]["B4"] >= 1.385


def shrink_corpus(monkeypatch, *prefixes):
    few = tuple(entry for entry in cluster_corpus.entries() if entry.name.startswith(prefixes))
    monkeypatch.setattr(cluster_corpus, "entries", lambda: few)
    return few


def test_the_graphs_with_a_gap_take_auto_through_every_step(cli, monkeypatch):
    """They are last in the corpus, so they must suffice for a sweep that was stored before steps were counted."""
    graphs = len(shrink_corpus(monkeypatch, "gap-"))
    result = cli("verify", "--engines", "auto,maxsat", "--json")
    assert (result.status, result.json["unreached"], result.json["failures"]) == (0, [], [])
    assert result.json["checks"]["certificate"] == result.json["checks"]["auto's steps"] == {"passed": graphs}


def test_a_corpus_that_misses_a_case_or_seldom_reaches_a_step_fails(cli, monkeypatch):
    shrink_corpus(monkeypatch, "florentine")
    status, out, _ = cli("verify")
    never, _, seldom = " ".join(out.split()).partition("Never reached")[2].partition("fewer than 20 graphs")
    assert status == 1
    assert "B5 case first" in never
    assert "auto: regions (2 jobs)" in never
    assert "auto: exact pricing (1 job)" in seldom


def test_what_a_users_graphs_do_not_reach_is_reported_and_no_failure(cli):
    result = cli("verify", "florentine", "--json")
    assert (result.status, result.json["unreached"]) == (0, [])
    assert {"B5 case first", "auto: regions (1 job)"} <= set(result.json["not_covered"])
    assert "auto: exact pricing (1 job)" not in result.json["not_covered"]
    assert "Not reached by this run" in cli("verify", "florentine", "--engines", "auto,brute").out


def test_a_step_counts_only_if_another_engine_confirms_the_answer(cli):
    report = cli("verify", "florentine", "--engines", "auto", "--json").json
    assert (report["fired"], report["checks"]["auto's steps"]) == ({}, {"unconfirmed": 1})


def deletes_everything(graph, finding):
    return replace(finding, deleted=graph.edges, clusters=None, lower=len(graph.edges))


def halves_the_prices(graph, finding):
    for proof in finding.proofs or ():
        for step in proof["steps"]:
            step["denominator"] = 2 * step.get("denominator", 1)
    return finding


def gives_no_proof(graph, finding):
    return replace(finding, proofs=None)


@pytest.mark.parametrize(
    ("slip", "complaint"),
    [
        (deletes_everything, "auto gives 20, not 10"),
        (halves_the_prices, "than its price"),
        (gives_no_proof, "prove only"),
    ],
)
def test_a_slip_in_one_run_of_auto_is_caught_and_the_run_is_named(monkeypatch, slip, complaint):
    graph = cluster_corpus.build(cluster_corpus.find("florentine").source)
    run_rightly = engines.run

    def run_with_slip(engine, task, report):
        findings = []
        run_rightly(engine, task, findings.append)
        for finding in findings:
            report(slip(graph, copy.deepcopy(finding)) if task.thresholds == LOW_THRESHOLDS["dense"] else finding)

    monkeypatch.setattr(engines, "run", run_with_slip)
    with pytest.raises(WrongAnswer, match=f'thresholds "dense": .*{complaint}'):
        auto_runs.check_runs(graph, auto_runs.runs_for_steps(graph), 10, print)


def test_b1_as_printed_turns_it_red_and_the_saved_command_repeats_that(cli):
    result = cli("verify", "b1-witness", "--variant", "b1-as-printed", "--json")
    (failure,) = result.json["failures"]
    assert result.status == 1
    assert "the optima differ" in failure["reasons"][0]
    assert any("is unsafe: the optimum is 3, its best branch gives 4" in reason for reason in failure["reasons"])
    command = shlex.split(failure["command"])[1:]
    assert failure["command"] in Path(command[1]).read_text()
    assert cli(*command).status == 1


def test_an_unsafe_rule_is_caught_although_every_answer_is_right():
    g = named("a-b a-c a-d a-e a-f")
    branching = b2_at(g.graph, g.path("a b"))
    audit = Audit()
    audit(RuleApplied(0, None, None, 9, g.graph, branching))
    assert audit.findings.faults == []
    audit(RuleApplied(0, None, None, 9, g.graph, replace(branching, deletions=(frozenset(g.graph.edges),))))
    audit(RuleApplied(0, None, None, 9, g.graph, replace(branching, deletions=(g.edges("a-b"), g.edges("a-c")))))
    unsafe, slow = (fault for fault in audit.findings.faults if "departs" not in fault)
    assert ("is unsafe" in unsafe, "over its bound" in slow) == (True, True)


def test_the_audit_rejects_a_wasteful_third_stage():
    g = named("u-v v-w")
    branching = b4_at(g.graph, g.path("u v w"), Chooser())
    steps = [replace(s, S=g.edges("u-v v-w")) if isinstance(s, ThirdStageInstance) else s for s in branching.steps]
    audit = Audit()
    audit(RuleApplied(0, None, None, 9, g.graph, replace(branching, steps=steps)))
    assert "expected a minimum solution of H" in audit.findings.faults[0]


@pytest.mark.parametrize(
    ("variant", "fault"), [("marking-as-printed", "reaches p = 3 from G"), ("no-marking", "expected a mark step")]
)
def test_a_slip_that_costs_only_time_turns_it_red(cli, variant, fault):
    result = cli("verify", "marking-witness", "--variant", variant, "--json")
    (failure,) = result.json["failures"]
    assert any(fault in reason for reason in failure["reasons"])
    assert not any("optima differ" in reason or "unsafe" in reason for reason in failure["reasons"])
    assert (result.status, cli(*shlex.split(failure["command"])[1:]).status) == (1, 1)


def test_a_vector_worse_than_its_configuration_allows_is_a_fault():
    g = from_corpus("counterexample")
    branching = b4_at(g.graph, g.path("u v w"), Chooser())
    assert list(instance_faults(branching)) == []
    steps = [replace(s, deleted=s.deleted - s.S) if isinstance(s, ThirdStageInstance) else s for s in branching.steps]
    assert any("worse than its configuration's" in fault for fault in instance_faults(replace(branching, steps=steps)))


def test_a_wrong_manifest_is_a_disagreement(cli, monkeypatch):
    entry = replace(cluster_corpus.find("cube"), optimum=7)
    monkeypatch.setattr(cluster_corpus, "entries", lambda: (entry,))
    result = cli("verify", "cube", *QUICK, "--json")
    assert result.status == 1
    assert result.json["failures"][0]["command"].startswith("cluster-deletion verify cube ")


def test_skipping_and_running_out_of_time_are_not_agreement(cli):
    nx.write_edgelist(cluster_corpus.load("lesmis"), "g", data=False)
    result = cli("verify", "g", "--engines", "maxsat,tsur,brute", "--json")
    assert (result.status, result.json["checks"]["maxsat"], result.json["checks"]["tsur"]) == (
        3,
        {"unconfirmed": 1},
        {"skipped": 1},
    )
    result = cli("verify", "g", "--engines", "tsur,p3", "--all-sizes", "--time-limit", 0.3, "--json")
    assert (result.status, result.json["checks"]["tsur"]) == (3, {"out of time": 1})


def test_a_folder_is_read_before_any_work(cli):
    Path("f/deep").mkdir(parents=True)
    Path("f/a.gr").write_text("p cep 3 2\n1 2\n2 3\n")
    Path("f/deep/b.g6").write_text("DxC\nBw\n")
    Path("f/optima.csv").write_text("file,optimum\na.gr,1\n")
    result = cli("verify", "f", *QUICK, "--json")
    assert (result.json["graphs"], "optima.csv" in result.err) == ({"verified": 3}, True)
    Path("f/z.gr").write_text("p cep 3 2\n")
    assert cli("verify", "f").status == 2


def counted_so_far():
    return Path("state").exists() and sum(json.loads(Path("state").read_text())["tally"]["graphs"].values())


def test_a_killed_sweep_resumes_with_nothing_lost_or_counted_twice(cli):
    stream = b"".join(nx.to_graph6_bytes(graph, header=False) for graph in nx.graph_atlas_g())
    command = [*COMMAND, "verify", "-", *QUICK, "--state", "state", "--json"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        lines = iter(stream.splitlines(keepends=True))

        def feed_until_saved():
            process.stdin.write(next(lines))
            process.stdin.flush()
            return counted_so_far()

        wait_for(feed_until_saved)
        process.send_signal(signal.SIGKILL)
    assert 0 < counted_so_far() < 1253
    report = json.loads(subprocess.run(command, input=stream, capture_output=True, check=True).stdout)
    assert (report["graphs"], report["checks"]["tsur"]) == ({"verified": 1253}, {"passed": 1253})

    assert "other graphs" in cli("verify", "--campaign", 5, *QUICK, "--state", "state").err
    assert "was run with" in cli("verify", "--campaign", 5, "--state", "state").err
    Path("state").write_text("notes")
    assert (cli("verify", "cube", "--state", "state").status, Path("state").read_text()) == (2, "notes")
