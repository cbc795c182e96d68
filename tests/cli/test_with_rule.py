"""A user's rule in the search: --with-rule, and rules= in Python."""

import json
import os
import runpy
from importlib.resources import files
from pathlib import Path

import jsonschema
import networkx as nx
import pytest

import cluster_deletion
from cluster_oracle.engines import BRANCHING_ENGINES
from helpers import COMMAND, SAMPLES, least_deletions

RULES = f"""{(SAMPLES / "pendant.py").read_text()}
from itertools import combinations

def P3(G):
    for v in G:
        for u, w in combinations(G[v], 2):
            if w not in G[u]:
                yield [{{(u, v)}}, {{(v, w)}}]

def greedy(G):
    for branching in P3(G):
        yield branching[:1]

def never(G):
    return []

def raises(G):
    yield 1 / 0

def hangs(G):
    while True:
        try:
            sum(range(1000))
        except Exception:
            pass

def chatty(G):
    print("thinking")
    yield from pendant(G)
"""


@pytest.fixture(autouse=True)
def rules(cli):
    Path("rules.py").write_text(RULES)
    return runpy.run_path("rules.py")


def using(*names):
    return [word for name in names for word in ("--with-rule", f"rules.py:{name}")]


def records_of(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


@pytest.mark.parametrize("algorithm", BRANCHING_ENGINES)
def test_safe_rules_keep_every_optimum(rules, algorithm):
    for G in nx.graph_atlas_g()[:209]:
        result = cluster_deletion.minimize(G, algorithm=algorithm, rules=[rules["pendant"]])
        assert (result.cost, result.engine) == (least_deletions(G.edges), f"{algorithm}+pendant")


def test_decide_obeys_a_rule_even_if_it_is_unsafe(rules):
    G = nx.florentine_families_graph()
    assert cluster_deletion.decide(G, 10, rules=[rules["pendant"]])
    assert not cluster_deletion.decide(G, 10, rules=[rules["greedy"]])


def test_rules_are_tried_in_the_order_given(cli):
    def used(*names):
        return set(cli("trace", "florentine", "-k", 10, *using(*names), "--json").json["nodes"]) - {"leaf"}

    assert used("P3", "pendant") == {"P3 (yours)"}
    assert used("pendant", "P3") == {"pendant", "P3 (yours)"}


def test_solve_names_the_rule_and_keeps_its_prints_out_of_the_answer(cli):
    result = cli("solve", "florentine", *using("chatty"), "--json")
    assert (result.json["cost"], result.json["engine"]) == (10, "tsur+chatty")
    assert "only if your rules are safe" in result.err


def test_a_certificate_exposes_an_unsafe_rule(cli):
    status, out, err = cli("solve", "florentine", *using("greedy"), "--certificate", "proof")
    assert (status, out, "one of your rules is unsafe" in err, Path("proof").exists()) == (1, "", True, False)


@pytest.mark.parametrize(
    "arguments",
    [
        "solve cube --engine sat",
        "verify cube --engines sat,ilp",
        "trace cube --rule P3 --at 0,1,2",
        f"trace {SAMPLES / 'trace-v1-b4.jsonl'}",
    ],
)
def test_a_rule_is_refused_where_it_would_not_be_used(cli, arguments):
    assert cli(*arguments.split(), *using("pendant"))[:2] == (2, "")


@pytest.mark.parametrize("command", ["solve", "trace", "verify --engines tsur,brute"])
@pytest.mark.parametrize(("name", "cause"), [("raises", "rules.py, line 24: "), ("absent", "no function called")])
def test_a_faulty_rule_is_the_users_error(cli, command, name, cause):
    status, _, err = cli(*command.split(), "cube", *using(name))
    assert (status, cause in err, "Traceback" in err) == (2, True, False)


@pytest.mark.parametrize("command", ["solve", "trace"])
def test_a_time_limit_ends_a_rule_that_hangs(cli, command):
    assert cli(command, "cube", *using("hangs"), "--time-limit", 0.2).status == 3


@pytest.mark.parametrize(
    ("name", "status", "said"),
    [("pendant", 0, "applied and checked in 1 audit"), ("greedy", 1, "the optima differ"), ("never", 0, "in no audit")],
)
def test_verify_audits_the_rule(cli, name, status, said):
    result = cli("verify", "florentine", "--engines", "tsur,brute", *using(name))
    assert (result.status, said in result.out) == (status, True)


def test_verify_finds_an_unsafe_step_although_the_optima_agree(cli):
    """On a C4, the rule spoils only one of two branches that are equally good."""
    Path("once.py").write_text(
        "def once(G):\n    if sorted(G.edges) == [(0, 1), (1, 2), (2, 3)]:\n        yield [{(0, 1), (2, 3)}]\n"
    )
    Path("g").write_text("p cep 4 4\n1 2\n2 3\n3 4\n1 4\n")
    result = cli("verify", "g", "--engines", "p3,brute", "--with-rule", "once.py:once")
    assert (result.status, "the optima differ" in result.out, "once " in result.out) == (1, False, True)


def test_a_sweep_is_not_resumed_with_an_edited_rule(cli):
    arguments = ["verify", "cube", "--engines", "tsur,brute", "--optima-only", "--state", "state", *using("pendant")]
    assert cli(*arguments).status == cli(*arguments).status == 0
    Path("rules.py").write_text(RULES.replace("== 2", "== 3"))
    assert cli(*arguments).status == 2


@pytest.fixture
def saved(cli):
    assert cli("trace", "florentine", *using("pendant"), "--jsonl", "t.jsonl").status == 0
    os.remove("rules.py")
    return records_of("t.jsonl")


def test_a_saved_trace_fits_the_schema_and_opens_without_the_users_file(cli, saved):
    schema = json.loads(files("cluster_deletion.trace").joinpath("schema.json").read_text())
    assert all(map(jsonschema.Draft202012Validator(schema).is_valid, saved))
    assert "rules.py" not in json.dumps(saved)
    assert "pendant, a rule of your own" in cli("trace", "t.jsonl", "--rule", "user").out


def test_replay_lists_the_steps_that_it_could_not_check(cli, saved):
    nodes = ", ".join(f"#{record['node']}" for record in saved if record.get("rule") == "USER")
    for target in ("t.jsonl", "."):
        status, out, _ = cli("replay", target)
        assert (status, nodes in out, "valid" in out) == (3, True, False)


@pytest.mark.parametrize(
    ("rule", "change"),
    [
        ("USER", {"branches": [[[0, 14]]]}),
        ("USER", {"branches": [[]]}),
        ("USER", {"branches": []}),
        ("B2", {"witness": [0, 1]}),
    ],
)
def test_replay_still_rejects_a_step_that_is_plainly_wrong(cli, saved, rule, change):
    next(record for record in saved if record.get("rule") == rule).update(change)
    Path("t.jsonl").write_text("".join(f"{json.dumps(record)}\n" for record in saved))
    assert cli("replay", "t.jsonl").status == 1


def test_a_port_cannot_pass_its_steps_off_as_a_rule_of_its_own(cli):
    port = [*COMMAND, "trace", "-", "-k", "{k}", "--with-rule", f"{os.path.abspath('rules.py')}:P3", "--jsonl", "-"]
    status, out, _ = cli("judge", "--trace", "--graphs", "b1-witness", "--shrink-limit", 0, "--", *port)
    assert (status, "found one of your own" in " ".join(out.split())) == (1, True)
