"""`export`: the plain encodings, for any SAT, MaxSAT or ILP solver."""

from __future__ import annotations

import argparse
import json
import sys
import tempfile
from pathlib import Path

from cluster_graphs.files import write_text
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.text import word
from cluster_oracle.engines import encodings

from ..common import Exit, UsageError, natural, print_json, protect_input, say
from ..inputs import GRAPH_HELP, add_reading_options, read_graph

_COMMENT = {"lp": "\\", "mps": "*", "cnf": "c", "wcnf": "c"}
_LONGEST_COMMENT = 200  # some LP and MPS readers have short line buffers


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help=GRAPH_HELP)
    add("--to", choices=_COMMENT, help="the encoding (default: by the extension of -o, or else lp)")
    add("-k", type=natural, help="allow at most K deletions; cnf needs this")
    add("-o", "--output", type=Path, metavar="FILE", help="default: standard output")
    add("--map", type=Path, metavar="FILE", help="write the map from variables to edges as JSON; comments hold it too")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    kind = args.to or (args.output.suffix[1:].lower() if args.output else "lp")
    if kind not in _COMMENT:
        raise UsageError(
            f"{args.output} does not say which encoding to write; pass --to with one of {', '.join(_COMMENT)}"
        )
    if kind == "cnf" and args.k is None:
        raise UsageError("cnf is a decision problem, so it needs -k; wcnf minimises")
    if kind == "wcnf" and args.k is not None:
        raise UsageError("wcnf minimises, so it takes no -k; cnf decides")
    protect_input(args.graph, args.output, args.map)
    graph = read_graph(args.graph, args)
    names, body = _program(graph, kind, args.k) if kind in ("lp", "mps") else _clauses(graph, args.k)
    variables = dict(zip(names, graph.named(graph.edges), strict=True))
    comments = [
        "A variable is 1 when its edge is deleted.",
        *(f"{v} = {word(x)} {word(y)}" for v, (x, y) in variables.items()),
    ]
    text = "".join(f"{_COMMENT[kind]} {line[:_LONGEST_COMMENT]}\n" for line in comments) + body
    described = {
        "format": "cluster-deletion-variables",
        "version": 1,
        "encoding": kind,
        "k": args.k,
        "variables": variables,
    }
    if args.map:
        write_text(args.map, json.dumps(described) + "\n")
    if args.output:
        write_text(args.output, text)
        say(f"wrote {args.output}")
    if args.json:
        print_json(described if args.output else described | {"text": text}, args)
    elif not args.output:
        sys.stdout.write(text)
    return Exit.OK


def _program(graph: LabelledGraph, kind: str, k: int | None) -> tuple[list[str], str]:
    problem, variables = encodings.ilp(graph.edges, k)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model.{kind}")
        (problem.writeLP if kind == "lp" else problem.writeMPS)(str(path))
        return [variable.name for variable in variables], path.read_text()


def _clauses(graph: LabelledGraph, k: int | None) -> tuple[list[str], str]:
    size = len(graph.edges)
    if k is None:
        rows = [[size + 1, *clause] for clause in encodings.clauses(graph.edges)] + [
            [1, -i] for i in range(1, size + 1)
        ]
        header = f"p wcnf {size} {len(rows)} {size + 1}"
    else:
        rows = list(encodings.cnf(graph.edges, k))
        header = f"p cnf {max([size, *(abs(literal) for row in rows for literal in row)])} {len(rows)}"
    lines = [header, *(" ".join(map(str, [*row, 0])) for row in rows)]
    return [str(i) for i in range(1, size + 1)], "\n".join(lines) + "\n"
