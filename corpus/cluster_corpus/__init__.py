"""Graphs with known optima. `manifest.jsonl` gives each one's origin, purpose and optimum."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from cluster_graphs import __version__, formats
from cluster_graphs.formats import graph6
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.reading import source
from cluster_graphs.reading.options import Options

from .families import FAMILIES

__all__ = ["Entry", "__version__", "entries", "load"]


@dataclass(frozen=True)
class Entry:
    """One graph of the corpus: where it comes from, why it is there, and the fewest deletions that it needs.

    `source` is "file:NAME" in graphs/, "graph6:TEXT", "family:NAME/SIZE/VARIANT", or "networkx:FUNCTION".
    """

    name: str
    origin: str
    purpose: str
    optimum: int
    source: str


@cache
def entries() -> tuple[Entry, ...]:
    """Every graph of the corpus, starting with the paper's own. A later release adds its graphs at the end."""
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
    found = next((entry for entry in entries() if entry.name == name), None)
    return found or next(large_entries(lambda each: each == name), None)


def large_entries(wanted: Callable[[str], bool]) -> Iterator[Entry]:
    """The large cases whose optimum is known by construction. `entries` omits them, as few solvers reach all."""
    for family in FAMILIES:
        for size in family.sizes:
            name = f"large-{family.name}-{size}"
            if not wanted(name):
                continue
            _, optimum = family.build(size)
            if optimum is not None:
                purpose = f"large but easy, growing in {family.direction}"
                yield Entry(name, "constructed for this project", purpose, optimum, f"family:{family.name}/{size}/0")


def build(reference: str) -> LabelledGraph:
    """The graph that an entry's `source` refers to."""
    kind, _, value = reference.partition(":")
    if kind == "graph6":
        decoded = graph6.decode(value)
        return LabelledGraph.numbered(decoded.order, decoded.edges)
    if kind == "family":
        name, size, variant = value.split("/")
        family = next(family for family in FAMILIES if family.name == name)
        graph, _ = family.build(int(size), int(variant))
        return graph
    if kind == "file":
        text = source.decode(value, files(__name__).joinpath("graphs", value).read_bytes())
        return formats.parse(text, Options()).graph

    import networkx as nx

    network = getattr(nx, value)()
    number = {label: x for x, label in enumerate(network)}
    numbered = LabelledGraph.numbered(len(number), ((number[x], number[y]) for x, y in network.edges))
    return LabelledGraph(list(number), numbered.edges)
