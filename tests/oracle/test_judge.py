import shlex
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cluster_oracle import EngineError
from cluster_oracle.bounds import Clock
from cluster_oracle.judge import hearing
from cluster_oracle.judge.shrinking import shrink
from cluster_oracle.judge.trials import Trial
from helpers import ROOT, is_gone, wait_for

PYTHON = [sys.executable, "-I", "-S"]
PLANTED = [*PYTHON, ROOT / "tests" / "solvers" / "planted.py"]
ONE = ["--graphs", "atlas-6"]  # a path on three vertices


@pytest.mark.parametrize(
    ("bug", "options", "verdict"),
    [
        ("b1-as-printed", [], "suboptimal"),
        ("greedy", [], "suboptimal"),
        ("no-transitivity", [], "invalid"),
        ("off-by-one-bound", [], "suboptimal"),
        ("isolated-vertex", [], "crash"),
        ("no-vertices", [], "crash"),
        ("drops-a-branch", [], "suboptimal"),
        ("b3-on-any-cycle", [], "suboptimal"),
        ("first-component-only", [], "invalid"),
        ("skips-the-last-edge", [], "invalid"),
        ("reads-one-digit", [], "invalid"),
        ("assumes-sorted-ends", [], "invalid"),
        ("64-bit-masks", [], "invalid"),
        ("prints-from-zero", [], "invalid"),
        ("prints-both-directions", [], "invalid"),
        ("prints-the-count", [], "malformed output"),
        ("cost-of-kept-edges", ["--cost"], "suboptimal"),
        ("decides-strictly", ["--decide"], "suboptimal"),
    ],
)
def test_the_default_run_catches_shrinks_and_repeats_a_planted_bug(cli, bug, options, verdict):
    result = cli("judge", "--json", *options, "--", *PLANTED, bug)
    (failure,) = result.json["failures"]
    assert (result.status, failure["verdict"], failure["minimal"]) == (1, verdict, True)
    assert bug != "b1-as-printed" or failure["vertices"] <= 8
    assert cli("check", failure["graph_file"], failure["solution_file"], "--optimal").status == 0
    again = cli("judge", "--json", *shlex.split(failure["command"])[2:])
    assert (again.json["verdict"], len(again.json["cases"])) == (verdict, 1)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("correct", []),
        ("takes-a-file", ["--file", "--max-vertices", 6]),
        ("cost", ["--cost", "--max-vertices", 6]),
        ("decides", ["--decide", "--max-vertices", 6]),
    ],
)
def test_correct_solvers_pass(cli, name, options):
    status, out, _ = cli("judge", *options, "--", *PLANTED, name)
    assert (status, "ACCEPTED" in out, Path("failures").exists()) == (0, True, False)


@pytest.mark.parametrize(
    ("code", "options", "verdict"),
    [
        ("import time, signal; signal.signal(15, signal.SIG_IGN); time.sleep(60)", ["--time-limit", 0.3], "time limit"),
        ("import time, os; os.close(1); os.close(2); time.sleep(60)", ["--time-limit", 0.3], "time limit"),
        ("for _ in range(10**6): print('1 2' * 100)", ["--output-limit", 1], "output limit"),
        ("import sys\nfor _ in range(10**6): sys.stderr.write('x' * 999)", ["--output-limit", 1], "output limit"),
        ("import time; x = b'1' * (200 << 20); time.sleep(60)", ["--memory-limit", 100], "memory limit"),
        ("import os; os.kill(os.getpid(), 9)", [], "crash"),
        ("import os; os.write(1, bytes(range(256)))", [], "malformed output"),
        ("print(0)", ["--cost"], "invalid"),
        ("print('yes')", ["--decide"], "invalid"),
    ],
)
def test_misbehaviour_gets_its_own_verdict(cli, code, options, verdict):
    result = cli("judge", "--json", "--shrink-limit", 0, *ONE, *options, "--", *PYTHON, "-c", code)
    assert (result.status, result.json["verdict"]) == (1, verdict)


@pytest.mark.parametrize("new_session", [False, True])
def test_children_left_behind_are_stopped(cli, new_session):
    child = f"subprocess.Popen(['sleep', '60'], start_new_session={new_session})"
    code = f"import subprocess; open('pid', 'w').write(str({child}.pid)); print(1, 2)"
    assert cli("judge", *ONE, "--", *PYTHON, "-c", code).status == 0
    assert wait_for(lambda: is_gone(int(Path("pid").read_text())), seconds=20)


def test_there_is_no_shell(cli):
    assert cli("judge", *ONE, "--", "echo", "$(touch made)").status == 1
    assert not Path("made").exists()
    assert "without a shell" in cli("judge", "--", "python solver.py").err


def test_a_heuristic_answers_on_sigterm_and_is_scored(cli):
    script = "trap 'echo 1 2; echo 1 3; exit' TERM; while :; do sleep 0.05; done"
    report = cli("judge", "--json", "--heuristic", *ONE, "--", "sh", "-c", script).json
    assert (report["verdict"], report["mean_ratio"], report["optimal"]) == ("accepted", 2, 0)
    assert (
        cli("judge", "--heuristic", "--max-ratio", 1.5, "--shrink-limit", 0, *ONE, "--", "sh", "-c", script).status == 1
    )


def test_our_own_failure_is_kept_apart(cli, monkeypatch):
    run = hearing.run
    monkeypatch.setattr(hearing, "run", lambda *a: (replace(run(*a)[0], lower_bound=2), None))
    result = cli("judge", "--json", *ONE, "--", *PLANTED, "correct")
    assert (result.status, result.json["verdict"]) == (4, "oracle failure")

    def crash(*_, **__):
        raise EngineError("gone")

    monkeypatch.setattr(hearing, "run", crash)
    assert cli("judge", *ONE, "--junit", "r.xml", "--", *PLANTED, "correct").status == 4
    assert ElementTree.parse("r.xml").find(".//error").get("message") == "gone"


def test_junit_keeps_hostile_output_as_text(cli):
    cli("judge", "--keep-going", "--graphs", "atlas-6", "atlas-7", "--junit", "r.xml", "--", "printf", r"<a>&\033[1m")
    root = ElementTree.parse("r.xml").getroot()
    assert (root.get("tests"), root.get("failures")) == ("2", "2")
    assert r"<a>&\u001b" in root.find(".//failure").get("message")


def test_shrinking_reaches_the_exact_minimum():
    def has_a_claw(trial):
        return any(sum(x in e for e in trial.edges) >= 3 for x in range(trial.order))

    start = Trial("k6", 6, tuple((y, x) for y in range(6) for x in range(y)))
    smallest, minimal = shrink(start, has_a_claw, Clock())
    assert (smallest.order, len(smallest.edges), minimal) == (4, 3, True)
    assert shrink(start, has_a_claw, Clock(0)) == (start, False)
