"""Choosing the deep corpus: graphs on which B4 and B5 reach their rare steps, each kept for what it reaches."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import count, pairwise, product
from operator import itemgetter

import networkx as nx

from cluster_deletion.branching import Case, Mark, Rule, SecondStageInstance, Split
from cluster_deletion.branching_numbers import branching_number
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import Graph, largest_conflict_count
from cluster_deletion.rules.b1 import rule_b1
from cluster_deletion.trace.events import step_events
from cluster_oracle.analysis import marking
from cluster_oracle.analysis.configurations import COMPLETE, enumerate_configurations
from cluster_oracle.analysis.first_stage import Runs
from cluster_oracle.analysis.realise import realise
from cluster_oracle.analysis.vectors import PAPER_BOUND
from cluster_oracle.verify.jobs import everywhere

MOST_VERTICES = 13  # where the enumeration stops, if a purpose is still short
MOST_VERTICES_WITH_TAILS = 27  # so that the audit stays quick
WANTED = {  # how many graphs for each purpose
    "B4 marks edges": 105,
    "B4 marks edges below the first split": 10,
    "B4 starts with j >= 2": 60,
    "B4 splits with j >= 3": 5,
    "B4 splits with C and D non-empty": 5,
    "B5's first case": 3,
    "B5's third case": 5,
}
WANTED_WITH_TAILS = {"the second stage applies B1": 12, "the second stage applies B1 to several paths": 3}
HEAVIEST_CONFIGURATIONS = 12  # that are tried, since not every one is realised by a graph
WANTED_WORST = 3


def reached(graph: Graph) -> set[str]:
    """The purposes that the graph serves."""
    found = set()
    for branching in everywhere(graph):
        if branching.case in (Case.FIRST, Case.THIRD):
            found.add(f"B5's {branching.case} case")
        for step in step_events(branching):
            found.update(purposes_of(step))
    return found


def purposes_of(step: object) -> Iterator[str]:
    if isinstance(step, Mark):
        yield "B4 marks edges"
        if len(step.name) > 1:
            yield "B4 marks edges below the first split"
    elif isinstance(step, Split):
        if not step.name and step.layers.j >= 2:
            yield "B4 starts with j >= 2"
        if step.layers.j >= 3:
            yield "B4 splits with j >= 3"
        if step.layers.D:
            yield "B4 splits with C and D non-empty"
    elif isinstance(step, SecondStageInstance) and step.paths:
        yield "the second stage applies B1"
        if len(step.paths) > 1:
            yield "the second stage applies B1 to several paths"


def chosen(
    graphs: Iterable[Graph], wanted: dict[str, int], purposes: Callable[[Graph], set[str]] = reached
) -> Iterator[tuple[Graph, str]]:
    """The first graphs that serve a purpose which is still short, until none is."""
    short = Counter(wanted)
    for graph in graphs:
        useful = [purpose for purpose in purposes(graph) if short[purpose] > 0]
        if useful:
            short.subtract(useful)
            yield graph, "; ".join(sorted(useful))
        if max(short.values()) <= 0:
            return


def all_beyond_b2() -> Iterator[Graph]:
    """Every connected graph with each |F_e| <= 3, smallest first."""
    level = [marking.ONE_VERTEX]
    for _ in range(MOST_VERTICES - 1):
        level = sorted(marking.extensions(level))
        yield from map(marking.unpack, level)


def with_tails() -> Iterator[Graph]:
    """Legs from u and w that end on one or two long paths, so placed that neither B1 nor B2 applies at first."""
    for seed in count():
        rng = random.Random(seed)
        network = nx.path_graph(3)
        for _ in range(rng.randint(1, 2)):
            tail = range(len(network), len(network) + rng.randint(7, 8))
            network.add_edges_from(pairwise(tail))
            for end in rng.sample(tail, 2):
                leg = range(len(network), len(network) + rng.randint(2, 3))
                network.add_edges_from(pairwise([rng.choice((0, 2)), *leg, end]))
        graph = Graph.from_edges(len(network), network.edges)
        if (
            len(network) <= MOST_VERTICES_WITH_TAILS
            and largest_conflict_count(graph) <= 3
            and not rule_b1(graph, Chooser())
        ):
            yield graph


def at_the_edge_of_b1() -> Iterator[tuple[Graph, str]]:
    """A run of vertices of degree 2 that is just long enough or just too short, with each way that it can end."""
    endings = {
        "on one vertex": [(0, 2)],
        "on adjacent vertices": [(0, 1), (0, 2), (1, 2)],
        "on vertices with a common neighbour": [(0, 2), (1, 2), (0, 3), (1, 4)],
        "on two triangles": [(0, 2), (0, 3), (2, 3), (1, 4), (1, 5), (4, 5)],
    }
    for (ending, edges), length in product(endings.items(), range(4, 8)):
        run = [0, *range(6, 6 + length), 0 if ending == "on one vertex" else 1]
        network = nx.convert_node_labels_to_integers(nx.Graph([*edges, *pairwise(run)]))
        yield Graph.from_edges(len(network), network.edges), f"a run of {length} for B1, ending {ending}"


def worst() -> Iterator[tuple[Graph, str]]:
    """Of the graphs for the configurations with the heaviest vectors, those on which B4 does worst."""
    roots = enumerate_configurations(COMPLETE)
    runs = Runs()
    runs.add(roots)
    load_and_vector = runs.vectors(PAPER_BOUND[Rule.B4], "any")
    heaviest = sorted(roots, key=lambda root: load_and_vector(root)[0], reverse=True)[:HEAVIEST_CONFIGURATIONS]
    attained = []
    for realised in filter(None, map(realise, heaviest)):
        graph = Graph.from_edges(realised.order, realised.edges)
        vectors = [branching.vector for branching in everywhere(graph) if branching.rule is Rule.B4]
        attained.append((max(map(branching_number, vectors)), graph))
    attained.sort(key=itemgetter(0), reverse=True)
    for number, graph in attained[:WANTED_WORST]:
        yield graph, f"B4 attains {number:.5f}"


def deep_graphs() -> Iterator[tuple[Graph, str]]:
    """Each with its purpose."""
    yield from chosen(all_beyond_b2(), WANTED)
    yield from chosen(with_tails(), WANTED_WITH_TAILS)
    yield from worst()
    yield from at_the_edge_of_b1()
