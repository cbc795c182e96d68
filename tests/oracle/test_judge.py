import random
import shlex
import sys
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import networkx as nx
import pytest

from cluster_cli.commands.judge import answers as command
from cluster_corpus import families, generators
from cluster_deletion.formats import read_graph
from cluster_oracle import EngineError
from cluster_oracle.judge import judging
from cluster_oracle.judge.classes import CLASSES, belongs
from cluster_oracle.judge.process import _proportional_size
from cluster_oracle.judge.shrinking import shrink
from cluster_oracle.judge.trials import Trial
from cluster_oracle.judge.verdicts import Known
from cluster_oracle.processes.clock import Clock
from helpers import ROOT, is_gone, wait_for

PYTHON = [sys.executable, "-I", "-S"]
PLANTED = [*PYTHON, ROOT / "tests" / "solvers" / "planted.py"]
EXACT = [*PYTHON, ROOT / "tests" / "solvers" / "exact.py"]
ONE = ["--graphs", "atlas-6"]  # a path on three vertices


@pytest.mark.parametrize(
    ("bug", "options", "verdict"),
    [
        ("b1-as-printed", [], "suboptimal"),
        ("greedy", [], "suboptimal"),
        ("no-transitivity", [], "invalid"),
        ("off-by-one-bound", [], "suboptimal"),
        ("isolated-vertex", [], "crash"),
        ("no-vertices", [], "crash"),
        ("drops-a-branch", [], "suboptimal"),
        ("b3-on-any-cycle", [], "suboptimal"),
        ("first-component-only", [], "invalid"),
        ("skips-the-last-edge", [], "invalid"),
        ("reads-one-digit", [], "invalid"),
        ("assumes-sorted-ends", [], "invalid"),
        ("64-bit-masks", [], "invalid"),
        ("prints-from-zero", [], "invalid"),
        ("prints-both-directions", [], "invalid"),
        ("prints-the-count", [], "malformed output"),
        ("cost-of-kept-edges", ["--cost"], "suboptimal"),
        ("decides-strictly", ["--decide"], "suboptimal"),
    ],
)
def test_the_default_run_catches_shrinks_and_repeats_a_planted_bug(cli, bug, options, verdict):
    result = cli("judge", "--json", *options, "--", *PLANTED, bug)
    (failure,) = result.json["failures"]
    assert (result.status, failure["verdict"], failure["minimal"]) == (1, verdict, True)
    assert bug != "b1-as-printed" or failure["vertices"] <= 8
    assert cli("check", failure["graph_file"], failure["solution_file"], "--optimal").status == 0
    again = cli("judge", "--json", *shlex.split(failure["command"])[2:])
    assert (again.json["verdict"], len(again.json["cases"])) == (verdict, 1)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("correct", ["--max-vertices", 13]),
        ("takes-a-file", ["--file", "--max-vertices", 6]),
        ("cost", ["--cost", "--max-vertices", 6]),
        ("decides", ["--decide", "--max-vertices", 6]),
    ],
)
def test_correct_solvers_pass(cli, name, options):
    status, out, _ = cli("judge", *options, "--cases", 20, "--", *PLANTED, name)
    assert (status, "ACCEPTED" in out, Path("failures").exists()) == (0, True, False)


@pytest.mark.parametrize(
    ("code", "options", "verdict"),
    [
        ("import time, signal; signal.signal(15, signal.SIG_IGN); time.sleep(60)", ["--time-limit", 0.3], "time limit"),
        ("import time, os; os.close(1); os.close(2); time.sleep(60)", ["--time-limit", 0.3], "time limit"),
        ("for _ in range(10**6): print('1 2' * 100)", ["--output-limit", 1], "output limit"),
        ("import sys\nfor _ in range(10**6): sys.stderr.write('x' * 999)", ["--output-limit", 1], "output limit"),
        ("import time; x = b'1' * (200 << 20); time.sleep(60)", ["--memory-limit", 100], "memory limit"),
        ("import os; os.kill(os.getpid(), 9)", [], "crash"),
        ("import os; os.write(1, bytes(range(256)))", [], "malformed output"),
        ("print(0)", ["--cost"], "invalid"),
        ("print('yes')", ["--decide"], "invalid"),
    ],
)
def test_misbehaviour_gets_its_own_verdict(cli, code, options, verdict):
    result = cli("judge", "--json", "--shrink-limit", 0, *ONE, *options, "--", *PYTHON, "-c", code)
    assert (result.status, result.json["verdict"]) == (1, verdict)


@pytest.mark.parametrize("new_session", [False, True])
def test_children_left_behind_are_stopped(cli, new_session):
    child = f"subprocess.Popen(['sleep', '60'], start_new_session={new_session})"
    code = f"import subprocess; open('pid', 'w').write(str({child}.pid)); print(1, 2)"
    assert cli("judge", *ONE, "--", *PYTHON, "-c", code).status == 0
    assert wait_for(lambda: is_gone(int(Path("pid").read_text())), seconds=20)


def test_there_is_no_shell(cli):
    assert cli("judge", *ONE, "--", "echo", "$(touch made)").status == 1
    assert not Path("made").exists()
    assert "without a shell" in cli("judge", "--", "python solver.py").err


@pytest.fixture
def solver_clock(fake_time):
    """Time passes only when the solver says so: a second for each byte that it adds to the file `clock`."""
    fake_time.monotonic = lambda: Path("clock").stat().st_size if Path("clock").exists() else 0


def test_a_heuristic_answers_on_sigterm_and_is_scored(cli, solver_clock):
    script = "trap 'echo 1 2; echo 1 3; exit' TERM; printf .. >> clock; while :; do sleep 0.05; done"
    report = cli("judge", "--json", "--heuristic", *ONE, "--", "sh", "-c", script).json
    assert (report["verdict"], report["mean_ratio"], report["optimal"]) == ("accepted", 2, 0)
    assert (
        cli("judge", "--heuristic", "--max-ratio", 1.5, "--shrink-limit", 0, *ONE, "--", "sh", "-c", script).status == 1
    )


def test_our_own_failure_is_kept_apart(cli, monkeypatch):
    run = judging.run
    monkeypatch.setattr(judging, "run", lambda *a: (replace(run(*a)[0], lower_bound=2), None))
    result = cli("judge", "--json", *ONE, "--", *PLANTED, "correct")
    assert (result.status, result.json["verdict"]) == (4, "oracle failure")

    def crash(*_, **__):
        raise EngineError("gone")

    monkeypatch.setattr(judging, "run", crash)
    assert cli("judge", *ONE, "--junit", "r.xml", "--", *PLANTED, "correct").status == 4
    assert ElementTree.parse("r.xml").find(".//error").get("message") == "gone"


def test_junit_keeps_hostile_output_as_text(cli):
    cli("judge", "--keep-going", "--graphs", "atlas-6", "atlas-7", "--junit", "r.xml", "--", "printf", r"<a>&\033[1m")
    root = ElementTree.parse("r.xml").getroot()
    assert (root.get("tests"), root.get("failures")) == ("2", "2")
    assert r"<a>&\u001b" in root.find(".//failure").get("message")


def test_shrinking_reaches_the_exact_minimum():
    def has_a_claw(trial):
        return any(sum(x in e for e in trial.edges) >= 3 for x in range(trial.order))

    start = Trial("k6", 6, tuple((y, x) for y in range(6) for x in range(y)))
    smallest, minimal = shrink(start, has_a_claw, Clock())
    assert (smallest.order, len(smallest.edges), minimal) == (4, 3, True)
    assert shrink(start, has_a_claw, Clock(0)) == (start, False)


@pytest.fixture
def only_large(monkeypatch):
    """Keeps one small case and the named families of the default run, for speed. `make scale` runs all of it."""

    def keep(*names):
        monkeypatch.setattr(families, "FAMILIES", [family for family in families.FAMILIES if family.name in names])
        monkeypatch.setattr(command, "small_cases", lambda *_: [Trial("path", 3, ((0, 1), (1, 2)))])

    return keep


@pytest.mark.parametrize(
    ("bug", "family", "verdict"),
    [
        ("32-bit-masks", "padded", "suboptimal"),
        ("component-masks", "four-cliques", "suboptimal"),
        ("fixed-array", "padded", "crash"),
        ("byte-degrees", "hub", "suboptimal"),
        ("byte-weights", "twins", "suboptimal"),
        ("byte-totals", "costly", "suboptimal"),
        ("short-edge-count", "heavy", "suboptimal"),
        ("recursion", "long-path", "crash"),
        ("node-cap", "tangled", "suboptimal"),
        ("greedy-switch", "four-cliques", "suboptimal"),
        ("twin-rule", "twins", "suboptimal"),
        ("clique-rule", "overlapping", "suboptimal"),
        ("cluster-cap", "near-clique", "suboptimal"),
    ],
)
def test_a_bug_that_shows_only_above_some_size_is_caught(cli, only_large, bug, family, verdict):
    only_large(family)
    result = cli("judge", "--json", "--shrink-limit", 0, "--time-limit", 60, "--", *EXACT, bug)
    assert (result.status, result.json["verdict"]) == (1, verdict)
    assert result.json["reach"][0]["reached"]


def test_a_large_failure_is_shrunk_by_size_first_and_then_to_the_edge(cli, only_large, fake_time):
    only_large("hub")
    script = "import sys; rows = sys.stdin.read().split(); assert int(rows[2]) <= 50; exec(open(sys.argv[1]).read())"
    Path("all.py").write_text("print(*(' '.join(e) for e in zip(rows[4::2], rows[5::2])), sep='\\n')")
    report = cli("judge", "--json", "--heuristic", "--all", "--", *PYTHON, "-c", script, "all.py").json
    assert [(f["verdict"], f["vertices"], f["edges"], f["minimal"]) for f in report["failures"]] == [
        ("crash", 51, 0, True)
    ]


@pytest.mark.parametrize(
    ("stall", "limit"),
    [("__import__('os').system('printf ... >> clock; sleep 600')", "time limit"), ("[0] * 2**50", "memory limit")],
)
def test_a_limit_on_a_large_case_ends_its_family_and_is_no_failure(cli, only_large, solver_clock, stall, limit):
    only_large("hub", "big-clique")
    script = f"import io, sys; text = sys.stdin.read(); int(text.split()[2]) > 30 and {stall}; "
    script += "sys.stdin = io.StringIO(text); exec(open(sys.argv.pop()).read())"
    options = ["--json", "--time-limit", 2, "--cases", 0, "--jobs", 1]
    result = cli("judge", *options, "--", *PYTHON, "-c", script, EXACT[-1])
    assert (result.status, list(result.json["counts"])) == (0, ["accepted"])
    assert [(row["reached"], row["stopped_by"]) for row in result.json["reach"]] == [(10, limit), (18, limit)]


@pytest.mark.parametrize(
    ("conventions", "options"),
    [
        ("kept", "--answer kept"),
        ("clusters", "--answer clusters"),
        ("labels", "--answer labels"),
        ("labels edgelist from-zero", "--input edgelist --zero-based --answer labels"),
        ("sized from-zero", "--input sized --zero-based"),
        ("dimacs logs", "--input dimacs --ignore-logs"),
        ("metis clusters", "--input metis --answer clusters"),
    ],
)
def test_a_solver_is_judged_as_it_is_and_the_right_options_are_named(cli, conventions, options):
    solver, few = (
        ["--", *EXACT, *conventions.split()],
        ["--json", "--graphs", "atlas-0", "atlas-9", "b1-witness", "b4-c-and-d"],
    )
    assert cli("judge", *few, *options.split(), *solver).status == 0
    (failure,) = cli("judge", *few, *options.split(), *solver, "wasteful").json["failures"]
    assert (
        failure["verdict"]
        == cli("judge", "--json", *shlex.split(failure["command"])[2:]).json["verdict"]
        == "suboptimal"
    )
    assert cli("judge", *few, "--shrink-limit", 0, *solver).json["hint"] == f"with {options}"


@pytest.mark.parametrize("where", [["{answer}"], ["{graph}.out"], ["out.txt"]])
def test_the_answer_may_go_to_a_file(cli, where):
    options = [*ONE, "cube", *(["--answer-file", *where] if where != ["{answer}"] else [])]
    assert cli("judge", *options, "--", *EXACT, "logs", "to-file", *where).status == 0
    assert "was not written" in cli("judge", *options, "--shrink-limit", 0, "--", *EXACT, *where).out
    Path("mine").write_text("notes")
    assert (cli("judge", "--answer-file", "mine", "--", "true").status, Path("mine").read_text()) == (2, "notes")


def has_induced(network, *patterns):
    return any(nx.isomorphism.GraphMatcher(network, pattern).subgraph_is_isomorphic() for pattern in patterns)


DEFINITIONS = {
    "nonempty": lambda g: g.size() > 0,
    "no-isolated": lambda g: not list(nx.isolates(g)),
    "connected": lambda g: len(g) > 0 and nx.is_connected(g),
    "cograph": lambda g: not has_induced(g, nx.path_graph(4)),
    "split": lambda g: not has_induced(g, nx.cycle_graph(4), nx.cycle_graph(5), nx.Graph([(0, 1), (2, 3)])),
    "chordal": lambda g: all(len(cycle) == 3 for cycle in nx.chordless_cycles(g)),
    "interval": lambda g: DEFINITIONS["chordal"](g) and nx.is_at_free(g),
}


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_is_recognised_as_it_is_defined(name):
    for network in nx.graph_atlas_g()[:500]:
        assert belongs([name], len(network), list(network.edges)) == DEFINITIONS[name](network)
    for seed in range(20 * (name in generators.OF_CLASS)):
        graph = generators.OF_CLASS[name](30, random.Random(seed))
        assert belongs([name, "connected"], graph.order, graph.edges)


def test_cases_and_shrinking_stay_in_the_class(cli):
    script = 'cat > "$(mktemp seen-XXXXXX)" < "$1"; exec "$2" -I -S "$3" wasteful < "$1"'
    solver = ["sh", "-c", script, "sh", "{graph}", sys.executable, EXACT[-1]]
    options = ["--class", "connected,cograph", "--class", "nonempty", "--keep-going", "--max-vertices", 6]
    assert cli("judge", *options, "--", *solver).status == 1
    seen = [read_graph(path) for path in Path().glob("seen-*") if path.read_text().startswith("p cep")]
    assert len(seen) > 3
    assert all(DEFINITIONS[name](graph) for graph in seen for name in ("connected", "cograph", "nonempty"))


def test_your_own_graphs_can_join_ours(cli):
    Path("g").write_text("a b\nb c\n")
    cases = cli("judge", "--json", "--max-vertices", 3, "--add-graphs", "g", "--", *EXACT).json["cases"]
    assert {"g", "atlas-6"} <= {case["name"] for case in cases}


@pytest.mark.parametrize(
    ("known", "options", "status", "words"),
    [
        ((5, 12), ["--heuristic"], 0, "8 deletions, better than our best of 12"),
        ((5, 8), ["--heuristic"], 0, "over our lower bound, the worst is 1.6000"),
        ((5, 12), [], 3, "better than our best"),
        ((5, 7), [], 1, "we have a solution with 7"),
        ((9, 12), ["--heuristic"], 4, "has a valid solution of 8"),
    ],
)
def test_a_solver_is_run_although_we_cannot_prove_the_optimum(cli, monkeypatch, known, options, status, words):
    monkeypatch.setattr(judging.Judge, "known", lambda *_: Known(*known))
    result = cli("judge", "--graphs", "cube", "--shrink-limit", 0, "--time-limit", 30, *options, "--", *EXACT)
    assert (result.status, words in " ".join(result.out.split())) == (status, True)


def test_a_heuristic_may_give_only_a_cost(cli, fake_time):
    assert cli("judge", "--json", "--heuristic", "--cost", *ONE, "--", "echo", 2).json["worst_ratio"] == 2


def test_a_heuristic_that_starts_slowly_is_told_why_it_failed(cli):
    out = cli("judge", "--heuristic", "--time-limit", 0.1, "--shrink-limit", 0, *ONE, "--", "sleep", 9).out
    assert ("SIGTERM" in out, "--time-limit" in out) == (True, True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells a process's share of its pages")
@pytest.mark.parametrize(("work", "verdict"), [("pass", "accepted"), ("table = b'2' * (40 << 20)", "memory limit")])
def test_pages_that_workers_share_count_once(cli, work, verdict):
    code = f"""
import os, time
table = b'1' * (40 << 20)
for _ in range(5):
    if not os.fork():
        {work}
        time.sleep({0.3 if verdict == "accepted" else 60})
        os._exit(0)
for _ in range(5):
    os.wait()
print(1, 2)
"""
    result = cli("judge", "--json", "--shrink-limit", 0, "--memory-limit", 150, *ONE, "--", *PYTHON, "-c", code)
    assert result.json["verdict"] == verdict


def test_shared_pages_are_read_by_the_name_that_psutil_8_gives_the_call():
    newer = SimpleNamespace(memory_footprint=lambda: SimpleNamespace(uss=1, pss=2))
    older = SimpleNamespace(memory_full_info=lambda: SimpleNamespace(uss=1, pss=3))
    assert (_proportional_size(newer), _proportional_size(older)) == (2, 3)


@pytest.mark.parametrize(
    ("options", "printed"),
    [(["--heuristic"], "hello world again"), (["--heuristic"], ""), (["--heuristic"], "1"), (["--decide"], "hm\nyes")],
)
def test_output_that_ignores_the_graph_gets_no_hint(cli, fake_time, options, printed):
    result = cli("judge", "--json", "--shrink-limit", 0, *ONE, *options, "--", "sh", "-c", f"echo '{printed}'")
    assert (result.status, result.json["hint"]) == (1, None)


@pytest.mark.parametrize(
    ("solver", "hint"),
    [
        ([*PLANTED, "no-vertices"], "with --class nonempty"),
        ([*PLANTED, "isolated-vertex"], "with --class no-isolated"),
        ([*PLANTED, "first-component-only"], "with --class connected"),
        (["sh", "-c", 'exec "$@" edgelist < "${5:?}"', "sh", *EXACT], "with --file --input edgelist"),
        (["false"], None),
    ],
)
def test_a_solver_that_assumes_a_class_or_a_file_is_told_the_option(cli, solver, hint):
    Path("two.gr").write_text("p cep 5 3\n1 2\n3 4\n4 5\n")
    graphs = ["--graphs", "atlas-0", "atlas-6", "atlas-10", "two.gr"]
    assert cli("judge", "--json", "--shrink-limit", 0, *graphs, "--", *solver).json["hint"] == hint


@pytest.mark.parametrize(
    ("solver", "warning"),
    [
        (["--answer", "kept", "--", "true"], "no better than deleting every edge"),
        (["--", *EXACT, "wasteful"], "worse than a plain greedy"),
        (["--", *EXACT], None),
    ],
)
def test_a_useless_heuristic_is_told_so(cli, solver, warning):
    options = ["--heuristic", "--time-limit", 60, "--graphs", "cube", "clique-8-less-an-edge"]
    assert cli("judge", "--json", *options, *solver).json["warning"] == warning
    last_line = cli("judge", *options, *solver).out.splitlines()[-1]
    assert last_line == f"Its answers are valid, but {warning}." if warning else last_line.startswith("ACCEPTED")


def test_the_reach_table_says_which_option_left_a_family_out(cli, only_large):
    only_large("scattered", "long-path")
    out = cli("judge", "--class", "connected", "--max-vertices", 45, "--fuzz", 0, "--", *EXACT).out
    rows = [line.split() for line in out.splitlines() if "scattered" in line or "long-path" in line]
    assert rows == [
        ["components", "scattered", "-", "2,100", "outside", "--class"],
        ["path", "length", "long-path", "40", "5,200", "--max-vertices"],
    ]
