"""Write the corpus manifest. An optimum goes in only if MaxSAT, the ILP and any closed form agree on it."""

from __future__ import annotations

import json
import random
from collections.abc import Iterator
from dataclasses import asdict
from math import comb
from pathlib import Path
from typing import Any

import networkx as nx
from deep_corpus import deep_graphs

import cluster_corpus
import cluster_oracle
from cluster_corpus import generators
from cluster_corpus.families import FAMILIES
from cluster_graphs.files import write_text
from cluster_graphs.formats import graph6
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled

Draft = tuple[str, str, str, str, int | None]  # name, origin, purpose, source, closed-form optimum

PAPER = "Tsur, Cluster deletion revisited, Section 3"
OURS = "constructed for this project"
FILES = {
    "counterexample": (f"{PAPER}, with d1-d2 and d4-d5 added", "B4 reaches p = 8, and no earlier rule applies"),
    "counterexample-as-printed": (PAPER, "B4 reaches p = 8, but B2 applies first"),
    "b1-witness": (OURS, "B1 as printed misses the optimum"),
    "marking-witness": (OURS, "p exceeds |E_1| if marked edges count in |F_e|"),
    "lemma-9-witness": (OURS, "the second sentence of Lemma 9 fails as printed"),
    "b4-j2": (OURS, "B4 with j = 2"),
    "b4-second-stage": (OURS, "the second stage of B4 applies B1"),
    "b4-c-and-d": (OURS, "B4 with C and D non-empty"),
}
NETWORKS = {
    "karate": ("karate_club_graph", "W. W. Zachary's karate club (1977)"),
    "florentine": ("florentine_families_graph", "R. Breiger and P. Pattison's Florentine families (1986)"),
    "southern-women": ("davis_southern_women_graph", "A. Davis, B. Gardner and M. Gardner's Deep South (1941)"),
    "lesmis": ("les_miserables_graph", "D. E. Knuth's Les Miserables co-appearances (1993)"),
}


def encoded(graph: Any) -> str:
    return "graph6:" + graph6.write(as_labelled(graph))


def families() -> Iterator[tuple[str, Any, str, int]]:
    for n in (8, 9, 12, 15):
        yield f"path-{n}", nx.path_graph(n), "floor((n - 1) / 2)", (n - 1) // 2
        yield f"cycle-{n}", nx.cycle_graph(n), "ceil(n / 2)", (n + 1) // 2
        yield f"star-{n}", nx.star_graph(n - 1), "n - 2", n - 2
    for n in (8, 12):
        clique = nx.complete_graph(n)
        yield f"clique-{n}", clique, "0", 0
        yield f"clique-{n}-less-an-edge", nx.restricted_view(clique, [], [(0, 1)]), "n - 2", n - 2
    for n in (4, 6):
        yield f"barbell-{n}", nx.barbell_graph(n, 0), "1", 1
        yield f"friendship-{n}", nx.windmill_graph(n, 3), "2 (triangles - 1)", 2 * (n - 1)
    for name, graph in (
        ("petersen", nx.petersen_graph()),
        ("grid-4x4", nx.grid_2d_graph(4, 4)),
        ("cube", nx.cubical_graph()),
    ):
        yield name, graph, "m - n / 2 (no triangle, a perfect matching)", graph.size() - len(graph) // 2
    for parts in ((4, 4), (3, 5), (2, 2, 2), (2, 2, 2, 2), (1, 2, 2, 2), (1, 1, 2, 2, 2), (2, 3, 3), (2, 2, 2, 2, 2)):
        graph = nx.complete_multipartite_graph(*parts)
        kept = sum(comb(sum(size > i for size in parts), 2) for i in range(max(parts)))
        formula = "m less the edges of cliques that each take one vertex from every part not yet used up"
        yield "multipartite-" + "-".join(map(str, parts)), graph, formula, graph.size() - kept


def drafts() -> Iterator[Draft]:
    for name, (origin, purpose) in FILES.items():
        yield name, origin, purpose, f"file:{name}.edges", None
    for name, (function, credit) in NETWORKS.items():
        yield name, f"{credit}, as networkx ships it", "a real network", f"networkx:{function}", None
    for name, graph, formula, optimum in families():
        yield name, "a standard family", f"closed-form optimum: {formula}", encoded(graph), optimum
    for seed in range(12):
        graph = generators.planted(10 + seed // 2, random.Random(seed), extra=0.08)
        yield f"planted-{seed}", f"generators.planted, seed {seed}", "clusters with noise", encoded(graph), None
    for seed in range(120):
        graph = generators.low_conflict(8 + seed % 11, random.Random(seed))
        purpose = "every |F_e| <= 3, so B4 and B5 fire"
        yield f"low-conflict-{seed}", f"generators.low_conflict, seed {seed}", purpose, encoded(graph), None
    for i, graph in enumerate(nx.graph_atlas_g()):
        yield f"atlas-{i}", "Read and Wilson's atlas", "all graphs on up to 7 vertices", encoded(graph), None
    # New graphs go last, so that a stored sweep over the corpus resumes.
    for family in FAMILIES:
        for variant in range(family.variants):
            source = f"family:{family.name}/{family.sizes[0]}/{variant}"
            purpose = f"a large family at its smallest, growing in {family.direction}"
            yield f"small-{family.name}-{variant}", OURS, purpose, source, family.build(family.sizes[0], variant)[1]
    for i, (deep, purpose) in enumerate(deep_graphs()):
        source = encoded(LabelledGraph(deep.vertices, deep.edges))
        yield f"deep-{i}", "selected by scripts/deep_corpus.py", purpose, source, None


def main() -> None:
    lines = []
    for name, origin, purpose, source, closed_form in drafts():
        graph = cluster_corpus.build(source)
        optima = {cluster_oracle.solve(graph, engine).lower_bound for engine in ("maxsat", "ilp")}
        if closed_form is not None:
            optima.add(closed_form)
        if len(optima) != 1:
            raise SystemExit(f"{name}: the optima differ: {sorted(optima)}")
        lines.append(json.dumps(asdict(cluster_corpus.Entry(name, origin, purpose, optima.pop(), source))) + "\n")
    write_text(Path(cluster_corpus.__file__).with_name("manifest.jsonl"), "".join(lines))


if __name__ == "__main__":
    main()
