"""`check-rule` as a user meets it. The manual's page has more runs, among them B1 as printed."""

import os
import shlex
import signal
import subprocess
from pathlib import Path
from textwrap import indent

import networkx as nx
import pytest

from helpers import COMMAND, RULES, is_gone, wait_for

HEAD = "import itertools, os, sys, time\ndef rule(G):\n    if G.number_of_edges() == 2:\n"  # a body begins on line 4


def write_rule(body):
    Path("r.py").write_text(HEAD + indent(body, " " * 8) + "\n")


def test_json_counts_every_place(cli):
    result = cli("check-rule", f"{RULES}:p3", "--graphs", "star-8", "path-8", "--json")
    star = cli("solve", "star-8", "--json").json["input"]["edges"]
    assert (result.status, result.json["applications"]) == (0, star * (star - 1) // 2 + 6)
    assert (result.json["worst_vector"], result.json["counterexample"]) == ([1, 1], None)
    assert not Path("failures").exists()


def test_a_counterexample_is_saved_and_its_command_repeats_it(cli):
    write_rule("yield [list(G.edges)]")
    status, _, _ = result = cli("check-rule", "r.py:rule", "--after", "B1", "--json", "--failures", "my failures")
    found = result.json["counterexample"]
    assert (status, found["vertices"], found["edges"], found["smallest"]) == (1, 3, [[0, 1], [0, 2]], True)
    assert ([branch["total"] for branch in found["branches"]], found["optimum"]) == ([2], 1)
    assert sorted(path.suffix for path in Path("my failures").iterdir()) == [".gr", ".sh", ".txt"]

    again = cli(*shlex.split(found["command"])[1:], "--json")
    assert (again.status, again.json["after"], again.json["counterexample"]["edges"]) == (1, ["B1"], found["edges"])
    write_rule("yield [[edge] for edge in G.edges]")
    os.utime("r.py", ns=(1, 1))
    assert cli(*shlex.split(found["command"])[1:]).status == 0


def test_a_rule_that_never_applies_is_not_passed(cli):
    status, out, _ = cli("check-rule", f"{RULES}:p3", "--after", "P3", "--max-vertices", 4)
    assert (status, "NEVER APPLIED: p3, after P3," in out, "passed over" in out) == (3, True, True)


def test_after_takes_our_rules_and_functions_of_any_file(cli):
    write_rule("yield [list(G.edges)]")
    result = cli(
        "check-rule", f"{RULES}:p3", "--after", "B3, tail", "--after", "r.py:rule", "--max-vertices=4", "--json"
    )
    assert (result.status, result.json["after"]) == (0, ["B3", "tail", "rule"])
    assert {"vertices": 3, "applications": 0}.items() <= result.json["sizes"][2].items()


@pytest.mark.parametrize(
    ("body", "line", "message"),
    [
        ("x = 1\nyield [G.nothing]", 5, "raised AttributeError"),
        ("sys.exit(0)", 4, "raised SystemExit"),
        ("raise KeyboardInterrupt", 4, "raised KeyboardInterrupt"),
        ("raise MemoryError", 4, "raised MemoryError"),
        ("input()", 4, "raised EOFError"),
        ("os._exit(0)", 2, "ended its process, with status 0"),
        ("os.abort()", 4, "ended its process, with status -6"),
        ("G.remove_edge(0, 1)\nyield [[(0, 2)]]", 5, "changed its graph"),
        ("G.add_node('new')", 2, "changed its graph"),
        ("del G._adj[0][1], G._adj[1][0]", 2, "changed its graph"),
        ("yield [[(1, 2)]]", 4, "named (1, 2), which is not an edge"),
        ("yield [[(0, 1)], []]", 4, "gave an empty branch"),
        ("yield []", 4, "gave a branching with no branch"),
        ("yield [(0, 1), (0, 2)]", 4, "in place of an edge"),
        ("while True: pass", 4, "hangs"),
        ("time.sleep(600)", 4, "hangs"),
        ("sum(itertools.count())", 4, "hangs"),
        ("while True:\n    try: time.sleep(600)\n    except BaseException: pass", 5, "hangs"),
        ("while True: yield [[edge] for edge in G.edges if time.sleep(0.01) is None]", 4, "hangs"),
    ],
)
def test_a_rule_that_misbehaves_gets_its_line_and_its_graph(cli, body, line, message):
    write_rule(body)
    status, out, err = cli("check-rule", "r.py:rule", "--time-limit", 1.5 if message == "hangs" else 60)
    assert (status, out) == (2, "")
    assert f"r.py, line {line}: the rule rule " in err and message in err and "2 edges: 0-1 0-2" in err
    assert next(Path("failures").glob("*.gr")).read_text().endswith("p cep 3 2\n1 2\n1 3\n")


def test_an_earlier_rule_that_misbehaves_is_the_one_named(cli):
    write_rule("1 / 0")
    status, _, err = cli("check-rule", f"{RULES}:p3", "--after", "r.py:rule")
    assert (status, "r.py, line 4: the rule rule raised ZeroDivisionError" in err) == (2, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("r.py", "expected a rule as FILE.py:NAME"),
        ("absent.py:rule", "no such file"),
        ("r.py:other", "has no function called other"),
        ("r.py:rule --after b2", "'b2' is neither one of P3, B1"),
        ("r.py:rule --after B1,", "'' is neither"),
        ("r.py:rule --time-limit 0", "above zero"),
        ("r.py:rule --graphs absent.g6", "no such file"),
    ],
)
def test_bad_arguments_are_explained(cli, arguments, message):
    write_rule("pass")
    status, _, err = cli("check-rule", *arguments.split())
    assert (status, message in err) == (2, True)


def test_a_file_that_hangs_while_it_loads_is_stopped(cli, monkeypatch):
    monkeypatch.setattr("cluster_cli.commands.check_rule._LEAST_LOADING_SECONDS", 0)
    Path("r.py").write_text("while True: pass")
    status, _, err = cli("check-rule", "r.py:rule", "--time-limit", 0.1)
    assert (status, "loading r.py:rule hangs" in err) == (2, True)


def test_a_stream_is_read_and_what_the_rule_prints_stays_out_of_the_answer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_rule("print('from print'); os.write(1, b'from below'); sys.stdin.read()\nyield [[edge] for edge in G.edges]")
    stream = b"".join(nx.to_graph6_bytes(nx.path_graph(n), header=False) for n in [3, *[40] * 4] * 20)
    run = subprocess.run([*COMMAND, "check-rule", "r.py:rule", "--graphs", "-"], input=stream, capture_output=True)
    assert (run.returncode, b"100 of yours" in run.stdout, b"20 places" in run.stdout) == (0, True, True)
    assert (b"from" in run.stdout, run.stderr.count(b"from print\nfrom below")) == (False, 20)


@pytest.mark.parametrize(("number", "status"), [(signal.SIGTERM, 130), (signal.SIGKILL, -9)])
def test_a_signal_leaves_no_rule_running(tmp_path, monkeypatch, number, status):
    monkeypatch.chdir(tmp_path)
    write_rule("open('new', 'w').write(str(os.getpid())); os.rename('new', 'pid'); sum(itertools.count())")
    with subprocess.Popen([*COMMAND, "check-rule", "r.py:rule"], stdout=subprocess.PIPE, text=True) as process:
        wait_for(Path("pid").exists)
        process.send_signal(number)
        assert process.wait(60) == status
        assert ("INTERRUPTED" in process.stdout.read()) == (status == 130)
    wait_for(lambda: is_gone(int(Path("pid").read_text())))
