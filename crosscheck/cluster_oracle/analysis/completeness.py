"""Two checks that the enumeration misses nothing."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from fractions import Fraction
from itertools import permutations

import networkx as nx

from cluster_deletion import search
from cluster_deletion.algorithms import Algorithm
from cluster_deletion.branching import Branching, InnerRule, Rule
from cluster_deletion.branching_numbers import load
from cluster_deletion.graph import Edge, Graph, conflicts, edge, induced_p3s, is_clique
from cluster_deletion.layers import Layers
from cluster_deletion.trace.events import Event, RuleApplied

from .configurations import LARGEST_C, Configuration, Scope, configuration_of

NAIVE_VERTICES = 7


def naive_difference(listed: Iterable[Configuration], scope: Scope) -> tuple[int, set[tuple[Edge, ...]]]:
    """Test every path in every graph on up to 7 vertices against the definition, and compare with the list.

    Returns how many configurations that finds, and those on one side only. Isomorphism is by trying all orders.
    """
    graphs = (Graph.from_edges(len(graph), graph.edges) for graph in nx.graph_atlas_g())
    paths = (Layers(graph, path) for graph in graphs for path in induced_p3s(graph) if path[0] < path[2])
    naive = {_least_form(layers) for layers in paths if _fits_definition(layers, scope)}
    small = (c.layers() for c in listed if len(c.kinds) <= NAIVE_VERTICES)
    return len(naive), naive ^ {_least_form(s) for s in small if len(s.graph.vertices) <= NAIVE_VERTICES}


def _fits_definition(s: Layers, scope: Scope) -> bool:
    graph, core, B_1, B_2 = s.graph, s.A | s.B | s.C | s.D, s.B_i(1), s.B_i(2)
    if len(core | B_1 | B_2) < len(graph.vertices) or any(len(graph.neighbours[x]) > 1 for x in B_2):
        return False
    if s.C and not (scope.c_and_d and is_clique(graph, s.C)):
        return False
    for x, y in graph.edges:
        size = len(conflicts(graph, (x, y)))
        if x in B_1 and y in B_1:
            size -= 2 * min(len(s.N_next(x, 1)), len(s.N_next(y, 1)))
        if size > 3 and (x in core or y in core or (scope.inner_edges and x in B_1 and y in B_1)):
            return False
    return True


def _least_form(s: Layers) -> tuple[Edge, ...]:
    others = sorted(set(s.graph.vertices) - s.A)
    orders = ((*path, *rest) for path in (s.path, s.path[::-1]) for rest in permutations(others))
    return min(tuple(sorted(edge(order.index(x), order.index(y)) for x, y in s.graph.edges)) for order in orders)


def applications_of_b4(graph: Graph, k: int) -> Iterator[tuple[Layers, Branching]]:
    """Each application of B4, those inside B5 included, while both algorithms decide k - 1 and k."""
    events: list[Event] = []
    for name in ("tsur", "bocker-damaschke"):
        for budget in (k - 1, k):
            search.decide(graph, budget, Algorithm.named(name), tracer=events.append)
    for event in events:
        if isinstance(event, RuleApplied | InnerRule) and event.branching.rule is Rule.B4:
            yield Layers(event.graph, event.branching.witness), event.branching


def is_covered(
    layers: Layers,
    branching: Branching,
    listed: Collection[Configuration],
    x: Fraction,
    allowed_load: Callable[[Configuration], Fraction],
) -> bool:
    """Does this application match a listed configuration, and stay within that configuration's vector?"""
    if len(layers.C) > LARGEST_C:
        return len(branching.deletions) == 1
    configuration = configuration_of(layers)
    return configuration in listed and load(branching.vector, x) <= allowed_load(configuration)
