"""The GRAPH argument, and the options that settle how to read it."""

from __future__ import annotations

import argparse
import csv
import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any

from cluster_graphs import formats
from cluster_graphs.formats import graph6
from cluster_graphs.formats.detect import EXTENSIONS
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.reading.builder import Loaded, Reading
from cluster_graphs.reading.cells import as_number
from cluster_graphs.reading.options import Options
from cluster_graphs.reading.source import extension_of
from cluster_graphs.reading.unpacking import display_name, opening_bytes

from .common import UsageError, say
from .signals import Alarm

GRAPH_HELP = "a file, - for standard input, or the name of a corpus graph"
ANSWER_HELP = "a line holds a deleted edge (the default), a kept edge, a cluster, or the next vertex's label"
_LEAST_LIKENESS = 0.8  # of a mistyped name to a corpus graph's, on difflib's scale from 0 to 1
_TABLE_EXTENSIONS = (".csv", ".tsv", ".txt", ".phy")  # their format is told by their rows
_NOT_GRAPHS = ("readme", "license", "licence", "manifest", "optima", "bounds.csv", "fixtures.json")
_LISTED = 5  # files in a note


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the graph")
    add = group.add_argument
    names = ", ".join(formats.FORMATS)
    add("--format", choices=formats.FORMATS, metavar="NAME", help=f"instead of detecting it: {names}")
    add("--strict", action="store_true", help="refuse to drop weights, directions, loops, repeats or columns")
    add("--nonpositive", choices=("keep", "drop"), help="what to do with edges of weight zero or less")
    add("--columns", type=_columns, metavar="A,B[,W]", help="ends and score, by heading or position")
    add_cutoff = group.add_mutually_exclusive_group().add_argument
    add_cutoff("--threshold", type=_score, metavar="T", help="the edges are the pairs of similarity T or more")
    add_cutoff("--max-distance", type=_score, metavar="D", help="the edges are the pairs at distance D or less")
    add("--directions", choices=("either", "both"), help="in which a pair must pass to be an edge (default: either)")
    add("--header", choices=("yes", "no"), help="whether a table's first row is a header")
    add("--delimiter", type=_delimiter, metavar="CHAR", help="between fields: a character, tab or space")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1250")


def read_graph(name: str, args: argparse.Namespace, alarm: Alarm | None = None) -> LabelledGraph:
    return load_graph(name, args, alarm).graph


def load_graph(name: str, args: argparse.Namespace, alarm: Alarm | None = None) -> Loaded:
    """A file wins over a corpus graph of the same name."""
    is_file = name == "-" or os.path.lexists(name)
    loaded = _from_file(name, args, alarm) if is_file else _from_corpus(name, args)
    announce(loaded.reading, args)
    if loaded.note:
        say(f"note: {loaded.note}")
    for warning in loaded.warnings:
        say(f"warning: {warning}")
    return loaded


def _from_file(name: str, args: argparse.Namespace, alarm: Alarm | None) -> Loaded:
    read = partial(formats.read_file, name, _options(args))
    return alarm.run(f"reading {display_name(name)}", read, grace=0) if alarm else read()


def _from_corpus(name: str, args: argparse.Namespace) -> Loaded:
    import cluster_corpus

    entry = cluster_corpus.find(name)
    if entry is None:
        known = [entry.name for entry in cluster_corpus.entries()]
        close = get_close_matches(name, known, n=1, cutoff=_LEAST_LIKENESS)
        hint = f"; did you mean {close[0]}?" if close else ""
        raise formats.InputError(name, None, f"there is no such file, and no corpus graph of that name{hint}")
    _refuse_table_options(args, f"{name} is a corpus graph")
    graph = cluster_corpus.build(entry.source)
    return Loaded(graph, None, Reading(name, "corpus", graph.order, len(graph.edges)))


def _options(args: argparse.Namespace) -> Options:
    return Options(
        format=args.format,
        strict=args.strict,
        nonpositive=args.nonpositive,
        header=None if args.header is None else args.header == "yes",
        delimiter=args.delimiter,
        encoding=args.encoding,
        columns=args.columns,
        threshold=args.threshold,
        max_distance=args.max_distance,
        directions=args.directions,
    )


def _refuse_table_options(args: argparse.Namespace, what_it_is: str) -> None:
    if args.columns or _options(args).cutoff:
        raise UsageError(f"{what_it_is}, which has no columns or weights")


def announce(reading: Reading, args: argparse.Namespace) -> None:
    """Say how a graph was read, now and in any JSON that the command prints."""
    say(str(reading))
    args.readings.append(asdict(reading))


def announce_trace(name: str, record: Mapping[str, Any], args: argparse.Namespace) -> None:
    if record["type"] == "header" and not args.readings:
        announce(Reading(display_name(name), "trace", len(record["vertices"]), len(record["edges"])), args)


def read_stream(name: str, args: argparse.Namespace) -> Iterator[tuple[str, str]]:
    """The graphs of a graph6 file, named and still encoded."""
    _refuse_table_options(args, f"{display_name(name)} is graph6")
    say(f"read {display_name(name)}: graph6, one graph a line")
    args.readings.append({"file": display_name(name), "format": "graph6"})
    return ((f"{display_name(name)} #{i}", line) for i, line in enumerate(graph6.stream(name), start=1))


def expand_folder(name: str) -> list[str]:
    """A folder stands for the graph files under it."""
    if not os.path.isdir(name):
        return [name]
    chosen = graphs_in(name)
    if not chosen:
        raise UsageError(f"{name} holds no file with the extension of a graph format")
    if passed_over := [str(path) for path in _visible_files(name) if not _is_graph_file(path)]:
        more = f" and {len(passed_over) - _LISTED:,} more" if len(passed_over) > _LISTED else ""
        say(f"note: {name}: not taken as graphs: {', '.join(passed_over[:_LISTED])}{more}")
    return chosen


def graphs_in(folder: str) -> list[str]:
    return [str(folder / path) for path in _visible_files(folder) if _is_graph_file(path)]


def _visible_files(folder: str) -> list[Path]:
    files = [path.relative_to(folder) for path in sorted(Path(folder).rglob("*")) if path.is_file()]
    return [path for path in files if not any(part.startswith(".") for part in path.parts)]


def _is_graph_file(path: Path) -> bool:
    """Folders of graphs often hold a description or a table of answers too."""
    has_extension = extension_of(path.name) in (*EXTENSIONS, *_TABLE_EXTENSIONS)
    return has_extension and not path.name.lower().startswith(_NOT_GRAPHS)


def is_graph6_stream(name: str, format: str | None) -> bool:
    if format is not None:
        return format in ("graph6", "sparse6")
    if name != "-" and EXTENSIONS.get(extension_of(name)) == "graph6":
        return True
    opening = opening_bytes(name).decode("utf-8-sig", "replace")
    return graph6.is_graph6(opening.partition("\n")[0].strip())


def _columns(text: str) -> tuple[str, ...]:
    try:
        return formats.column_names(text)
    except (ValueError, csv.Error) as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _score(text: str) -> float:
    value = as_number(text)
    if value is None or math.isnan(value):
        raise argparse.ArgumentTypeError(f"{text} is not a number")
    return value


def _delimiter(text: str) -> str:
    character = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}.get(text, text)
    if len(character) != 1 or character in '"\n\r':
        raise argparse.ArgumentTypeError("give one character other than a quote, or tab or space")
    return character
