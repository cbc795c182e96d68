"""`judge --trace`. scripts/judge_ports.py runs every slip under every tie-break; here is a sample."""

import random
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cluster_oracle.engines.exact import optimum
from cluster_oracle.judge.process import MIB, Limits
from cluster_oracle.judge.protocol import Protocol
from cluster_oracle.judge.verdicts import Known
from cluster_oracle.ports.port import AimedTrial, Port
from cluster_oracle.ports.steering import Steering, steered
from cluster_oracle.ports.witnesses import witnesses
from cluster_oracle.replay.coverage import UNREACHABLE, cases_of
from ports import port
from ports.in_process import running_in_process

PORT = [sys.executable, port.__file__]


@pytest.fixture
def judge(cli):
    """Judges the test port with the given arguments, without starting it as a process."""

    def run(arguments, options=""):
        with running_in_process():
            fixed = ["--trace", "--jobs", 1, "--fuzz", 0, "--shrink-limit", 0]
            return cli("judge", *fixed, *options.split(), "--", *PORT, *arguments.split())

    return run


def grade_of(trial, arguments, least=None):
    least = optimum(trial.graph.edges) if least is None else least
    solver = Port((*PORT, *arguments.split(), "{k}"), Limits(10, MIB, MIB), Protocol())
    with running_in_process():
        return solver.grade(AimedTrial(trial.name, trial.order, trial.edges), Known(least, least))


def showing(case):
    """A copy of a witness on which the honest port, taking the first candidates, shows the case."""
    witness, aim = next((each, aim) for each in witnesses() for aim in each.aims if case in aim.cases)
    rng = random.Random(0)
    copies = (steered(witness.trial, aim.path, Steering.FIRST, rng) for _ in range(40))
    return next(trial for trial in copies if case in grade_of(trial, "").seen)


def test_an_honest_port_with_its_own_ways_is_accepted_with_every_case_seen(judge):
    result = judge("--order last --style prune --style backwards --style b2-first --style short-b1", "--json")
    assert (result.status, result.json["verdict"], result.json["unseen"]) == (0, "accepted", [])
    seldom = [case for case, count in result.json["coverage"].items() if count["graphs"] < result.json["wanted"]]
    assert seldom == list(UNREACHABLE)


@pytest.mark.parametrize(
    ("slip", "order", "complaint"),
    [
        ("no-d", "random", "j: expected infinity"),
        ("greedy-clique", "low-degree", "expected a minimum solution of H"),
        ("b1-as-printed", "first", "inner vertices of degree 2"),
        ("marking-as-printed", "last", "j: expected"),
    ],
)
def test_a_slip_fails_the_run(judge, slip, order, complaint):
    result = judge(f"--order {order} --slip {slip}", "--json")
    (failure,) = result.json["failures"]
    assert (result.status, failure["verdict"]) == (1, "invalid")
    assert complaint in failure["detail"]
    assert any("docs/paper.md#departures" in note for note in failure["notes"]) == ("as-printed" in slip)


@pytest.mark.parametrize(
    ("case", "slip"),
    [
        ("the marks change j", "marks-unused"),
        ("leaving marks out of F_e changes j", "marking-as-printed"),
        ("inherited marks change j", "marks-not-inherited"),
        ("keeping G_2's marks out of G_1 changes j", "marks-in-g1"),
        ("keeping G_12's marks out of G_2 changes j", "marks-shared"),
        ("keeping D out of B_i changes j", "no-d"),
        ("keeping B out of D changes j", "d-takes-b"),
        ("the first stage reaches p > 4", "p-up-to-4"),
        ("second stage leaves a path of 6", "second-from-6"),
        ("second stage takes a path of 7", "second-from-8"),
        ("B1 on several paths", "second-one-path"),
    ],
)
def test_where_a_case_is_counted_its_slip_shows(case, slip):
    """Would catch a case that is counted in harmless places, or an aim that does not lead to its case."""
    assert grade_of(showing(case), f"--slip {slip}").verdict == "invalid"


def test_a_valid_trace_against_our_optimum_is_our_failure():
    trial = witnesses()[0].trial
    assert grade_of(trial, "", least=trial.optimum + 1).verdict == "oracle failure"


def test_a_hub_leads_a_port_that_prefers_high_degrees_to_the_marks():
    aims = [(each.trial, aim.path) for each in witnesses() for aim in each.aims if "B4 marks edges" in aim.cases]
    rng = random.Random(0)

    def marks(steering):
        copies = [steered(trial, path, steering, rng) for trial, path in aims[:8]]
        return any("B4 marks edges" in grade_of(trial, "--order high-input-degree-sum").seen for trial in copies)

    assert (marks(Steering.SHUFFLED), marks(Steering.HUB)) == (False, True)


def test_every_case_that_is_counted_is_listed():
    seen = {case for witness in witnesses()[::3] for case in grade_of(witness.trial, "").seen}
    assert len(seen) > 40
    assert seen <= set(cases_of("tsur"))


def test_cases_that_stay_unseen_are_named_and_give_3(judge):
    result = judge("--slip no-marking", "--max-vertices 5 --junit report.xml")
    assert result.status == 3
    assert "B4 marks edges" in " ".join(result.out.partition("Never seen:")[2].split())
    assert result.out.splitlines()[-1].startswith("INCOMPLETE")
    assert ElementTree.parse("report.xml").find(".//testcase[@name='coverage']/error") is not None


@pytest.mark.parametrize(
    ("arguments", "rule", "status"),
    [("--style only-b2", "B4", "missing"), ("--style no-steps", "B5", "done but for its steps")],
)
def test_a_port_under_way_needs_partial(judge, arguments, rule, status):
    refused = judge(arguments)
    assert (refused.status, "--partial" in refused.out) == (1, True)
    result = judge(arguments, "--partial --max-vertices 7 --json")
    assert (result.status, result.json["rules"]["B2"], result.json["rules"][rule]) == (0, "done", status)


@pytest.mark.parametrize(
    ("arguments", "graph"),
    [
        ("--slip b1-as-printed", "b1-witness"),
        ("--style no-steps --slip second-from-8", "witness"),
        ("--style no-steps --slip b5-one-b3", "multipartite-2-2-2-2"),
        ("--style only-b2 --slip prune-too-much", "path-8"),
    ],
)
def test_partial_still_checks_branches_and_answers(judge, arguments, graph):
    Path("witness").write_text(Protocol().write(showing("second stage takes a path of 7")))
    assert judge(arguments, f"--partial --graphs {graph}").status == 1
    assert judge(arguments.rpartition("--slip")[0], f"--partial --graphs {graph}").status == 0


@pytest.mark.parametrize("slip", ["b1-late", "no-b5"])
def test_partial_allows_rules_out_of_turn(judge, slip):
    Path("graph").write_text("1 2\n2 3\n3 4\n4 1\n4 5\n5 6\n6 7\n7 8\n8 9\n9 10\n")
    assert judge(f"--slip {slip}", "--graphs graph").status == 1
    assert judge(f"--slip {slip}", "--graphs graph --partial").status == 0


def test_a_failure_is_shrunk_and_saved_with_its_trace_and_a_command_that_repeats_it(cli):
    with running_in_process():
        result = cli("judge", "--trace", "--graphs", "florentine", "--json", "--", *PORT, "--slip", "b2-from-3")
    (failure,) = result.json["failures"]
    assert (failure["minimal"], failure["vertices"], failure["edges"]) == (True, 5, 4)
    replayed = cli("replay", failure["output_file"], "--graph", failure["graph_file"])
    assert (replayed.status, "expected |F_e| >= 4" in replayed.out) == (1, True)
    _, *repeat = shlex.split(failure["command"])
    assert cli(*repeat).status == 1
    assert cli(*[word for word in repeat if word not in ("--slip", "b2-from-3")]).status == 0


def honest_trace(k, text="p cep 3 2\n1 2\n2 3\n"):
    return port.run([str(k)], text)


def judge_script(cli, script, *options):
    """Judges a shell script on the path 1-2-3. It finds an honest trace in the file named by its argument, k."""
    Path("graph.gr").write_text("p cep 3 2\n1 2\n2 3\n")
    for k in range(3):
        Path(str(k)).write_text(honest_trace(k))
    Path("other").write_text(honest_trace(0, "p cep 3 2\n1 3\n2 3\n"))
    return cli("judge", "--trace", "--repeat", "graph.gr", "--json", *options, "--", "sh", "-c", script, "sh")


@pytest.mark.parametrize(
    ("script", "verdict", "detail"),
    [
        ("echo oops >&2; exit 7", "crash", "exit status 7: 'oops'"),
        ("head -n 2 $1; exit 1", "crash", "exit status 1"),
        ("cat $1; exit 10", "crash", "exit status 10"),
        ("true", "malformed output", "expected a trace"),
        ("echo no", "malformed output", "expected one JSON object a line, found 'no'"),
        (r"printf '\377\376\n\000'", "malformed output", "expected one JSON object a line"),
        ("head -n 3 $1", "malformed output", "up to an end record"),
        ("cat $1 $1", "invalid", "nothing after the end record"),
        ("yes", "output limit", "printed more than 1 MiB"),
        ("cat 1", "invalid", "the k of the search: expected 0"),
        ("cat other", "invalid", "another graph"),
        ("head -n 1 $1; tail -n 1 $1", "invalid", "a search before its end record"),
        ("sed s/tsur/p3/ $1", "invalid", 'expected "tsur", found "p3"'),
    ],
)
def test_a_port_that_prints_no_fitting_trace_gets_a_clear_verdict(cli, script, verdict, detail):
    result = judge_script(cli, script, "--output-limit", 1)
    assert (result.status, result.json["verdict"]) == (1, verdict)
    assert detail in result.json["failures"][0]["detail"]


def test_a_port_that_hangs_meets_the_time_limit(cli):
    assert judge_script(cli, "head -n 2 $1; sleep 60", "--time-limit", 0.2).json["verdict"] == "time limit"


@pytest.mark.parametrize(
    ("script", "options"),
    [
        ("echo c a comment; cat $1; [ $1 = 0 ] && exit 20 || exit 10", []),
        ("echo starting; cat $1; echo done", ["--ignore-logs"]),
        ("""sed 's/"1", "2", "3"/"0", "1", "2"/' $1""", []),
    ],
)
def test_comments_exit_statuses_and_names_of_its_own_are_accepted(cli, script, options):
    assert judge_script(cli, script, *options).status == 0


def test_the_headers_variant_is_named(cli):
    script = """sed 's/"tsur"/"tsur", "variant": "mine"/' $1"""
    assert judge_script(cli, script).json["variants"] == ["mine"]


@pytest.mark.parametrize("options", ["--partial", "--trace --cost", "--trace --heuristic", "--trace --budget 1"])
def test_options_that_do_not_go_together_are_refused(cli, options):
    assert cli("judge", *options.split(), "--", "true").status == 2
