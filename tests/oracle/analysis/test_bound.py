import json
import subprocess
from fractions import Fraction

import pytest

from cluster_deletion.branching_numbers import branching_number, is_below
from cluster_oracle.analysis import completeness
from cluster_oracle.analysis.configurations import COMPLETE, PAPER, configuration_of, enumerate_configurations
from cluster_oracle.analysis.first_stage import Runs
from cluster_oracle.analysis.vectors import R
from helpers import COMMAND, from_corpus


@pytest.mark.parametrize(
    ("vector", "number"),
    [((3, 3), 1.25992), ((1, 4), 1.38028), ((3, 5, 5, 7), 1.34224), ((5, 8) * 4, 1.40355), (R(5), 1.40635), ((7,), 1)],
)
def test_branching_numbers(vector, number):
    assert round(branching_number(vector), 5) == number


def test_below_is_decided_beyond_the_reach_of_floats():
    root_two = "1.41421356237309504880168872420969807856967187537694"
    assert not is_below((2, 2), Fraction(root_two))
    assert is_below((2, 2), Fraction(root_two + "9"))
    assert not is_below((1, 1), Fraction(2))


def test_a_users_own_vector(cli):
    assert cli("analyze", "--vector", "R(5)", "--below", "1.404").status == 1
    assert cli("analyze", "--vector", "(1, 1)", "--json").json["number"] == 2
    assert cli("analyze", "--vector", "0,2").status == 2


@pytest.mark.parametrize("scope", [PAPER, COMPLETE])
def test_the_naive_enumeration_notices_one_missing_configuration(scope):
    listed = enumerate_configurations(scope, most_vertices=7)
    dropped = min(listed, key=lambda c: len(c.kinds))
    assert len(completeness.naive_difference([c for c in listed if c != dropped], scope)[1]) == 1


def test_matching_notices_an_unlisted_or_heavier_application():
    layers, branching = next(completeness.applications_of_b4(from_corpus("counterexample").graph, 11))
    configuration, x = configuration_of(layers), Fraction("1.393")
    runs = Runs()
    runs.add([configuration])
    allowed = runs.vectors(x, "default")(configuration).load
    assert completeness.is_covered(layers, branching, {configuration}, x, lambda _: allowed)
    assert not completeness.is_covered(layers, branching, set(), x, lambda _: allowed)
    assert not completeness.is_covered(layers, branching, {configuration}, x, lambda _: allowed / 4)


def test_analyze_establishes_the_bound_and_exports_its_witnesses(cli):
    report = json.loads(
        subprocess.run(
            [*COMMAND, "analyze", "--quick", "--json", "--export", "worst"], capture_output=True, check=True
        ).stdout
    )
    assert [round(report[name], 5) for name in ("b4", "b5", "overall")] == [1.39240, 1.40355, 1.40355]
    assert [round(each["default"], 5) for each in report["inside_b5"].values()] == [1.39543, 1.39596, 1.39785]
    assert [round(report[scope]["any"], 5) for scope in ("script", "paper", "complete")] == [1.39377, 1.39521, 1.39377]
    assert {claim["witness"] for claim in report["claims"] if not claim["holds"]} == {
        "script-any",
        "paper-any",
        "complete-any",
        "marking-witness",
    }
    assert report["complete"]["any_sharp"] < 1.393
    assert cli("trace", "worst/complete-any.edges", "--rule", "B4", "--at", "u,v,w").status == 0
    assert cli("trace", "worst/paper-any.edges", "-k", 30).status == 0
