"""Twins beside several small hard cores, where a clique that splits the twins can go unpaid."""

import random

import networkx as nx
import pytest

from cluster_graphs.labelled import LabelledGraph
from cluster_oracle import engines
from cluster_oracle.certificates import assemble
from cluster_oracle.certificates.checker import check_certificate
from cluster_oracle.engines.exact import optimum
from cluster_oracle.solutions.bounds import Bounds, Task
from helpers import ROOT


def cores_with_twins(rng):
    """Cores on which the LP is fractional, and classes of twins that each see a clique of one core and a hub."""
    cores = [nx.cycle_graph(5), nx.complement(nx.cycle_graph(7)), nx.circulant_graph(8, [1, 2])]
    network = nx.disjoint_union_all(rng.choices(cores, k=rng.randint(2, 3)))
    parts = [sorted(part) for part in nx.connected_components(network)]
    hub = len(network)
    network.add_edges_from((hub, rng.choice(part)) for part in parts)
    for part in parts:
        seen = rng.choice(sorted(map(sorted, nx.find_cliques(network.subgraph(part)))))
        twins = range(len(network), len(network) + rng.randint(2, 3))
        their_own = range(twins.stop, twins.stop + rng.randint(2, 4))
        network.add_edges_from(nx.complete_graph([*twins, *their_own]).edges)
        network.add_edges_from((x, y) for x in twins for y in seen)
    return LabelledGraph.numbered(len(network), network.edges)


def test_proofs_with_regions_pay_for_cliques_that_split_twins():
    """Fails if pricing takes a class of twins only whole, although a region exempts the clique without them."""
    with_both = 0
    for seed in range(40):
        graph = cores_with_twins(random.Random(seed))
        bounds = Bounds(graph, "auto", None)
        engines.run("auto", Task(graph, certify=True), bounds.add)
        certificate = assemble(graph, bounds.deleted, bounds.lower, bounds.proofs)
        assert check_certificate(graph, certificate) == (optimum(graph.edges),) * 2, seed
        if any(proof["twins"] and "regions" in proof["steps"][0] for proof in bounds.proofs):
            with_both += 1
    assert with_both >= 20


@pytest.mark.parametrize("option", ["--certificate", "--certify-bound"])
def test_the_smallest_known_case_gets_a_certificate_that_checks(cli, option):
    graph = ROOT / "tests/samples/twins-regions-14.txt"
    assert cli("solve", graph, option, "proof.json").status == 0
    assert cli("check", graph, "--certificate", "proof.json")[:2] == (
        0,
        "optimal: the certificate proves that the optimum is 13\n",
    )
