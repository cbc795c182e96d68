"""`corpus`: list the graphs, or write them as fixtures that need nothing of ours."""

from __future__ import annotations

import argparse
import json
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import cluster_corpus
from cluster_graphs.files import write_text
from cluster_graphs.formats import pace, solution
from cluster_graphs.labelled import LabelledGraph
from cluster_oracle.engines.runner import solve
from cluster_oracle.errors import EngineError

from ..common import Exit, UsageError, print_json, say
from ..console import make_console, make_table

# One row each in the overview.
_SERIES = ("multipartite-", "atlas-", "low-conflict-", "planted-", "small-", "deep-", "gap-", "large-")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these; * and ? are wildcards")
    parser.add_argument("--export", type=Path, metavar="FOLDER", help="write NAME.gr, NAME.sol and fixtures.json")


def run(args: argparse.Namespace) -> Exit:
    def is_wanted(name: str) -> bool:
        return any(fnmatchcase(name, pattern) for pattern in args.names or "*")

    chosen = [e for e in cluster_corpus.entries() if is_wanted(e.name)] + list(cluster_corpus.large_entries(is_wanted))
    for pattern in args.names:
        if not any(fnmatchcase(entry.name, pattern) for entry in chosen):
            raise UsageError(f"no corpus graph matches {pattern}; `cluster-deletion corpus` lists them")
    if not args.export and not args.json:
        _list(chosen, overview=not args.names)
        return Exit.OK
    index = {"format": "cluster-deletion-fixtures", "version": 1, "graphs": [_fixture(e, args.export) for e in chosen]}
    if args.export:
        write_text(args.export / "fixtures.json", json.dumps(index) + "\n")
        say(f"wrote {len(chosen):,} graphs with their solutions to {args.export}")
    if args.json:
        print_json(index, args)
    return Exit.OK


def _list(entries: list[cluster_corpus.Entry], overview: bool) -> None:
    table = make_table("name", ">n", ">m", ">optimum", "purpose")
    table.columns[0].no_wrap = True
    for entry in entries:
        if not (overview and entry.name.startswith(_SERIES)):
            graph = cluster_corpus.build(entry.source)
            table.add_row(entry.name, str(graph.order), str(len(graph.edges)), str(entry.optimum), entry.purpose)
    for prefix in _SERIES if overview else ():
        series = [entry for entry in entries if entry.name.startswith(prefix)]
        purpose = (
            "each reaches a rare step of B4 or B5" if prefix == "deep-" else series[0].purpose.split(", growing")[0]
        )
        table.add_row(f"{prefix}*", "", "", "", f"{len(series):,} graphs: {purpose}")
    make_console().print(table)


def _fixture(entry: cluster_corpus.Entry, folder: Path | None) -> dict[str, Any]:
    source = cluster_corpus.build(entry.source)
    graph = LabelledGraph.numbered(source.order, source.edges)
    result = solve(graph)
    if result.cost != entry.optimum:
        raise EngineError(f"auto gives {result.cost} for {entry.name}, and the manifest {entry.optimum}")
    if folder:
        write_text(folder / f"{entry.name}.gr", pace.write(graph))
        write_text(folder / f"{entry.name}.sol", solution.write(result.deleted or ()))
    about = {"name": entry.name, "origin": entry.origin, "purpose": entry.purpose, "optimum": entry.optimum}
    return about | {"vertices": graph.order, "edges": graph.named(graph.edges), "solution": result.deleted}
