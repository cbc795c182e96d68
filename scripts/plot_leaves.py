"""Plot the leaves of `tsur` and `by-cluster` on the worst corpus graph for each: `plot_leaves.py FILE`."""

from __future__ import annotations

import sys

import networkx as nx
from matplotlib.figure import Figure

import cluster_corpus
import cluster_deletion
from cluster_deletion.graph import Graph
from cluster_deletion.trace.events import Event, Leaf

ALGORITHMS = {"tsur": ("C0", "o", 1.404), "by-cluster": ("C1", "s", 1.325)}
BUDGETS = range(2, 27, 2)
SCREENING_BUDGET, MOST_VERTICES, MOST_CONFLICTS = 12, 20, 5


def leaves(algorithm: str, piece: nx.Graph, k: int) -> int:
    """Enough disjoint copies that the answer is no, and that the search never runs out of fresh ones."""
    count = 0

    def tracer(event: Event) -> None:
        nonlocal count
        count += isinstance(event, Leaf)

    copies = nx.disjoint_union_all([piece] * (k // piece.graph["optimum"] + 1))
    cluster_deletion.decide(copies, k, algorithm, tracer=tracer)
    return count


def candidates() -> dict[str, nx.Graph]:
    """Where an edge has a larger F_e, B2 does better than either bound."""
    found = {}
    for entry in cluster_corpus.entries():
        built = cluster_corpus.build(entry.source)
        small = entry.optimum and built.order <= MOST_VERTICES
        if small and max(Graph.from_edges(built.order, built.edges).conflict_counts) <= MOST_CONFLICTS:
            found[entry.name] = nx.Graph(list(built.edges), optimum=entry.optimum)
    return found


def main(path: str) -> None:
    pieces = candidates()
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    for axes, target in zip(figure.subplots(1, 2, sharey=True), ALGORITHMS, strict=True):
        _, name = max((leaves(target, piece, SCREENING_BUDGET), name) for name, piece in pieces.items())
        for algorithm, (colour, marker, base) in ALGORITHMS.items():
            counts = [leaves(algorithm, pieces[name], k) for k in BUDGETS]
            growth = (counts[-1] / counts[-7]) ** (1 / (BUDGETS[-1] - BUDGETS[-7]))
            print(f"{algorithm} on {name}: {counts[-1]:,} leaves, growing by {growth:.3f} from k = {BUDGETS[-7]}")
            axes.plot(BUDGETS, counts, colour + marker, markersize=4, label=algorithm)
            axes.plot(BUDGETS, [base**k for k in BUDGETS], colour, linewidth=0.8, label=f"{base}^k")
        axes.set(title=f"worst for {target}: {name}", yscale="log", xlabel="k")
    figure.axes[0].set(ylabel="leaves")
    figure.axes[0].legend()
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1])
