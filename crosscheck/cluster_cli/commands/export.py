"""`export`: the plain encodings, for any SAT, MaxSAT, pseudo-Boolean or ILP solver."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import PurePath

from cluster_oracle.exchange import exports, variable_map

from .. import outputs
from ..common import Exit, UsageError, natural, print_json
from ..inputs import GRAPH_HELP, add_reading_options, read_graph
from ..paths import input_file, output_file

EXAMPLES = (
    ("write the ILP for any MIP solver", "cluster-deletion export karate -o karate.lp"),
    ("ask a SAT solver whether 52 deletions suffice", "cluster-deletion export karate -k 52 -o karate.cnf"),
    (
        "write MaxSAT clauses, and say which edge each variable is",
        "cluster-deletion export karate -o karate.wcnf --map variables.json",
    ),
)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", type=input_file, metavar="GRAPH", help=GRAPH_HELP)
    add(
        "--to",
        choices=exports.ENCODINGS,
        help="the encoding (default: by the extension of -o, or else lp); mps is free-format, and wcnf has the p line "
        "that the MaxSAT Evaluations dropped in 2022",
    )
    add("-k", type=natural, help="allow at most K deletions; cnf needs this")
    add("-o", "--output", type=output_file, metavar="FILE", help="default: standard output")
    add("--map", type=output_file, metavar="FILE", help="write each variable's edge as JSON, for `check --map`")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    encoding = _chosen_encoding(args)
    if args.map == "-" and not args.output:
        raise UsageError("--map - and the encoding both need standard output; give -o or --map a file")
    graph = read_graph(args.graph, args)
    names, text = exports.write(graph, encoding, args.k)
    variables = variable_map.describe(graph, names, encoding, args.k)

    if args.map:
        outputs.write(args.map, json.dumps(variables) + "\n")
    if args.output:
        outputs.write(args.output, text, None if args.output == "-" else f"wrote {args.output}")
    if args.json:
        print_json(variables if args.output else variables | {"text": text}, args)
    elif not args.output:
        sys.stdout.write(text)
    return Exit.OK


def _chosen_encoding(args: argparse.Namespace) -> str:
    encoding: str = "lp"
    if args.to:
        encoding = args.to
    elif args.output not in (None, "-"):
        encoding = PurePath(args.output).suffix.removeprefix(".").lower()
    if encoding not in exports.ENCODINGS:
        choices = ", ".join(exports.ENCODINGS)
        raise UsageError(f"{args.output} does not say which encoding to write; pass --to with one of {choices}")
    if encoding == "cnf" and args.k is None:
        raise UsageError("cnf is a decision problem, so it needs -k; wcnf minimises")
    if encoding.startswith("wcnf") and args.k is not None:
        raise UsageError(f"{encoding} minimises, so it takes no -k; cnf decides")
    return encoding
