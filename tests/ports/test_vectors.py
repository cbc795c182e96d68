"""The rule vectors, used as someone would use them: as unit tests of a port that shares no code with them."""

import json
from functools import cache
from pathlib import Path

import pytest

from cluster_oracle.ports.vectors import rule_vectors
from cluster_oracle.replay.coverage import CASES_OF, STEPS, UNREACHABLE
from helpers import SAMPLES
from ports import port


@cache
def current():
    return json.loads(rule_vectors(lambda _: True))


def edges(listed):
    return {port.pair(*e) for e in listed}


def branches(listed):
    return sorted(sorted(edges(branch)) for branch in listed)


def check_b4(ours, graph, path, instances):
    """Each instance is checked by itself. Returns the branches that the file's choices lead to."""
    found = []
    by_name = {each["instance"]: each for each in instances}
    for name, each in by_name.items():
        forced, deleted, marked = each["forced"], edges(each["deleted"]), edges(each["marked"])
        instance = port.minus(graph, deleted)
        index, C, D = layers = ours.layers(instance, path)
        assert (set(forced["C"]), set(forced["D"])) == (C, D)
        assert index == {x: i for i, layer in enumerate(forced["layers"]) for x in layer}
        heavy = ours.heavy(instance, index, marked)
        assert min(heavy, default=None) == forced["j"]
        if heavy:
            assert set(heavy[forced["j"]]) == edges(split["edge"] for split in forced["splits"])
            for split in forced["splits"]:
                assert port.conflicts(instance, split["edge"]) == edges(split["conflicts"])
                assert ours.marks(instance, index, forced["j"], split["edge"]) - marked == edges(split["marks"])
            (split,) = [split for split in forced["splits"] if split["edge"] == each["chosen"]["edge"]]
            G_1, G_2 = by_name[name + "1"], by_name[name + "2"]
            assert (edges(G_1["deleted"]), edges(G_1["marked"])) == (deleted | edges([split["edge"]]), marked)
            assert edges(G_2["deleted"]) == deleted | edges(split["conflicts"])
            assert edges(G_2["marked"]) == marked | edges(split["marks"])
            continue
        rule = {"witness": path, "steps": [], "branches": []}
        ours.later_stages(rule, instance, name, deleted, layers)
        seconds, thirds = rule["steps"][0::2], rule["steps"][1::2]
        assert sorted(map(sorted, seconds[0]["paths"])) == sorted(map(sorted, forced["paths"]))
        stages = [(sorted(a["cut"]), sorted(b["H"]), len(b["S"])) for a, b in zip(seconds, thirds, strict=True)]
        assert sorted(stages) == sorted((sorted(edges(s["cut"])), s["H"], s["size_of_S"]) for s in forced["stages"])
        for stage, S in zip(forced["stages"], each["chosen"]["S"], strict=True):
            rest = port.minus(instance, edges(stage["cut"] + S))
            assert len(S) == stage["size_of_S"]
            assert not [p3 for p3 in port.p3s(rest) if p3[1] in stage["H"]]
            found.append(deleted | edges(stage["cut"] + S))
    return found


def check_b5(ours, graph, vector):
    found = []
    u, v, w = path = vector["witness"][:3]
    for each in vector["instances"]:
        deleted, witness = edges(each["deleted"]), each["chosen"]["witness"]
        instance = port.minus(graph, deleted)
        rule = {"witness": vector["witness"], "steps": [], "branches": []}
        ours.inside_b5(rule, instance, each["instance"], deleted)
        step = rule["steps"][0]
        assert (step["rule"], list(step["witness"])) == (each["forced"]["rule"], each["forced"]["witnesses"][0])
        assert instance[u] & instance[v] & instance[w] == set(each["forced"]["C"])
        assert witness in each["forced"]["witnesses"]
        own = check_b4(ours, instance, path, each["instances"]) if step["rule"] == "B4" else step["branches"]
        assert branches(own) == branches(each["follows"]["branches"])
        if step["rule"] != "B3":
            found += [deleted | branch for branch in own]
    return found


def check(vector, slip=None):
    graph = [set() for _ in range(vector["vertices"])]
    for x, y in vector["edges"]:
        graph[x].add(y)
        graph[y].add(x)
    ours, rule, witness = port.Port(graph, slip=slip), vector["rule"], tuple(vector["witness"])
    if rule == "B4":
        found = check_b4(ours, graph, witness, vector["instances"])
    elif rule == "B5":
        found = check_b5(ours, graph, vector)
    elif rule == "B2":
        found = [{witness}, port.conflicts(graph, witness)]
    else:
        found = ours.b3(witness)["branches"] if rule == "B3" else port.halves(witness)
    assert branches(found) == branches((vector.get("forced") or vector["follows"])["branches"])


@pytest.mark.parametrize("source", ["current", "version 1"])
def test_an_independent_port_agrees_with_every_vector(source):
    file = current() if source == "current" else json.loads((SAMPLES / "rule-vectors-v1.json").read_text())
    assert (file["format"], file["version"]) == ("cluster-deletion-rule-vectors", 1)
    assert {vector["rule"] for vector in file["vectors"]} == {"P3", "B1", "B2", "B3", "B4", "B5"}
    for vector in file["vectors"]:
        check(vector)


@pytest.mark.parametrize(
    "slip",
    [
        "no-d",
        "d-takes-b",
        "d-not-in-h",
        "exactly-3",
        "j-up-to-2",
        "no-marking",
        "marking-as-printed",
        "marks-unused",
        "marks-at-any-j",
        "second-from-6",
        "second-from-8",
        "second-one-path",
        "greedy-clique",
        "greedy-edge",
        "b5-one-b3",
        "b5-b4-before-b2",
    ],
)
def test_a_port_with_a_slip_disagrees_with_some_vector(slip):
    with pytest.raises(AssertionError):
        for vector in current()["vectors"]:
            check(vector, slip)


def test_the_vectors_show_every_step_and_every_case_inside_b4():
    shown = {case for vector in current()["vectors"] for case in vector["shows"]}
    inside_b4 = [case for case in CASES_OF["B4"] if "passes over" not in case]
    assert {*STEPS, *inside_b4} - shown == set(UNREACHABLE)


def test_the_size_filter_holds_for_fixtures_and_vectors(cli):
    assert cli("corpus", "path-*", "--export", "out", "--max-vertices", 8, "--max-edges", 9).status == 0
    graphs = json.loads(Path("out/fixtures.json").read_text())["graphs"]
    vectors = json.loads(Path("out/rule-vectors.json").read_text())["vectors"]
    assert max(each["vertices"] for each in graphs) == max(each["vertices"] for each in vectors) == 8
    assert max(len(each["edges"]) for each in vectors) <= 9
    assert not Path("out/path-9.gr").exists()
    assert cli("corpus", "karate", "--max-vertices", 8).status == 2
