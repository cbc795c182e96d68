"""`check --map` on `v` lines of every style, and on maps that do not fit."""

import json
from pathlib import Path

import pytest

from helpers import SAMPLES

PAW = "a b\nb c\nc a\nc d\n"  # deleting its fourth edge is optimal


@pytest.fixture
def check(cli):
    def run(output, *options, export=("--to", "wcnf")):
        Path("g").write_text(PAW)
        Path("out").write_text(output)
        cli("export", "g", *export, "--map", "map")
        status, out, err = cli("check", "g", "out", "--map", "map", *options)
        return status, out + err

    return run


@pytest.mark.parametrize(
    "output",
    [
        "s SATISFIABLE\nv -1 -2\nc a remark\nv -3 4\nv 0\n",
        "v 4 0",
        "\ufeffo 1\r\ns OPTIMUM FOUND\r\nv\t-1 -2 -3 4 \r\n",
        "s UNKNOWN\nv 0001\n",
        "v 00\nv 01\n",
        "o 4\nv 1111\no 1\nv 0001\n",
        "v -1 2 3 -4 0\nv -1 -2 -3 4 0\n",
        "c Answer: 1\nv -x1 x2 x3 -x4\no 2\nc Answer: 2\nv -x1 -x2\nv -x3 x4\no 1\ns OPTIMUM FOUND\n",
        "v x4 ~x1 ~x2 ~x3\n",
        "SAT\n-1 -2 -3 4 0\n",
    ],
)
def test_each_style_of_model_is_read(check, output):
    status, said = check(output, "--optimal")
    assert (status, "optimal: 1 deletion" in said) == (0, True)


@pytest.mark.parametrize(
    ("output", "status", "message"),
    [
        ("v 0000\n", 1, "an induced P3 remains"),
        ("v 0\n", 1, "an induced P3 remains"),
        ("v 1 0\n", 1, "an induced P3 remains"),
        ("v 0110\n", 1, "this better solution has 1:\nc d"),
        ("v 000\n", 2, "no value for 1 variable of 4, first for 4: the file is cut off"),
        ("v -1 -2\n", 2, "cut off"),
        ("v 00010\n", 2, "variable 5 is not among the map's 4 variables"),
        ("v -1 -2 -3 4 1\n", 2, "line 1: variable 1 is both true and false"),
        ("v -1 0 -2 -3 4\n", 2, "expected a literal, but found '0'"),
        ("v -1 -2 -3 four\n", 2, "expected a literal"),
        (f"v {'9' * 5000} 0\n", 2, "expected a literal"),
        ("s OPTIMUM FOUND\no 1\n", 2, "no `v` line"),
        ("c\ns UNKNOWN\n", 2, "line 2: there is no solution to check, since the solver says 'UNKNOWN'"),
        ("s UNSATISFIABLE\nv 0001\n", 2, "says 'UNSATISFIABLE'"),
        ("INDET\n", 2, "says 'INDET'"),
        ("c UNKNOWN\n", 2, "found no model"),
        ("", 2, "found no model"),
        ("c d\n", 2, "found no model"),
        ("name,solution\nx1,nan\n", 2, "line 2: expected a number"),
        ("name,solution\ny1,1\n", 2, "'y1' is not a variable of an export"),
        ("Stopped on time - objective value 1\n 0 x1 1e-9 1\n** 3 x4 1.0000001 1\n", 0, "optimal"),
    ],
)
def test_a_model_gets_its_verdict_or_the_reason_why_not(check, output, status, message):
    result, said = check(output, "--optimal")
    assert (result, message in said) == (status, True), said


def test_a_counter_is_ignored_and_its_limit_is_not(check):
    cnf = ("--to", "cnf", "-k", 1)
    assert check("v -1 -2 -3 4 5 -6 0\n", export=cnf)[0] == 0
    status, said = check("v -1 2 3 -4 5 -6 0\n", export=cnf)
    assert (status, "the export allows only 1" in said) == (1, True)


def test_a_model_without_its_map_gets_a_hint(cli):
    Path("out").write_text("s SATISFIABLE\nv 1 2 3 0\n")
    assert "pass --map" in "".join(cli("check", "cube", "out")[1:])


def test_a_stored_map_of_version_1_is_read(cli):
    Path("right").write_text("v 0101011\n")
    Path("wrong").write_text("v 0100101\n")
    stored = SAMPLES / "variables-v1.json"
    assert [cli("check", "b1-witness", name, "--map", stored).status for name in ("right", "wrong")] == [0, 1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "other"}, "not a variable map"),
        ({"version": 2}, "has version '2'"),
        ({"k": "1"}, "damaged"),
        ({"variables": []}, "damaged"),
        ({"variables": {"1": ["a", "b"]}}, "another graph, or the graph was read with other options: it has 1 var"),
        ({"variables": {"1": ["a", "b"], "2": ["a", "c"]}}, "variable 2 is a c, which is no edge"),
        ({"variables": {"1": ["a", "b"], "2": ["b", "a"]}}, "is repeated"),
        ({"variables": {"1": ["a", "b"], "x1": ["b", "c"]}}, "damaged at the variable 'x1'"),
        ({"variables": {"1": ["a", "b"], "2": "bc"}}, "damaged at the variable '2'"),
    ],
)
def test_a_map_that_does_not_fit_is_refused(cli, change, message):
    Path("g").write_text("a b\nb c\n")
    Path("out").write_text("v 1 -2 0\n")
    Path("map").write_text(json.dumps(cli("export", "g", "--json").json | change))
    status, _, err = cli("check", "g", "out", "--map", "map")
    assert (status, message in err) == (2, True)


def test_a_map_fits_the_same_graph_in_another_order(cli, check):
    check("v 0001\n")
    Path("other").write_text("d c\na c\nc b\nb a\n")
    assert cli("check", "other", "out", "--map", "map", "--optimal").status == 0
