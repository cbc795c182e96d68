"""Graphs with known optima. `manifest.jsonl` gives each one's origin, purpose and optimum."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from cluster_graphs import formats
from cluster_graphs.formats import graph6, source
from cluster_graphs.labelled import LabelledGraph

__all__ = ["Entry", "entries", "load"]


@dataclass(frozen=True)
class Entry:
    """`source` is "file:NAME" in graphs/, "graph6:TEXT", or "networkx:FUNCTION" for a network that networkx ships."""

    name: str
    origin: str
    purpose: str
    optimum: int
    source: str


@cache
def entries() -> tuple[Entry, ...]:
    """Every entry, the paper's own graphs and the witnesses first."""
    lines = files(__name__).joinpath("manifest.jsonl").read_text(encoding="utf-8").splitlines()
    return tuple(Entry(**json.loads(line)) for line in lines)


def load(name: str) -> Any:
    """The corpus graph of that name, as a networkx graph.

    >>> load("counterexample").number_of_edges()
    26
    """
    entry = find(name)
    if entry is None:
        raise KeyError(f"no corpus graph is called {name!r}; cluster_corpus.entries() lists them")
    return build(entry.source).to_networkx()


def find(name: str) -> Entry | None:
    return next((entry for entry in entries() if entry.name == name), None)


def build(reference: str) -> LabelledGraph:
    """The graph that an entry's `source` refers to."""
    kind, _, value = reference.partition(":")
    if kind == "graph6":
        decoded = graph6.decode(value)
        return LabelledGraph.numbered(decoded.order, decoded.edges)
    if kind == "file":
        text = source.decode(value, files(__name__).joinpath("graphs", value).read_bytes())
        return formats.parse(text, source.Options()).graph

    import networkx as nx

    network = getattr(nx, value)()
    number = {label: x for x, label in enumerate(network)}
    return LabelledGraph(
        list(number), LabelledGraph.numbered(0, ((number[x], number[y]) for x, y in network.edges)).edges
    )
