"""Work out what the graphs of `judge --trace` lead to, and rewrite ports/witnesses.jsonl.

    python scripts/witnesses.py            # recompute the file, and print a row for each case
    python scripts/witnesses.py NEW.g6     # also add these graphs, one a line in graph6

For each graph in which B4 or B5 is next, every legal choice of u, v, w and of edges is tried. A graph *forces* a case
if all of them show it. A case that too few graphs force gets *aims*: in each graph that has one, a path that shows it
whichever edges are chosen.

The graphs themselves were found by enumeration and local search among those to which B2 does not apply. For each case
they include some in which the paths of least or greatest degrees lead to it, if the search found any.
"""

from __future__ import annotations

import json
import sys
from collections import Counter, defaultdict
from pathlib import Path

from cluster_graphs.files import write_text
from cluster_graphs.formats import graph6
from cluster_oracle.engines.exact import optimum
from cluster_oracle.ports import witnesses
from cluster_oracle.replay import corner_cases, coverage
from cluster_oracle.replay.graph import B2_CONFLICTS, TraceGraph
from cluster_oracle.replay.layers import Instance, Layers

FILE = Path(witnesses.__file__).with_name(witnesses.FILE)
ENOUGH_FORCING = 2  # graphs; their relabelled copies make up the number that the judge wants

Path3 = tuple[int, ...]


def always_shown(instance: Instance) -> set[str]:
    """The cases that B4 shows from this instance on, whichever edges it chooses."""
    shown = {*coverage.of_instance(instance), *corner_cases.of_instance(instance)}
    by_choice = []
    for e in instance.layers.heavy:
        G_1, G_2 = instance.split(e)
        by_choice.append(always_shown(G_1) | always_shown(G_2))
    if by_choice:
        shown |= set.intersection(*by_choice)
    return shown


def legal_paths(graph: TraceGraph) -> list[Path3]:
    """The paths u, v, w that the next rule may take, if that is B4 or B5."""
    if graph.path_for_b1() or graph.edge_with_conflicts(B2_CONFLICTS):
        return []
    paths = [(u, v, w) for v in graph.vertices for u, w in graph.non_edges(graph.neighbours[v])]
    on_a_c4 = [(u, v, w) for u, v, w in paths if graph.common_neighbours((u, w)) - graph.neighbours[v] - {v}]
    return [*(on_a_c4 or paths)]


def shown_by_path(graph: TraceGraph) -> dict[Path3, set[str]]:
    """Where C is no clique, B5 applies B3 first, and we count on nothing."""
    shown = {}
    for path in legal_paths(graph):
        layers = Layers(graph, path)
        shown[path] = always_shown(Instance(layers)) if graph.is_clique(layers.C) else set()
    return shown


def forced(shown: dict[Path3, set[str]]) -> set[str]:
    return set.intersection(*shown.values()) if shown else set()


def aims(shown: dict[Path3, set[str]], rare: set[str]) -> list[dict[str, object]]:
    """For each rare case one path, and among those that show it one that shows the most others."""
    cases_of = defaultdict(list)
    for case in sorted(rare):
        paths = [path for path in shown if case in shown[path]]
        if paths:
            cases_of[max(paths, key=lambda path: len(shown[path] & rare))].append(case)
    return [{"path": path, "cases": cases} for path, cases in cases_of.items()]


def main(new_files: list[str]) -> None:
    codes = [json.loads(line)["graph6"] for line in FILE.read_text().splitlines()]
    for name in new_files:
        codes += Path(name).read_text().split()
    graphs = {code: graph6.decode(code) for code in codes}
    shown = {code: shown_by_path(TraceGraph.of(graph.order, graph.edges)) for code, graph in graphs.items()}

    forcing = Counter(case for each in shown.values() for case in forced(each))
    leading = Counter(case for each in shown.values() for case in set().union(*each.values()))
    rare = {case for case in leading if forcing[case] < ENOUGH_FORCING}
    rows = []
    for code, graph in graphs.items():
        rows.append({"graph6": code, "optimum": optimum(graph.edges), "aims": aims(shown[code], rare)})
    write_text(FILE, "".join(json.dumps(row) + "\n" for row in rows))

    print(f"{'case':45} lead to it  force it")
    for case in coverage.CASES_OF["B4"]:
        if case in leading:
            print(f"{case:45} {leading[case]:10} {forcing[case]:9}")
    print(f"{len(rows)} graphs")


if __name__ == "__main__":
    main(sys.argv[1:])
