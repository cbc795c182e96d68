"""Whether a rule applies at the vertices that a user names, and if not, why not."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from cluster_deletion.by_cluster.rules import MOST_DEGREE
from cluster_deletion.graph import Graph, Path, conflicts, edge, edges_along, largest_conflict_count, non_edges
from cluster_deletion.layers import Layers
from cluster_deletion.rules.b1 import LONG_PATH

from .shapes import OWN_RULES, WITNESS_SIZE


def failed_premise(graph: Graph, rule: str, place: Path, names: Sequence[str]) -> str | None:
    """The first premise that does not hold, in words that call the vertices by their `names`."""
    if failed := _wrong_size(rule, place):
        return failed
    if rule in OWN_RULES:
        return _failed_for_by_cluster(graph, rule, place[0])
    return _wrong_shape(graph, rule, place, names) or _failed_for_paper(graph, rule, place, names)


def _wrong_size(rule: str, place: Path) -> str | None:
    size = WITNESS_SIZE[rule]
    fits = len(place) >= LONG_PATH if size is None else len(place) == size
    if fits and len(set(place)) == len(place):
        return None
    wanted = f"{LONG_PATH} or more" if size is None else size
    return f"it takes {wanted} different vertices"


def _wrong_shape(graph: Graph, rule: str, place: Path, names: Sequence[str]) -> str | None:
    shape = "cycle" if rule in ("B3", "B5") else "path"
    required = edges_along((*place, place[0]) if shape == "cycle" else place)
    for x, y in combinations(place, 2):
        adjacent = y in graph.neighbours[x]
        if adjacent != (edge(x, y) in required):
            fact = f"{names[x]} and {names[y]} are {'adjacent' if adjacent else 'not adjacent'}"
            return fact if rule == "B2" else f"{fact}, so this is not an induced {shape}"
    return None


def _failed_for_paper(graph: Graph, rule: str, place: Path, names: Sequence[str]) -> str | None:
    if rule == "B1":
        for x in place[1:-1]:
            if len(graph.neighbours[x]) != 2:
                return f"the inner vertex {names[x]} has degree {len(graph.neighbours[x])}, not 2"
    if rule == "B2" and (count := len(conflicts(graph, edge(*place)))) < 4:
        return f"|F_e| = {count}, and it must be at least 4"
    if rule in ("B4", "B5") and (count := largest_conflict_count(graph)) >= 4:
        x, y = graph.edges[graph.conflict_counts.index(count)]
        return f"B2 must not apply, but the edge {names[x]} {names[y]} has |F_e| = {count}"
    if rule == "B4" and (pair := next(non_edges(graph, Layers(graph, place).C), None)):
        x, y = pair
        return f"C must be a clique, but {names[x]} and {names[y]} in it are not adjacent"
    return None


def _failed_for_by_cluster(graph: Graph, rule: str, v: int) -> str | None:
    if rule != "CLUSTER":
        return "it solves a whole component, so trace the search instead"
    closed = graph.neighbours[v] | {v}
    if all(graph.neighbours[x] | {x} == closed for x in closed):
        return "its component is a clique"
    degree = max(len(graph.neighbours[x]) for x in closed)
    if degree > MOST_DEGREE:
        return f"a vertex there has degree {degree}, and the most is {MOST_DEGREE}"
    return None
