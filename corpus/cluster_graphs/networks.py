"""From a caller's networkx graph to ours."""

from __future__ import annotations

import warnings
from numbers import Real
from typing import Any

from .labelled import LabelledGraph, SimplifiedGraphWarning
from .reading.builder import Builder
from .reading.options import Options


def as_labelled(graph: Any) -> LabelledGraph:
    """A networkx graph of any kind as a simple undirected one, by the rule that the file readers follow."""
    if isinstance(graph, LabelledGraph):
        return graph
    if not all(hasattr(graph, name) for name in ("nodes", "edges", "is_directed")):
        raise TypeError(f"expected a networkx graph, not {type(graph).__name__}; try networkx.Graph(edges)")

    builder = Builder("graph", Options())
    for label in graph.nodes:
        builder.vertex(label)
    for x, y, weight in graph.edges(data="weight"):
        builder.edge(builder.vertex(x), builder.vertex(y), None, directed=graph.is_directed())
        if isinstance(weight, Real) and weight <= 0:
            builder.remarks.add("edges of zero or negative weight count as edges; remove them if they are not")
    loaded = builder.finish()
    if loaded.note:
        warnings.warn(loaded.note, SimplifiedGraphWarning, stacklevel=3)
    return loaded.graph
