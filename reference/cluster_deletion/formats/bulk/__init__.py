"""A quicker way through large, regular files: whole columns at a time, in arrays.

The plain readers define each format. A reader here gives exactly what its plain twin would, or declines. It keeps no
line numbers, so every refusal is left to the plain reader too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ...labelled import Pair
from ..builder import Builder
from ..errors import InputError
from ..source import Source
from . import declared, named, numbered, packed
from .arcs import Arcs, Irregular, simplify

_READERS: dict[str, Callable[[Source, Builder], Iterable[Arcs]]] = {
    "pace": numbered.read_pace,
    "dimacs": numbered.read_pace,
    "edgelist": named.read,
    "csv": named.read,
    "tsv": named.read,
    "matrix": numbered.read_dense,
    "metis": numbered.read_metis,
    "mtx": numbered.read_market,
    "graph6": packed.read,
    "sparse6": packed.read,
    "gml": declared.read_gml,
    "graphml": declared.read_graphml,
    "pajek": numbered.read_pajek,
    "json": declared.read_json,
}


def read(name: str, source: Source, builder: Builder) -> list[Pair] | None:
    """The edges, with all else left in the builder. After None, the builder is of no further use."""
    try:
        return simplify(builder, _READERS[name](source, builder))
    except (Irregular, InputError):
        return None
