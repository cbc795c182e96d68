"""Reading graphs as people save them. docs/formats.md states the rules, and names the module that holds each."""

from __future__ import annotations

import csv
import importlib
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, Literal

from ..labelled import SimplifiedGraphWarning
from ..memory import collector_paused
from ..reading.builder import Builder, Loaded
from ..reading.errors import Ambiguous, InputError
from ..reading.options import Options, as_flags
from ..reading.source import LargeSource, Source, load
from .detect import detect

__all__ = ["FORMATS", "InputError", "read_graph"]

# The module and function for each format. A module is imported when it is needed, which keeps start-up short.
_READERS = {
    "pace": (".pace", "read"),
    "dimacs": (".pace", "read"),
    "edgelist": ("..tables.edgelist", "read"),
    "csv": ("..tables.edgelist", "read"),
    "tsv": ("..tables.edgelist", "read"),
    "matrix": ("..tables.dense", "read"),
    "metis": (".metis", "read"),
    "mtx": (".market", "read"),
    "graph6": (".graph6", "read"),
    "sparse6": (".graph6", "read"),
    "gml": (".gml", "read"),
    "graphml": (".graphml", "read"),
    "pajek": (".pajek", "read"),
    "json": (".nodelink", "read"),
    "adjlist": ("..tables.adjacency", "read"),
    "lgl": ("..tables.adjacency", "read_lgl"),
    "phylip": ("..tables.triangles", "read_phylip"),
    "condensed": ("..tables.triangles", "read_condensed"),
}
FORMATS = tuple(_READERS)
_KNOWN_BY_SHAPE = {"metis": "METIS", "matrix": "a matrix", "phylip": "a PHYLIP matrix", "condensed": "pdist's output"}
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
    max_distance: float | None = None,
    directions: Literal["either", "both"] | None = None,
) -> Any:
    """The networkx graph in a file, or in standard input for "-", read as the command line reads it.

    A refusal is an `InputError`, and whatever was dropped is reported in a `SimplifiedGraphWarning`. An option that is
    left at None is worked out from the file.

    - `format`: one of `FORMATS`.
    - `strict`: refuse, in place of dropping, weights, directions, loops, repeats and unused columns.
    - `nonpositive`: whether a pair of weight zero or less is an edge ("keep") or not ("drop").
    - `header`: whether a table's first row is a header.
    - `delimiter`: the character between fields. A space stands for any white space.
    - `encoding`: the text encoding, such as "cp1250".
    - `columns`: the two ends and perhaps the score, each by its heading or by its position from 1.
    - `threshold`: the edges are the pairs whose similarity is this or more.
    - `max_distance`: the edges are the pairs whose distance is this or less. It excludes `threshold`.
    - `directions`: whether a pair must pass in "both" directions to be an edge, or in "either", as by default.
    """
    options = Options(
        format=format,
        strict=strict,
        nonpositive=nonpositive,
        header=header,
        delimiter=delimiter,
        encoding=encoding,
        columns=None if columns is None else column_names(columns),
        threshold=threshold,
        max_distance=max_distance,
        directions=directions,
    )
    loaded = read_file(path, options)
    for message in (loaded.note, loaded.warning):
        if message:
            warnings.warn(message, SimplifiedGraphWarning, stacklevel=2)
    return loaded.graph.to_networkx()


def column_names(columns: str | Sequence[str | int]) -> tuple[str, ...]:
    listed = next(csv.reader([columns], skipinitialspace=True), []) if isinstance(columns, str) else columns
    names = tuple(map(str, listed))
    if len(names) not in (2, 3) or len(set(names)) < len(names):
        raise ValueError("give two different columns for the ends, and perhaps a third for the score, as in A,B")
    return names


def read_file(path: str | os.PathLike[str], options: Options) -> Loaded:
    return parse(load(path, options.encoding, any_size=bool(options.cutoff)), options)


def parse(source: Source, options: Options) -> Loaded:
    """Where several readings may fit, the refusal offers each, with the options that choose it."""
    if options.format not in (None, *FORMATS):
        raise ValueError(f"unknown format {options.format!r}; choose from {', '.join(FORMATS)}")
    with collector_paused():
        try:
            return _read(source, options)
        except Ambiguous as ambiguity:
            offers = "; ".join(islice(_offers(source, options, ambiguity, {}), _MOST_OFFERS))
            cause = f"{ambiguity.cause}. It can be read {offers}" if offers else ambiguity.cause
            raise source.error(ambiguity.line, cause) from None


def _read(source: Source, options: Options) -> Loaded:
    name = options.format or detect(source, options)
    module, function = _READERS[name]
    if options.columns and module != "..tables.edgelist":
        raise source.error(None, f"--columns is for tables of edges, and this is read as {name}")
    read = getattr(importlib.import_module(module, __name__), function)
    builder = Builder(source.name, options, source.remark)
    try:
        read(source, builder)
    except InputError as error:
        if name in _KNOWN_BY_SHAPE and options.format is None and not isinstance(error, Ambiguous):
            error.cause += f" (it looks like {_KNOWN_BY_SHAPE[name]})"
        raise
    return builder.finish(name, integers=True)


def _offers(source: Source, options: Options, ambiguity: Ambiguous, earlier: Mapping[str, Any]) -> Iterator[str]:
    """Each reading is carried out, so that only those that work are offered. A large file would take too long."""
    for name, choices in ambiguity.readings.items():
        if any(earlier.get(option) == value for option, value in choices.items()):
            continue
        chosen = {**earlier, **choices}
        if isinstance(source, LargeSource):
            yield f"{name} with {as_flags(chosen)}"
            continue
        try:
            size = _read(source, replace(options, **chosen)).reading.size
        except Ambiguous as further:
            yield from (f"{name}, {offer}" for offer in _offers(source, options, further, chosen))
        except InputError:
            continue
        else:
            yield f"{name} ({size}) with {as_flags(chosen)}"
