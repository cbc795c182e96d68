import json
import random
import re
from importlib.resources import files
from pathlib import Path

import jsonschema
import pytest
from rich.cells import cell_len

from cluster_cli.display import outline as outline_module
from cluster_cli.display.outline import Outline, View
from cluster_cli.display.terminal import MOST_LINES
from helpers import SAMPLES

HOSTILE = "[red]x </script>\n</script> \x1b[31mq\n\x1b[31mq :smile:\n:smile: [/bold]\n"


def unwrapped(out):
    """The words alone, without line ends and the guides of the tree."""
    return " ".join(re.sub("[│├└]", " ", out).split())


def records_of(cli, *arguments):
    return [json.loads(line) for line in cli("trace", *arguments, "--jsonl", "-").out.splitlines()]


def save(records):
    Path("saved").write_text("".join(json.dumps(record) + "\n" for record in records))
    return "saved"


def test_b4_shows_its_sets_instances_and_stages(cli):
    out = cli("trace", "counterexample", "--rule", "B4", "--at", "u,v,w").out
    for text in (
        "B_u  | {b1, b2}",
        "E_1  |",
        "j    | 0",
        "G_11111111 (k-8)",
        "third stage: H =",
        "vector (10 [3 times],",
        "--instances 97",
    ):
        assert text in out
    assert "G_22 " not in out
    assert "G_22 " in cli("trace", "counterexample", "--rule", "B4", "--at", "u,v,w", "--instances", 97).out


@pytest.mark.parametrize(
    ("graph", "text"),
    [
        ("marking-witness", "marking: x' = 4 in B_1 is adjacent to x = 0 and y = 5, so deleting F_e moves x to B_2"),
        ("b4-marking", "marking: x' in B_1 is adjacent to x and y, so"),
        ("b4-marking", "G_2 marks {x-x', x'-y}"),
        ("b4-marking", "p = 2, at G_11; the paper's bound is p <= |E_1| = 2"),
        ("b4-marking", "from G_11: delete"),
        ("counterexample", "p = 8, at G_11111111; Böcker and Damaschke claimed p <= 4, which this refutes"),
        ("b4-c-and-d", "H is an almost clique: the clique C = {x} and 5 other vertices Lemma 1 solves H with S ="),
        ("multipartite-2-2-2-2", "from G_11.2: delete"),
        ("multipartite-2-2-2-2", "first case"),
        ("multipartite-2-2-2", "not B2: every |F_e| <= 2"),
        ("atlas-16", "u = 1, v = 2, w = 3, u' = 4; C = {} C is a clique"),
    ],
)
def test_rare_steps_are_shown(cli, graph, text):
    assert text in unwrapped(cli("trace", graph).out)


def test_a_b4_that_both_searches_share_is_written_out_once(cli):
    out = cli("trace", "b4-marking").out
    assert (out.count("B4 on the induced path"), out.count("B_u  |"), out.count("the same as at #0")) == (2, 1, 1)


def test_the_instance_that_leads_to_the_solution_is_never_folded(cli):
    out = cli("trace", "counterexample", "--instances", 1).out
    first_search, second_search = out.split("Search with k = 11")
    assert re.search(r"\* #\d+ from G_111121:", second_search)
    assert "G_111121 (k-8)" in first_search


def test_a_b4_with_the_same_steps_on_another_component_is_written_out_again(cli):
    """The record does not mention the edge d-f, which changes the layers."""
    Path("g").write_text("u v\nv w\nu b\nb c\nc d\nd f\n")
    header, search, rule, *_ = records_of(cli, "g", "-k", 9, "--algorithm", "p3")
    b4 = rule | {"rule": "B4", "branches": [[[5, 6]]], "steps": [{"instance": "", "step": "first"}]}
    header["algorithm"] = "tsur"
    out = cli("trace", save([header, search, b4, b4 | {"node": 1, "parent": 0, "branch": 0, "k": 8}])).out
    assert (out.count("B_u  |"), "the same as" in out) == (2, False)


def test_leaves_over_the_budget_share_a_line_unless_a_depth_is_asked_for(cli):
    assert "│ #1-#3 no, these 3 branches cost 5 to 8, more than k = 4\n" in cli("trace", "b4-marking").out
    out = unwrapped(cli("trace", "b4-marking", "-k", 4, "--depth", 1).out)
    assert re.findall(r"from (G_\d+): .*?: no, it costs (\d)", out) == [("G_11", "5"), ("G_12", "8"), ("G_2", "6")]


def test_a_branch_of_cluster_is_named_by_its_clique(cli):
    out = cli("trace", SAMPLES / "trace-v2-by-cluster.jsonl").out
    assert "#1 cluster {u, b1, b2}: delete {u-v, b1-c1, b1-c2, b2-c1, b2-c2}" in out


def test_a_negative_budget_is_named(cli):
    assert "#0 k = -1: no, the budget is negative" in cli("trace", "cube", "-k", -1).out


def test_second_stage_instances_have_their_own_names(cli):
    out = unwrapped(cli("trace", "b4-stages", "-k", 7, "--depth", 1).out)
    assert "G_1a (k-4): second stage: B1 on d1-d2-d3-d4-d5-d6-d7 deletes {d1-d2, d3-d4, d5-d6}" in out
    assert "G_1b (k-4): second stage: B1 on d1-d2-d3-d4-d5-d6-d7 deletes {d2-d3, d4-d5, d6-d7}" in out
    assert re.findall(r"from (G\S+):", out) == ["G_1a", "G_1b", "G_2"]


def test_instances_are_shown_depth_first_in_whatever_order_they_were_recorded(cli):
    header, application, end = records_of(cli, "b4-marking", "--rule", "B4", "--at", "u,v,w")
    expected = cli("trace", save([header, application, end])).out
    application["steps"].sort(key=lambda step: step["instance"], reverse=True)
    assert cli("trace", save([header, application, end])).out == expected


def test_branches_that_a_port_skips_are_accounted_for(cli):
    records = [record for record in records_of(cli, "b4-marking") if record.get("k", 0) >= 0]
    first_search, second_search = cli("trace", save(records), "--html", "p").out.split("Search with k = 5")
    line = "3 branches are not visited: they cost 5 to 8, more than k = 4"
    assert line in first_search and line in Path("p").read_text()
    assert "not visited" not in second_search  # there, the first branch ended the search


@pytest.mark.parametrize(("graph", "rule"), [("b4-marking", "B4"), ("multipartite-2-2-2", "B5")])
def test_a_rule_without_its_steps_is_shown_with_its_branches(cli, graph, rule):
    records = records_of(cli, graph)
    for record in records:
        record.pop("steps", None)
        record.pop("case", None)
    status, out, _ = cli("trace", save(records), "--html", "p")
    line = f"the trace gives the branches of this {rule}, but not its steps"
    assert (status, line in out, line in Path("p").read_text()) == (0, True, True)
    assert "yes, a cluster graph" in unwrapped(out)
    assert "2 of 2 nodes" in cli("trace", "saved", "--rule", rule).out


@pytest.mark.parametrize("graph", ["b4-marking", "b4-stages", "multipartite-2-2-2"])
def test_a_trace_with_wrong_steps_is_still_shown(cli, graph):
    choose = random.Random(graph)
    header, search, rule, *rest = records_of(cli, graph, "-k", 9)
    for _ in range(8):
        steps = choose.choices(rule["steps"], k=len(rule["steps"]))
        steps = [step | {"instance": choose.choice([step["instance"], "", "2"])} for step in steps]
        status, out, _ = cli("trace", save([header, search, rule | {"steps": steps}, *rest]), "--html", "p")
        assert (status, "yes, a cluster graph" in unwrapped(out)) == (0, True)


def test_the_default_view_is_short_narrow_and_says_what_it_folded(cli):
    status, out, _ = cli("trace", "karate", "-k", 60)
    lines = out.splitlines()
    assert (status, "\x1b" in out) == (0, False)
    assert len(lines) <= MOST_LINES
    assert max(map(cell_len, lines)) <= 80
    assert "steps of the path, with" in out
    assert "--node N" in out


def nodes_shown(out):
    return [int(n) for n in re.findall(r"^[│ *]*#(\d+) ", out, re.MULTILINE)]


def test_views_open_what_they_name(cli):
    graph = "multipartite-2-2-2-2"
    total = sum(search["nodes"] for search in cli("trace", graph, "--json").json["searches"])
    assert nodes_shown(cli("trace", graph, "--depth", 99).out) == list(range(total))
    assert len(nodes_shown(cli("trace", graph, "-k", 11, "--depth", 1).out)) == 9
    assert nodes_shown(cli("trace", graph, "--node", 26, "--depth", 1).out) == [26, 27, 34]
    assert nodes_shown(cli("trace", graph, "--rule", "B5").out) == [0, 137]
    path = cli("trace", graph, "--path").out
    assert len(nodes_shown(path)) == path.count("* #") > 1
    assert cli("trace", graph, "--node", total).status == 2


@pytest.mark.parametrize(
    ("graph", "rule", "place", "reason"),
    [
        ("counterexample-as-printed", "B4", "u,v,w", "B2 must not apply, but the edge"),
        ("counterexample", "B4", "u,b1,b2", "u and b2 are adjacent"),
        ("counterexample", "B2", "u,v", "|F_e| = 3"),
        ("counterexample", "B3", "u,v,w", "takes 4 different vertices"),
        ("counterexample", "B4", "u,v,z", "'z', which is not a vertex"),
        ("b1-witness", "B1", "0,1,2,3,4,5,6", "inner vertex 2 has degree 3"),
        ("multipartite-2-2-2", "B4", "1,3,2", "C must be a clique"),
    ],
)
def test_a_failed_premise_is_named(cli, graph, rule, place, reason):
    status, _, err = cli("trace", graph, "--rule", rule, "--at", place)
    assert status == 2
    assert reason in err


def test_hostile_labels_stay_text(cli):
    Path("g").write_text(HOSTILE)
    out = cli("trace", "g", "--jsonl", "t", "--html", "p").out
    assert all(label in out for label in ("[red]x", "</script>", ":smile:", "[/bold]", r"\u001b[31mq"))
    everything = out + "".join(cli(*command).out for command in (["solve", "g"], ["trace", "t"], ["export", "g"]))
    assert "\x1b" not in everything + Path("t").read_text() + Path("p").read_text()
    assert Path("p").read_text().count("</script>") == 2


def test_a_saved_trace_shows_as_the_live_one_did(cli):
    live = cli("trace", "florentine", "--seed", 3, "--jsonl", "t")
    assert cli("trace", "t")[:2] == live[:2]
    Path("half").write_text("".join(Path("t").read_text().splitlines(keepends=True)[:9]))
    status, out, _ = cli("trace", "half")
    assert (status, "INCOMPLETE" in out) == (3, True)


def test_a_run_out_of_time_is_incomplete_everywhere(cli):
    assert cli("trace", "lesmis", "-k", 117, "--time-limit", 0.2, "--jsonl", "t").status == 3
    assert cli("replay", "t").status == 3


def test_the_schema_accepts_our_traces_and_rejects_a_damaged_record(cli):
    validator = jsonschema.Draft202012Validator(
        json.loads(files("cluster_deletion.trace").joinpath("schema.json").read_text())
    )
    for arguments in (
        ["marking-witness"],
        ["multipartite-2-2-2"],
        ["b4-second-stage"],
        ["cube", "--rule", "P3", "--at", "2,1,4"],
    ):
        cli("trace", *arguments, "--jsonl", "t")
        records = list(map(json.loads, Path("t").read_text().splitlines()))
        assert all(map(validator.is_valid, records))
    assert not validator.is_valid(records[1] | {"witness": [0]})


def nodes_held(view, depth):
    """Feed in a complete binary tree, and count the nodes that the outline still holds."""
    outline = Outline(view)
    outline.add({"type": "search", "k": depth})
    pending, number = [(None, None, depth)], 0
    while pending:
        parent, branch, k = pending.pop()
        body = {"type": "rule", "rule": "P3", "branches": [[], []]} if k else {"type": "leaf", "answer": "no"}
        outline.add(body | {"node": number, "parent": parent, "branch": branch, "k": k})
        if k:
            pending += [(number, 1, k - 1), (number, 0, k - 1)]
        number += 1
    root = outline.searches[0].root  # not closed: memory must be small while the search runs
    held = [root]
    for node in held:
        held += node.children
    outline.close()
    assert root.size == number
    return len(held)


def test_folding_holds_far_less_than_the_trace(monkeypatch):
    monkeypatch.setattr(outline_module, "RETAINED", 20)
    assert nodes_held(View(depth=99), depth=12) == 2**13 - 1
    assert nodes_held(View(), depth=12) < 400
