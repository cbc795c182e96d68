"""Plot how each algorithm's search tree grows on its own worst corpus graph, beside its bound: `plot_leaves.py FILE`.

Branches that cost more than the budget are left out. They add a constant factor that the bounds hide, and without them
a tree never has more than base^k leaves.
"""

from __future__ import annotations

import sys
from typing import NamedTuple

import networkx as nx
from matplotlib.figure import Figure

import cluster_corpus
import cluster_deletion
from cluster_deletion.graph import Graph, largest_conflict_count
from cluster_deletion.trace.events import Event, RuleApplied


class Curve(NamedTuple):
    algorithm: str
    base: float  # of its bound
    colour: str
    marker: str


class Piece(NamedTuple):
    name: str
    graph: nx.Graph
    optimum: int


CURVES = (
    Curve("bocker-damaschke", 1.415, "#c46a00", "^"),
    Curve("tsur", 1.404, "#0550ae", "o"),
    Curve("by-cluster", 1.286, "#1a7f37", "s"),
)
BUDGETS = range(0, 27, 2)
SCREENING_BUDGET = 12  # at which the worst graph is chosen; every candidate is searched, so it must be small
MOST_VERTICES = 20  # of a candidate, for the same reason
MOST_CONFLICTS = 6  # on an edge with a larger F_e, B2 does better than all three bounds


def leaves(algorithm: str, piece: Piece, k: int) -> int:
    """On enough disjoint copies that the answer is no, and that the search never runs out of fresh ones."""
    nodes: set[int] = set()
    parents: set[int | None] = set()

    def tracer(event: Event) -> None:
        if isinstance(event, RuleApplied):  # as the answer is no, these are all the nodes within the budget
            nodes.add(event.node)
            parents.add(event.parent)

    copies = nx.disjoint_union_all([piece.graph] * (k // piece.optimum + 1))
    cluster_deletion.decide(copies, k, algorithm, tracer=tracer)
    return len(nodes - parents)


def candidates() -> list[Piece]:
    pieces = []
    for entry in cluster_corpus.entries():
        built = cluster_corpus.build(entry.source)
        if entry.optimum == 0 or built.order > MOST_VERTICES:
            continue
        if largest_conflict_count(Graph.from_edges(built.order, built.edges)) <= MOST_CONFLICTS:
            pieces.append(Piece(entry.name, nx.Graph(list(built.edges)), entry.optimum))
    return pieces


def worst_piece(algorithm: str, pieces: list[Piece]) -> Piece:
    return max(pieces, key=lambda piece: leaves(algorithm, piece, SCREENING_BUDGET))


def main(path: str) -> None:
    pieces = candidates()
    figure = Figure(figsize=(7.6, 4.2), layout="constrained")
    axes = figure.subplots()
    for curve in CURVES:
        piece = worst_piece(curve.algorithm, pieces)
        counts = [leaves(curve.algorithm, piece, k) for k in BUDGETS]
        bounds = [curve.base**k for k in BUDGETS]
        print(f"{curve.algorithm} on {piece.name}, k = {BUDGETS[-1]}: {counts[-1]:,} leaves, bound {bounds[-1]:,.0f}")
        axes.plot(BUDGETS, counts, curve.marker, color=curve.colour, label=f"{curve.algorithm} on {piece.name}")
        axes.plot(BUDGETS, bounds, color=curve.colour, linewidth=1, label=f"its bound, ${curve.base}^k$")
    axes.set(xlabel="k", ylabel="leaves within the budget", yscale="log", xticks=BUDGETS)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    main(sys.argv[1])
