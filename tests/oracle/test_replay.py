import copy
import io
import json
import re
from functools import cache
from pathlib import Path

import pytest
from hypothesis import assume, given, settings, strategies

import cluster_corpus
from cluster_oracle.replay import corner_cases
from cluster_oracle.replay.tree import replay
from cluster_oracle.traces.reader import parse_trace
from cluster_oracle.traces.run import trace_rule, trace_search
from helpers import ROOT

SOURCES = [
    "counterexample",
    "marking-witness",
    "b4-second-stage",
    "multipartite-2-2-2",
    "multipartite-2-2-2-2",
    "path-9",
    "florentine",
]


def record(name, k=None, algorithm="tsur", seed=None, variant=None):
    records = []
    graph = cluster_corpus.build(cluster_corpus.find(name).source)
    trace_search(graph, records.append, k, algorithm, seed, variant=variant)
    return records


@cache
def stored(name, algorithm="tsur"):
    return json.loads(json.dumps(record(name, algorithm=algorithm)))


def verdict(records):
    return replay(enumerate(records, start=1))


@pytest.mark.parametrize(
    ("algorithm", "seed"), [("tsur", None), ("tsur", 1), ("tsur", 2), ("bocker-damaschke", 3), ("p3", 4)]
)
def test_every_corpus_trace_replays(algorithm, seed):
    for entry in cluster_corpus.entries():
        # The large ones are replayed with a budget that the algorithm can search in a moment.
        k = None if entry.optimum <= (6 if algorithm == "p3" else 24) else 6 if algorithm == "p3" else 24
        assert verdict(record(entry.name, k, algorithm, seed)).status == "valid", entry.name


def test_coverage_counts_the_corner_cases_of_one_trace_and_names_those_that_it_lacks(cli):
    cli("trace", "cycle-9", "-k", 5, "--jsonl", "t")
    applied = sum(json.loads(line).get("rule") == "B1" for line in Path("t").read_text().splitlines())
    brief, full = (cli("replay", "t", *option, "--json").json for option in ([], ["--coverage"]))
    assert brief["coverage"]["rule B1"] == full["coverage"]["rule B1"] == {"times": applied, "graphs": 1}
    corners = full["coverage"].keys() - brief["coverage"].keys()
    assert set(corner_cases.OF_B1) <= corners
    assert full["coverage"]["B1 on a cycle"] == {"times": 1, "graphs": 1}
    assert set(corner_cases.OF_B5) <= set(full["unseen"]) and "rule B1" not in full["unseen"]

    status, table, _ = cli("replay", "t", "--coverage")
    assert (status, "Never seen: all of B2" in table) == (0, True)
    assert re.search(rf"rule B1 +{applied} +1", table)
    assert "rule B1" not in cli("replay", "t").out


def renumber(records):
    number = {r["node"]: i for i, r in enumerate(r for r in records if "node" in r)}
    return [r | {"node": number[r["node"]], "parent": number.get(r["parent"])} if "node" in r else r for r in records]


def edge_lists(value):
    """Every non-empty list of edges inside a record."""
    for key, item in value.items():
        if key in ("deleted", "conflicts", "edges", "cut", "S") and item:
            yield item
        elif key == "branches":
            yield from item
        elif key == "steps":
            for step in item:
                yield from edge_lists(step)


@settings(max_examples=400)
@given(strategies.sampled_from(SOURCES), strategies.sampled_from(["tsur", "bocker-damaschke"]), strategies.data())
def test_damage_is_rejected_at_or_after_the_damaged_line(name, algorithm, data):
    records = copy.deepcopy(stored(name, algorithm))

    def pick(items):
        assume(items := list(items))
        return data.draw(strategies.sampled_from(items))

    kind = pick(["drop a subtree", "drop a branch", "drop a step", "change an edge", "budget", "verdict"])
    refutation = next(i for i, r in enumerate(records) if r["type"] == "result")
    if kind == "drop a subtree":
        at = pick(i for i in range(3, refutation) if records[i]["k"] >= 0)
        gone = {records[at]["node"]}
        for each in records[at:refutation]:
            gone |= {each["node"]} if each["parent"] in gone else set()
        records = renumber([r for r in records if r.get("node") not in gone])
    elif kind in ("drop a branch", "drop a step"):
        key = "branches" if kind == "drop a branch" else "steps"
        at = pick(i for i, r in enumerate(records) if key in r)
        del records[at][key][pick(range(len(records[at][key])))]
    elif kind == "change an edge":
        at = pick(i for i, r in enumerate(records) if i and any(edge_lists(r)))
        edges = pick(edge_lists(records[at]))
        edges[pick(range(len(edges)))] = pick(e for e in records[0]["edges"] if e not in edges)
    elif kind == "budget":
        at = pick(i for i, r in enumerate(records) if "k" in r)
        records[at]["k"] += pick([-1, 1, 5])
    else:
        at = pick(i for i, r in enumerate(records) if "answer" in r)
        records[at]["answer"] = "no" if records[at]["answer"] == "yes" else "yes"
    found = verdict(records)
    assert found.status == "invalid"
    assert found.line >= at + 1 if kind in ("drop a subtree", "budget") else found.line == at + 1


def test_a_third_stage_that_is_valid_but_not_minimum_is_rejected():
    records = copy.deepcopy(stored("atlas-6"))
    records[2]["steps"][-1]["S"] = records[2]["branches"][0] = records[0]["edges"]
    assert verdict(records).reason.startswith("in B4's G, S: expected a minimum solution of H, with 1 edge, such as")


def test_b1_as_printed_is_named_as_the_first_wrong_step():
    found = verdict(record("b1-witness", variant="b1-as-printed"))
    assert (found.status, found.node, "inner vertices of degree 2" in found.reason) == ("invalid", 0, True)


@pytest.mark.parametrize(
    ("name", "rule", "place", "reason"),
    [
        ("path-8", "B4", "1,2,3", "B1, which applies"),
        ("multipartite-2-2-2", "B3", "1,3,2,4", "expected B5"),
        ("atlas-16", "B4", "1,2,3", "induced C4"),
    ],
)
def test_a_rule_out_of_turn_is_rejected(cli, name, rule, place, reason):
    cli("trace", name, "--rule", rule, "--at", place, "--jsonl", "t")
    assert cli("replay", "t").status == 0
    header, application, _ = map(json.loads, Path("t").read_text().splitlines())
    root = application | {"type": "rule", "node": 0, "parent": None, "branch": None, "k": 9}
    assert reason in verdict([header, {"type": "search", "k": 9}, root]).reason


def test_the_legal_differences_of_another_implementation_are_accepted():
    header = stored("atlas-6", "p3")[0]
    (_, v), _ = ends = [e[::-1] for e in header["edges"]]
    root = {"type": "rule", "node": 1, "parent": None, "branch": None, "k": 1, "rule": "P3", "note": "ignored"}
    records = [
        header,
        {"type": "search", "k": 0},
        {"type": "leaf", "node": 0, "parent": None, "branch": None, "k": 0, "answer": "no"},
        {"type": "result", "answer": "no", "deleted": None},
        {"type": "search", "k": 1},
        root | {"witness": [ends[1][0], v, ends[0][0]], "branches": [[ends[0]], [ends[1]]]},
        {"type": "leaf", "node": 2, "parent": 1, "branch": 1, "k": 0, "answer": "yes"},
        {"type": "result", "answer": "yes", "deleted": [ends[1]]},
        {"type": "end", "optimum": 1},
    ]
    assert verdict(records).status == "valid"
    assert "a search that answers no" in verdict(renumber([header, *records[4:]])).reason


def test_a_trace_cut_anywhere_is_incomplete(cli):
    cli("trace", "marking-witness", "--jsonl", "t")
    data = Path("t").read_bytes()
    for size in [*range(0, len(data) - 2, 97), data.rindex(b"{")]:
        Path("part").write_bytes(data[:size])
        assert cli("replay", "part", "--json").json["status"] == "incomplete"
    assert cli("replay", "part").status == 3


def test_the_command_line_names_the_line_and_checks_the_graph(cli):
    cli("trace", "cube", "--jsonl", "t")
    assert cli("replay", "t", "--graph", "cube").status == 0
    assert "another graph" in cli("replay", "t", "--graph", "petersen").out
    text = Path("t").read_text()
    Path("wide").write_text(text.replace("\n", "\r\n"), encoding="utf-16")
    assert cli("replay", "wide").status == 0
    Path("t").write_text(text.replace('"witness"', '"other"', 1))
    assert cli("replay", "t").out.startswith('invalid: t, line 3: "witness" of the rule record: expected a list')
    Path("t").write_text(text.replace('"version":1', '"version":99'))
    assert cli("replay", "t").status == 2


def explained(records, **options):
    found = replay(enumerate(records, start=1), **options)
    assert found.status == "invalid"
    return " ".join([found.reason, *found.notes])


def application(name, place, rule="B4"):
    """The records of one rule applied at the vertices with these names."""
    graph, records = cluster_corpus.build(cluster_corpus.find(name).source), []
    path = tuple(map([str(label) for label in graph.labels].index, place.split()))
    trace_rule(graph, records.append, rule, path, "tsur", None)
    return json.loads(json.dumps(records))


def step_of(records, kind):
    steps = (step for each in records for step in each.get("steps", ()))
    return next(step for step in steps if step["step"] == kind and step.get("paths", True))


def test_a_branch_may_be_skipped_only_if_it_costs_more_than_k():
    records = [r for r in stored("counterexample") if r.get("k", 0) >= 0]
    assert len(records) < len(stored("counterexample"))
    assert verdict(renumber(records)).status == "valid"
    header, search, root, _, *rest = record("atlas-6", 1, "p3")
    refusal = [header, search, root, {"type": "result", "answer": "no", "deleted": None}, rest[-1]]
    assert "expected a node for its branch 0" in explained(refusal)


@pytest.mark.parametrize(
    ("kind", "change", "words"),
    [
        ("split", {"j": 2}, ["j: expected 1", "found a split on [3,7] with j = 2", "B_1 = [3,6]", "marked edges"]),
        ("split", {"edge": [0, 1]}, ["one of [[3,7],[6,7]], found [0,1]"]),
        ("mark", {"edges": []}, ["expected a mark step for [[3,6],[6,7]], found a mark step for []"]),
        ("third", {"H": [0, 1]}, ["expected [0,1,2,3,4,5,6], found [0,1]"]),
        ("third", {"X": []}, ["expected a clique, found"]),
        ("third", {"S": []}, ["with 3 edges, such as [[", "found [], which leaves the induced P3"]),
    ],
)
def test_a_wrong_step_is_shown_beside_the_right_one(kind, change, words):
    records = application("marking-witness", "2 7 8")
    step_of(records, kind).update(change)
    message = explained(records)
    assert [each for each in [*words, '0 is "2"'] if each not in message] == []


def test_wrong_long_paths_are_shown_beside_the_right_ones():
    records = copy.deepcopy(stored("b4-second-stage"))
    second = step_of(records, "second")
    right = sorted(second["paths"][0])
    second["paths"] = []
    listed = re.search(r"the long paths: expected (\S+), found \[\]", explained(records))
    assert sorted(json.loads(listed[1])[0]) == right


def test_a_missing_second_step_and_a_repeated_branch_are_named():
    records = application("marking-witness", "2 7 8")
    b4 = records[1]
    without_second = b4 | {"steps": [step for step in b4["steps"] if step["step"] != "second"]}
    assert "found third A second step is needed even if" in explained([records[0], without_second])
    repeated = b4 | {"branches": [*b4["branches"], b4["branches"][0]]}
    assert "is listed 2 times, and B4 gives it 1" in explained([records[0], repeated])


def test_vertices_numbered_from_1_are_named_as_the_cause(cli):
    header = stored("atlas-6")[0] | {"edges": [[1, 2], [1, 3]]}
    Path("t").write_text(json.dumps(header) + "\n")
    result = cli("replay", "t")
    assert result.status == 1
    assert 'its position in "vertices", from 0 to 2, and not by its name, found 3' in result.out


@pytest.mark.parametrize("name", ["counterexample", "marking-witness", "b4-second-stage", "multipartite-2-2-2-2"])
def test_without_steps_the_branches_must_still_be_those_of_some_legal_choices(name):
    records = [{key: r[key] for key in r if key not in ("steps", "case")} for r in record(name, seed=1)]
    assert "--partial" in explained(records)
    assert replay(enumerate(records), partial=True).status == "valid"
    at = next(i for i, r in enumerate(records) if r.get("rule") in ("B4", "B5"))
    first, *others = records[at]["branches"]
    spare = next(e for e in records[0]["edges"] if e not in first)
    for wrong in (others, [first, first, *others], [[*first, spare], *others], [first[1:], *others]):
        damaged = [*records[:at], records[at] | {"branches": wrong}]
        assert "No legal choices lead to these branches" in explained(damaged, partial=True)


def test_many_traces_get_one_verdict_and_their_joint_coverage(cli):
    cli("trace", "marking-witness", "--jsonl", "all/marks.jsonl")
    cli("trace", "multipartite-2-2-2", "--jsonl", "all/more/b5.jsonl")
    Path("all/notes.txt").write_text("not a trace")
    result = cli("replay", "all", "--json")
    assert (result.status, result.json["counts"]) == (0, {"valid": 2})
    assert result.json["coverage"]["the marks change j"]["graphs"] == 1
    assert "second stage applies B1" in result.json["unseen"]
    assert "rule B5" not in result.json["unseen"]
    assert "all of B5" in cli("replay", "all/marks.jsonl").out

    assert cli("replay", "all", "all/notes.txt").status == 2
    cli("trace", "marking-witness", "--variant", "marking-as-printed", "--jsonl", "printed.jsonl")
    result = cli("replay", "all", "printed.jsonl")
    assert (result.status, "docs/paper.md#departures" in result.out) == (1, True)
    assert result.out.endswith("invalid: 3 traces (2 valid, 1 invalid) [variant marking-as-printed]\n")


def test_the_records_in_the_manual_are_valid():
    blocks = re.findall(r"```json\n(.*?)```", (ROOT / "docs" / "trace-format.md").read_text(), re.DOTALL)
    reasons = []
    for block in blocks:
        lines = io.StringIO(block.replace("\n ", " "))
        reasons.append(replay(parse_trace(lines, "the manual")).reason)
    assert reasons == ["B4 is applied correctly", "B5 is applied correctly"]
