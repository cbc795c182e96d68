"""GML. networkx's reader refuses repeated edges and missing labels, and reports no line for an unknown node."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from ..text import excerpt
from .builder import Builder
from .declared import Link, add_links, add_node
from .source import Source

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


def read(source: Source, builder: Builder) -> None:
    links: list[Link] = []
    names: list[str | None] = []
    graph: dict[str, str] | None = None
    for line, path, values in _lists(source, links):
        if path == ("graph", "edge"):
            weight = values.get("weight", values.get("value"))
            links.append((line, values.get("source"), values.get("target"), weight, False))
        elif path == ("graph", "node"):
            add_node(source, builder, line, values.get("id"))
            names.append(values.get("label", values.get("name")))
        elif path == ("graph",):
            graph = values
    if graph is None:
        raise source.error(1, "there is no 'graph [ ... ]' in this GML file")
    builder.rename(names)
    directed = graph.get("directed", "0") != "0"
    add_links(source, builder, ((*link[:4], directed) for link in links))


def _lists(source: Source, links: list[Link]) -> Iterator[tuple[int, tuple[str, ...], dict[str, str]]]:
    """Each list as it closes: its first line, the keys that lead to it (three at most), and its plain values.

    An edge with nothing but its two ends goes straight into `links`.
    """
    opened: list[tuple[int, tuple[str, ...], dict[str, str]]] = [(1, (), {})]
    line, position, graphs, count = 1, 0, 0, source.text.count
    for match in _ITEM.finditer(source.text):
        kind = match.lastgroup or ""
        start = match.start(_OPENS_WITH.get(kind, kind))
        line, position = line + count("\n", position, start), start
        if kind == "target":
            if opened[-1][1] == ("graph",):
                links.append((line, match["source"], match["target"], None, False))
        elif kind in ("id", "label"):
            yield line, (*opened[-1][1], "node"), {"id": match["id"], kind: match[kind]}
        elif kind == "open":
            opened.append((line, (*opened[-1][1], match["key"].lower())[:3], {}))
            if (graphs := graphs + (opened[-1][1] == ("graph",))) > 1:
                raise source.error(line, "the file holds several graphs, and one is expected")
        elif kind in ("text", "bare"):
            key = match["key"].lower()
            if key in opened[-1][2] and key in ("id", "source", "target") and len(opened) == 3:
                raise source.error(line, f"'{key}' is given twice in one list")
            opened[-1][2][key] = html.unescape(match[kind])
        elif kind == "close" and len(opened) > 1:
            yield opened.pop()
        elif kind != "end":
            raise source.error(line, f"expected a GML key and its value but found {excerpt(match[kind])}")
    if len(opened) > 1:
        raise source.error(len(source.lines), f"the file ends before the list opened on line {opened[-1][0]} is closed")
