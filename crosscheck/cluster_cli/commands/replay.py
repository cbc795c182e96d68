"""`replay`: valid, invalid at a named step, or incomplete."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from dataclasses import asdict

from cluster_graphs.formats.source import display_name
from cluster_graphs.text import counted, plain
from cluster_oracle.replay.tree import replay
from cluster_oracle.traces.reader import Record, read_trace

from ..common import Exit, print_json
from ..inputs import add_reading_options, announce_trace, read_graph
from ..progress import Progress


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trace", metavar="TRACE", help="a trace in JSON Lines, or - for standard input")
    parser.add_argument("--graph", metavar="GRAPH", help="also check that the trace is about this graph")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    graph = read_graph(args.graph, args) if args.graph else None
    with Progress("replay") as progress:

        def records() -> Iterator[tuple[int, Record]]:
            for line, record in read_trace(args.trace, steps_optional=True):
                announce_trace(args.trace, record, args)
                if line % 4096 == 0:
                    progress.update(f"line {line:,}")
                yield line, record

        verdict = replay(records(), graph)
    if args.json:
        print_json(asdict(verdict), args)
    elif verdict.status == "valid":
        print(f"valid: {verdict.reason} ({counted(verdict.nodes, 'node')} checked)")
    else:
        node = "" if verdict.node is None else f", node {verdict.node}"
        print(plain(f"{verdict.status}: {display_name(args.trace)}, line {verdict.line}{node}: {verdict.reason}"))
    return {"valid": Exit.OK, "invalid": Exit.WRONG, "incomplete": Exit.UNDECIDED}[verdict.status]
