"""Reading graphs as people save them. docs/formats.md states the rules."""

from __future__ import annotations

import csv
import math
import os
import shlex
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, Literal

from ..labelled import SimplifiedGraphWarning
from ..memory import collector_paused
from . import adjacency, edgelist, gml, graph6, graphml, matrix, metis, nodelink, pace, pajek
from .builder import Builder, Loaded
from .detect import detect
from .errors import Ambiguous, InputError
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
    "adjlist": adjacency.read,
    "lgl": adjacency.read_lgl,
}
FORMATS = tuple(_READERS)
_MOST_OFFERS = 6


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    strict: bool = False,
    nonpositive: Literal["keep", "drop"] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    threshold: float | None = None,
) -> Any:
    """The networkx graph in a file, read as the command line reads it. Raises `InputError` on a refusal.

    `columns` holds the two ends and perhaps the weight, each by its heading or by its position from 1.
    """
    chosen = None if columns is None else column_names(columns)
    options = Options(format, strict, nonpositive, header, delimiter, encoding, chosen, threshold)
    loaded = parse(load(path, encoding), options)
    if loaded.note:
        warnings.warn(loaded.note, SimplifiedGraphWarning, stacklevel=2)
    return loaded.graph.to_networkx()


def column_names(columns: str | Sequence[str | int]) -> tuple[str, ...]:
    listed = next(csv.reader([columns], skipinitialspace=True), []) if isinstance(columns, str) else columns
    names = tuple(map(str, listed))
    if len(names) not in (2, 3) or len(set(names)) < len(names):
        raise ValueError("give two different columns for the ends, and perhaps a third for the weight, as in A,B")
    return names


def parse(source: Source, options: Options) -> Loaded:
    """Where several readings may fit, each is carried out, so that a refusal offers only options that work."""
    if options.format not in (None, *FORMATS):
        raise ValueError(f"unknown format {options.format!r}; choose from {', '.join(FORMATS)}")
    if options.threshold is not None and math.isnan(options.threshold):
        raise ValueError("the threshold must be a number")
    with collector_paused():
        try:
            return _read(source, options)
        except Ambiguous as doubt:
            offers = "; ".join(islice(_offers(source, options, doubt, {}, ()), _MOST_OFFERS))
            raise source.error(doubt.line, doubt.cause + f". It can be read {offers}" * bool(offers)) from None


def _offers(
    source: Source, options: Options, doubt: Ambiguous, chosen: dict[str, Any], names: tuple[str, ...]
) -> Iterator[str]:
    for name, more in doubt.readings.items():
        if any(chosen.get(option) == value for option, value in more.items()):
            continue
        try:
            size = _read(source, replace(options, **chosen | dict(more))).reading.size
        except Ambiguous as further:
            yield from _offers(source, options, further, chosen | dict(more), (*names, name))
        except InputError:
            continue
        else:
            flags = " ".join(f"--{option} {_spelled(value)}" for option, value in (chosen | dict(more)).items())
            yield f"{', '.join((*names, name))} ({size}) with {flags}"


def _spelled(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(value)
    return (
        ("yes" if value else "no") if isinstance(value, bool) else "space" if value == " " else shlex.quote(str(value))
    )


def _read(source: Source, options: Options) -> Loaded:
    name = options.format or detect(source, options)
    if options.columns and _READERS[name] is not edgelist.read:
        raise source.error(None, f"--columns is for tables of edges, and this is read as {name}")
    builder = Builder(source.name, options, source.remark)
    try:
        _READERS[name](source, builder)
    except InputError as error:
        if name in ("metis", "matrix") and options.format is None and not isinstance(error, Ambiguous):
            error.cause += f" (it looks like {'METIS' if name == 'metis' else 'an adjacency matrix'})"
        raise
    return builder.finish(name, integers=True)
