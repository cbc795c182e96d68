"""A replay's graph remembers where a rule did not apply. That must never hide a place where one does."""

import random
from collections import Counter

import networkx as nx

from cluster_oracle.replay.graph import TraceGraph, edge


def places(graph):
    return {
        "B1": graph.path_for_b1(),
        "B2": graph.edge_with_conflicts(4),
        "late B2": graph.edge_with_conflicts(6),
        "C4": graph.induced_c4(),
    }


def test_it_finds_what_a_new_graph_finds_as_edges_go_and_come_back():
    comb = nx.path_graph(9)
    comb.add_edge(4, 9)
    parts = [nx.complete_graph(4), nx.diamond_graph(), nx.complete_graph(9), comb, nx.path_graph(3)] * 2
    network = nx.disjoint_union_all(parts)
    whole = TraceGraph.of(len(network), network.edges)
    rng = random.Random(0)
    graph, deleted, appeared = whole, set(), Counter()
    before = places(graph)
    for _ in range(1500):
        if deleted and rng.random() < 0.6:
            back = rng.sample(sorted(deleted), rng.randint(1, len(deleted)))
            graph, deleted = graph.with_edges(back), deleted.difference(back)
        else:
            at = rng.choice(graph.edges())[0]
            gone = [edge(at, y) for y in sorted(graph.neighbours[at]) if rng.random() < 0.6]
            graph, deleted = graph.without(gone), deleted.union(gone)
        if rng.random() < 0.7:
            found = places(graph)
            assert found == places(TraceGraph(graph.neighbours))
            appeared.update(name for name in found if found[name] and not before[name])
            before = found
    assert min(appeared[name] for name in before) >= 5, appeared


def test_an_unchanged_component_is_not_searched_again(monkeypatch):
    graph = TraceGraph.of(300, [(x, x + 1) for x in range(300) if x % 3 < 2])
    assert graph.induced_c4() is None
    searched = []
    monkeypatch.setattr(TraceGraph, "_induced_c4s", lambda _, within: iter(searched.extend(within) or ()))
    assert graph.without([(3, 4)]).induced_c4() is None
    assert searched == [3, 4, 5]
