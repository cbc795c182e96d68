"""The header's names of vertices: comparing its graph with another, and explaining positions."""

from __future__ import annotations

from collections.abc import Sequence

from cluster_graphs.labelled import LabelledGraph

from ..traces.reader import Record
from .errors import InvalidStep, show

_NAMES_SHOWN = 30  # more than a shrunk graph has


def check_same_graph(header: Record, graph: LabelledGraph) -> None:
    """The two must have the same names and the same edges between them. The order of the vertices is free."""
    subject = "the trace is about another graph"
    theirs, ours = header["vertices"], [str(label) for label in graph.labels]
    if missing := set(ours) - set(theirs):
        raise InvalidStep(subject, f"a vertex named {show(min(missing))}", f"the vertices {show(theirs)}")
    if extra := set(theirs) - set(ours):
        raise InvalidStep(subject, f"the vertices {show(ours)}", f"also one named {show(min(extra))}")

    position = {name: x for x, name in enumerate(theirs)}
    expected = {frozenset((position[ours[x]], position[ours[y]])) for x, y in graph.edges}
    found = {frozenset(e) for e in header["edges"]}
    if expected != found:
        differing = min(map(sorted, expected ^ found))
        note = f"They differ in the edge {show(differing)}."
        listed, claimed = sorted(map(sorted, expected)), sorted(map(sorted, found))
        raise InvalidStep(subject, f"the edges {show(listed)}", show(claimed), note)


def legend(names: Sequence[str]) -> str:
    """
    >>> legend(["1", "2"])
    'Vertices are given by position, as in the records: 0 is "1", 1 is "2".'
    """
    meanings = [f"{position} is {show(name)}" for position, name in enumerate(names[:_NAMES_SHOWN])]
    if all(name == str(position + 1) for position, name in enumerate(names)) and len(names) > 2:
        meanings = [*meanings[:2], "and so on"]
    elif len(names) > _NAMES_SHOWN:
        meanings.append('and so on through the header\'s "vertices"')
    return f"Vertices are given by position, as in the records: {', '.join(meanings) or 'there are none'}."
