"""`solve --drat` and `check --drat`."""

import gzip
import subprocess
from pathlib import Path

import networkx as nx
import pytest
from pysat.formula import CNF

from cluster_oracle.exchange.drat import check_against
from cluster_oracle.processes.workers import Worker, WorkerDied
from helpers import program


def prove(cli, graph, k, *options):
    return cli("solve", graph, "--engine", "sat", "-k", k, "--drat", "proof", *options)


def check(cli, graph, k, *options):
    return cli("check", graph, *options, "-k", k, "--drat", "proof")


@pytest.mark.parametrize("style", [[], ["--no-binary"]])
@pytest.mark.parametrize(("graph", "k"), [("counterexample", 10), ("karate", 52), ("karate", 1), ("cube", 0)])
def test_the_cadical_program_refutes_an_export_and_check_accepts_its_proof(cli, graph, k, style):
    cli("export", graph, "-k", k, "-o", "m.cnf")
    assert subprocess.run([program("cadical"), "-q", *style, "m.cnf", "proof"]).returncode == 20
    assert (b"\0" in Path("proof").read_bytes()) == (not style)
    report = check(cli, graph, k, "--json")
    assert (report.status, report.json["status"], report.json["lower_bound"]) == (0, "proved", k + 1)
    assert check(cli, graph, 53).status == 1


def test_our_proof_is_of_the_exported_file(cli):
    assert prove(cli, "counterexample", 10).status == 1
    cli("export", "counterexample", "-k", 10, "-o", "m.cnf")
    check_against(CNF(from_file="m.cnf").clauses, Path("proof").read_bytes())


def test_a_cut_off_an_altered_and_a_misapplied_proof_are_rejected(cli):
    prove(cli, "counterexample", 10)
    lines = Path("proof").read_text().splitlines(keepends=True)
    for graph, k in (("counterexample", 11), ("karate", 52)):
        assert check(cli, graph, k).out.startswith("rejected: proof: line ")
    middle = len(lines) // 2
    for changed, message in (
        (lines[:middle], "ends before it reaches the empty clause"),
        (lines[:-1], "ends before it reaches the empty clause"),
        ([], "ends before it reaches the empty clause"),
        (["-1 0\n", *lines], "line 1: the clause '-1' does not follow"),
        (lines[middle:], "does not follow"),
        ([line.replace("-", "") for line in lines], "does not follow"),
    ):
        Path("proof").write_text("".join(changed))
        status, out, _ = check(cli, "counterexample", 10)
        assert (status, message in out) == (1, True)


def test_a_proof_may_be_compressed(cli):
    prove(cli, "cube", 7)
    Path("proof").write_bytes(gzip.compress(Path("proof").read_bytes()))
    assert check(cli, "cube", 7).status == 0


@pytest.mark.parametrize("graph", ["atlas-2", "atlas-3", "cube"])
def test_a_negative_k_is_refuted_and_one_that_allows_everything_never_is(cli, graph):
    assert (prove(cli, graph, -1).status, check(cli, graph, -1).status) == (1, 0)
    assert [check(cli, graph, k).status for k in (12, 10**30)] == [1, 1]


def test_a_proof_and_a_solution_together_show_the_optimum(cli):
    Path("s").write_text(cli("solve", "cube").out)
    for k, expected in ((7, (0, "optimal")), (6, (3, "unknown"))):
        prove(cli, "cube", k)
        report = check(cli, "cube", k, "s", "--json")
        assert (report.status, report.json["status"]) == expected


def test_a_yes_a_limit_or_a_crash_writes_no_proof_and_is_not_a_no(cli, monkeypatch):
    nx.write_edgelist(nx.gnp_random_graph(60, 0.5, seed=1), "hard", data=False)
    status, _, err = prove(cli, "cube", 8)
    assert (status, "no DRAT proof written" in err) == (0, True)
    report = prove(cli, "hard", 700, "--time-limit", 0.5, "--json")
    assert (report.status, report.json["status"]) == (3, "unknown")

    def die(_):
        raise WorkerDied("killed")

    monkeypatch.setattr(Worker, "receive", die)
    assert prove(cli, "cube", 7)[:2] == (4, "")
    assert [path.name for path in Path().iterdir()] == ["hard"]
    Path("proof").write_text("0\n")
    assert check(cli, "cube", 0)[:2] == (4, "")


def test_a_check_that_runs_out_of_time_gives_no_verdict(cli):
    prove(cli, "cube", 7)
    status, out, _ = check(cli, "cube", 7, "--time-limit", 0)
    assert (status, out.startswith("unknown")) == (3, True)
