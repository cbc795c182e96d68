"""networkx's node-link JSON, with its edges under "edges" or "links"."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..reading.builder import Builder
from ..reading.errors import InputError
from ..reading.source import Source
from .declared import ScoreAttribute, add_links, add_node


def read(source: Source, builder: Builder) -> None:
    data = parse_json(source)
    key = _key_of_edges(source, data)
    with _items_of(source, "nodes"):
        _add_nodes(source, builder, data["nodes"])
    directed = data.get("directed") is True
    score_in = ScoreAttribute(builder).value
    links = (
        (item, _name(link.get("source")), _name(link.get("target")), score_in(link, item), directed)
        for item, link in enumerate(data[key], start=1)
    )
    with _items_of(source, key):
        add_links(source, builder, links)


def _key_of_edges(source: Source, data: object) -> str:
    fields = data if isinstance(data, dict) else {}
    keys = [key for key in ("edges", "links") if key in fields]
    if len(keys) != 1 or not all(isinstance(fields.get(key), list) for key in ("nodes", *keys)):
        raise source.error(1, 'expected one node-link graph: an object with the lists "nodes" and "edges" (or "links")')
    if not {dict}.issuperset(map(type, fields[keys[0]])):
        raise source.error(1, f'each item of "{keys[0]}" must be an object with a source and a target')
    return keys[0]


def _add_nodes(source: Source, builder: Builder, nodes: list[Any]) -> None:
    """A node is an object with an id, or a bare id. If none has one, edges refer to their positions, as in D3."""
    if nodes and all(isinstance(node, dict) and "id" not in node for node in nodes):
        identifiers: list[object] = list(range(len(nodes)))
        builder.rename([_name(node.get("name")) for node in nodes])
    else:
        identifiers = [node.get("id") if isinstance(node, dict) else node for node in nodes]
    for item, identifier in enumerate(identifiers, start=1):
        add_node(source, builder, item, _name(identifier))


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
