"""The GRAPH argument, and the options that settle how to read it."""

from __future__ import annotations

import argparse
import csv
import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from cluster_graphs import formats
from cluster_graphs.formats import graph6
from cluster_graphs.formats.builder import Loaded, Reading
from cluster_graphs.formats.detect import EXTENSIONS
from cluster_graphs.formats.source import Options, Source, as_number, display_name, load, opening_bytes
from cluster_graphs.labelled import LabelledGraph
from cluster_oracle.processes.clock import Clock

from .common import OutOfTime, UsageError, say
from .signals import Alarm

GRAPH_HELP = "a file, - for standard input, or the name of a corpus graph"
ANSWER_HELP = "a line holds a deleted edge (the default), a kept edge, a cluster, or the next vertex's label"
_LEAST_READING_SECONDS = 0.5  # so that a small file still gets an answer under the shortest of limits


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the graph")
    names = ", ".join(formats.FORMATS)
    group.add_argument("--format", choices=formats.FORMATS, metavar="NAME", help=f"instead of detecting it: {names}")
    group.add_argument("--strict", action="store_true", help="refuse weights, directions, loops and repeated edges")
    group.add_argument("--nonpositive", choices=("keep", "drop"), help="what to do with edges of weight zero or less")
    group.add_argument("--columns", type=_columns, metavar="A,B[,W]", help="ends and weight, by heading or position")
    group.add_argument("--threshold", type=_threshold, metavar="T", help="the edges are the pairs that weigh T or more")
    group.add_argument("--header", choices=("yes", "no"), help="whether a table's first row is a header")
    group.add_argument("--delimiter", type=_delimiter, metavar="CHAR", help="between fields: a character, tab or space")
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1250")


def read_graph(name: str, args: argparse.Namespace, clock: Clock | None = None) -> LabelledGraph:
    return load_graph(name, args, clock).graph


def load_graph(name: str, args: argparse.Namespace, clock: Clock | None = None) -> Loaded:
    """A file wins over a corpus graph of the same name."""
    if name != "-" and not os.path.lexists(name):
        import cluster_corpus

        if entry := cluster_corpus.find(name):
            if args.columns or args.threshold is not None:
                raise UsageError(f"{name} is a corpus graph, which has no columns or weights")
            graph = cluster_corpus.build(entry.source)
            reading = Reading(name, "corpus", graph.order, len(graph.edges))
            announce(reading, args)
            return Loaded(graph, None, reading)
        close = get_close_matches(name, [entry.name for entry in cluster_corpus.entries()], n=1, cutoff=0.8)
        hint = f"; did you mean {close[0]}?" if close else ""
        raise formats.InputError(name, None, f"there is no such file, and no corpus graph of that name{hint}")
    header = None if args.header is None else args.header == "yes"
    how = args.format, args.strict, args.nonpositive, header, args.delimiter, args.encoding
    options = Options(*how, args.columns, args.threshold)
    alarm, found = Alarm(Clock(max(clock.remaining, _LEAST_READING_SECONDS) if clock else None)), []

    def read() -> None:
        alarm.armed = True
        found.append(formats.parse(load(name, args.encoding), options))

    if not alarm.finishes(read):
        raise OutOfTime(f"out of time while reading {display_name(name)}")
    (loaded,) = found
    announce(loaded.reading, args)
    if loaded.note:
        say(f"note: {loaded.note}")
    return loaded


def announce(reading: Reading, args: argparse.Namespace) -> None:
    """Say how a graph was read, now and in any JSON that the command prints."""
    say(str(reading))
    args.readings.append(asdict(reading))


def announce_trace(name: str, record: Mapping[str, Any], args: argparse.Namespace) -> None:
    if record["type"] == "header" and not args.readings:
        announce(Reading(display_name(name), "trace", len(record["vertices"]), len(record["edges"])), args)


def read_stream(name: str, args: argparse.Namespace) -> Iterator[tuple[str, str]]:
    """The graphs of a graph6 file, named and still encoded."""
    if args.columns or args.threshold is not None:
        raise UsageError(f"{display_name(name)} is graph6, which has no columns or weights")
    say(f"read {display_name(name)}: graph6, one graph a line")
    args.readings.append({"file": display_name(name), "format": "graph6"})
    return ((f"{display_name(name)} #{i}", line) for i, line in enumerate(graph6.stream(name), start=1))


def expand_folder(name: str) -> list[str]:
    """A folder stands for the graph files under it."""
    if not os.path.isdir(name):
        return [name]
    found = [path for path in sorted(Path(name).rglob("*")) if path.is_file()]
    found = [path for path in found if not any(part.startswith(".") for part in path.relative_to(name).parts)]
    kind = {str(path): Source(path.name, "").extension for path in found}
    chosen = [path for path in kind if kind[path] in (*EXTENSIONS, ".csv", ".tsv", ".txt") and not _is_aside(path)]
    if not chosen:
        raise UsageError(f"{name} holds no file with the extension of a graph format")
    if passed_over := [os.path.relpath(path, name) for path in kind if path not in chosen]:
        more = f" and {len(passed_over) - 5:,} more" if passed_over[5:] else ""
        say(f"note: {name}: not taken as graphs: {', '.join(passed_over[:5])}{more}")
    return chosen


def _is_aside(path: str) -> bool:
    """Folders of graphs often hold a description or a table of answers too."""
    return (
        Path(path)
        .name.lower()
        .startswith(("readme", "license", "licence", "manifest", "optima", "bounds.csv", "fixtures.json"))
    )


def is_graph6_stream(name: str, format: str | None) -> bool:
    if format is not None:
        return format in ("graph6", "sparse6")
    if name != "-" and EXTENSIONS.get(Source(name, "").extension) == "graph6":
        return True
    return graph6.is_graph6(opening_bytes(name).decode("utf-8-sig", "replace").partition("\n")[0].strip())


def _columns(text: str) -> tuple[str, ...]:
    try:
        return formats.column_names(text)
    except (ValueError, csv.Error) as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _threshold(text: str) -> float:
    value = as_number(text)
    if value is None or math.isnan(value):
        raise argparse.ArgumentTypeError(f"{text} is not a number")
    return value


def _delimiter(text: str) -> str:
    character = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}.get(text, text)
    if len(character) != 1 or character in '"\n\r':
        raise argparse.ArgumentTypeError("give one character other than a quote, or tab or space")
    return character
