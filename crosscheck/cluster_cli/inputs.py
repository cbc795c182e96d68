"""The GRAPH argument, and the options that settle how to read it."""

from __future__ import annotations

import argparse
import os
from difflib import get_close_matches
from pathlib import Path

from cluster_graphs import formats
from cluster_graphs.formats import graph6
from cluster_graphs.formats.detect import EXTENSIONS
from cluster_graphs.formats.source import Options, Source, display_name, load, opening_bytes
from cluster_graphs.labelled import LabelledGraph
from cluster_oracle.bounds import Clock

from .common import OutOfTime, UsageError, say
from .signals import Alarm

GRAPH_HELP = "a file, - for standard input, or the name of a corpus graph"
_LEAST_READING_SECONDS = 0.5  # so that a small file still gets an answer under the shortest of limits


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the graph")
    names = ", ".join(formats.FORMATS)
    group.add_argument("--format", choices=formats.FORMATS, metavar="NAME", help=f"instead of detecting it: {names}")
    group.add_argument("--strict", action="store_true", help="refuse weights, directions, loops and repeated edges")
    group.add_argument("--nonpositive", choices=("keep", "drop"), help="what to do with edges of weight zero or less")
    group.add_argument("--header", choices=("yes", "no"), help="whether a table's first row is a header")
    group.add_argument("--delimiter", type=_delimiter, metavar="CHAR", help="between fields: a character, tab or space")
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1250")


def read_graph(name: str, args: argparse.Namespace, clock: Clock | None = None) -> LabelledGraph:
    """A file wins over a corpus graph of the same name."""
    if name != "-" and not os.path.lexists(name):
        import cluster_corpus

        if entry := cluster_corpus.find(name):
            return cluster_corpus.build(entry.source)
        close = get_close_matches(name, [entry.name for entry in cluster_corpus.entries()], n=1, cutoff=0.8)
        hint = f"; did you mean {close[0]}?" if close else ""
        raise formats.InputError(name, None, f"there is no such file, and no corpus graph of that name{hint}")
    header = None if args.header is None else args.header == "yes"
    options = Options(args.format, args.strict, args.nonpositive, header, args.delimiter, args.encoding)
    alarm, found = Alarm(Clock(max(clock.remaining, _LEAST_READING_SECONDS) if clock else None)), []

    def read() -> None:
        alarm.armed = True
        found.append(formats.parse(load(name, args.encoding), options))

    if not alarm.finishes(read):
        raise OutOfTime(f"out of time while reading {display_name(name)}")
    (loaded,) = found
    if loaded.note:
        say(f"note: {loaded.note}")
    return loaded.graph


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


def _delimiter(text: str) -> str:
    character = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}.get(text, text)
    if len(character) != 1 or character in '"\n\r':
        raise argparse.ArgumentTypeError("give one character other than a quote, or tab or space")
    return character
