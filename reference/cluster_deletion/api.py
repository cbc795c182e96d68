"""The paper's algorithms on networkx graphs."""

from __future__ import annotations

import operator
from typing import Any

from cluster_graphs.networks import as_labelled
from cluster_graphs.result import Result, Status

from . import search
from .algorithms import Algorithm
from .graph import Graph
from .trace.events import Tracer


def decide(G: Any, k: int, algorithm: str = "tsur", *, seed: int | None = None, tracer: Tracer | None = None) -> Result:
    """Can deleting at most k edges make every component of G a clique?

    `algorithm` is "tsur", "bocker-damaschke" or "p3". A `seed` makes the arbitrary choices random, and repeatable.
    `tracer` is called with each event of `cluster_deletion.trace.events`, where vertex i is the i-th node of G.

    >>> import networkx as nx
    >>> str(decide(nx.cycle_graph(4), 1).status), decide(nx.cycle_graph(4), 2).cost
    ('no', 2)
    """
    graph = as_labelled(G)
    root = Graph.from_edges(graph.order, graph.edges)
    decision = search.decide(root, operator.index(k), Algorithm.named(algorithm), seed, tracer)
    status = Status.NO if decision.deleted is None else Status.YES
    return Result.of(graph, status, decision.deleted, decision.lower_bound, algorithm)


def minimize(G: Any, algorithm: str = "tsur", *, seed: int | None = None, tracer: Tracer | None = None) -> Result:
    """The fewest edges whose deletion makes every component of G a clique. The arguments are those of `decide`.

    >>> import networkx as nx
    >>> result = minimize(nx.Graph(["ab", "bc", "ca", "cd"]))
    >>> result.deleted, result.clusters
    ([('c', 'd')], [['a', 'b', 'c'], ['d']])
    """
    graph = as_labelled(G)
    *_, last = search.deepen(Graph.from_edges(graph.order, graph.edges), Algorithm.named(algorithm), seed, tracer)
    return Result.of(graph, Status.OPTIMAL, last.deleted, last.lower_bound, algorithm)
