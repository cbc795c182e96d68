"""From someone's answer, in any of its forms, to the edges that it deletes."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations
from typing import Literal, get_args

from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.text import counted, word

from .adjacency import edges_between
from .validator import find_fault

Form = Literal["deleted", "kept", "clusters", "labels"]
FORMS: tuple[Form, ...] = get_args(Form)
Rows = Sequence[tuple[int, Sequence[Hashable]]]  # each line's number, and what is on it


class Invalid(Exception):
    """The answer is not a solution."""


class Malformed(Invalid):
    """The answer does not have the shape of its form."""


def deleted_by(
    form: Form, rows: Rows, graph: LabelledGraph, number: Mapping[Hashable, int], place: str = "line"
) -> list[Pair]:
    """The edges that an answer deletes, if that leaves a cluster graph.

    `number` gives the vertex for each name, in the order in which `labels` lists them.
    """
    width = {"labels": 1, "clusters": None}.get(form, 2)
    for line, names in rows:
        if width and len(names) != width:
            expected = "one label" if width == 1 else "two vertices"
            raise Malformed(f"{place} {line}: expected {expected} but found {' '.join(map(word, names[:9]))}")
        for name in () if form == "labels" else names:
            if name not in number:
                raise Invalid(f"{place} {line}: unknown vertex {word(name)}")
    if form == "labels":
        if len(rows) != graph.order:
            raise Malformed(f"there are {counted(len(rows), 'label')} for {counted(graph.order, 'vertex', 'vertices')}")
        clusters: dict[Hashable, list[int]] = {}
        for x, (_, (label,)) in zip(number.values(), rows, strict=True):
            clusters.setdefault(label, []).append(x)
        return _between(graph, list(clusters.values()))

    edges = set(graph.edges)
    listed: dict[Pair | int, int] = {}
    for line, names in rows:
        vertices = sorted(number[name] for name in names)
        if width and (vertices[0], vertices[1]) not in edges:
            raise Invalid(f"{place} {line}: {' '.join(map(word, names))} is not an edge")
        items: Sequence[Pair | int] = [(vertices[0], vertices[1])] if width else vertices
        for item in items:
            if item in listed:
                what = word(graph.labels[item]) if isinstance(item, int) else " ".join(map(word, names))
                raise Invalid(f"{place} {line}: {what} repeats {place} {listed[item]}")
            listed[item] = line
    if form == "clusters":
        return _between(graph, [[number[name] for name in names] for _, names in rows])
    deleted = [e for e in graph.edges if (e in listed) == (form == "deleted")]
    if fault := find_fault(graph, deleted):
        raise Invalid(fault)
    return deleted


def _between(graph: LabelledGraph, clusters: list[list[int]]) -> list[Pair]:
    edges = set(graph.edges)
    for cluster in clusters:
        for x, y in combinations(sorted(cluster), 2):
            if (x, y) not in edges:
                raise Invalid(
                    f"{word(graph.labels[x])} and {word(graph.labels[y])} share a cluster, but are not adjacent"
                )
    return edges_between(clusters, graph.edges)
