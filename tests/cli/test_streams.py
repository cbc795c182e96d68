"""Closed and full streams, with Python's usual buffering."""

import os
import shlex
import subprocess

import pytest

from cluster_oracle.auto.kernels.compiled import how_they_run
from helpers import COMMAND

COMMANDS = ["solve cube", "solve cube -k 8 --json", "trace cube", "export cube", "corpus cube", "--help"]


@pytest.fixture
def shell(tmp_path):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}

    def run(line, **options):
        command = f"{shlex.join(COMMAND)} {line}"
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        return subprocess.run(["sh", "-c", command], cwd=tmp_path, env=environment, text=True, **streams)

    return run


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("redirection", [">/dev/full", ">&-"])
def test_a_lost_result_is_our_failure(shell, command, redirection):
    run = shell(f"{command} {redirection}")
    assert (run.returncode, run.stderr.splitlines()[-1].startswith("error: cannot write to standard output")) == (
        4,
        True,
    )


@pytest.mark.parametrize("command", ["solve petersen --engine sat", "solve cube -k 7", "solve missing"])
def test_a_lost_note_changes_nothing(shell, command):
    usual = shell(command)
    reader, writer = os.pipe()
    os.close(reader)
    for run in (shell(f"{command} 2>/dev/full"), shell(f"{command} 2>&- <&-"), shell(command, stderr=writer)):
        assert (run.returncode, run.stdout) == (usual.returncode, usual.stdout)
    os.close(writer)


def test_a_reader_that_leaves_is_no_verdict(shell):
    reader, writer = os.pipe()
    os.close(reader)
    assert shell("trace cube", stdout=writer).returncode == 141
    os.close(writer)


@pytest.mark.parametrize(
    ("line", "written"),
    [
        ("solve cube --certificate /dev/stdout >> log", "cluster-deletion-certificate"),
        ("solve cube --certify-bound /dev/stderr 2>> log", "cluster-deletion-certificate"),
        ("trace cube --jsonl /dev/fd/5 5>> log", "cluster-deletion-trace"),
        ("trace cube --html log >> log", "<!DOCTYPE html>"),
        ("export cube --map /dev/stdout >> log", "cluster-deletion-variables"),
        ("judge --graphs atlas-1 --junit /dev/stdout -- true >> log", "<testsuites"),
    ],
)
def test_writing_to_a_stream_by_its_name_keeps_the_log(shell, tmp_path, line, written):
    (log := tmp_path / "log").write_text("earlier\n")
    assert shell(line).returncode == 0
    assert log.read_text().startswith("earlier\n") and written in log.read_text()


def test_the_version_and_the_bare_command(cli):
    import cluster_deletion

    assert cli("--version")[:2] == (0, f"cluster-deletion {cluster_deletion.__version__} ({how_they_run()})\n")
    assert all(name in cli().out for name in ("solve", "verify", "judge"))
