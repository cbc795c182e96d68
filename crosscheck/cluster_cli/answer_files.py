"""Reading the solution that `check` is given: edges, clusters or labels, or a solver's model of an export."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from cluster_graphs import cluster_table
from cluster_graphs.formats import InputError, solution
from cluster_graphs.formats.source import Source
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.text import counted
from cluster_oracle.exchange import models, variable_map
from cluster_oracle.solutions.answers import FORMS, Form, Invalid, Malformed, deleted_by
from cluster_oracle.solutions.validator import find_fault


def cost_of_model(graph: LabelledGraph, source: Source, map_source: Source) -> int:
    """The size of the solution that a solver's output stands for."""
    variables = variable_map.read(map_source, graph)
    deleted = models.deleted_edges(source, variables)
    if fault := find_fault(graph, deleted):
        raise Invalid(fault)
    if variables.k is not None and len(deleted) > variables.k:
        raise Invalid(f"it has {counted(len(deleted), 'deletion')}, but the export allows only {variables.k:,}")
    return len(deleted)


def cost_of_answer(graph: LabelledGraph, source: Source, form: Form) -> int:
    """The size of the solution in `source`. If that is wrong but holds in another form, the error says so."""
    if cluster_table.is_table(source):  # its header says what it is, whatever --answer says
        return len(deleted_by("clusters", cluster_table.read(source, graph), graph, _vertices_by_name(graph)))
    try:
        return _cost_as(form, graph, source)
    except InputError as error:
        raise source.error(error.line, error.cause + _hint(graph, source)) from None
    except Invalid as error:
        raise Invalid(f"{error}{_hint(graph, source)}") from None


def _hint(graph: LabelledGraph, source: Source) -> str:
    if not source.text.strip():  # an empty file is valid in several forms, and meant as none of them
        return ""
    for form in FORMS:
        with suppress(Invalid, InputError):
            cost = _cost_as(form, graph, source)
            return f"; with --answer {form} it is valid, with {counted(cost, 'deletion')}"
    if models.reader_for(source):
        return "; if this is a solver's output for an export, pass --map with the file that `export --map` wrote"
    return ""


def _cost_as(form: Form, graph: LabelledGraph, source: Source) -> int:
    vertex_named = _vertices_by_name(graph)
    if form in ("clusters", "labels"):
        names = set(vertex_named)
        if form == "labels" and "c" in source.text.split("\n"):  # a label, though that letter also opens a comment
            names.add("c")
        rows = solution.read_lists(source, names)
    else:
        rows = [(line, ends) for line, *ends in solution.read(source, vertex_named)]
    try:
        return len(deleted_by(form, rows, graph, vertex_named))
    except Malformed as error:
        raise source.error(None, f"malformed: {error}") from None


def _vertices_by_name(graph: LabelledGraph) -> Mapping[Any, int]:
    """In the order that a list of labels follows: numerical if all names are numbers, and otherwise the graph's."""
    if isinstance(graph.labels, range) or not all(isinstance(label, int) for label in graph.labels):
        return graph.numbers()
    return dict(sorted(graph.numbers().items(), key=lambda named: int(named[0])))
