"""A wheel is built from the sdist, with a C compiler and without one, and then used."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest

from cluster_oracle.auto.kernels.compiled import KERNELS
from helpers import COMMAND, ROOT, program

# Without a compiler, `auto` is told that it has been patient for long enough.
SOLVE = """
import cluster_oracle.auto.components, networkx
from cluster_graphs.networks import as_labelled
from cluster_oracle import engines
from cluster_oracle.solutions.bounds import Task
cluster_oracle.auto.components._PATIENT_SECONDS = 0
findings = []
engines.run("auto", Task(as_labelled(networkx.karate_club_graph()), certify=True), findings.append)
print(findings[-1].lower, sum("running slowly" in note for finding in findings for note in finding.notes))
"""


def build(kind, source, folder, **environment):
    command = [sys.executable, "-m", "hatchling", "build", "--target", kind, "--directory", folder]
    subprocess.run(command, cwd=source, env=os.environ | environment, check=True, capture_output=True)
    [archive] = folder.glob("cluster_deletion-*")
    return archive


@pytest.fixture
def install(tmp_path):
    """Unpacks a wheel in `site`, and returns its name."""

    def install(**environment):
        with tarfile.open(build("sdist", ROOT, tmp_path / "sdist")) as sdist:
            assert not [name for name in sdist.getnames() if name.endswith(".so")]
            sdist.extractall(tmp_path / "source", filter="data")
        [source] = (tmp_path / "source").iterdir()
        wheel = build("wheel", source, tmp_path / "wheel", **environment)
        shutil.rmtree(source)
        with zipfile.ZipFile(wheel) as files:
            files.extractall(tmp_path / "site")
        return wheel.name

    return install


@pytest.fixture
def run(tmp_path):
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    return lambda *command: subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)


def test_a_wheel_holds_the_kernels_and_an_edited_one_is_not_shadowed(install, run, tmp_path):
    program("cc", "gcc")
    assert not install().endswith("-any.whl")
    assert len(list(tmp_path.glob("site/**/*.so"))) == len(KERNELS)
    assert run(*COMMAND, "--version").endswith("(kernels compiled)\n")
    assert run(sys.executable, "-c", SOLVE) == "53 0\n"

    with open(tmp_path / "site/cluster_oracle/auto/kernels/tabu.py", "a") as kernel:
        kernel.write("print('edited')\n")
    assert run(sys.executable, "-c", "import cluster_oracle.auto.kernels.tabu") == "edited\n"
    assert "not compiled" in run(sys.executable, "-m", "cluster_oracle.auto")


def test_without_a_compiler_everything_runs_as_plain_python_and_says_so_once(install, run):
    assert install(CC="false").endswith("-py3-none-any.whl")
    assert run(*COMMAND, "--version").endswith("(kernels in plain Python)\n")
    assert run(sys.executable, "-c", SOLVE) == "53 1\n"
    assert json.loads(run(*COMMAND, "verify", "petersen", "--engines", "auto,brute", "--json"))["status"] == "verified"
