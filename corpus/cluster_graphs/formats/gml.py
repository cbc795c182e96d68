"""GML. networkx's reader refuses repeated edges and missing labels, and reports no line for an unknown node."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import entities, unescape
from typing import NamedTuple

from ..reading.builder import Builder
from ..reading.source import Source
from ..text import excerpt
from .declared import Link, ScoreAttribute, add_links, add_node

_ITEM = re.compile(
    r"""\s*+(?:\#[^\n]*+\s*+)*+(?:
        (?P<edge>edge)\s*\[\s*source\s+(?P<source>\d+)\s+target\s+(?P<target>\d+)\s*\]  # two shortcuts, for speed
      | (?P<node>node)\s*\[\s*id\s+(?P<id>\d+)\s*(?:label\s+"(?P<label>[^"&]*)"\s*)?\]
      | (?P<key>[A-Za-z_][\w.-]*+)\s*(?:(?P<open>\[)|"(?P<text>[^"]*)"|(?P<bare>[^\s\[\]"]+))
      | (?P<close>\])
      | (?P<end>\Z)
      | (?P<wrong>.+)
    )""",
    re.VERBOSE,
)
_OPENS_WITH = {"target": "edge", "id": "node", "label": "node", "open": "key", "text": "key", "bare": "key"}
_ENTITY = re.compile(r"&(#\d{1,8};|#[xX][0-9a-fA-F]{1,8};|\w+;)")
_DEEPEST = 3  # keys in a path: nodes and edges have two, and all that lies deeper is passed over


class GmlList(NamedTuple):
    """A list in brackets: its first line, the keys that lead to it, and its plain values."""

    line: int
    path: tuple[str, ...]
    values: dict[str, str]


def read(source: Source, builder: Builder) -> None:
    links: list[Link] = []
    names: list[str | None] = []
    graph: dict[str, str] | None = None
    score_in = ScoreAttribute(builder, weights=("weight", "value")).value
    for line, path, values in _lists(source, links):
        if path == ("graph", "edge"):
            links.append((line, values.get("source"), values.get("target"), score_in(values, line), False))
        elif path == ("graph", "node") and graph is None:
            add_node(source, builder, line, values.get("id"))
            names.append(values.get("label", values.get("name")))
        elif path == ("graph",):
            if graph is not None:
                raise source.error(line, "the file holds several graphs, and one is expected")
            graph = values
    if graph is None:
        raise source.error(1, "there is no 'graph [ ... ]' in this GML file")
    builder.rename(names)
    directed = graph.get("directed", "0") != "0"
    add_links(source, builder, ((line, x, y, weight, directed) for line, x, y, weight, _ in links))


def _lists(source: Source, links: list[Link]) -> Iterator[GmlList]:
    """Each list as it closes. An edge with nothing but its two ends goes straight into `links`."""
    opened = [GmlList(1, (), {})]
    line, position, count = 1, 0, source.text.count
    for match in _ITEM.finditer(source.text):
        kind = match.lastgroup or ""
        start = match.start(_OPENS_WITH.get(kind, kind))
        line += count("\n", position, start)
        position = start
        path = opened[-1].path
        if kind == "target":
            if path == ("graph",):
                links.append((line, match["source"], match["target"], None, False))
        elif kind in ("id", "label"):
            yield GmlList(line, (*path, "node"), {"id": match["id"], kind: match[kind]})
        elif kind == "open":
            opened.append(GmlList(line, (*path, match["key"].lower())[:_DEEPEST], {}))
        elif kind in ("text", "bare"):
            _set_value(source, line, opened[-1], match["key"].lower(), match[kind])
        elif kind == "close" and path:
            yield opened.pop()
        elif kind != "end":
            raise source.error(line, f"expected a GML key and its value but found {excerpt(match[kind])}")
    if len(opened) > 1:
        cause = f"the file ends before the list opened on line {opened[-1].line} is closed"
        raise source.error(len(source.lines), cause)


def _set_value(source: Source, line: int, inside: GmlList, key: str, value: str) -> None:
    if key in inside.values and key in ("id", "source", "target") and len(inside.path) == 2:
        raise source.error(line, f"'{key}' is given twice in one list")
    inside.values[key] = _ENTITY.sub(_character, value) if "&" in value else value


def _character(entity: re.Match[str]) -> str:
    """Only a whole entity stands for one. A browser would also find `&not` in `Q&notes`."""
    return unescape(entity[0]) if entity[1][0] == "#" else entities.html5.get(entity[1], entity[0])
