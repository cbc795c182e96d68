"""What users hold from a release must keep working. Never regenerate a file in samples/: add one for a new version."""

import importlib
import inspect
import json
import re
import shutil
import subprocess
import sys

import pytest

import cluster_corpus
import cluster_deletion
import cluster_oracle
from cluster_deletion import formats
from cluster_deletion.trace import events
from cluster_oracle import testing
from helpers import SAMPLES


@pytest.mark.parametrize("name", ["v1-b4", "v1-b5", "v1-application", "v2-by-cluster"])
def test_a_stored_trace_replays_and_shows(cli, name):
    name = f"trace-{name}.jsonl"
    assert cli("replay", SAMPLES / name).status == cli("trace", SAMPLES / name, "--html", "p").status == 0


def test_a_version_1_certificate_checks(cli):
    assert cli("check", "counterexample", "--certificate", SAMPLES / "certificate-v1.json").status == 0
    assert (
        cli("check", SAMPLES / "branching.gr", "--certificate", SAMPLES / "certificate-v1-branching.json").status == 0
    )


def test_version_2_certificates_check(cli):
    assert cli("check", SAMPLES / "regions.gr", "--certificate", SAMPLES / "certificate-v2-regions.json").status == 0
    gap = cli("check", SAMPLES / "regions.gr", "--certificate", SAMPLES / "certificate-v2-gap.json", "--json")
    assert (gap.status, gap.json["lower_bound"], gap.json["cost"]) == (3, 10, 19)


def test_version_1_fixtures_open_and_their_fields_are_still_written(cli):
    folder = SAMPLES / "fixtures-v1"
    (stored,) = json.loads((folder / "fixtures.json").read_text())["graphs"]
    (current,) = cli("corpus", stored["name"], "--json").json["graphs"]
    assert stored.keys() <= current.keys()
    assert cli("check", folder / "b1-witness.gr", folder / "b1-witness.sol", "--optimal").status == 0
    assert cli("verify", folder).status == 0


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_sweep_state_resumes(cli, version):
    shutil.copy(SAMPLES / f"sweep-v{version}.json", "state")
    report = cli("verify", "--campaign", 12, "--engines", "tsur,brute", "--state", "state", "--json").json
    assert report["graphs"] == {"verified": 12}


def test_a_version_1_variable_map_is_still_written(cli):
    cli("export", "b1-witness", "--to", "wcnf", "--map", "map")
    with open("map") as file:
        assert json.load(file) == json.loads((SAMPLES / "variables-v1.json").read_text())


@pytest.mark.parametrize(
    ("function", "parameters"),
    [
        (cluster_deletion.decide, "G k algorithm seed tracer"),
        (cluster_deletion.minimize, "G algorithm seed tracer"),
        (cluster_deletion.Result, "status cost deleted clusters lower_bound engine"),
        (cluster_oracle.solve, "G engine time_limit k"),
        (formats.read_graph, "path format strict nonpositive header delimiter encoding"),
        (cluster_corpus.load, "name"),
        (testing.assert_optimal, "G answer time_limit"),
        (testing.assert_valid, "G deleted"),
        (testing.graphs, "min_vertices max_vertices"),
        (testing.low_conflict_graphs, "min_vertices max_vertices"),
    ],
)
def test_public_parameters_keep_their_names_and_order(function, parameters):
    assert f"{' '.join(inspect.signature(function).parameters)} ".startswith(f"{parameters} ")


RELEASED = json.loads((SAMPLES / "interface-0.1.json").read_text())


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_every_released_flag_is_still_offered(cli, command):
    assert set(RELEASED["flags"][command].split()) <= set(re.findall(r"-[-\w]+", cli(command, "--help").out))


@pytest.mark.parametrize("name", RELEASED["names"])
def test_every_released_name_is_still_exported(name):
    module = importlib.import_module(name)
    assert all(each in module.__all__ and getattr(module, each) for each in RELEASED["names"][name].split())


def test_released_events_engines_and_formats_remain():
    for name, fields in RELEASED["events"].items():
        assert f"{' '.join(inspect.signature(getattr(events, name)).parameters)} ".startswith(f"{fields} ")
    assert set(RELEASED["engines"].split()) <= set(cluster_oracle.ENGINES)
    assert set(RELEASED["formats"].split()) <= set(formats.FORMATS)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [("cube", 0), ("cube -k 7", 1), ("no-such-graph", 2), ("lesmis --engine p3 --time-limit 0.1", 3)],
)
def test_the_module_runs_as_the_command_with_its_exit_statuses(arguments, status):
    command = [sys.executable, "-m", "cluster_oracle", "solve", *arguments.split()]
    assert subprocess.run(command, capture_output=True).returncode == status
