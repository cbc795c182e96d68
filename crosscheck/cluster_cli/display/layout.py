"""Where the page puts the vertices: in the paper's layers, or by springs. Either way, no two labels overlap."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import product
from statistics import fmean

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from cluster_deletion.graph import Graph, Vertices
from cluster_deletion.layers import Layers

Point = tuple[float, float]

_MOST_SPRING_VERTICES = 400  # springs take quadratic time, and from 500 vertices networkx needs SciPy for them
_SPRING_ITERATIONS = 200  # enough to untangle a path of a dozen vertices
_CELLS_PER_VERTEX = 5  # its own and the four beside it, which stay empty so that its edges can be seen
_FEWEST_CELLS = 70  # a small graph has the same room as a larger one, and can use a finer grid
_PANEL_SHAPE = 2.0  # the width of the page's drawing, over its height
_LETTERS_IN_A_CIRCLE = 3  # a longer label needs a wider cell


@dataclass(frozen=True)
class Drawing:
    """Points in the unit square, which needs room for `columns` by `rows` labels. Other vertices are hidden."""

    points: dict[int, Point]
    columns: int
    rows: int
    headings: tuple[str, ...] = ()  # of the columns, if they are layers

    def __hash__(self) -> int:
        return hash(frozenset(self.points.items()))


def named_layers(layers: Layers) -> dict[str, Vertices]:
    """The layers that hold a vertex, from left to right."""
    named = {"D": layers.D, "C": layers.C, "A": layers.A}
    for i, level in enumerate(layers.levels):
        named[f"B_{i}" if i else "B"] = level
    return {name: members for name, members in named.items() if members}


def in_layers(layers: Layers) -> Drawing:
    """One column a layer. From A outwards, each is sorted by the mean height of the neighbours placed so far."""
    named = named_layers(layers)
    headings = tuple(named)
    points: dict[int, Point] = {}

    def neighbours_height(vertex: int) -> float:
        heights = [points[x][1] for x in layers.graph.neighbours[vertex] if x in points]
        return fmean(heights) if heights else 0.5

    for name in sorted(headings, key=lambda name: abs(headings.index(name) - headings.index("A"))):
        members = list(layers.path) if name == "A" else sorted(sorted(named[name]), key=neighbours_height)
        for row, vertex in enumerate(members):
            points[vertex] = (_centre(headings.index(name), len(headings)), _centre(row, len(members)))
    return Drawing(points, len(headings), max(map(len, named.values())), headings)


def by_springs(graph: Graph, label_length: int) -> Drawing:
    """Each vertex in a cell of a grid, near where springs would put it."""
    network = nx.empty_graph(graph.vertices)
    network.add_edges_from(graph.edges)
    if not 1 < len(network) <= _MOST_SPRING_VERTICES:
        return _in_rows(network, label_length)
    columns, rows = _grid(max(_FEWEST_CELLS, _CELLS_PER_VERTEX * len(network)), label_length)
    free = np.array(list(product(range(columns), range(rows))))
    points = {}
    for vertex, wanted in enumerate(_spring_points(network) * (columns - 1, rows - 1)):
        cell = free[np.square(free - wanted).sum(axis=1).argmin()]
        free = free[np.abs(free - cell).sum(axis=1) > 1]
        column, row = cell.tolist()
        points[vertex] = (_centre(column, columns), _centre(row, rows))
    return Drawing(points, columns, rows)


def _in_rows(network: nx.Graph, label_length: int) -> Drawing:
    """For a graph too large for springs: row by row in depth-first order, which keeps small components together."""
    columns, rows = _grid(len(network), label_length)
    points = {}
    for index, vertex in enumerate(nx.dfs_preorder_nodes(network)):
        row, column = divmod(index, columns)
        points[vertex] = (_centre(column, columns), _centre(row, rows))
    return Drawing(points, 2 * columns, 2 * rows)  # twice the room, for the edges


def _spring_points(network: nx.Graph) -> NDArray[np.float64]:
    """A row for each vertex, in the unit square."""
    springs = nx.spring_layout(network, seed=1, iterations=_SPRING_ITERATIONS)
    points = np.array([springs[x] for x in network])
    points -= points.mean(axis=0)
    _, _, principal_axes = np.linalg.svd(points, full_matrices=False)
    points = points @ principal_axes.T  # the longest extent now runs from left to right
    points -= points.min(axis=0)
    points /= np.maximum(points.max(axis=0), np.finfo(float).eps)
    # Springs crowd the dense parts. Going halfway to evenly spaced coordinates gives them room.
    ranks = points.argsort(axis=0).argsort(axis=0)
    return np.asarray((points + ranks / (len(points) - 1)) / 2)


def _grid(cells: int, label_length: int) -> tuple[int, int]:
    """The columns and rows of a grid with that many cells or more, in the shape of the panel."""
    cell_shape = max(1.0, label_length / _LETTERS_IN_A_CIRCLE)
    columns = max(1, round(math.sqrt(cells * _PANEL_SHAPE / cell_shape)))
    return columns, max(1, math.ceil(cells / columns))


def _centre(index: int, count: int) -> float:
    return round((index + 0.5) / count, 4)
