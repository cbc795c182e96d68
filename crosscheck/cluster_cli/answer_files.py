"""Reading the solution that `check` is given: edges, clusters or labels, or a solver's model of an export."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

from cluster_graphs import cluster_table
from cluster_graphs.formats import InputError, solution
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.memory import collector_paused
from cluster_graphs.reading.source import Source
from cluster_graphs.text import counted
from cluster_oracle.exchange import models, variable_map
from cluster_oracle.solutions.answers import FORMS, Form, Invalid, Malformed, Rows, deleted_by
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


@collector_paused()
def cost_of_answer(graph: LabelledGraph, source: Source, form: Form) -> int:
    """The size of the solution in `source`. If that is wrong but holds in another form, the error says so."""
    answer = _Answer(graph, source)
    # The header of a table says what it is, whatever --answer says.
    if cluster_table.is_table(source) and not solution.is_ours(source, answer.vertex_named):
        return len(deleted_by("clusters", cluster_table.read(source, graph), graph, answer.vertex_named))
    try:
        return answer.cost_as(form)
    except InputError as error:
        line, cause = error.line, error.cause
    except Invalid as error:
        raise Invalid(f"{error}{answer.hint(form)}") from None
    raise source.error(line, cause + answer.hint(form))


class _Answer:
    def __init__(self, graph: LabelledGraph, source: Source) -> None:
        self.graph = graph
        self.source = source
        self.vertex_named = _vertices_by_name(graph)

    def cost_as(self, form: Form) -> int:
        rows = self._lists(form) if form in ("clusters", "labels") else self._pairs
        try:
            if form == "labels" and len(rows) > self.graph.order:  # how many more is not known
                raise Malformed(f"there are more labels than the {counted(self.graph.order, 'vertex', 'vertices')}")
            return len(deleted_by(form, rows, self.graph, self.vertex_named))
        except Malformed as error:
            raise self.source.error(None, f"malformed: {error}") from None

    def hint(self, failed: Form) -> str:
        if not self.source.text.strip():  # an empty file is valid in several forms, and meant as none of them
            return ""
        for form in FORMS:
            with suppress(Invalid, InputError):
                if form != failed:
                    return f"; with --answer {form} it is valid, with {counted(self.cost_as(form), 'deletion')}"
        if models.reader_for(self.source):
            return "; if this is a solver's output for an export, pass --map with the file that `export --map` wrote"
        return ""

    @cached_property
    def _pairs(self) -> Rows:
        entries = solution.read(self.source, self.vertex_named, most=len(self.graph.edges))
        return [(line, (x, y)) for line, x, y in entries]

    def _lists(self, form: Form) -> Rows:
        names: Collection[str] = self.vertex_named
        if form == "labels" and re.search("(?m)^c$", self.source.text):  # a label, though c also opens a comment
            names = {"c"}
        return solution.read_lists(self.source, names, most=self.graph.order)


def _vertices_by_name(graph: LabelledGraph) -> Mapping[Any, int]:
    """In the order that a list of labels follows: numerical if all names are numbers, and otherwise the graph's."""
    if isinstance(graph.labels, range) or not all(isinstance(label, int) for label in graph.labels):
        return graph.numbers()
    return dict(sorted(graph.numbers().items(), key=lambda named: int(named[0])))
