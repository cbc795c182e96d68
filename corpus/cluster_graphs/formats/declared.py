"""What GML, GraphML and node-link JSON share: nodes declared by id, and edges that refer to them."""

from __future__ import annotations

from collections.abc import Iterable

from ..reading.builder import Builder
from ..reading.source import Source
from ..text import excerpt

Link = tuple[int, str | None, str | None, object, bool]  # line, source, target, weight, directed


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
