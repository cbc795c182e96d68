"""What users hold from a release must keep working. Never regenerate a file in samples/: add one for a new version."""

import importlib
import inspect
import json
import pkgutil
import re
import shutil
import subprocess
import sys

import pytest

import cluster_oracle
from cluster_deletion import formats
from cluster_deletion.trace import events
from helpers import SAMPLES


@pytest.mark.parametrize("name", ["v1-b4", "v1-b5", "v1-application", "v2-by-cluster", "v3-by-cluster"])
def test_a_stored_trace_replays_and_shows(cli, name):
    name = f"trace-{name}.jsonl"
    assert cli("replay", SAMPLES / name).status == cli("trace", SAMPLES / name, "--html", "p").status == 0


def test_a_stored_trace_with_a_users_rule_shows_and_is_checked_as_far_as_it_can_be(cli):
    trace = SAMPLES / "trace-v4-user-rule.jsonl"
    assert (cli("replay", trace, "--json").json["status"], cli("trace", trace, "--html", "p").status) == (
        "unchecked",
        0,
    )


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


def test_a_stored_sweep_state_with_a_users_rule_resumes(cli):
    shutil.copy(SAMPLES / "sweep-v3.json", "state")
    shutil.copy(SAMPLES / "pendant.py", ".")
    arguments = "--campaign 12 --engines tsur,brute --with-rule pendant.py:pendant --state state --json"
    assert cli("verify", *arguments.split()).json["graphs"] == {"verified": 12}


def test_a_version_1_variable_map_is_still_written(cli):
    cli("export", "b1-witness", "--to", "wcnf", "--map", "map")
    with open("map") as file:
        assert json.load(file) == json.loads((SAMPLES / "variables-v1.json").read_text())


RELEASES = {path.stem: json.loads(path.read_text()) for path in sorted(SAMPLES.glob("interface-*.json"))}


@pytest.fixture(params=RELEASES)
def release(request):
    return RELEASES[request.param]


def starts_with_parameters(function, parameters):
    return f"{' '.join(inspect.signature(function).parameters)} ".startswith(f"{parameters} ")


def test_public_parameters_keep_their_names_and_order():
    for release in ("interface-0.2", "interface-0.3"):
        for name, parameters in RELEASES[release]["parameters"].items():
            assert starts_with_parameters(pkgutil.resolve_name(name), parameters), name
    for name, fields in RELEASES["interface-0.1"]["events"].items():
        assert starts_with_parameters(getattr(events, name), fields), name


def test_every_released_flag_is_still_offered(cli, release):
    for command, flags in release["flags"].items():
        options, _ = cli(command, "--help").out.split("\nexamples:")
        assert set(flags.split()) <= set(re.findall(r"-[-\w]+", options)), command


def test_every_released_key_of_a_json_report_is_still_written(cli):
    for command, keys in RELEASES["interface-0.3"]["json"].items():
        assert set(keys.split()) <= cli(*command.format(samples=SAMPLES).split(), "--json").json.keys(), command


def test_every_released_name_is_still_exported(release):
    for module_name, names in release["names"].items():
        module = importlib.import_module(module_name)
        assert all(name in module.__all__ and getattr(module, name) for name in names.split()), module_name


def test_released_engines_and_formats_remain(release):
    assert set(release["engines"].split()) <= set(cluster_oracle.ENGINES)
    assert set(release["formats"].split()) <= set(formats.FORMATS)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [("cube", 0), ("cube -k 7", 1), ("no-such-graph", 2), ("lesmis --engine p3 --time-limit 0.1", 3)],
)
def test_the_module_runs_as_the_command_with_its_exit_statuses(arguments, status):
    command = [sys.executable, "-m", "cluster_oracle", "solve", *arguments.split()]
    assert subprocess.run(command, capture_output=True).returncode == status
