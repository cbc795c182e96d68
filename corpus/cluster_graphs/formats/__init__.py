"""Reading graphs as people save them. This folder holds the formats with a fixed grammar, and `tables` the rest."""

from __future__ import annotations

import csv
import importlib
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, Literal

from ..labelled import LabelledGraph, SimplifiedGraphWarning
from ..memory import collector_paused
from ..reading import sense
from ..reading.builder import Builder, Loaded
from ..reading.errors import Ambiguous, InputError
from ..reading.options import Options, as_flags
from ..reading.source import LargeSource, Source, load
from .detect import detect

__all__ = ["FORMATS", "InputError", "read_graph"]

# The module whose `read` takes each format. It is imported when it is needed, which keeps start-up short.
_TABLE = "..tables.reader"
_READERS = {
    **dict.fromkeys(("pace", "dimacs"), ".pace"),
    **dict.fromkeys(("edgelist", "csv", "tsv", "matrix"), _TABLE),
    "metis": ".metis",
    "mtx": ".market",
    **dict.fromkeys(("graph6", "sparse6"), ".graph6"),
    **{name: f".{name}" for name in ("gml", "graphml", "pajek")},
    "json": ".nodelink",
    **dict.fromkeys(("adjlist", "lgl", "phylip", "condensed"), _TABLE),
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
    for message in filter(None, (loaded.note, *loaded.warnings)):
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
    """Where several readings fit, the refusal or the warning offers each, with the options that choose it."""
    if options.format not in (None, *FORMATS):
        raise ValueError(f"unknown format {options.format!r}; choose from {', '.join(FORMATS)}")
    with collector_paused():
        try:
            loaded, doubts = _read(source, options)
        except Ambiguous as ambiguity:
            offers = "; ".join(islice(_offers(source, options, ambiguity, {}, None), _MOST_OFFERS))
            cause = f"{ambiguity.cause}. It can be read {offers}" if offers else ambiguity.cause
            raise source.error(ambiguity.line, cause) from None
        messages = list(loaded.warnings)
        for doubt in doubts:
            if offers := "; ".join(islice(_offers(source, options, doubt, {}, loaded.graph), _MOST_OFFERS)):
                messages.append(str(source.error(doubt.line, f"{doubt.cause}. It can also be read {offers}")))
    return replace(loaded, warnings=tuple(messages))


def _read(source: Source, options: Options) -> tuple[Loaded, list[Ambiguous]]:
    builder = Builder(source.name, options, source.remark)
    builder.format = options.format or detect(source, options)
    if options.columns and builder.format not in ("edgelist", "csv", "tsv"):
        raise source.error(None, f"--columns is for tables of edges, and this is read as {builder.format}")
    importlib.import_module(_READERS[builder.format] if builder.format else _TABLE, __name__).read(source, builder)
    builder.settle_directions()
    if options.cutoff:
        builder.warnings += sense.warnings_about(builder)
    return builder.finish(integers=True), builder.doubts


def _offers(
    source: Source, options: Options, doubt: Ambiguous, earlier: Mapping[str, Any], taken: LabelledGraph | None
) -> Iterator[str]:
    """Unless the file is large, each reading is tried. It must work, and give another graph than the one `taken`."""
    for name, choices in doubt.readings.items():
        if any(earlier.get(option) == value for option, value in choices.items()):
            continue
        chosen = {**earlier, **choices}
        if isinstance(source, LargeSource):
            yield f"{name} with {as_flags(chosen)}"
            continue
        try:
            other, _ = _read(source, replace(options, **chosen))
        except Ambiguous as further:
            yield from (f"{name}, {offer}" for offer in _offers(source, options, further, chosen, taken))
        except InputError:
            continue
        else:
            if taken is None or _by_name(other.graph) != _by_name(taken):
                yield f"{name} ({other.reading.size}) with {as_flags(chosen)}"


def _by_name(graph: LabelledGraph) -> tuple[set[str], set[frozenset[str]]]:
    return set(map(str, graph.labels)), {frozenset(map(str, pair)) for pair in graph.named(graph.edges)}
