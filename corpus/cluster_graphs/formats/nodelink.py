"""networkx's node-link JSON, with its edges under "edges" or "links"."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .builder import Builder
from .declared import add_links, add_node
from .errors import InputError
from .source import Source


def read(source: Source, builder: Builder) -> None:
    data = parse_json(source)
    keys = [key for key in ("edges", "links") if key in data] if isinstance(data, dict) else []
    if len(keys) != 1 or not isinstance(nodes := data.get("nodes"), list) or not isinstance(data[keys[0]], list):
        raise source.error(1, 'expected one node-link graph: an object with the lists "nodes" and "edges" (or "links")')
    links, directed = data[keys[0]], data.get("directed") is True
    if not {dict}.issuperset(map(type, links)):
        raise source.error(1, f'each item of "{keys[0]}" must be an object with a source and a target')
    by_position = bool(nodes) and all(isinstance(node, dict) and "id" not in node for node in nodes)
    with _items_of(source, "nodes"):
        for i, node in enumerate(nodes):
            identifier = i if by_position else node.get("id") if isinstance(node, dict) else node
            add_node(source, builder, i + 1, _name(identifier))
    if by_position:
        builder.rename([_name(node.get("name")) for node in nodes])
    ends = ((_name(link.get("source")), _name(link.get("target")), link.get("weight")) for link in links)
    with _items_of(source, keys[0]):
        add_links(source, builder, ((i, *link, directed) for i, link in enumerate(ends, start=1)))


@contextmanager
def _items_of(source: Source, key: str) -> Iterator[None]:
    """The parser keeps no positions, so items are numbered in place of lines, and a refusal is reworded to say so."""
    try:
        yield
    except InputError as error:
        line = source.line_at(max(0, source.text.find(f'"{key}"')))
        raise source.error(line, f'item {error.line} of "{key}": {error.cause}') from None


def parse_json(source: Source) -> Any:
    try:
        return json.loads(source.text)
    except json.JSONDecodeError as error:
        several = error.msg == "Extra data"
        cause = "the file holds several values, and one is expected" if several else f"malformed JSON: {error.msg}"
        raise source.error(error.lineno, cause) from None
    except (RecursionError, ValueError):
        raise source.error(1, "the JSON is nested too deeply, or holds a number that is too long") from None


def _name(identifier: object) -> str | None:
    if identifier is None or isinstance(identifier, str):
        return identifier
    return str(identifier) if type(identifier) is int else json.dumps(identifier)
