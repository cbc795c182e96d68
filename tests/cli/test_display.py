import json
import re
import tracemalloc
from importlib.resources import files
from pathlib import Path

import jsonschema
import pytest
from rich.cells import cell_len

from cluster_cli.display.outline import Outline, View
from cluster_cli.display.terminal import SCREENS

HOSTILE = "[red]x </script>\n</script> \x1b[31mq\n\x1b[31mq :smile:\n:smile: [/bold]\n"


def test_b4_shows_its_sets_instances_and_stages(cli):
    out = cli("trace", "counterexample", "--rule", "B4", "--at", "u,v,w").out
    for text in (
        "B_u  | {b1, b2}",
        "E_1  |",
        "j    | 0",
        "G_11111111 (k-8)",
        "third stage: H =",
        "vector (10x3,",
        "--instances 97",
    ):
        assert text in out
    assert "G_22 " in cli("trace", "counterexample", "--rule", "B4", "--at", "u,v,w", "--instances", 97).out


@pytest.mark.parametrize(
    ("graph", "text"),
    [
        ("marking-witness", "5-6}\n  │ marking: x = 0 and y = 5 share x' = 4 in B_1, so G_2 marks {0-4, 4-5}"),
        ("marking-witness", "p = 2, at G_11; the paper's bound is p <= |E_1| = 2"),
        ("marking-witness", "  └ G_2 (k-3): j = infinity"),
        ("marking-witness", "from G_11: delete"),
        ("counterexample", "p = 8, at G_11111111; Böcker and Damaschke claimed p <= 4"),
        ("b4-c-and-d", "Lemma 1 is given the clique {x} and the rest X ="),
        ("multipartite-2-2-2-2", "from G_11, then B2's branch 1: delete"),
        ("b4-second-stage", "second stage: B1 on d1-d2-d3-d4-d5-d6-d7"),
        ("multipartite-2-2-2-2", "first case"),
        ("multipartite-2-2-2", "not B2: every |F_e| <= 2"),
    ],
)
def test_rare_steps_are_shown(cli, graph, text):
    assert text in cli("trace", graph).out


def test_the_default_view_is_short_narrow_and_says_what_it_folded(cli):
    status, out, _ = cli("trace", "karate", "-k", 53)
    lines = out.splitlines()
    assert (status, "\x1b" in out) == (0, False)
    assert len(lines) <= SCREENS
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


def peak_memory(view, depth=15):
    tracemalloc.start()
    outline = Outline(view)
    outline.add({"type": "search", "k": depth})
    pending, node = [(None, None, depth)], 0
    while pending:
        parent, branch, k = pending.pop()
        body = {"type": "rule", "rule": "P3", "branches": [[], []]} if k else {"type": "leaf", "answer": "no"}
        outline.add(body | {"node": node, "parent": parent, "branch": branch, "k": k})
        pending += [(node, 1, k - 1), (node, 0, k - 1)] if k else []
        node += 1
    outline.close()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert outline.searches[0].root.size == node
    return peak


def test_folding_holds_far_less_than_the_trace():
    assert peak_memory(View()) < peak_memory(View(depth=99)) / 3
