"""The judge's random cases. `scripts/rare_bugs.py` tries every bug of the contest solver, on five seeds."""

import math
import random
import shlex
import subprocess
import sys
from dataclasses import replace
from itertools import combinations

import pytest

from cluster_cli.commands.judge import answers
from cluster_oracle.engines.exact import optimum
from cluster_oracle.judge import random_cases
from cluster_oracle.judge.kinds import KINDS, Kind
from cluster_oracle.judge.large_cases import large_cases
from cluster_oracle.judge.quick_optimum import quick_optimum
from cluster_oracle.judge.random_cases import BANDS, Plan, RandomCases, disjoint_union
from cluster_oracle.judge.solver import Solver
from cluster_oracle.judge.trials import Trial
from helpers import ROOT, program

EXACT = [sys.executable, "-I", "-S", ROOT / "tests" / "solvers" / "exact.py"]


@pytest.fixture(scope="module")
def contest(tmp_path_factory):
    solver = tmp_path_factory.mktemp("contest") / "contest"
    source = ROOT / "tests" / "solvers" / "contest.cpp"
    subprocess.run([program("g++"), "-Og", "-std=c++17", "-o", solver, source], check=True)
    return solver


@pytest.fixture
def judge(cli, monkeypatch, fake_time):
    """The command with one small case and no large ones, so that the random cases decide. A run takes no time."""
    monkeypatch.setattr(answers, "small_cases", lambda *_: [Trial("path", 3, ((0, 1), (1, 2)))])
    monkeypatch.setattr(answers, "large_cases", lambda *_: [])
    return lambda *arguments: cli("judge", "--shrink-limit", 0, *arguments)


@pytest.fixture
def pace(monkeypatch, fake_time):
    """Makes each run take the seconds that a function of its vertices and edges gives, and lists those that end."""

    def set_pace(seconds_for):
        finished = []
        run_rightly = Solver.run

        def run(solver, trial, k=None, stop=None):
            seconds = seconds_for(trial.order, len(trial.edges))
            if stop and stop.remaining < seconds:
                fake_time.now += stop.remaining + 1e-9
                raise TimeoutError
            result = run_rightly(solver, trial, k)
            fake_time.now += seconds
            finished.append(trial.edges)
            return replace(result, seconds=seconds)

        monkeypatch.setattr(Solver, "run", run)
        return finished

    return set_pace


def shell(before, *solver):
    """The solver behind a line of shell, which has the input in the file $g and its number of vertices in $n."""
    return ["sh", "-c", f'g=$1; shift; read -r _ _ n _ < "$g"; {before}; exec "$@" < "$g"', "sh", "{graph}", *solver]


@pytest.mark.parametrize("kind", KINDS)
def test_the_quick_optimum_agrees_with_brute_force_and_maxsat(kind):
    rng = random.Random(kind)
    for order in (8, 9, 10, 11, 12, 14):
        edges = KINDS[kind].draw(order, rng)
        assert len(set(edges)) == len(edges) and all(0 <= x < y < order for x, y in edges)
        assert quick_optimum(order, edges) == optimum(edges)


def test_the_quick_optimum_gives_up_rather_than_guess():
    assert quick_optimum(60, KINDS["half"].draw(60, random.Random(0))) is None
    assert quick_optimum(63, [(0, 62)]) is None
    assert [quick_optimum(order, []) for order in (0, 1, 62)] == [0, 0, 0]


@pytest.mark.parametrize("classes", [["connected"], ["no-isolated"], ["split", "cograph", "connected"], ["interval"]])
def test_every_run_stays_in_the_class_and_below_the_most_vertices(classes):
    cases = RandomCases(0, classes, 40)
    plan = Plan() if cases.allows_unions else Plan(union=1)
    batches = [batch._replace(graphs=4) for batch in cases.round(0, plan)]
    runs = [disjoint_union(group) for batch in batches for group in cases.runs(batch, plan)]
    assert all(run.belongs(classes) and run.order <= 40 for run in runs)
    assert max(run.order for run in runs) > 20


def test_another_seed_or_round_gives_other_graphs():
    def graphs(seed, number):
        cases = RandomCases(seed, [], math.inf)
        return {trial.edges for group in cases.runs(next(cases.round(number, Plan())), Plan()) for trial in group}

    assert graphs(0, 0) == graphs(0, 0)
    assert len(graphs(0, 0) | graphs(1, 0) | graphs(0, 1)) == 3 * BANDS[0].graphs


@pytest.mark.parametrize(
    ("bug", "options", "mode"),
    [
        ("budget_counts_bound_twice", ["--cost"], ["--cost"]),
        ("pendant_ignores_weight", ["--decide"], ["--decide"]),
        ("whole_input_bipartite_matching", [], []),  # it hides in any union that has a triangle
    ],
)
def test_a_rare_bug_is_caught_on_one_graph_and_repeats(cli, judge, contest, bug, options, mode):
    result = judge("--json", "--cases", 20_000, "--max-vertices", 400, *options, "--", contest, bug, *mode)
    (failure,) = result.json["failures"]
    assert (result.status, failure["verdict"]) == (1, "suboptimal")
    assert failure["vertices"] <= BANDS[-1].largest
    assert cli("judge", *shlex.split(failure["command"])[2:]).status == 1


def test_a_bug_that_needs_a_union_keeps_enough_of_it(judge, contest):
    (failure,) = judge("--json", "--cases", 20_000, "--", contest, "components_cached_by_size").json["failures"]
    assert failure["verdict"] == "suboptimal" and "-more" in failure["name"]


def test_the_report_counts_what_was_accepted(judge, contest):
    report = judge("--json", "--cases", 1300, "--", contest).json["random"]
    assert report["given"] == report["accepted"] == sum(report["accepted_by_vertices"].values()) == 1300
    assert [row["kind"] for row in report["kinds"] if row["accepted"] >= BANDS[0].graphs] == list(KINDS)
    assert 0 < report["alone"] < 1300
    assert "and 60 random graphs" in " ".join(judge("--cases", 60, "--", contest).out.split())


def test_a_slow_solver_is_spared_sizes_and_the_reported_options_repeat_what_it_was_given(judge, contest, pace):
    seen = pace(lambda vertices, _: 0.01 if vertices <= 16 else math.inf)
    options = ["--json", "--class", "chordal", "--at-most", "union=1", "--jobs", 1]
    timed = judge(*options, "--budget", 3, "--", contest).json
    (row,) = timed["random"]["kinds"]
    assert (timed["verdict"], max(map(int, row["accepted_by_vertices"])), row["spared_from"]) == ("accepted", 16, 17)

    first = set(seen)
    seen.clear()
    again = judge(*options, *timed["random"]["options"], "--", contest).json
    assert again["random"]["accepted_by_vertices"] == row["accepted_by_vertices"]
    assert len(seen) == row["given"] + 1 and set(seen) <= first


def test_a_budget_takes_a_fresh_seed_unless_one_is_given(judge, contest, pace):
    pace(lambda *_: 0.01)
    seeds = [
        judge("--json", "--budget", 0.01, *seed, "--", contest).json["random"]["seed"]
        for seed in ([], [], ["--seed", 7])
    ]
    assert len(set(seeds)) == 3 and seeds[2] == 7


def test_a_solver_that_is_lost_on_unions_gets_the_graphs_one_by_one(judge, contest):
    solver = shell('[ "$n" -le 45 ] || { echo out of memory >&2; exit 1; }', contest)
    result = judge("--json", "--cases", 60, "--", *solver)
    report = result.json["random"]
    assert (result.status, report["spared_unions"], report["alone"], report["cut_off"]) == (0, True, 60, 0)


def test_a_wrong_optimum_of_ours_is_not_blamed_on_the_solver(judge, monkeypatch):
    for error in (-1, 1):
        monkeypatch.setattr(random_cases, "quick_optimum", lambda *graph, error=error: quick_optimum(*graph) + error)
        result = judge("--json", "--cases", 2, "--at-most", "union=1", "--", *EXACT)
        assert (result.status, result.json["verdict"], result.json["failures"]) == (4, "oracle failure", [])


@pytest.mark.parametrize("options", [["--fuzz", 0], ["--max-vertices", 7], ["--heuristic"], ["--graphs", "cube"]])
def test_a_run_that_was_small_gets_no_random_cases(judge, options):
    solver = ["true"] if "--heuristic" in options else [*EXACT, "kept"]
    assert judge("--json", "--answer", "kept", *options, "--", *solver).json["random"] is None


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--budget", 1, "--cases", 1], "either --budget or --cases"),
        (["--budget", 1, "--graphs", "cube"], "leave out"),
        (["--at-most", "thick=3"], "'thick' is not union, alone or one of"),
        (["--at-most", "union=0"], "1 or more"),
    ],
)
def test_options_that_cannot_hold_are_refused(judge, options, words):
    result = judge(*options, "--", "true")
    assert (result.status, words in " ".join(result.err.split())) == (2, True)


def test_a_solver_that_ran_out_of_memory_on_a_few_components_is_not_crashed_by_a_union(judge, contest, monkeypatch):
    scattered = [case for case in large_cases(0, False, [], False) if case.family == "scattered"]
    monkeypatch.setattr(answers, "large_cases", lambda *_: scattered)
    like_subsets = '[ "$n" -le 63 ] || exit 1; [ "$n" -le 30 ] || { echo MemoryError >&2; exit 1; }'
    result = judge("--json", "--cases", 12, "--", *shell(like_subsets, contest))
    assert (result.status, result.json["random"]["spared_unions"], result.json["random"]["accepted"]) == (0, True, 12)


def test_a_kind_that_stalls_the_solver_even_at_its_smallest_does_not_take_the_others_time(
    judge, contest, monkeypatch, pace
):
    monkeypatch.setattr(random_cases, "KINDS", {name: KINDS[name] for name in ("cycles", "dense")})
    monkeypatch.setitem(random_cases.KINDS, "dense", Kind(lambda order, _: list(combinations(range(order), 2)), 12))
    pace(lambda _, edges: 0.01 if edges < 28 else math.inf)
    options = ["--json", "--budget", 3, "--max-vertices", 12, "--jobs", 1]
    cycles, dense = judge(*options, "--", contest).json["random"]["kinds"]
    assert (dense["spared_from"], dense["given"]) == (8, 0)
    assert cycles["accepted"] > 0
