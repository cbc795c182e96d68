"""Write the corpus manifest. An optimum goes in only if MaxSAT, the ILP and any closed form agree on it."""

from __future__ import annotations

import argparse
import json
import random
from collections.abc import Iterator
from dataclasses import asdict
from math import comb
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
from deep_corpus import deep_graphs
from gap_corpus import gap_graphs
from rules_corpus import rules_graphs

import cluster_corpus
import cluster_oracle
from cluster_corpus import generators
from cluster_corpus.families import FAMILIES
from cluster_graphs.files import write_text
from cluster_graphs.formats import graph6
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled


class Draft(NamedTuple):
    """An entry before its optimum is computed."""

    name: str
    origin: str
    purpose: str
    source: str
    closed_form: int | None = None


PAPER = "Tsur, Cluster deletion revisited, Section 3"
OURS = "constructed for this project"
FILES = {
    "counterexample": (
        f"{PAPER}, with d1-d2 and d4-d5 added",
        "Tsur's graph plus two edges: B4 reaches p = 8, and no earlier rule applies",
    ),
    "counterexample-as-printed": (PAPER, "Tsur's own graph: B4 reaches p = 8, but B2 applies first"),
    "b1-witness": (OURS, "B1 as printed misses the optimum"),
    "marking-witness": (OURS, "p exceeds |E_1| if marked edges count in |F_e|"),
    "lemma-9-witness": (OURS, "the second sentence of Lemma 9 fails as printed"),
    "b4-j2": (OURS, "B4 with j = 2"),
    "b4-second-stage": (OURS, "the second stage of B4 applies B1"),
    "b4-c-and-d": (OURS, "B4 with C and D non-empty"),
}
LETTERED_FILES = {
    "b4-marking": (OURS, "marking-witness with the paper's letters"),
    "b4-stages": (OURS, "all three stages of B4, with the paper's letters"),
}
NETWORKS = {
    "karate": ("karate_club_graph", "W. W. Zachary's karate club (1977)"),
    "florentine": ("florentine_families_graph", "R. Breiger and P. Pattison's Florentine families (1986)"),
    "southern-women": ("davis_southern_women_graph", "A. Davis, B. Gardner and M. Gardner's Deep South (1941)"),
    "lesmis": ("les_miserables_graph", "D. E. Knuth's Les Miserables co-appearances (1993)"),
}


def encoded(graph: Any) -> str:
    return "graph6:" + graph6.write(as_labelled(graph))


def closed_forms() -> Iterator[tuple[str, Any, str, int]]:
    """Each with its name, and the formula and value of its optimum."""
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
        kept = 0
        for i in range(max(parts)):
            not_used_up = [size for size in parts if size > i]
            kept += comb(len(not_used_up), 2)
        formula = "m less the edges of cliques that each take one vertex from every part not yet used up"
        yield "multipartite-" + "-".join(map(str, parts)), graph, formula, graph.size() - kept


def from_files(files: dict[str, tuple[str, str]]) -> Iterator[Draft]:
    for name, (origin, purpose) in files.items():
        yield Draft(name, origin, purpose, f"file:{name}.edges")


def well_known() -> Iterator[Draft]:
    for name, (function, credit) in NETWORKS.items():
        yield Draft(name, f"{credit}, as networkx ships it", "a real network", f"networkx:{function}")
    for name, graph, formula, optimum in closed_forms():
        yield Draft(name, "a standard family", f"closed-form optimum: {formula}", encoded(graph), optimum)


def seeded() -> Iterator[Draft]:
    for seed in range(12):
        graph = generators.planted(10 + seed // 2, random.Random(seed), extra=0.08)
        yield Draft(f"planted-{seed}", f"generators.planted, seed {seed}", "clusters with noise", encoded(graph))
    for seed in range(120):
        graph = generators.low_conflict(8 + seed % 11, random.Random(seed))
        purpose = "every |F_e| <= 3, so B4 and B5 fire"
        yield Draft(f"low-conflict-{seed}", f"generators.low_conflict, seed {seed}", purpose, encoded(graph))


def atlas() -> Iterator[Draft]:
    for i, graph in enumerate(nx.graph_atlas_g()):
        yield Draft(f"atlas-{i}", "Read and Wilson's atlas", "all graphs on up to 7 vertices", encoded(graph))


def smallest_of_families() -> Iterator[Draft]:
    for family in FAMILIES:
        size = family.sizes[0]
        purpose = f"a large family at its smallest, growing in {family.direction}"
        for variant in range(family.variants):
            _, optimum = family.build(size, variant)
            source = f"family:{family.name}/{size}/{variant}"
            yield Draft(f"small-{family.name}-{variant}", OURS, purpose, source, optimum)


def deep() -> Iterator[Draft]:
    for i, (graph, purpose) in enumerate(deep_graphs()):
        source = encoded(LabelledGraph(graph.vertices, graph.edges))
        yield Draft(f"deep-{i}", "selected by scripts/deep_corpus.py", purpose, source)


def gaps() -> Iterator[Draft]:
    for i, (graph, purpose) in enumerate(gap_graphs()):
        yield Draft(f"gap-{i}", "selected by scripts/gap_corpus.py", purpose, encoded(graph))


def for_by_cluster() -> Iterator[Draft]:
    """Each has over 10 vertices, so that the rule SMALL does not take it."""
    for n in (13, 16):
        graph = nx.circulant_graph(n, [1, 2])
        yield Draft(f"cycle-square-{n}", "a standard family", "by-cluster branches at degree 4", encoded(graph))
    purpose = "by-cluster misses its bound if it may exchange only one vertex"
    yield Draft("exchange-witness", OURS, purpose, "graph6:MJ]?KA@_[Bon]_]__")


def for_each_rule() -> Iterator[Draft]:
    for i, (graph, purpose) in enumerate(rules_graphs()):
        source = encoded(LabelledGraph(graph.vertices, graph.edges))
        yield Draft(f"rules-{i}", "selected by scripts/rules_corpus.py", purpose, source)


def drafts() -> Iterator[Draft]:
    """New graphs go last, so that a stored sweep over the corpus resumes."""
    yield from from_files(FILES)
    yield from well_known()
    yield from seeded()
    yield from atlas()
    yield from smallest_of_families()
    yield from deep()
    yield from from_files(LETTERED_FILES)
    yield from for_by_cluster()
    yield from gaps()
    yield from for_each_rule()


def manifest_line(draft: Draft) -> str:
    graph = cluster_corpus.build(draft.source)
    optima = {cluster_oracle.solve(graph, engine).lower_bound for engine in ("maxsat", "ilp")}
    if draft.closed_form is not None:
        optima.add(draft.closed_form)
    if len(optima) != 1:
        raise SystemExit(f"{draft.name}: the optima differ: {sorted(optima)}")
    entry = cluster_corpus.Entry(draft.name, draft.origin, draft.purpose, optima.pop(), draft.source)
    return json.dumps(asdict(entry)) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    ours = Path(cluster_corpus.__file__).with_name("manifest.jsonl")
    parser.add_argument(
        "manifest", nargs="?", type=Path, default=ours, help="the file to write (default: the corpus's)"
    )
    write_text(parser.parse_args().manifest, "".join(map(manifest_line, drafts())))


if __name__ == "__main__":
    main()
