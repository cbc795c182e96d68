import json
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given

from cluster_deletion.by_cluster import rules
from cluster_deletion.graph import is_clique
from cluster_oracle.replay.by_cluster import expected_branches
from cluster_oracle.replay.errors import InvalidStep
from cluster_oracle.replay.graph import TraceGraph
from cluster_oracle.testing import graphs
from cluster_oracle.verify import by_cluster as audit
from helpers import SAMPLES, reference_graph

SQUARE = nx.circulant_graph(13, [1, 2])


def replayed(cli, records):
    Path("changed").write_text("\n".join(map(json.dumps, records)))
    return cli("replay", "changed")


def sample(version):
    return list(map(json.loads, (SAMPLES / f"trace-v{version}-by-cluster.jsonl").read_text().splitlines()))


@pytest.mark.parametrize(("version", "other"), [(2, 3), (3, 2)])
def test_a_stored_trace_replays_under_its_own_rules_only(cli, version, other):
    records = sample(version)
    assert replayed(cli, records).status == 0
    records[0]["version"] = other
    assert replayed(cli, records).status == 1


@pytest.mark.parametrize(("rule", "complaint"), [("CLUSTER", "the branches of CLUSTER"), ("SMALL", "SMALL")])
def test_a_new_trace_replays_but_not_with_a_branch_or_an_edge_left_out(cli, rule, complaint):
    nx.write_edgelist(SQUARE, "square.edges", data=False)
    assert "CLUSTER on the vertex" in cli("trace", "square.edges", "--algorithm", "by-cluster", "--jsonl", "t").out
    records = list(map(json.loads, Path("t").read_text().splitlines()))
    assert (records[0]["version"], replayed(cli, records).status) == (3, 0)
    branches = next(record["branches"] for record in records if record.get("rule") == rule)
    (branches if rule == "CLUSTER" else branches[0]).pop()
    result = replayed(cli, records)
    assert (result.status, complaint in result.out) == (1, True)


@given(graphs(min_vertices=3, max_vertices=8))
def test_replay_derives_the_branches_of_the_rule(network):
    graph, second = reference_graph(network), TraceGraph.of(len(network), network.edges)
    for v in graph.vertices:
        if not is_clique(graph, second.component(v)):
            record = {"rule": "CLUSTER", "witness": [v]}
            assert set(expected_branches(second, record, [], 3)) == set(rules.cluster_at(graph, v).deletions)
            assert set(expected_branches(second, record, [], 2)) == set(rules.cluster_at(graph, v, 1).deletions)


def test_dense_needs_one_high_degree_in_version_2_and_all_in_version_3():
    network = nx.complete_graph(11)
    network.remove_edges_from([(0, 1), (0, 2)])
    graph, record = TraceGraph.of(11, network.edges), {"rule": "DENSE", "witness": [0]}
    solution = [frozenset(network.edges(0))]
    assert expected_branches(graph, record, solution, 2) == solution
    with pytest.raises(InvalidStep, match="every vertex to have degree 9"):
        expected_branches(graph, record, solution, 3)


def test_the_audit_counts_every_vertex_of_the_square_of_a_cycle():
    fired = Counter()
    assert audit.audit_every_vertex(reference_graph(SQUARE), fired) == []
    assert fired == dict.fromkeys(audit.FEATURES, 13)


def test_the_audit_catches_an_exchange_that_ignores_the_loss(monkeypatch):
    pays = rules.exchange_pays
    monkeypatch.setattr(rules, "exchange_pays", lambda near, K, Y, _: pays(near, K, Y, lambda *_: 0))
    network = nx.Graph([(0, 1), *nx.complete_graph([1, 2, 3]).edges, *nx.path_graph(range(3, 12)).edges])
    assert "CLUSTER on 1 is unsafe" in audit.audit_every_vertex(reference_graph(network), Counter())[0]
