"""`solve`, `check` and `export` as a user meets them."""

import gzip
import json
import signal
import subprocess
from pathlib import Path
from unittest.mock import ANY

import highspy
import networkx as nx
import psutil
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver

from cluster_graphs.formats import read_graph, solution
from cluster_oracle.testing import assert_valid
from helpers import COMMAND, SAMPLES, is_gone, wait_for

PAW = "a b\nb c\nc a\nc d\n"


def test_solve_speaks_pace():
    run = subprocess.run(
        [*COMMAND, "solve", "-"], input=gzip.compress(b"p cep 4 4\n1 2\n2 3\n1 3\n3 4\n"), capture_output=True
    )
    said = b"read standard input: pace, 4 vertices, 4 edges\noptimal: 1 deletion, 2 clusters (auto)\n"
    assert (run.returncode, run.stdout, run.stderr) == (0, b"3 4\n", said)


def test_solve_as_json_and_as_a_decision(cli):
    Path("g").write_text(PAW)
    clusters = [["a", "b", "c"], ["d"]]
    expected = {
        "status": "optimal",
        "cost": 1,
        "lower_bound": 1,
        "deleted": [["c", "d"]],
        "clusters": clusters,
        "engine": "ilp",
    }
    assert cli("solve", "g", "--engine", "ilp", "--json").json == expected | {"input": ANY}
    assert [cli("solve", "g", "-k", k)[:2] for k in (0, 1)] == [(1, ""), (0, "c d\n")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "bad"], "bad, line 2: vertex 7 is outside 1..3"),
        (["solve", "karrate"], "did you mean karate?"),
        (["solve", "."], "folder"),
        (["solve", "cube", "--time-limit", "nan"], "seconds"),
        (["solve", "cube", "--certificate", "bad/c"], "bad"),
        (["trace", "bad", "--jsonl", "./bad"], "is the input"),
        (["check", "cube"], "give a SOLUTION"),
        (["export", "cube", "--to", "cnf"], "needs -k"),
        (["export", "cube", "--to", "wcnf-2022", "-k", 1], "takes no -k"),
        (["solve", "cube", "-k", 1, "--drat", "p"], "needs --engine sat and -k"),
        (["solve", "cube", "--engine", "sat", "--drat", "p"], "needs --engine sat and -k"),
        (["solve", "bad", "--engine", "sat", "-k", 1, "--drat", "bad"], "is the input"),
        (["check", "cube", "--drat", "bad"], "go together"),
        (["check", "cube", "bad", "-k", 1], "go together"),
        (["check", "cube", "-k", 1, "--drat", "absent"], "absent: cannot open it"),
        (["check", "cube", "-k", 1, "--drat", "bad", "--optimal"], "give --drat alone"),
        (["check", "-", "-k", 1, "--drat", "-"], "only one file"),
        (["check", "cube", "--map", "bad"], "needs a SOLUTION"),
        (["check", "cube", "bad", "--map", "bad"], "not a variable map"),
        (["check", "cube", "bad", "--map", "bad", "--answer", "kept"], "does not apply"),
        (["verify", "--engines", "fast"], "unknown engine"),
    ],
)
def test_bad_input_exits_2_with_its_cause(cli, arguments, message):
    Path("bad").write_text("p cep 3 1\n1 7\n")
    status, _, err = cli(*arguments)
    assert (status, message in err, "Traceback" in err) == (2, True, False)


def test_our_own_failure_exits_4_and_prints_no_answer(cli, monkeypatch):
    monkeypatch.setattr("cluster_oracle.solutions.bounds.edges_between", lambda *_: [])
    assert cli("solve", "cube")[:2] == (4, "")


def test_brute_force_declines_a_large_graph(cli):
    status, _, err = cli("solve", "karate", "--engine", "brute")
    assert (status, "up to 20 vertices" in err) == (3, True)


@pytest.mark.parametrize("engine", ["auto", "sat", "ilp", "tsur"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_the_best_solution_and_no_process(tmp_path, engine, number):
    network = nx.gnp_random_graph(150, 0.6, seed=1)
    nx.write_edgelist(network, tmp_path / "g", data=False)
    with subprocess.Popen(
        [*COMMAND, "solve", tmp_path / "g", "--engine", engine, "--json"], stdout=subprocess.PIPE
    ) as process:
        family = psutil.Process(process.pid).children
        wait_for(lambda: any(sum(child.cpu_times()[:2]) > 0.3 for child in family()))
        children = family(recursive=True)
        process.send_signal(number)
        out = process.stdout.read()
    assert wait_for(lambda: all(is_gone(child.pid) for child in children), seconds=20)
    if number != signal.SIGKILL:
        report = json.loads(out)
        assert (process.returncode, report["status"]) == (130, "unknown")
        assert 0 < report["lower_bound"] < report["cost"]
        assert_valid(network, report["deleted"])


@pytest.mark.parametrize(
    ("answer", "status", "message"),
    [
        ("d c\n", 0, "optimal: 1 deletion"),
        ("a d\n", 1, "s, line 1: a d is not an edge"),
        ("c d\nc z\n", 1, "line 2: unknown vertex z"),
        ("c d\nd c\n", 1, "line 2: d c repeats line 1"),
        ("c d\na b d\n", 2, "s, line 2: malformed line"),
        ("", 1, "an induced P3 remains: a - c - d"),
        ("a c\nb c\n", 1, "this better solution has 1:\nc d"),
    ],
)
def test_check_names_the_fault(cli, answer, status, message):
    Path("g").write_text(PAW)
    Path("s").write_text(answer)
    result = cli("check", "g", "s", "--optimal")
    assert (result.status, message in result.out + result.err) == (status, True)


def test_check_says_unknown_when_it_cannot_tell(cli):
    Path("s").write_text(cli("solve", "lesmis").out)
    assert [
        cli("check", "lesmis", "s", *options).status
        for options in ([], ["--optimal"], ["--optimal", "--time-limit", 0])
    ] == [0, 0, 3]


def test_check_reads_back_what_solve_prints_for_awkward_labels(cli):
    labels = ["c", "# x", 'q"', "a,b", "new\nline", "\\", "source", "target", "=1+1", "\x1b[0m", " "]
    Path("g.json").write_text(json.dumps(nx.node_link_data(nx.star_graph(labels), edges="edges")))
    for options in ([], ["--json"]):
        Path("s").write_text(cli("solve", "g.json", *options).out)
        assert cli("check", "g.json", "s", "--optimal").status == 0
    Path("again").write_text(solution.write(nx.star_graph(labels[:4:3]).edges))
    assert set(read_graph("again")) == {"c", "a,b"}


def true_variables(kind):
    if kind == "cnf":
        with Solver(bootstrap_with=CNF(from_file="m.cnf")) as solver:
            return solver.solve() and set(map(str, solver.get_model()))
    if kind == "wcnf":
        return set(map(str, RC2(WCNF(from_file="m.wcnf")).compute()))
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(f"m.{kind}")
    solver.run()
    return {
        name
        for name, value in zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True)
        if value > 0.5
    }


@pytest.mark.parametrize("kind", ["lp", "mps", "cnf", "wcnf"])
def test_an_exported_model_solved_elsewhere_maps_back_to_an_optimum(cli, kind):
    budget = ["-k", 11] if kind == "cnf" else []
    assert cli("export", "counterexample", "-o", f"m.{kind}", "--map", "map", *budget).status == 0
    chosen = true_variables(kind)
    Path("s").write_text(
        solution.write(e for name, e in json.loads(Path("map").read_text())["variables"].items() if name in chosen)
    )
    assert cli("check", "counterexample", "s", "--optimal").status == 0
    assert cli("export", "atlas-2", "--to", kind, *budget).status == 0


def test_the_cnf_one_below_the_optimum_is_unsatisfiable(cli):
    cli("export", "counterexample", "-o", "m.cnf", "-k", 10)
    assert true_variables("cnf") is False


def test_a_stored_proof_still_fits_the_cnf(cli):
    """It would not if the clauses or their variables changed, here or in PySAT."""
    assert cli("check", "counterexample", "-k", 10, "--drat", SAMPLES / "counterexample-10.drat").status == 0


def test_a_no_from_sat_comes_with_a_proof_that_check_accepts(cli):
    assert cli("solve", "karate", "--engine", "sat", "-k", 52, "--drat", "p")[:2] == (1, "")
    assert cli("check", "karate", "-k", 52, "--drat", "p")[:2] == (
        0,
        "proved: every solution has more than 52 deletions\n",
    )


@pytest.mark.parametrize("command", [["solve", "-", "--json"], ["check", "-", "--certificate", "c"]])
def test_the_time_limit_covers_reading(command):
    with subprocess.Popen(
        [*COMMAND, *command, "--time-limit", "0.1"], stdin=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        assert (run.wait(), run.stderr.read()) == (3, b"unknown: out of time while reading standard input\n")


@pytest.mark.parametrize(
    ("form", "right", "wrong", "fault"),
    [
        ("kept", "2 1\n2 3\n1 3\n", "1 2\n2 3\n", "an induced P3 remains"),
        ("clusters", "3, 1, 2\n", "1 2\n2 3\n", "line 2: 2 repeats line 1"),
        ("clusters", "1 2 3\n4\n", "1 2 4\n", "4 and 2 share a cluster, but are not adjacent"),
        ("labels", "c\nc\nc\nd\n", "7\n8\n8\n8\n", "share a cluster"),
    ],
)
def test_check_takes_each_form_of_answer_and_names_it_when_it_is_not_given(cli, form, right, wrong, fault):
    Path("g").write_text("4 3\n3 2\n2 1\n1 3\n")
    Path("right").write_text(right)
    Path("wrong").write_text(wrong)
    how = ["--header", "no", "--format", "edgelist"]
    assert cli("check", "g", "right", "--answer", form, "--optimal", *how).status == 0
    status, out, _ = cli("check", "g", "wrong", "--answer", form, *how)
    assert (status, fault in out) == (1, True)
    if form != "kept":  # as deleted edges, those are a solution too
        assert f"with --answer {form} it is valid, with 1 deletion" in "".join(cli("check", "g", "right", *how)[1:])
