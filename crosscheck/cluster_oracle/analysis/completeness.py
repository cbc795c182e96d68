"""Two checks that the enumeration misses nothing."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from fractions import Fraction
from itertools import permutations, product

import networkx as nx

from cluster_deletion import search
from cluster_deletion.algorithms import Algorithm
from cluster_deletion.branching import Branching, InnerRule, Rule
from cluster_deletion.branching_numbers import load
from cluster_deletion.graph import Edge, Graph, conflicts, edge, induced_p3s, is_clique
from cluster_deletion.layers import Layers
from cluster_deletion.trace.events import Event, RuleApplied

from .configurations import LARGEST_C, Configuration, Scope, configuration_of

NAIVE_VERTICES = 7  # as far as networkx's atlas goes


def naive_difference(listed: Iterable[Configuration], scope: Scope) -> tuple[int, set[tuple[Edge, ...]]]:
    """Test every path in every graph on up to 7 vertices against the definition, and compare with the list.

    Returns how many configurations that finds, and those on one side only. Isomorphism is by trying all orders.
    """
    naive = set()
    for network in nx.graph_atlas_g():
        graph = Graph.from_edges(len(network), network.edges)
        for u, v, w in induced_p3s(graph):
            layers = Layers(graph, (u, v, w))
            if u < w and _fits_definition(layers, scope):
                naive.add(_least_form(layers))

    ours = set()
    for configuration in listed:
        layers = configuration.layers()
        if len(layers.graph.vertices) <= NAIVE_VERTICES:
            ours.add(_least_form(layers))
    return len(naive), naive ^ ours


def _fits_definition(layers: Layers, scope: Scope) -> bool:
    graph = layers.graph
    core = layers.A | layers.B | layers.C | layers.D
    B_1, B_2 = layers.B_i(1), layers.B_i(2)
    if len(core | B_1 | B_2) < len(graph.vertices):
        return False
    if any(len(graph.neighbours[x]) > 1 for x in B_2):
        return False
    if layers.C and not (scope.c_and_d and is_clique(graph, layers.C)):
        return False
    for x, y in graph.edges:
        size = len(conflicts(graph, (x, y)))
        if x in core or y in core:
            if size > 3:
                return False
        elif scope.inner_edges and x in B_1 and y in B_1:
            shared_pendants = min(len(layers.N_next(x, 1)), len(layers.N_next(y, 1)))
            if size - 2 * shared_pendants > 3:
                return False
    return True


def _least_form(layers: Layers) -> tuple[Edge, ...]:
    """The least list of edges over all numberings that start with u, v, w or with w, v, u."""
    others = sorted(set(layers.graph.vertices) - layers.A)
    forms = []
    for path, rest in product((layers.path, layers.path[::-1]), permutations(others)):
        number = {x: i for i, x in enumerate(path + rest)}
        forms.append(tuple(sorted(edge(number[x], number[y]) for x, y in layers.graph.edges)))
    return min(forms)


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
