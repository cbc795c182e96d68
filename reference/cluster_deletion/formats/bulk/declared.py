"""GML, GraphML and node-link JSON.

In the first two, the edges must be one unbroken run of plain items. The plain reader gets the file with that run cut
down to a single edge. If it finds that edge, then the run is in the graph itself, and not in a comment or a string.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import repeat

from .. import gml, graphml, nodelink
from ..builder import Builder
from ..source import Source
from .arcs import Arcs, require, weights
from .lookup import Lookup

_GML_EDGE = (
    r"edge\s*+\[\s*+source\s++([0-9]++)\s++target\s++([0-9]++)"
    r"(?:\s++(?:weight|value)\s++([-+.0-9eE]++))?+\s*+\]\s*+"
)
_SPACE, _TEXT = r"[ \t\n]", r'[^\x00-\x1f"&<>\ud800-\udfff\ufffe\uffff]'  # what XML takes as it stands


def read_gml(source: Source, builder: Builder) -> Iterator[Arcs]:
    before, (x, y, weight), after = _run(source.text, _GML_EDGE)
    require(not re.search(r"edge\s*\[", before + after, re.IGNORECASE))
    links = gml.read_links(Source(source.name, f"{before}edge [ source 0 target 0 ] {after}"), builder)
    require(len(links) == 1)
    vertices = Lookup(builder.index)
    yield Arcs(vertices(x), vertices(y), weights(weight), directed=links[0][4])


def read_graphml(source: Source, builder: Builder) -> Iterator[Arcs]:
    text = source.text
    start = text.find("<edge ")
    end = max(text.rfind("</edge>") + len("</edge>"), text.find(">", text.rfind("<edge ")) + 1)
    require(start >= 0 and "<!DOCTYPE" not in text)  # a DTD can give attributes their values
    require(not re.search(r"[<:]edge[\s/>]", text[:start]) and not re.search(r"[<:](edge|key)[\s/>]", text[end:]))
    reader = graphml.Reader(Source(source.name, f'{text[:start]}<edge source="" target=""/>{text[end:]}'), builder)
    links = reader.read_links()
    require(len(links) == 1)
    *_, default, directed = links[0]

    keys = "|".join(map(re.escape, reader.weight_keys))
    others = rf'(?:<data key="(?!(?:{keys})"){_TEXT}*+">{_TEXT}*+</data>{_SPACE}*+)*+'
    weight = rf'(?:<data key="(?=[\w.-]++")(?:{keys})">([-+.0-9eE]++)</data>{_SPACE}*+{others})?+'
    edge = rf'<edge (?:id="{_TEXT}*+" (?![^>]* id=))?+source="({_TEXT}*+)" target="({_TEXT}*+)"(?: id="{_TEXT}*+")?+ ?+'
    before, (x, y, found), after = _run(text[start:end], rf"{edge}(?:/>|>{_SPACE}*+{others}{weight}</edge>){_SPACE}*+")
    require(not before and not after)
    given = found if default is None else [value or str(default) for value in found]
    vertices = Lookup(builder.index)
    yield Arcs(vertices(x), vertices(y), weights(given), directed)


def read_json(source: Source, builder: Builder) -> Iterator[Arcs]:
    _, links, directed = nodelink.read_nodes(source, builder)
    x, y, weight = (list(map(dict.get, links, repeat(key))) for key in ("source", "target", "weight"))
    require({*map(type, x), *map(type, y)} <= {int, str})
    vertices = Lookup(builder.index)
    texts = [None if value is None else str(value) for value in weight]
    yield Arcs(vertices(map(str, x)), vertices(map(str, y)), weights(texts), directed)


def _run(text: str, item: str) -> tuple[str, list[list[str]], str]:
    """What precedes the items, their groups as columns, and what follows. Nothing may lie between two items."""
    pattern = re.compile(item)
    parts, step = pattern.split(text), pattern.groups + 1
    require(len(parts) > 1 and not any(parts[step:-1:step]))
    return parts[0], [parts[i::step] for i in range(1, step)], parts[-1]
