"""Sweeps on a Dask cluster of this machine's own."""

import json
import signal
import subprocess
import sys

import psutil
import pytest
from distributed import LocalCluster

from cluster_oracle.verify import remote
from helpers import COMMAND, is_gone, wait_for

pytestmark = pytest.mark.filterwarnings("ignore")

QUICK = ["--engines", "tsur,brute", "--optima-only"]
ENDLESS = ["lesmis", "--engines", "p3", "--all-sizes"]


@pytest.fixture
def cluster():
    with LocalCluster(n_workers=0, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None) as local:
        yield local


@pytest.fixture
def hire(cluster):
    workers = []

    def start(count):
        command = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            cluster.scheduler_address,
            "--host",
            "127.0.0.1",
        ]
        options = ["--nthreads", "1", "--no-nanny", "--no-dashboard"]
        workers.extend(subprocess.Popen([*command, *options, "--name", f"w{i}"]) for i in range(count))
        wait_for(lambda: len(cluster.scheduler.workers) == count)
        return workers

    yield start
    for worker in workers:
        worker.kill()
        worker.wait()


def sweep(cluster, *arguments):
    command = [*COMMAND, "verify", *arguments, "--scheduler", cluster.scheduler_address, "--json"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def solver_of(worker):
    children = psutil.Process(worker.pid).children
    return wait_for(lambda: [child for child in children() if "serve" in " ".join(child.cmdline())])[0]


def test_a_sweep_survives_the_death_of_a_worker(cluster, hire):
    workers = hire(2)
    with sweep(cluster, "--campaign", "600", *QUICK) as process:
        wait_for(lambda: any(w.name == "w0" and w.processing for w in list(cluster.scheduler.workers.values())))
        workers[0].kill()
        report = json.loads(process.communicate()[0])
    assert (process.returncode, report["graphs"], len(cluster.scheduler.workers)) == (0, {"verified": 600}, 1)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_remote_solvers_stop_when_we_do(cluster, hire, number):
    (worker,) = hire(1)
    with sweep(cluster, *ENDLESS) as process:
        solver = solver_of(worker)
        process.send_signal(number)
        assert "Traceback" not in process.communicate()[1]
    assert wait_for(lambda: is_gone(solver.pid), seconds=20)


def test_a_lost_scheduler_is_reported_in_a_line(cluster, hire):
    (worker,) = hire(1)
    with sweep(cluster, *ENDLESS) as process:
        solver_of(worker)
        cluster.close()
        err = process.communicate()[1]
    assert (process.returncode, "was lost" in err, "Traceback" in err) == (4, True, False), err


def test_a_scheduler_with_no_workers_is_no_silent_wait(cli, cluster, monkeypatch):
    monkeypatch.setattr(remote, "_WAIT_SECONDS", 0.3)
    status, _, err = cli("verify", "cube", "--scheduler", cluster.scheduler_address)
    assert (status, "has no workers" in err, "no worker joined" in err) == (4, True, True)


def test_a_scheduler_that_lacks_this_package_is_told_to_get_it(cli, cluster, hire, monkeypatch):
    def lacking(*_):
        raise ModuleNotFoundError("No module named 'cluster_oracle'")

    hire(1)
    monkeypatch.setattr("distributed.scheduler.deserialize", lacking)
    status, _, err = cli("verify", "cube", *QUICK, "--scheduler", cluster.scheduler_address)
    assert (status, "install this package there too" in err, "Traceback" in err) == (4, True, False), err
