"""Reading graphs as people save them. docs/formats.md states the rules."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from typing import Any, Literal

from ..labelled import SimplifiedGraphWarning
from ..memory import collector_paused
from . import edgelist, gml, graph6, graphml, matrix, metis, nodelink, pace, pajek
from .builder import Builder, Loaded
from .detect import detect
from .errors import InputError
from .source import Options, Source, load

__all__ = ["FORMATS", "InputError", "read_graph"]

_READERS: dict[str, Callable[[Source, Builder], None]] = {
    "pace": pace.read,
    "dimacs": pace.read,
    "edgelist": edgelist.read,
    "csv": edgelist.read,
    "tsv": edgelist.read,
    "matrix": matrix.read_dense,
    "metis": metis.read,
    "mtx": matrix.read_market,
    "graph6": graph6.read,
    "sparse6": graph6.read,
    "gml": gml.read,
    "graphml": graphml.read,
    "pajek": pajek.read,
    "json": nodelink.read,
}
FORMATS = tuple(_READERS)


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    strict: bool = False,
    nonpositive: Literal["keep", "drop"] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> Any:
    """The networkx graph in a file, read as the command line reads it. Raises `InputError` on a refusal."""
    loaded = parse(load(path, encoding), Options(format, strict, nonpositive, header, delimiter, encoding))
    if loaded.note:
        warnings.warn(loaded.note, SimplifiedGraphWarning, stacklevel=2)
    return loaded.graph.to_networkx()


def parse(source: Source, options: Options) -> Loaded:
    if options.format not in (None, *FORMATS):
        raise ValueError(f"unknown format {options.format!r}; choose from {', '.join(FORMATS)}")
    with collector_paused():
        name = options.format or detect(source, options)
        return _read_as(name, source, options)


def _read_as(name: str, source: Source, options: Options) -> Loaded:
    builder = Builder(source.name, options, source.remark)
    try:
        _READERS[name](source, builder)
    except InputError as error:
        if name in ("metis", "matrix") and options.format is None and "--" not in error.cause:
            raise source.error(error.line, f"{error.cause}; if {name} is the wrong format, pass --format") from None
        raise
    return builder.finish(integers=True)
