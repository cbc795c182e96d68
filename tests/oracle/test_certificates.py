import copy
import json
import random
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, strategies

import cluster_corpus
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled
from cluster_oracle.auto.portfolio import Portfolio
from cluster_oracle.certificates import assemble
from cluster_oracle.certificates.checker import Rejected, check_certificate
from cluster_oracle.testing import graphs


def certify(graph):
    portfolio = Portfolio(graph, None, certify=True)
    deleted = graph.named(portfolio.run(cores=0).deleted)
    return json.loads(json.dumps(assemble(graph, deleted, portfolio.proofs())))


def test_every_corpus_graph_gets_a_certificate_that_checks():
    for entry in cluster_corpus.entries():
        graph = cluster_corpus.build(entry.source)
        assert check_certificate(graph, certify(graph)) == entry.optimum, entry.name


def test_a_dense_graph_gets_a_certificate_from_central_prices():
    graph = as_labelled(nx.gnp_random_graph(30, 0.6, seed=3))
    certificate = certify(graph)
    assert len(certificate["parts"][0]["steps"]) > 1
    assert check_certificate(graph, certificate) == certificate["cost"]


@pytest.fixture(scope="module")
def branched():
    """Three 5-cycles on a hub, and a pair of twins: the LP alone leaves a gap."""
    network = nx.disjoint_union_all([nx.cycle_graph(5)] * 3)
    network.add_edges_from([(15, 0), (15, 5), (15, 10), (15, 16), (15, 17), (16, 17)])
    graph = LabelledGraph.numbered(18, network.edges)
    certificate = certify(graph)
    assert len(certificate["parts"][0]["steps"]) > 1
    assert check_certificate(graph, certificate) == 12
    return graph, certificate


def first_leaf(certificate):
    return next(step for step in certificate["parts"][0]["steps"] if "prices" in step)


DAMAGE = {
    "another graph": lambda c: c.update(graph="0" * 64),
    "version": lambda c: c.update(version=2),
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


def test_no_value_anywhere_can_crash_the_checker_or_change_the_optimum(branched):
    rng = random.Random(0)
    for _ in range(500):
        graph, certificate = copy.deepcopy(branched)
        place = certificate
        while True:
            key = rng.choice(list(place) if isinstance(place, dict) else range(len(place)))
            if not (isinstance(place[key], dict | list) and place[key] and rng.random() < 0.8):
                break
            place = place[key]
        place[key] = rng.choice([None, -1, 0, 3, 10**9, "1", [], {}, [[]], True])
        try:
            assert check_certificate(graph, certificate) == 12
        except Rejected as error:
            assert str(error)


@given(graphs(min_vertices=1, max_vertices=8), strategies.data())
def test_prices_pass_exactly_when_every_clique_is_paid_for(network, data):
    graph = as_labelled(network)
    prices = data.draw(strategies.lists(strategies.integers(0, 5), min_size=graph.order, max_size=graph.order))
    paid = all(
        sum(prices[x] for x in c) >= 2 * len(list(combinations(c, 2))) for c in nx.enumerate_all_cliques(network)
    )
    part = {"vertices": list(network), "twins": [], "steps": [{"prices": prices, "denominator": 2}]}
    complaint = ""
    try:
        check_certificate(graph, assemble(graph, graph.named(graph.edges), [part]))
    except Rejected as error:
        complaint = str(error)
    assert ("more edges than its price" not in complaint) == paid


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
