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
from cluster_oracle.verify.audit import Audit
from cluster_oracle.verify.stages import instance_faults
from helpers import COMMAND, from_corpus, named, wait_for

QUICK = ["--engines", "tsur,brute", "--optima-only"]


def test_the_whole_corpus_verifies_and_reaches_every_case(cli):
    result = cli("verify", "--engines", "tsur,by-cluster,auto,maxsat", "--json")  # the others cost a third more
    assert (result.status, result.json["unreached"]) == (0, [])
    least = {"B4 marks edges": 200, "graph with marks": 100, "B4 with j >= 2": 200, "second stage applies B1": 50}
    assert all(result.json["fired"][name] >= n for name, n in (least | {"B5 case first": 20}).items())
    assert result.json["worst"]["B4"] >= 1.385
    assert result.json["graphs"] == {"verified": len(cluster_corpus.entries())}


def test_a_corpus_that_misses_a_case_fails(cli, monkeypatch):
    few = tuple(e for e in cluster_corpus.entries() if e.name == "cube")
    monkeypatch.setattr(cluster_corpus, "entries", lambda: few)
    status, out, _ = cli("verify")
    assert (status, "marks" in out.partition("Never reached")[2]) == (1, True)


def test_b1_as_printed_turns_it_red_and_the_saved_command_repeats_that(cli):
    result = cli("verify", "b1-witness", "--variant", "b1-as-printed", "--json")
    (failure,) = result.json["failures"]
    assert result.status == 1
    assert "the optima differ" in failure["reasons"][0]
    assert any("is unsafe: the optimum is 3, its best branch gives 4" in reason for reason in failure["reasons"])
    command = shlex.split(failure["command"])[1:]
    assert failure["command"] in Path(command[1]).read_text()
    assert cli(*command).status == 1


def test_an_unsafe_rule_is_caught_although_every_answer_is_right(cli):
    Path("g").write_text("0 1\n1 2\n2 3\n3 4\n4 5\n5 6\n2 7\n")
    assert cli("verify", "g", "--engines", "maxsat,brute,p3").status == 0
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
    assert audit.findings.faults[0].startswith("Lemma 1 is not optimal")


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
