import copy
import json
import math
import re
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, strategies

import cluster_corpus
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled
from cluster_oracle import engines
from cluster_oracle.certificates import assemble
from cluster_oracle.certificates.checker import Rejected, check_certificate
from cluster_oracle.processes.clock import Clock
from cluster_oracle.solutions.bounds import Bounds, Task
from cluster_oracle.solutions.thresholds import Thresholds
from cluster_oracle.testing import graphs
from helpers import ROOT, SAMPLES, least_deletions


def certify(graph, **thresholds):
    bounds = Bounds(graph, "auto", None)
    engines.run("auto", Task(graph, certify=True, thresholds=Thresholds(**thresholds)), bounds.add)
    return json.loads(json.dumps(assemble(graph, bounds.deleted, bounds.lower, bounds.proofs)))


def test_every_corpus_graph_gets_a_certificate_that_checks():
    for entry in cluster_corpus.entries():
        graph = cluster_corpus.build(entry.source)
        assert check_certificate(graph, certify(graph)) == (entry.optimum, entry.optimum), entry.name


def test_a_dense_graph_gets_a_certificate_with_branches():
    graph = as_labelled(nx.gnp_random_graph(30, 0.6, seed=3))
    certificate = certify(graph)
    assert len(certificate["parts"][0]["steps"]) > 1
    assert check_certificate(graph, certificate) == (certificate["cost"],) * 2


@pytest.fixture(scope="module")
def branched():
    """Three 5-cycles on a hub, and a pair of twins: the LP alone leaves a gap."""
    network = nx.disjoint_union_all([nx.cycle_graph(5)] * 3)
    network.add_edges_from([(15, 0), (15, 5), (15, 10), (15, 16), (15, 17), (16, 17)])
    graph = LabelledGraph.numbered(18, network.edges)
    certificate = certify(graph, region_blocks=0)
    assert (certificate["version"], len(certificate["parts"][0]["steps"]) > 1) == (1, True)
    assert check_certificate(graph, certificate) == (12, 12)
    return graph, certificate


def first_leaf(certificate):
    return next(step for step in certificate["parts"][0]["steps"] if "prices" in step)


DAMAGE = {
    "another graph": lambda c: c.update(graph="0" * 64),
    "version": lambda c: c.update(version=3),
    "cost is not": lambda c: c.update(cost=c["cost"] - 1),
    "solution is invalid": lambda c: (c["deleted"].pop(), c.update(cost=c["cost"] - 1)),
    "prove only": lambda c: (c["deleted"].extend([["16", "17"], ["16", "18"]]), c.update(cost=c["cost"] + 2)),
    "no part covers": lambda c: c["parts"].clear(),
    "listed twice": lambda c: c["parts"].append(c["parts"][0]),
    "not twins": lambda c: c["parts"][0]["twins"].append([0, 1]),
    "left without prices": lambda c: c["parts"][0]["steps"].pop(),
    "after the last case": lambda c: c["parts"][0]["steps"].append(first_leaf(c)),
    "settled already": lambda c: c["parts"][0]["steps"][0].update(branch=[0, 2]),
    "more edges than its price": lambda c: first_leaf(c).update(denominator=first_leaf(c)["denominator"] * 2),
    "zero or more": lambda c: first_leaf(c)["prices"].__setitem__(0, -1),
    "malformed": lambda c: first_leaf(c)["prices"].__setitem__(0, 0.5),
    "positive integer": lambda c: first_leaf(c).update(denominator=0),
}


@pytest.mark.parametrize("complaint", DAMAGE)
def test_damage_is_rejected(branched, complaint):
    graph, certificate = copy.deepcopy(branched)
    DAMAGE[complaint](certificate)
    with pytest.raises(Rejected, match=complaint):
        check_certificate(graph, certificate)


def on_a_hub(piece, copies):
    network = nx.disjoint_union_all([piece] * copies)
    network.add_edges_from((len(piece) * copies, len(piece) * i) for i in range(copies))
    return LabelledGraph.numbered(len(network), network.edges)


@pytest.mark.parametrize("piece", [nx.cycle_graph(5), nx.complement(nx.cycle_graph(7))])
def test_independent_gaps_make_a_proof_the_size_of_their_sum(piece):
    small, large = (len(json.dumps(certify(on_a_hub(piece, copies)))) for copies in (15, 30))
    assert large < 2.5 * small
    lower, cost = check_certificate(graph := on_a_hub(piece, 30), certify(graph))
    assert lower == cost


@pytest.fixture(scope="module")
def in_regions():
    graph = on_a_hub(nx.cycle_graph(5), 5)
    certificate = certify(graph)
    assert (certificate["version"], check_certificate(graph, certificate)) == (2, (19, 19))
    return graph, certificate


def first_region(certificate):
    return first_leaf(certificate)["regions"][0]


REGION_DAMAGE = {
    "twice in the regions": lambda c: first_leaf(c)["regions"].append(first_region(c)),
    "below its outer price": lambda c: first_leaf(c)["prices"].__setitem__(first_region(c)["vertices"][1], 10**8),
    "more edges than its price": lambda c: first_leaf(c).update(prices=[0] * 26),
    "keeps more edges": lambda c: first_leaf(c)["regions"].pop(),
    "regions of its own": lambda c: first_region(c)["steps"][-1].update(regions=[{}]),
    "prove only that 19": lambda c: c.update(lower_bound=20),
    "lower bound must": lambda c: c.pop("lower_bound"),
}


@pytest.mark.parametrize("complaint", REGION_DAMAGE)
def test_damage_to_regions_is_rejected(in_regions, complaint):
    graph, certificate = copy.deepcopy(in_regions)
    REGION_DAMAGE[complaint](certificate)
    with pytest.raises(Rejected, match=complaint):
        check_certificate(graph, certificate)


@given(graphs(min_vertices=2, max_vertices=7), strategies.randoms(use_true_random=False))
def test_no_choice_of_regions_and_prices_proves_more_than_is_true(network, rng):
    graph = as_labelled(network)
    for _ in range(40):
        prices, order = [rng.randint(0, 4) for _ in network], rng.sample(range(graph.order), graph.order)
        listed = [part for part in (order[:3], order[3 : rng.randint(3, 7)]) if part]
        leaves = [[{"prices": [prices[x] + rng.randint(0, 2) for x in part], "denominator": 2}] for part in listed]
        inner = [{"vertices": part, "steps": steps} for part, steps in zip(listed, leaves, strict=True)]
        part = {
            "vertices": list(network),
            "twins": [],
            "steps": [{"prices": prices, "denominator": 2, "regions": inner}],
        }
        with pytest.raises(Rejected):
            check_certificate(graph, assemble(graph, graph.edges, least_deletions(graph.edges) + 1, [part]))


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value]
    return value


LONGEST = 10**4300 - 1  # the largest number that Python reads or prints
ODD_VALUES = [
    *(None, True, 0.5, 1.0, math.nan, math.inf),
    *(-1, 0, 3, 2**63, LONGEST, -LONGEST, LONGEST**2),
    *("", "1", "\ud800\x1b", "x" * 10_000),
    *([], {}, [[]], [{}], [LONGEST**2], {"branch": [0, 0]}, nested(100_000)),
]


def places(value):
    """Each container in a certificate, with each of its keys. A list is represented by its two ends."""
    if isinstance(value, dict):
        keys = list(value)
    elif isinstance(value, list) and value:
        keys = sorted({0, len(value) - 1})
    else:
        keys = []
    for key in keys:
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize(("fixture", "optimum"), [("branched", 12), ("in_regions", 19)])
def test_no_value_anywhere_can_crash_the_checker_or_change_the_optimum(request, fixture, optimum):
    """It catches a message that prints a huge number or a deep list, and a value that is used before it is checked."""
    graph, certificate = copy.deepcopy(request.getfixturevalue(fixture))
    for (container, key), value in product(list(places(certificate)), ODD_VALUES):
        original = container[key]
        container[key] = value
        try:
            lower, cost = check_certificate(graph, certificate)
            assert lower <= cost == optimum
        except Rejected as error:
            assert str(error).isprintable()
            assert 0 < len(str(error)) < 300
        container[key] = original


def test_region_prices_of_4300_digits_are_rejected(cli):
    certificate = json.loads((SAMPLES / "certificate-v2-regions.json").read_text())
    first_region(certificate)["steps"] = [{"prices": [LONGEST] * 5, "denominator": 1}]
    Path("c").write_text(json.dumps(certificate))
    status, out, _ = cli("check", SAMPLES / "regions.gr", "--certificate", "c")
    assert (status, "prove nothing" in out) == (1, True)


def test_a_true_proof_in_huge_numbers_still_checks(in_regions):
    graph, certificate = copy.deepcopy(in_regions)
    for leaf in (first_leaf(certificate), first_region(certificate)["steps"][-1]):
        leaf["prices"] = [price * 10**4000 for price in leaf["prices"]]
        leaf["denominator"] *= 10**4000
    assert check_certificate(graph, certificate) == (19, 19)


def test_an_unfinished_tree_is_rejected_before_any_search():
    """Each case is a copy of the graph, so following these branches would take gigabytes."""
    graph = as_labelled(nx.path_graph(20_000))
    steps = [{"branch": [x, x + 1]} for x in range(0, graph.order, 2)]
    steps.append({"prices": [1] * graph.order, "denominator": 1})
    part = {"vertices": list(range(graph.order)), "twins": [], "steps": steps}
    with pytest.raises(Rejected, match="left without prices"):
        check_certificate(graph, assemble(graph, graph.edges, 0, [part]), Clock(0))


@pytest.mark.parametrize("bits", [0, 1, 32])
@given(graphs(min_vertices=1, max_vertices=8), strategies.data())
def test_prices_pass_exactly_when_every_clique_is_paid_for(monkeypatch, bits, network, data):
    monkeypatch.setattr("cluster_oracle.certificates.cliques._BITS_PER_NEIGHBOUR", bits)
    graph = as_labelled(network)
    prices = data.draw(strategies.lists(strategies.integers(0, 5), min_size=graph.order, max_size=graph.order))
    paid = all(
        sum(prices[x] for x in c) >= 2 * len(list(combinations(c, 2))) for c in nx.enumerate_all_cliques(network)
    )
    part = {"vertices": list(network), "twins": [], "steps": [{"prices": prices, "denominator": 2}]}
    complaint = ""
    try:
        check_certificate(graph, assemble(graph, graph.edges, 0, [part]))
    except Rejected as error:
        complaint = str(error)
    assert ("more edges than its price" not in complaint) == paid


def test_the_manuals_example_of_regions_is_a_proof_and_needs_them():
    (text,) = re.findall(r"```json\n(.*?)```", (ROOT / "docs/certificates.md").read_text(), re.DOTALL)
    certificate = json.loads(text)
    network = nx.Graph([("h", "p"), ("h", "a1"), ("h", "b1")])
    for letter in "ab":
        nx.add_cycle(network, [f"{letter}{i}" for i in range(1, 6)])
    assert check_certificate(as_labelled(network), certificate) == (8, 8)
    certificate["parts"][0]["steps"] = [{"prices": [1] * 10 + [2, 0], "denominator": 2}]
    with pytest.raises(Rejected, match="prove only that 7"):
        check_certificate(as_labelled(network), certificate)


def test_the_command_line_writes_checks_and_rejects(cli):
    assert cli("solve", "karate", "--certificate", "c").status == 0
    assert cli("check", "karate", "--certificate", "c")[:2] == (
        0,
        "optimal: the certificate proves that the optimum is 53\n",
    )
    assert cli("check", "florentine", "--certificate", "c").status == 1
    assert cli("solve", "cube", "-k", 7, "--engine", "sat", "--certificate", "d").status == 1
    assert cli("check", "cube", "--certificate", "d").status == 0
    status, _, err = cli("solve", "lesmis", "--certificate", "none", "--time-limit", 0)
    assert (status, "no certificate written" in err, Path("none").exists()) == (3, True, False)


@pytest.mark.parametrize("limit", [0, 2])
def test_a_bound_is_certified_when_the_optimum_is_not(cli, monkeypatch, fake_time, limit):
    add = Bounds.add

    def run_out_of_time_at_the_first_bound(bounds, finding):
        add(bounds, finding)
        fake_time.now += limit if bounds.lower else 0

    monkeypatch.setattr(Bounds, "add", run_out_of_time_at_the_first_bound)
    nx.write_edgelist(nx.gnp_random_graph(150, 0.6, seed=1), "g", data=False)
    solved = cli("solve", "g", "--certify-bound", "b", "--certificate", "c", "--time-limit", limit, "--json")
    checked = cli("check", "g", "--certificate", "b", "--json")
    assert (solved.status, checked.status, checked.json["status"], Path("c").exists()) == (3, 3, "unknown", False)
    assert all(checked.json[key] == solved.json[key] for key in ("cost", "lower_bound"))
    assert (checked.json["lower_bound"] > 0) == (limit > 0)
    Path("b").write_text(json.dumps(json.loads(Path("b").read_text()) | {"lower_bound": solved.json["cost"]}))
    assert cli("check", "g", "--certificate", "b").status == 1
