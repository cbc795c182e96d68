"""Plot the leaves of `tsur`'s search tree against the three bounds: `plot_leaves.py FILE`."""

from __future__ import annotations

import sys

import networkx as nx
from matplotlib.figure import Figure

import cluster_corpus
import cluster_deletion
from cluster_deletion.trace.events import Event, Leaf

FAMILIES = {
    "the counterexample": cluster_corpus.load("counterexample"),
    "K(2,2,3)": nx.complete_multipartite_graph(2, 2, 3),
}
BUDGETS = range(2, 29, 2)


def leaves(piece: nx.Graph, k: int) -> int:
    """On k + 1 disjoint copies the answer is no, and the search never runs out of fresh copies."""
    count = 0

    def tracer(event: Event) -> None:
        nonlocal count
        count += isinstance(event, Leaf)

    cluster_deletion.decide(nx.disjoint_union_all([piece] * (k + 1)), k, tracer=tracer)
    return count


def main(path: str) -> None:
    figure = Figure(figsize=(6.5, 4), layout="constrained")
    axes = figure.subplots()
    for base, style in ((2, ":"), (1.415, "--"), (1.404, "-")):
        axes.plot(BUDGETS, [base**k for k in BUDGETS], style, color="grey", linewidth=1, label=f"{base}^k")
    for (name, piece), marker in zip(FAMILIES.items(), "os", strict=True):
        counts = [leaves(piece, k) for k in BUDGETS]
        growth = (counts[-1] / counts[-7]) ** (1 / (BUDGETS[-1] - BUDGETS[-7]))
        print(f"{name}: {counts[-1]:,} leaves at k = {BUDGETS[-1]}, growing by {growth:.3f} from k = {BUDGETS[-7]}")
        axes.plot(BUDGETS, counts, marker, markersize=4, label=f"copies of {name}")
    axes.set(yscale="log", xlabel="k", ylabel="leaves", ylim=(1, 1e7))
    axes.legend()
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1])
