"""What GML, GraphML and node-link JSON share: nodes declared by id, edges that refer to them, and attributes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..reading.builder import Builder
from ..reading.errors import InputError
from ..reading.scores import wanted_among, weights_among
from ..reading.source import Source
from ..text import excerpt

Link = tuple[int, str | None, str | None, object, bool]  # line, source, target, weight, directed

_NO_SCORES = frozenset({"source", "target", "id", "key", "label", "name", "type", "directed"})


class ScoreAttribute:
    """One attribute, in any letter case, holds the scores of a whole file. Without a cut-off it is one of `weights`."""

    def __init__(self, builder: Builder, weights: Sequence[str] = ("weight",)) -> None:
        self._builder = builder
        self._weights = weights
        self._choices: dict[tuple[str, ...], str | None] = {}

    def value(self, attributes: Mapping[str, object], line: int) -> object:
        names = tuple(attributes)
        if names not in self._choices:
            self._choices[names] = self.choose(names, line)
        name = self._choices[names]
        return None if name is None else attributes[name]

    def choose(self, names: Sequence[str], line: int | None = None) -> str | None:
        builder, cutoff = self._builder, self._builder.options.cutoff
        if not cutoff:
            return next((name for weight in self._weights for name in names if name.lower() == weight), None)
        names = [name for name in names if name.lower() not in _NO_SCORES]
        wanted = wanted_among(names, builder.options)
        chosen = next(iter(wanted or weights_among(names) or (names if len(names) == 1 else [])), None)
        if chosen is None:
            return None
        if builder.heading and builder.heading.lower() != chosen.lower():
            cause = f"this edge is scored by {excerpt(chosen)}, and an earlier one by {excerpt(builder.heading)}"
            raise InputError(builder.name, line, f"{cause}; {cutoff} needs the same attribute on every edge")
        taken = f"{cutoff} is applied to the attribute {excerpt(chosen)}"
        if others := [name for name in wanted or names if name != chosen]:
            warning = f"{taken}, and not to {excerpt(others[0])}; to choose, save the edges as CSV and use --columns"
            if not builder.heading:
                builder.warnings.append(warning)
        elif not wanted:
            builder.remarks.add(taken)
        builder.heading = chosen
        return chosen


def add_node(source: Source, builder: Builder, line: int, identifier: str | None) -> None:
    if identifier is None:
        raise source.error(line, "a node has no id")
    if identifier in builder.index:
        raise source.error(line, f"two nodes have the id {excerpt(identifier)}")
    builder.index[identifier] = len(builder.index)


def add_links(source: Source, builder: Builder, links: Iterable[Link]) -> None:
    """Call this once every node is known, since an edge may come before its ends."""
    find, add = builder.index.get, builder.edge
    for line, x, y, weight, directed in links:
        first, second = find(x), find(y)
        if first is None or second is None:
            if x is None or y is None:
                raise source.error(line, "an edge lacks its source or its target")
            raise source.error(line, f"an edge refers to {excerpt(x if first is None else y)}, but no node has that id")
        add(first, second, line, weight, directed)
