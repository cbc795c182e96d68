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

EXAMPLES = (
    ("write the ILP for any MIP solver", "cluster-deletion export karate -o karate.lp"),
    ("ask a SAT solver whether 52 deletions suffice", "cluster-deletion export karate -k 52 -o karate.cnf"),
    (
        "write MaxSAT clauses, and say which edge each variable is",
        "cluster-deletion export karate -o karate.wcnf --map variables.json",
    ),
)

_COMMENT = {"lp": "\\", "mps": "*", "cnf": "c", "wcnf": "c"}
_LONGEST_COMMENT = 200  # some LP and MPS readers have short line buffers

_Model = tuple[list[str], str]  # the name of each edge's variable, and the model's text


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help=GRAPH_HELP)
    add("--to", choices=_COMMENT, help="the encoding (default: by the extension of -o, or else lp)")
    add("-k", type=natural, help="allow at most K deletions; cnf needs this")
    add("-o", "--output", type=Path, metavar="FILE", help="default: standard output")
    add("--map", type=Path, metavar="FILE", help="write the map from variables to edges as JSON; comments hold it too")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    encoding = _chosen_encoding(args)
    protect_input(args.graph, args.output, args.map)
    graph = read_graph(args.graph, args)
    if encoding == "wcnf":
        names, body = _maxsat(graph)
    elif encoding == "cnf":
        names, body = _sat(graph, args.k)
    else:
        names, body = _integer_program(graph, encoding, args.k)

    variables = dict(zip(names, graph.named(graph.edges), strict=True))
    comments = ["A variable is 1 when its edge is deleted."]
    comments += [f"{name} = {word(x)} {word(y)}" for name, (x, y) in variables.items()]
    text = "".join(f"{_COMMENT[encoding]} {line[:_LONGEST_COMMENT]}\n" for line in comments) + body
    variable_map = {
        "format": "cluster-deletion-variables",
        "version": 1,
        "encoding": encoding,
        "k": args.k,
        "variables": variables,
    }

    if args.map:
        write_text(args.map, json.dumps(variable_map) + "\n")
    if args.output:
        write_text(args.output, text)
        say(f"wrote {args.output}")
    if args.json:
        print_json(variable_map if args.output else variable_map | {"text": text}, args)
    elif not args.output:
        sys.stdout.write(text)
    return Exit.OK


def _chosen_encoding(args: argparse.Namespace) -> str:
    encoding: str = "lp"
    if args.to:
        encoding = args.to
    elif args.output:
        encoding = args.output.suffix.removeprefix(".").lower()
    if encoding not in _COMMENT:
        raise UsageError(
            f"{args.output} does not say which encoding to write; pass --to with one of {', '.join(_COMMENT)}"
        )
    if encoding == "cnf" and args.k is None:
        raise UsageError("cnf is a decision problem, so it needs -k; wcnf minimises")
    if encoding == "wcnf" and args.k is not None:
        raise UsageError("wcnf minimises, so it takes no -k; cnf decides")
    return encoding


def _integer_program(graph: LabelledGraph, encoding: str, k: int | None) -> _Model:
    problem, variables = encodings.ilp(graph.edges, k)
    with tempfile.TemporaryDirectory() as folder:  # PuLP writes only to files
        path = Path(folder, f"model.{encoding}")
        if encoding == "lp":
            problem.writeLP(str(path))
        else:
            problem.writeMPS(str(path))
        return [variable.name for variable in variables], path.read_text()


def _maxsat(graph: LabelledGraph) -> _Model:
    """Each row is a weight and a clause. Keeping an edge is worth 1, and a hard clause more than all edges."""
    size = len(graph.edges)
    hard = size + 1
    rows = [[hard, *clause] for clause in encodings.clauses(graph.edges)]
    rows += [[1, -variable] for variable in range(1, size + 1)]
    return _dimacs(graph, f"p wcnf {size} {len(rows)} {hard}", rows)


def _sat(graph: LabelledGraph, k: int) -> _Model:
    """The cardinality constraint adds variables after those of the edges."""
    clauses = list(encodings.cnf(graph.edges, k))
    last_used = max((abs(literal) for clause in clauses for literal in clause), default=0)
    return _dimacs(graph, f"p cnf {max(len(graph.edges), last_used)} {len(clauses)}", clauses)


def _dimacs(graph: LabelledGraph, header: str, rows: list[list[int]]) -> _Model:
    lines = [header]
    for row in rows:
        lines.append(" ".join(str(number) for number in [*row, 0]))
    names = [str(variable) for variable in range(1, len(graph.edges) + 1)]
    return names, "\n".join(lines) + "\n"
