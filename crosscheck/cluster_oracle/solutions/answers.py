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

_NAMES_SHOWN = 9  # of a line that is too long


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
    if form == "labels":
        return _between(graph, _clusters_of_labels(rows, number, place))
    if form == "clusters":
        return _between(graph, _clusters(rows, number, place))
    listed = _edges(rows, graph, number, place)
    deleted = list(listed) if form == "deleted" else [edge for edge in graph.edges if edge not in listed]
    if fault := find_fault(graph, deleted):
        raise Invalid(fault)
    return deleted


def _clusters_of_labels(rows: Rows, number: Mapping[Hashable, int], place: str) -> list[list[int]]:
    _require_width(rows, 1, "one label", place)
    if len(rows) != len(number):
        raise Malformed(f"there are {counted(len(rows), 'label')} for {counted(len(number), 'vertex', 'vertices')}")
    clusters: dict[Hashable, list[int]] = {}
    for x, (_, (label,)) in zip(number.values(), rows, strict=True):
        clusters.setdefault(label, []).append(x)
    return list(clusters.values())


def _clusters(rows: Rows, number: Mapping[Hashable, int], place: str) -> list[list[int]]:
    _require_known(rows, number, place)
    line_of: dict[int, int] = {}
    for line, names in rows:
        for name in names:
            if number[name] in line_of:
                raise Invalid(f"{place} {line}: {word(name)} repeats {place} {line_of[number[name]]}")
            line_of[number[name]] = line
    return [[number[name] for name in names] for _, names in rows]


def _edges(rows: Rows, graph: LabelledGraph, number: Mapping[Hashable, int], place: str) -> dict[Pair, int]:
    """The edges listed, each with its line."""
    _require_width(rows, 2, "two vertices", place)
    _require_known(rows, number, place)
    edges = set(graph.edges)
    line_of: dict[Pair, int] = {}
    for line, (first, second) in rows:
        x, y = number[first], number[second]
        edge = (x, y) if x < y else (y, x)
        if edge not in edges:
            raise Invalid(f"{place} {line}: {word(first)} {word(second)} is not an edge")
        if edge in line_of:
            raise Invalid(f"{place} {line}: {word(first)} {word(second)} repeats {place} {line_of[edge]}")
        line_of[edge] = line
    return line_of


def _require_width(rows: Rows, width: int, expected: str, place: str) -> None:
    for line, names in rows:
        if len(names) != width:
            found = " ".join(map(word, names[:_NAMES_SHOWN]))
            raise Malformed(f"{place} {line}: expected {expected} but found {found}")


def _require_known(rows: Rows, number: Mapping[Hashable, int], place: str) -> None:
    for line, names in rows:
        for name in names:
            if name not in number:
                raise Invalid(f"{place} {line}: unknown vertex {word(name)}")


def _between(graph: LabelledGraph, clusters: list[list[int]]) -> list[Pair]:
    edges = set(graph.edges)
    for cluster in clusters:
        for x, y in combinations(sorted(cluster), 2):
            if (x, y) not in edges:
                raise Invalid(
                    f"{word(graph.labels[x])} and {word(graph.labels[y])} share a cluster, but are not adjacent"
                )
    return edges_between(clusters, graph.edges)
