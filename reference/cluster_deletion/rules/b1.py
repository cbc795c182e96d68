"""Rule B1, corrected."""

from collections.abc import Iterator

from ..branching import Branching, Rule
from ..choice import Chooser
from ..graph import Graph, Path, as_path, components, edges_along

LONG_PATH = 7


def rule_b1(graph: Graph, choose: Chooser) -> Branching | None:
    """B1: on an induced path of 7 or more vertices, delete either the odd or the even edges.

    The inner vertices must have degree 2 in G. The paper omits this, and its proof needs it: deleting an edge of
    the path must not leave a new P3 behind. Branching vector (3, 3) or better.
    """
    path = choose.among(_long_thin_paths(graph))
    return None if path is None else b1_at(path)


def b1_at(path: Path) -> Branching:
    edges = edges_along(path)
    return Branching(Rule.B1, path, (frozenset(edges[0::2]), frozenset(edges[1::2])))


def _long_thin_paths(graph: Graph) -> Iterator[Path]:
    """For each run of vertices of degree 2, a longest induced path with its inner vertices in the run, if long."""
    thin = frozenset([x for x, around in enumerate(graph.neighbours) if len(around) == 2])
    if len(thin) < LONG_PATH - 2:
        return
    for run in components(graph, thin):
        if len(run) < LONG_PATH - 2:
            continue
        inner = as_path(graph, run) or as_path(graph, run - {min(run)})  # a whole cycle is opened at one vertex
        assert inner is not None
        (first,) = graph.neighbours[inner[0]] - {inner[1]}
        (last,) = graph.neighbours[inner[-1]] - {inner[-2]}
        path = (first, *inner, last)
        while path[-1] == first or path[-1] in graph.neighbours[first]:
            path = path[:-1]
        if len(path) >= LONG_PATH:
            yield path
