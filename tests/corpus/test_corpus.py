import json
import random
from collections import Counter
from itertools import islice
from pathlib import Path

import networkx as nx
import pytest

import cluster_corpus
from cluster_corpus import generators
from cluster_deletion.graph import Graph, largest_conflict_count


def test_every_entry_is_named_once_and_described():
    entries = cluster_corpus.entries()
    assert len({entry.name for entry in entries}) == len(entries)
    assert all(entry.origin and entry.purpose for entry in entries)
    with pytest.raises(KeyError, match="no corpus graph"):
        cluster_corpus.load("absent")


def test_all_graphs_on_up_to_seven_vertices_are_there():
    orders = Counter(len(cluster_corpus.load(e.name)) for e in cluster_corpus.entries() if e.name.startswith("atlas-"))
    assert [orders[n] for n in range(8)] == [1, 1, 2, 4, 11, 34, 156, 1044]


@pytest.mark.parametrize("seed", range(20))
def test_low_conflict_graphs_are_connected_and_beyond_b2(seed):
    graph = generators.low_conflict(14, random.Random(seed))
    assert nx.is_connected(graph.to_networkx())
    assert largest_conflict_count(Graph.from_edges(graph.order, graph.edges)) <= 3


def test_a_campaign_depends_on_its_seed_alone():
    first, again, other = ([graph for _, graph in islice(generators.campaign(seed), 15)] for seed in (1, 1, 2))
    assert first == again != other


def test_exported_fixtures_check_out(cli):
    assert cli("corpus", "karate", "atlas-?", "--export", "f").status == 0
    index = json.loads(Path("f/fixtures.json").read_text())
    assert (index["version"], len(index["graphs"])) == (1, 11)
    for fixture in index["graphs"]:
        report = cli("check", f"f/{fixture['name']}.gr", f"f/{fixture['name']}.sol", "--json").json
        assert (report["status"], report["cost"]) == ("valid", fixture["optimum"])


def test_the_listing_fits_a_screen_or_two(cli):
    assert "atlas-*" in (out := cli("corpus").out)
    assert len(out.splitlines()) < 100
    assert cli("corpus", "nothing*").status == 2
