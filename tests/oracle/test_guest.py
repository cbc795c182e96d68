"""Inside other people's programs: interrupts, leftovers, libraries and notebooks."""

import importlib.util
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import psutil
import pytest

import cluster_deletion
from cluster_cli.notebook import trace
from cluster_deletion import api
from cluster_oracle import ENGINES, solve
from cluster_oracle.engines.ilp import cbc
from cluster_oracle.processes.workers import Worker
from cluster_oracle.testing import assert_valid
from helpers import COMMAND, is_gone, unavailable, wait_for

# Under nohup or in the background, the tests inherit ignored signals. A terminal would start the command with none.
RESET_SIGNALS = """
import os, signal, sys
signal.signal(signal.SIGHUP, signal.SIG_DFL)
signal.signal(signal.SIGINT, signal.SIG_DFL)
os.execv(sys.argv[1], sys.argv[1:])
"""
WITH_DEFAULT_SIGNALS = [sys.executable, "-c", RESET_SIGNALS]

INTERRUPTED = """
import os, signal, sys, threading, networkx as nx, cluster_oracle
signal.signal(signal.SIGINT, signal.default_int_handler)
graph = nx.circulant_graph(20, [1, 2, 7])
for delay in (0.01, 0.1, 0.35, 0.6):
    try:
        threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
        while True:
            assert cluster_oracle.solve(graph, sys.argv[1]).status == "optimal"
    except KeyboardInterrupt:
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
        assert not signal.pthread_sigmask(signal.SIG_BLOCK, [])
assert cluster_oracle.solve(nx.petersen_graph(), sys.argv[1]).cost == 10
assert not {"highspy", "pysat", "pulp"} & set(sys.modules)
"""


@pytest.mark.parametrize("engine", ["auto", "ilp", "sat", "maxsat"])
def test_ctrl_c_is_always_keyboard_interrupt_and_no_solver_loads_or_prints_in_the_caller(engine):
    run = subprocess.run([sys.executable, "-c", INTERRUPTED, engine], capture_output=True, text=True)
    assert (run.returncode, run.stdout, run.stderr) == (0, "", "")


def test_we_work_beside_or_tools_and_after_a_fork():
    if not importlib.util.find_spec("ortools"):
        unavailable("OR-Tools")
    code = """
from ortools.sat.python import cp_model
import multiprocessing, networkx as nx
from cluster_oracle.testing import assert_optimal
check = lambda: assert_optimal(nx.circulant_graph(14, [1, 2]), 15)
check()
(child := multiprocessing.get_context("fork").Process(target=check)).start()
child.join()
check()
raise SystemExit(child.exitcode)
"""
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_repeated_calls_share_one_process():
    def helpers():
        solve(nx.petersen_graph(), "maxsat", time_limit=60)
        return {child.pid for child in psutil.Process().children()}

    assert helpers() == helpers() != set()


# The judge looks for new processes between its reads, and this much output takes it many. So `seen` means seen.
ESCAPING = "setsid sh -c 'sleep 0.1; head -c 1000000 /dev/zero; touch seen; exec sleep 999' & sleep 999"


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGKILL, signal.SIGINT])
@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("sleep", ["judge", "--graphs", "cube", "--time-limit", "999", "--", "sh", "-c", ESCAPING]),
        ("cbc", ["solve", "g", "--engine", "ilp-cbc"]),
    ],
)
def test_nothing_outlives_us(tmp_path, number, name, arguments):
    """Catches a solver, or a scratch folder, that is left behind when a signal ends the command."""
    if name == "cbc" and not cbc():
        unavailable("CBC")
    nx.write_edgelist(nx.gnp_random_graph(40, 0.5, seed=1), tmp_path / "g", data=False)
    (scratch := tmp_path / "scratch").mkdir()
    environment = os.environ | {"TMPDIR": str(scratch)}
    command = [*WITH_DEFAULT_SIGNALS, *COMMAND, *arguments]
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.DEVNULL) as process:
        family = psutil.Process(process.pid).children
        wait_for(lambda: name == "cbc" or (tmp_path / "seen").exists())
        wait_for(lambda: sum(child.name() == name for child in family(recursive=True)) >= 1 + (name == "sleep"))
        children = family(recursive=True)
        process.send_signal(number)
    assert process.returncode == (-number if number == signal.SIGKILL else 130)
    assert wait_for(lambda: all(is_gone(child.pid) for child in children) and not list(scratch.iterdir()), seconds=20)


def test_a_resumed_sweep_tries_again_what_a_killed_worker_had(cli, monkeypatch):
    submit = Worker.submit

    def die_with_the_first_job(worker, *job):
        monkeypatch.setattr(Worker, "submit", submit)
        worker.launch()
        worker._process.send_signal(signal.SIGSTOP)
        submit(worker, *job)
        worker._process.kill()

    monkeypatch.setattr(Worker, "submit", die_with_the_first_job)
    options = ["--engines", "tsur,maxsat", "--state", "state", "--jobs", 1, "--json"]
    arguments = ["verify", "cube", "path-9", "petersen", *options]
    assert cli(*arguments).json["status"] == "crashed"
    assert json.loads(Path("state").read_text())["lost"] == [0]
    assert cli(*arguments).json["graphs"] == {"verified": 3}
    assert json.loads(Path("state").read_text())["version"] == 1


@pytest.mark.parametrize("engine", ENGINES)
def test_a_huge_budget_is_just_yes_or_no(engine):
    if engine == "ilp-cbc" and not cbc():
        unavailable("CBC")
    assert [solve(nx.path_graph(4), engine, k=k).status for k in (10**400, -(10**400))] == ["yes", "no"]


def test_the_reference_takes_a_time_limit_and_otherwise_warns(monkeypatch):
    network = nx.les_miserables_graph()
    for result in (
        cluster_deletion.minimize(network, time_limit=0.2),
        cluster_deletion.decide(network, 117, time_limit=0),
    ):
        assert (result.status, result.lower_bound <= 118 <= result.cost) == ("unknown", True)
        assert_valid(network, result)
    monkeypatch.setattr(api, "_WARN_AFTER_SECONDS", 0)
    with pytest.warns(RuntimeWarning, match=r"cluster_oracle\.solve") as caught:
        assert cluster_deletion.minimize(nx.petersen_graph()).cost == 10
    assert len(caught) == 1


def test_a_result_is_short_and_a_trace_shows_itself():
    assert len(repr(solve(nx.disjoint_union_all([nx.path_graph(3)] * 900)))) < 400
    shown = trace(nx.Graph([("<b>", "x"), ("x", "y")]))
    assert ("Optimum: 1 deletion" in repr(shown), shown._repr_html_().count("<")) == (True, 2)
    assert "INCOMPLETE" in repr(trace(nx.les_miserables_graph(), time_limit=0.1))
