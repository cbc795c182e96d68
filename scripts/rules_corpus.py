"""Choosing graphs that by themselves have each rule of each algorithm audited as often as `verify` demands."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import count

import networkx as nx
from deep_corpus import chosen

from cluster_corpus import generators
from cluster_deletion import search
from cluster_deletion.by_cluster.rules import LOW_DEGREE, SMALL, OwnRule
from cluster_deletion.graph import Graph
from cluster_deletion.registry import algorithm_named
from cluster_deletion.trace.events import Event, RuleApplied
from cluster_oracle.engines.exact import optimum
from cluster_oracle.verify.audit import rule_name
from cluster_oracle.verify.coverage import LEAST_GRAPHS, RULES_BY_ALGORITHM
from cluster_oracle.verify.skips import SKIPS
from cluster_oracle.verify.tally import P3_RULE

WANTED = LEAST_GRAPHS + 4  # for each rule, so that a change of tie-breaks does not bring it below the goal
MOST_DELETIONS = 10  # of the sparse graphs, so that the audit stays quick
MOST_DELETIONS_IF_DENSE = 19  # likewise; it lets two vertices leave a clique of 12
DENSE = rule_name("by-cluster", OwnRule.DENSE)


def applied(graph: Graph) -> set[str]:
    """The rules that each algorithm applies in deciding at the optimum, wherever that search is audited."""
    best = optimum(graph.edges)
    names = set()
    for algorithm in RULES_BY_ALGORITHM:
        if algorithm == "p3" and best > SKIPS[P3_RULE].deletions:
            continue
        events: list[Event] = []
        search.decide(graph, best, algorithm_named(algorithm), tracer=events.append)
        names |= {rule_name(algorithm, event.branching.rule) for event in events if isinstance(event, RuleApplied)}
    return names


def without(order: int, missing: nx.Graph) -> Graph:
    return Graph.from_edges(order, nx.restricted_view(nx.complete_graph(order), [], missing.edges).edges)


def near_cliques() -> Iterator[Graph]:
    """Cliques less a few edges, with every degree high enough for DENSE. No two are isomorphic."""
    seen = set()
    for seed in count():
        rng = random.Random(seed)
        order = rng.randint(LOW_DEGREE + 3, LOW_DEGREE + 6)
        missing = nx.Graph(rng.sample(range(8), 2) for _ in range(rng.randint(1, 6)))
        shape = order, tuple(sorted(tuple(sorted(missing.degree[x] for x in e)) for e in missing.edges))
        graph = without(order, missing)
        if shape not in seen and min(map(len, graph.neighbours)) > LOW_DEGREE:
            seen.add(shape)
            if optimum(graph.edges) <= MOST_DELETIONS_IF_DENSE:
                yield graph


def sparse_graphs() -> Iterator[Graph]:
    """One component is too large for SMALL, and the other is for B1 or for B3 and B5."""
    for seed in count():
        rng = random.Random(seed)
        large = rng.choice((generators.low_conflict, generators.planted))
        parts = [
            large(SMALL + rng.randint(1, 2), rng),
            generators.long_path(8, rng) if seed % 2 else generators.multipartite(rng.randint(4, 5), rng),
        ]
        network = nx.disjoint_union_all([part.to_networkx() for part in parts])
        graph = Graph.from_edges(len(network), network.edges)
        if optimum(graph.edges) <= MOST_DELETIONS:
            yield graph


def rules_graphs() -> Iterator[tuple[Graph, str]]:
    """Each with its purpose."""
    names = [rule_name(algorithm, rule) for algorithm, rules in RULES_BY_ALGORITHM.items() for rule in rules]
    yield without(12, nx.cycle_graph(12)), f"{DENSE}, on the complement of a cycle"
    yield from chosen(near_cliques(), {DENSE: WANTED}, applied)
    yield from chosen(sparse_graphs(), {name: WANTED for name in names if name != DENSE}, applied)
