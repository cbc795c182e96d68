"""The GRAPH argument, and the options that settle how to read it."""

from __future__ import annotations

import argparse
import os
from difflib import get_close_matches

from cluster_deletion import formats
from cluster_deletion.formats.source import Options, load
from cluster_deletion.labelled import LabelledGraph

from .common import say

GRAPH_HELP = "a file, - for standard input, or the name of a corpus graph"


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the graph")
    names = ", ".join(formats.FORMATS)
    group.add_argument("--format", choices=formats.FORMATS, metavar="NAME", help=f"instead of detecting it: {names}")
    group.add_argument("--strict", action="store_true", help="refuse weights, directions, loops and repeated edges")
    group.add_argument("--nonpositive", choices=("keep", "drop"), help="what to do with edges of weight zero or less")
    group.add_argument("--header", choices=("yes", "no"), help="whether a table's first row is a header")
    group.add_argument("--delimiter", type=_delimiter, metavar="CHAR", help="between fields: a character, tab or space")
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1250")


def read_graph(name: str, args: argparse.Namespace) -> LabelledGraph:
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
    loaded = formats.parse(load(name, args.encoding), options)
    if loaded.note:
        say(f"note: {loaded.note}")
    return loaded.graph


def _delimiter(text: str) -> str:
    character = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}.get(text, text)
    if len(character) != 1 or character in '"\n\r':
        raise argparse.ArgumentTypeError("give one character other than a quote, or tab or space")
    return character
