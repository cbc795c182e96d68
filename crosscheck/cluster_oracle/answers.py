"""From the names in someone's answer to edges of the graph."""

from __future__ import annotations

from collections.abc import Iterable

from cluster_graphs.formats.solution import Entry
from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.text import word

from .validator import find_fault


class Invalid(Exception):
    """The answer is not a solution."""


def validated(graph: LabelledGraph, entries: Iterable[Entry]) -> list[Pair]:
    """The edges listed, if deleting them leaves a cluster graph."""
    number = {str(label): x for x, label in enumerate(graph.labels)}
    edges = set(graph.edges)
    listed: dict[Pair, int] = {}
    for line, *names in entries:
        for name in names:
            if name not in number:
                raise Invalid(f"line {line}: unknown vertex {word(name)}")
        x, y = sorted(number[name] for name in names)
        if (x, y) not in edges:
            raise Invalid(f"line {line}: {' '.join(map(word, names))} is not an edge")
        if (x, y) in listed:
            raise Invalid(f"line {line}: {' '.join(map(word, names))} repeats line {listed[x, y]}")
        listed[x, y] = line
    if fault := find_fault(graph, listed):
        raise Invalid(fault)
    return list(listed)
