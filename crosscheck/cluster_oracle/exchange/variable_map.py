"""The file that says which edge each variable of an export stands for:

{"format": "cluster-deletion-variables", "version": 1, "encoding": "lp", "k": null, "variables": {"x1": ["a", "b"]}}
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from cluster_graphs.formats.nodelink import parse_json
from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.reading.source import Source
from cluster_graphs.text import counted, excerpt, word

_FORMAT = "cluster-deletion-variables"
_VERSION = 1
_NAME = re.compile(r"x?([0-9]{1,18})")
_ANOTHER_GRAPH = "the map is of another graph, or the graph was read with other options"


@dataclass(frozen=True)
class VariableMap:
    edges: dict[int, Pair]  # by the number of their variable
    k: int | None
    has_counter: bool  # whether the export has further variables, which count the deletions


def number_of(name: str) -> int | None:
    """
    >>> number_of("7"), number_of("x007"), number_of("_C7")
    (7, 7, None)
    """
    match = _NAME.fullmatch(name)
    return int(match[1]) if match else None


def describe(graph: LabelledGraph, names: Sequence[str], encoding: str, k: int | None) -> dict[str, Any]:
    variables = dict(zip(names, graph.named(graph.edges), strict=True))
    return {"format": _FORMAT, "version": _VERSION, "encoding": encoding, "k": k, "variables": variables}


def read(source: Source, graph: LabelledGraph) -> VariableMap:
    """The map must have one variable for each edge of the graph, in any order."""
    data = parse_json(source) if source.opening.lstrip().startswith("{") else {}
    if data.get("format") != _FORMAT:
        raise source.error(None, "this is not a variable map; `export --map FILE` writes one")
    if data.get("version") != _VERSION:
        raise source.error(None, f"the map has version {excerpt(data.get('version'))}; this release reads {_VERSION}")
    variables, k = data.get("variables"), data.get("k")
    if not isinstance(variables, dict) or not (k is None or type(k) is int):
        raise source.error(None, 'the map is damaged: "variables" must be an object, and "k" a whole number or null')
    return VariableMap(_edges(source, variables, graph), k, has_counter=data.get("encoding") == "cnf")


def _edges(source: Source, variables: dict[str, Any], graph: LabelledGraph) -> dict[int, Pair]:
    if len(variables) != len(graph.edges):
        sizes = f"it has {counted(len(variables), 'variable')} for {counted(len(graph.edges), 'edge')}"
        raise source.error(None, f"{_ANOTHER_GRAPH}: {sizes}")
    unclaimed = {frozenset(str(graph.labels[x]) for x in edge): edge for edge in graph.edges}
    edges: dict[int, Pair] = {}
    for name, ends in variables.items():
        number = number_of(name)
        if number is None or number in edges or not (isinstance(ends, list) and len(ends) == 2):
            raise source.error(None, f"the map is damaged at the variable {excerpt(name)}")
        edge = unclaimed.pop(frozenset(map(str, ends)), None)
        if edge is None:
            pair = f"{word(ends[0])} {word(ends[1])}"
            raise source.error(None, f"{_ANOTHER_GRAPH}: variable {name} is {pair}, which is no edge or is repeated")
        edges[number] = edge
    return edges
