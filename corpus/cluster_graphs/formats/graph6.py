"""nauty's graph6 and sparse6, one graph a line, decoded by networkx."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator
from itertools import islice

from ..labelled import LabelledGraph
from ..reading.builder import Builder
from ..reading.errors import MAX_LINE_BYTES, InputError
from ..reading.options import Options
from ..reading.source import Source
from ..reading.unpacking import display_name, open_unpacked
from ..text import excerpt

_BITS = 6  # in each character, counted from "?"
_VALUES = bytes((character - ord("?")) % 2**_BITS for character in range(256))
_ORDER = r"~~[?-~]{6}|~[?-}][?-~]{2}|[?-}]"
_LINE = re.compile(rf"(?:>>(?:graph6|sparse6)<<)?(?P<sparse>:?)(?P<data>(?P<order>{_ORDER})[?-~]*)")
_DIGRAPH6 = re.compile(rf"(?:>>digraph6<<)?&(?P<order>{_ORDER})(?P<arcs>[?-~]*)")
_INCREMENTAL = re.compile(r";[?-~]*")


def is_graph6(line: str) -> bool:
    match = _LINE.fullmatch(line)
    if match is None:
        return False
    if match["sparse"]:
        return True
    pairs = math.comb(_order(match["order"]), 2)
    return len(match["data"]) - len(match["order"]) == math.ceil(pairs / _BITS)


def _unread_relative(line: str) -> str | None:
    """nauty's other two formats of one graph a line, each with the way out."""
    if _INCREMENTAL.fullmatch(line):
        return "incremental sparse6 is not read; convert it with nauty's copyg -s"
    match = _DIGRAPH6.fullmatch(line)
    if match and len(match["arcs"]) == math.ceil(_order(match["order"]) ** 2 / _BITS):
        return "digraph6 is not read; drop the directions with nauty's underlyingg"
    return None


def opens_with_graphs(source: Source) -> bool:
    """Or with a relative, so that the refusal names it."""
    lines = [line for _, line in islice(source.content(), 2)]
    return all(is_graph6(line) or _unread_relative(line) for line in lines)


def read(source: Source, builder: Builder) -> None:
    lines = source.content()
    number, line = next(lines, (1, ""))
    _decode(line, number, builder)
    if second := next(lines, None):
        several = "the file holds several graphs, and one is expected; `verify` takes them all"
        raise source.error(second[0], _unread_relative(second[1]) or several)


def decode(line: str, name: str = "graph6", number: int = 1) -> LabelledGraph:
    builder = Builder(name, Options())
    _decode(line, number, builder)
    return builder.finish().graph


def stream(path: str | os.PathLike[str]) -> Iterator[str]:
    """The graphs of a file, still encoded, in constant memory."""
    with open_unpacked(path) as file:
        for number, raw in enumerate(iter(lambda: file.readline(MAX_LINE_BYTES), b""), start=1):
            for line in raw.decode("utf-8-sig", "replace").split():
                if not is_graph6(line):
                    cause = _unread_relative(line) or f"{excerpt(line)} is not graph6 or sparse6"
                    raise InputError(display_name(path), number, cause)
                yield line


def write(graph: LabelledGraph) -> str:
    import networkx as nx

    numbered = LabelledGraph(range(graph.order), graph.edges).to_networkx()
    return str(nx.to_graph6_bytes(numbered, header=False).decode().strip())


def _order(digits: str) -> int:
    """One digit, or three after a tilde, or six after two."""
    order = 0
    for digit in digits.removeprefix("~").removeprefix("~"):
        order = (order << _BITS) + ord(digit) - ord("?")
    return order


def _decode(line: str, number: int, builder: Builder) -> None:
    import networkx as nx

    match = _LINE.fullmatch(line)
    if match is None or not is_graph6(line):
        cause = _unread_relative(line) or f"{excerpt(line)} is not graph6 or sparse6, or is cut short"
        raise InputError(builder.name, number, cause)
    data = match["data"].encode()
    ones = int.from_bytes(data[len(match["order"]) :].translate(_VALUES)).bit_count()
    size = 0 if match["sparse"] else ones  # sparse6 may repeat an edge
    builder.declare(_order(match["order"]), size, number, first=0)
    network = nx.from_sparse6_bytes(b":" + data) if match["sparse"] else nx.from_graph6_bytes(data)
    for x, y in network.edges():
        builder.edge(x, y, number)
