"""Choosing the deep corpus: graphs on which B4 and B5 reach their rare steps, each kept for what it reaches."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count, pairwise, product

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

MOST_VERTICES = 13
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
WORST = 3


def reached(graph: Graph) -> set[str]:
    found = set()
    for branching in everywhere(graph):
        found |= {f"B5's {branching.case} case"} if branching.case in (Case.FIRST, Case.THIRD) else set()
        for step in step_events(branching):
            tests = {}
            if isinstance(step, Mark):
                tests = {"B4 marks edges": True, "B4 marks edges below the first split": len(step.name) > 1}
            elif isinstance(step, Split):
                tests = {"B4 starts with j >= 2": not step.name and step.layers.j >= 2}
                tests |= {"B4 splits with j >= 3": step.layers.j >= 3}
                tests |= {"B4 splits with C and D non-empty": bool(step.layers.D)}
            elif isinstance(step, SecondStageInstance):
                tests = dict(zip(WANTED_WITH_TAILS, (len(step.paths) > 0, len(step.paths) > 1), strict=True))
            found |= {purpose for purpose, holds in tests.items() if holds}
    return found


def chosen(graphs: Iterable[Graph], wanted: dict[str, int]) -> Iterator[tuple[Graph, str]]:
    """The first graphs that serve a purpose which is still short, until none is."""
    short = Counter(wanted)
    for graph in graphs:
        if useful := [purpose for purpose in reached(graph) if short[purpose] > 0]:
            short.subtract(useful)
            yield graph, "; ".join(sorted(useful))
        if not +short:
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
        if len(network) <= 27 and largest_conflict_count(graph) <= 3 and not rule_b1(graph, Chooser()):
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
    runs, roots = Runs(), enumerate_configurations(COMPLETE)
    runs.add(roots)
    value = runs.vectors(PAPER_BOUND[Rule.B4], "any")
    real = filter(None, map(realise, sorted(roots, key=lambda root: -value(root)[0])[:12]))
    graphs = [Graph.from_edges(graph.order, graph.edges) for graph in real]
    numbers = [max(branching_number(b.vector) for b in everywhere(graph) if b.rule is Rule.B4) for graph in graphs]
    for number, graph in sorted(zip(numbers, graphs, strict=True), key=lambda both: -both[0])[:WORST]:
        yield graph, f"B4 attains {number:.5f}"


def deep_graphs() -> Iterator[tuple[Graph, str]]:
    """Each with its purpose."""
    yield from chosen(all_beyond_b2(), WANTED)
    yield from chosen(with_tails(), WANTED_WITH_TAILS)
    yield from worst()
    yield from at_the_edge_of_b1()
