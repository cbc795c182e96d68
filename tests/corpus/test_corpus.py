import json
import random
from collections import Counter
from itertools import islice
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings

import cluster_corpus
from cluster_corpus import generators
from cluster_corpus.families import FAMILIES
from cluster_deletion.graph import Graph, largest_conflict_count
from cluster_oracle import solve
from cluster_oracle.testing import assert_optimal, large_graphs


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


@pytest.mark.parametrize("family", [f for f in FAMILIES if f.name != "tangled"], ids=lambda family: family.name)
def test_a_family_has_its_optimum_at_every_size_that_shrinking_may_ask_for(family):
    for size in (*range(5, 24), *(size for size in family.sizes if size < 150)):
        graph, optimum = family.build(size, size % family.variants, seed=size)
        assert solve(graph).cost == optimum, size


def test_the_large_cases_can_be_loaded_and_exported(cli):
    assert cluster_corpus.load("large-hub-1100").degree[1098] == 1100
    assert cli("corpus", "large-twins-?0", "--export", "f").status == 0
    assert cli("check", "f/large-twins-70.gr", "f/large-twins-70.sol", "--optimal").status == 0


@settings(max_examples=15)
@given(large_graphs(max_size=70))
def test_the_large_strategy_gives_graphs_that_we_solve(network):
    assert_optimal(network, solve(network))
