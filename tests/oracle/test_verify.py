import copy
import json
import re
import shlex
import signal
import subprocess
from dataclasses import astuple, replace
from pathlib import Path

import networkx as nx
import pytest

import cluster_corpus
from cluster_deletion.branching import ThirdStageInstance
from cluster_deletion.choice import Chooser
from cluster_deletion.registry import ALGORITHMS, algorithm_named
from cluster_deletion.rules.b2 import b2_at
from cluster_deletion.rules.b4 import b4_at
from cluster_deletion.trace.events import RuleApplied
from cluster_oracle import engines
from cluster_oracle.engines import sat
from cluster_oracle.engines.refutation import Refutation
from cluster_oracle.errors import WrongAnswer
from cluster_oracle.processes.workers import Worker
from cluster_oracle.solutions.thresholds import LOW_THRESHOLDS
from cluster_oracle.verify import auto_runs, coverage, jobs
from cluster_oracle.verify.audit import Audit
from cluster_oracle.verify.skips import SKIPS, is_skipped
from cluster_oracle.verify.stages import instance_faults
from helpers import COMMAND, ROOT, from_corpus, named, wait_for

QUICK = ["--engines", "tsur,brute", "--optima-only"]


def shrink_corpus(monkeypatch, *prefixes):
    few = tuple(entry for entry in cluster_corpus.entries() if entry.name.startswith(prefixes))
    monkeypatch.setattr(cluster_corpus, "entries", lambda: few)
    return few


def test_the_graphs_with_a_gap_take_auto_through_every_step(cli, monkeypatch):
    """They must suffice for a sweep that was stored before they were added, when no steps were counted."""
    graphs = len(shrink_corpus(monkeypatch, "gap-"))
    result = cli("verify", "--engines", "auto,maxsat", "--json")
    assert (result.status, result.json["unreached"], result.json["failures"]) == (0, [], [])
    assert result.json["checks"]["certificate"] == result.json["checks"]["auto's steps"] == {"passed": graphs}


def test_the_goals_name_as_many_rules_as_each_algorithm_has():
    assert {name: len(algorithm_named(name).rules) for name in ALGORITHMS} == {
        name: len(rules) for name, rules in coverage.RULES_BY_ALGORITHM.items()
    }


def test_the_worst_graphs_bring_b4_close_to_its_bound(cli):
    worst = [entry.name for entry in cluster_corpus.entries() if entry.purpose.startswith("B4 attains")]
    assert cli("verify", *worst, "--engines", "tsur", "--json").json["worst"]["B4"] >= 1.385


def test_a_corpus_that_misses_a_case_or_seldom_reaches_a_rule_or_step_fails(cli, monkeypatch):
    shrink_corpus(monkeypatch, "florentine")
    status, out, _ = cli("verify")
    never, _, seldom = " ".join(out.split()).partition("Never reached")[2].partition("Reached too seldom")
    assert status == 1
    assert all(name in never for name in ("B5 case first", "auto: regions (2 jobs)", "by-cluster: rule DENSE"))
    assert all(f"{name} (1 of 20)" in seldom for name in ("auto: exact pricing (1 job)", "tsur: rule B2"))


def test_what_a_users_graphs_do_not_reach_is_reported_and_no_failure(cli):
    result = cli("verify", "florentine", "--json")
    assert (result.status, result.json["unreached"]) == (0, [])
    assert {"B5 case first", "auto: regions (1 job)"} <= set(result.json["not_covered"])
    assert "auto: exact pricing (1 job)" not in result.json["not_covered"]
    assert "Not reached by this run" in cli("verify", "florentine", "--engines", "auto,brute").out


@pytest.mark.parametrize(("options", "verdict"), [([], "VERIFIED"), (["--variant", "b1-as-printed"], "FAILED")])
def test_the_report_on_one_graph_fits_a_screen_and_ends_with_the_verdict(cli, options, verdict):
    nx.write_edgelist(cluster_corpus.load("b1-witness"), "g", data=False)
    lines = cli("verify", "g", *options).out.splitlines()
    assert len(lines) < 25  # standard error has one more, on how the file was read
    assert lines[-1].startswith(verdict)


def test_coverage_prints_the_counts_for_any_graphs(cli):
    out = cli("verify", "path-9", "--engines", "tsur,brute", "--coverage").out
    assert re.search(r"(?m)^B1 +1 +0 *$", out)
    assert out.splitlines()[-1].startswith("VERIFIED")


def test_few_graphs_of_the_corpus_are_too_large_for_a_check():
    graphs = [(cluster_corpus.build(entry.source), entry.optimum) for entry in cluster_corpus.entries()]

    def skipped(check):
        return [optimum for graph, optimum in graphs if is_skipped(check, graph, optimum, engines.ENGINES)]

    assert len(skipped("rules and lemmas")) <= 30 and len(skipped("auto's steps")) <= 100
    assert min(skipped("p3's rule")) == 7
    assert skipped("sat's proofs") == skipped("certificate") == []


def test_the_manual_shows_the_table_of_skips():
    section = (ROOT / "docs" / "verify.md").read_text().partition("## When a check is skipped")[2].partition("\n#")[0]
    shown = {}
    for checks, when, why in re.findall(r"(?m)^\| (`.*) \| (.*) \| (.*) \|$", section):
        numbers = sorted(int(number.replace(",", "")) for number in re.findall(r"\b\d[\d,]*", when))
        shown |= dict.fromkeys(re.findall("`(.*?)`", checks), (numbers, why))
    assert shown == {
        check: (sorted(size for size in astuple(skip) if type(size) is int), skip.why) for check, skip in SKIPS.items()
    }
    assert set(engines.ENGINES) <= SKIPS.keys()


@pytest.mark.parametrize("engine", engines.BRANCHING_ENGINES)
def test_a_branching_engine_is_asked_for_yes_and_no_wherever_it_minimises(cli, monkeypatch, engine):
    run_rightly = engines.run

    def run_with_one_deletion_too_few(name, task, report):
        run_rightly(name, task if task.k is None else replace(task, k=task.k - 1), report)

    monkeypatch.setattr(engines, "run", run_with_one_deletion_too_few)
    monkeypatch.setattr(Worker, "run", in_this_process)
    nx.write_edgelist(nx.star_graph(11 if engine == "p3" else 30), "g", data=False)
    assert cli("verify", "g", "--engines", f"maxsat,{engine}", "--json").json["checks"][engine] == {"failed": 1}


def in_this_process(_worker, _clock, job, *arguments):
    """In place of `Worker.run`, so that a slip can be planted."""
    reports = []
    job(*arguments, reports.append)
    return reports


def test_every_no_from_sat_is_proved_and_counted(cli):
    """The Petersen graph has 15 edges and needs 10 deletions, so the binary search is refused at 7 and at 9."""
    report = cli("verify", "petersen", "--engines", "sat,brute", "--json").json
    assert (report["checks"]["sat's proofs"], report["fired"]) == ({"passed": 1}, {"sat: DRAT proofs checked": 2})
    assert "Checked 2 DRAT proofs" in cli("verify", "petersen", "--engines", "sat,brute").out


def cuts_the_proof_short(finding):
    return replace(finding, drat=finding.drat[: len(finding.drat) // 2]) if isinstance(finding, Refutation) else finding


def skips_to_the_empty_clause(finding):
    return replace(finding, drat=b"0\n") if isinstance(finding, Refutation) and finding.k == 7 else finding


@pytest.mark.parametrize(
    ("slip", "complaint"),
    [(cuts_the_proof_short, "is rejected"), (skips_to_the_empty_clause, "for k = 7 is rejected")],
)
def test_a_no_without_a_sound_proof_turns_it_red(cli, monkeypatch, slip, complaint):
    solve_rightly = sat.solve_by_sat

    def solve_with_slip(edges, k, report, **options):
        solve_rightly(edges, k, lambda finding: report(slip(finding)), **options)

    monkeypatch.setattr(sat, "solve_by_sat", solve_with_slip)
    monkeypatch.setattr(Worker, "run", in_this_process)
    result = cli("verify", "petersen", "--engines", "sat,brute", "--json")
    assert (result.status, result.json["checks"]["sat"]) == (1, {"passed": 1})
    assert complaint in result.json["failures"][0]["reasons"][0]


def test_a_false_no_cannot_be_proved():
    with pytest.raises(WrongAnswer, match="said no for k = 10, and gives no proof"):
        jobs.prove_noes(cluster_corpus.build(cluster_corpus.find("petersen").source), {9, 10}, print)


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
        auto_runs.check_runs(graph, auto_runs.RUNS_FOR_STEPS, 10, print)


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
