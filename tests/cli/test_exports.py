"""Exports go through real solvers, and what those write comes back through `check --map`."""

import json
import re
import subprocess
import sys
from functools import partial
from itertools import product
from pathlib import Path

import highspy
import networkx as nx
import pytest

from cluster_graphs.formats import InputError
from cluster_graphs.networks import as_labelled
from cluster_graphs.reading.source import Source, load
from cluster_oracle.exchange import models, variable_map
from helpers import least_deletions, program

AWKWARD_LABELS = ["End", "\\* x", "*\\", "new\nline", "p cnf 1 1", "é\x00;", "\U0001f600" * 300, "#variable= 9"]
GRAPHS = {
    "no vertex": nx.empty_graph(0),
    "no edge": nx.empty_graph(3),
    "one edge": nx.path_graph(2),
    "a matching": nx.Graph([(0, 1), (2, 3), (4, 5)]),
    "a clique": nx.complete_graph(4),
    "a path and a lone edge": nx.Graph([(0, 1), (1, 2), (3, 4)]),
    "awkward labels": nx.wheel_graph(AWKWARD_LABELS),
    "petersen": nx.petersen_graph(),
}


def run(*command):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, errors="replace")


def cadical(model):
    Path("out").write_text(run(program("cadical"), model).stdout)


def minisat_plus(model):
    Path("out").write_text(run(program("minisat+"), model).stdout)


def rc2(model, *options):
    Path("out").write_text(run(sys.executable, "-m", "pysat.examples.rc2", "-vv", *options, model).stdout)


def cbc(model, style="normal", before=("solve",)):
    log = run(program("cbc"), model, *before, "printingOptions", style, "solution", "out")
    assert log.returncode == 0
    assert not re.search("(?i)error(?!s)|invalid|[1-9] errors", log.stdout), log.stdout


def glpsol(model, style="--output"):
    log = run(program("glpsol"), "--lp" if model.endswith("lp") else "--freemps", model, style, "out")
    assert log.returncode == 0, log.stdout


def highs(model, style=0, **options):
    solver = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        solver.setOptionValue(name, value)
    assert solver.readModel(model) == highspy.HighsStatus.kOk
    solver.run()
    solver.writeSolution("out", style)


ILP_STYLES = {
    **{f"cbc {style}": partial(cbc, style=style) for style in ("normal", "integer", "all", "special", "csv")},
    **{f"glpsol {style}": partial(glpsol, style=style) for style in ("--output", "--write")},
    **{f"highs {style}": partial(highs, style=style) for style in range(-1, 5)},
}


def export(cli, graph, encoding, *options):
    """The name of the model's file. The graph is saved as g.json."""
    Path("g.json").write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    Path("out").unlink(missing_ok=True)
    assert cli("export", "g.json", "--to", encoding, "-o", f"m.{encoding}", "--map", "map", *options).status == 0
    return f"m.{encoding}"


def check(cli, *options):
    return cli("check", "g.json", "out", "--map", "map", *options)


def cost(cli):
    report = check(cli, "--json")
    assert report.status == 0, report
    return report.json["cost"]


@pytest.mark.parametrize("encoding", ["lp", "mps"])
@pytest.mark.parametrize("solve", ILP_STYLES.values(), ids=ILP_STYLES)
def test_an_ilp_solver_finds_the_optimum_of_every_export(cli, encoding, solve):
    for graph in GRAPHS.values():
        best = least_deletions(graph.edges)
        for limit in ([], ["-k", best]):
            solve(export(cli, graph, encoding, *limit))
            assert cost(cli) == best


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_cadical_finds_a_model_at_the_optimum_and_none_below(cli, graph):
    best = least_deletions(graph.edges)
    for k in (best, 99):
        cadical(export(cli, graph, "cnf", "-k", k))
        assert best <= cost(cli) <= k
    if best:
        cadical(export(cli, graph, "cnf", "-k", best - 1))
        status, _, err = check(cli)
        assert (status, f"-k {best - 1} --drat FILE" in err) == (2, True)


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_a_pseudo_boolean_solver_finds_the_optimum_and_no_model_below(cli, graph):
    best = least_deletions(graph.edges)
    for limit in ([], ["-k", best], ["-k", 99]):
        minisat_plus(export(cli, graph, "opb", *limit))
        assert cost(cli) == best
    if best:
        minisat_plus(export(cli, graph, "opb", "-k", best - 1))
        status, _, err = check(cli)
        assert (status, "says 'UNSATISFIABLE'" in err) == (2, True)


@pytest.mark.parametrize("encoding", ["wcnf", "wcnf-2022"])
@pytest.mark.parametrize("style", [[], ["--vnew"]])
def test_rc2_finds_the_optimum_of_both_forms_of_wcnf(cli, encoding, style):
    for graph in GRAPHS.values():
        rc2(Path(export(cli, graph, encoding)).replace("m.wcnf"), *style)
        assert cost(cli) == least_deletions(graph.edges)


def test_each_form_of_wcnf_is_written_as_its_rules_say(cli):
    def body(encoding):
        return re.sub(r"(?m)^c .*\n", "", Path(export(cli, nx.path_graph(3), encoding)).read_text())

    assert body("wcnf") == "p wcnf 2 3 3\n3 1 2 0\n1 -1 0\n1 -2 0\n"
    assert body("wcnf-2022") == "h 1 2 0\n1 -1 0\n1 -2 0\n"


@pytest.mark.parametrize("limit", [[], ["-k", 1], ["-k", 2]])
@pytest.mark.parametrize("graph", [nx.empty_graph(2), nx.path_graph(2), nx.bull_graph()], ids=str)
def test_the_opb_follows_the_grammar_and_has_the_optimum(cli, graph, limit):
    text = Path(export(cli, graph, "opb", *limit)).read_text()
    terms = r"((?:[+-]\d+ x[1-9]\d* )+)"
    assert re.fullmatch(rf"(\* .*\n)+(min: {terms};\n)?({terms}>= -?\d+ ;\n)*", text)
    rows = re.findall(rf"(?m)^{terms}>= (\S+)", text)
    assert text.startswith(f"* #variable= {len(graph.edges)} #constraint= {len(rows)}\n")

    def value(sum_, x):
        return sum(int(a) * x[int(i) - 1] for a, i in re.findall(r"(\S+) x(\d+)", sum_))

    objective = "".join(re.findall(rf"(?m)^min: {terms}", text))
    points = product((0, 1), repeat=len(graph.edges))
    costs = [value(objective, x) for x in points if all(value(row, x) >= int(least) for row, least in rows)]
    best = least_deletions(graph.edges)
    assert min(costs, default=None) == (None if limit and limit[1] < best else best)


def test_a_file_says_what_a_solver_must_know_of_it(cli):
    assert "free-format" in cli("export", "cube", "--to", "mps").out
    assert "k-modulo totalizer" in cli("export", "cube", "--to", "cnf", "-k", 3).out


def test_cbc_loads_an_lp_with_more_comments_than_it_can_take_in_a_row(cli):
    Path("g").write_text("p cep 260000 130000\n" + "".join(f"{x} {x + 1}\n" for x in range(1, 260_000, 2)))
    cli("export", "g", "-o", "m.lp", "--map", "map")
    assert "\\ x130000 = 259999 260000\n" in Path("m.lp").read_text()
    cbc("m.lp", before=["initialSolve"])
    assert cli("check", "g", "out", "--map", "map").status == 0


@pytest.mark.parametrize("name", ILP_STYLES)
def test_an_infeasible_model_is_never_taken_for_a_solution(cli, name):
    ILP_STYLES[name](export(cli, nx.petersen_graph(), "lp", "-k", 9))
    status, _, err = check(cli)
    assert status == 2
    assert name in ("cbc csv", "highs -1") or "there is no solution to check" in err  # those two have no status


@pytest.mark.parametrize(
    ("solve", "message"),
    [
        *((partial(highs, style=style, time_limit=0.0), "no solution to check") for style in range(5)),
        (partial(highs, solve_relaxation=True), "LP relaxation"),
        (partial(cbc, before=["initialSolve"]), "LP relaxation"),
        (partial(cbc, before=["sec", 0, "solve"]), "Stopped on time"),
        (partial(cbc, before=[]), "Status unknown"),
    ],
)
def test_a_solver_that_stopped_early_gets_a_clear_message(cli, solve, message):
    solve(export(cli, nx.karate_club_graph(), "lp"))
    status, _, err = check(cli)
    assert (status, message in err) == (2, True), err


@pytest.mark.parametrize(
    ("encoding", "solve"),
    [("cnf", cadical), ("wcnf", rc2), ("opb", minisat_plus), *(("lp", solve) for solve in ILP_STYLES.values())],
    ids=["cadical", "rc2", "minisat+", *ILP_STYLES],
)
def test_output_that_is_cut_off_anywhere_is_refused_or_still_read_rightly(cli, encoding, solve):
    graph = nx.petersen_graph()
    solve(export(cli, graph, encoding, *(["-k", 10] if encoding == "cnf" else [])))
    variables = variable_map.read(load("map"), as_labelled(graph))
    text = Path("out").read_text()
    outcomes = set()
    for length in range(len(text) + 1):
        try:
            outcomes.add(tuple(models.deleted_edges(Source("out", text[:length]), variables)))
        except InputError:
            outcomes.add(None)
    assert outcomes == {None, tuple(models.deleted_edges(load("out"), variables))}
