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
from cluster_graphs.text import counted
from cluster_oracle.engines.runner import solve
from cluster_oracle.errors import EngineError
from cluster_oracle.ports import vectors

from ..common import Exit, UsageError, natural, print_json, say
from ..console import make_console, make_table
from ..paths import output_folder

EXAMPLES = (
    ("list the corpus", "cluster-deletion corpus"),
    ("list one series", "cluster-deletion corpus 'deep-*'"),
    ("write small fixtures and the rule vectors", "cluster-deletion corpus --export fixtures --max-vertices 12"),
)

# Each series is one row of the overview. Unless a purpose is given here, it has that of its first graph.
_SERIES = {
    "multipartite-": None,
    "atlas-": None,
    "low-conflict-": None,
    "planted-": None,
    "small-": None,
    "deep-": "each reaches a rare step of B4 or B5",
    "gap-": "the clique LP has a gap",
    "rules-": "each rule of each algorithm fires on 20 of them",
    "large-": "large but easy",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="only these; * and ? are wildcards")
    add(
        "--export",
        type=output_folder,
        metavar="FOLDER",
        help=f"write NAME.gr, NAME.sol, fixtures.json and {vectors.FILE}",
    )
    add("--max-vertices", type=natural, metavar="N", help="leave out the graphs with more vertices")
    add("--max-edges", type=natural, metavar="M", help="leave out the graphs with more edges")


def run(args: argparse.Namespace) -> Exit:
    entries = _chosen(args)
    if not args.export and not args.json:
        _list(entries, overview=not args.names)
        return Exit.OK
    fixtures = [_fixture(entry, args.export) for entry in entries]
    index = {"format": "cluster-deletion-fixtures", "version": 1, "graphs": fixtures}
    if args.export:
        write_text(args.export / "fixtures.json", json.dumps(index) + "\n")
        write_text(args.export / vectors.FILE, vectors.rule_vectors(lambda trial: _fits(trial.graph, args)))
        if not args.unwritten:
            say(f"wrote the rule vectors and {len(entries):,} graphs with their solutions to {args.export}")
    if args.json:
        print_json(index, args)
    return Exit.OK


def _chosen(args: argparse.Namespace) -> list[cluster_corpus.Entry]:
    def is_named(name: str) -> bool:
        return any(fnmatchcase(name, pattern) for pattern in args.names or ["*"])

    entries = [entry for entry in cluster_corpus.entries() if is_named(entry.name)]
    entries += cluster_corpus.large_entries(is_named)
    for pattern in args.names:
        if not any(fnmatchcase(entry.name, pattern) for entry in entries):
            raise UsageError(f"no corpus graph matches {pattern}; `cluster-deletion corpus` lists them")
    if args.max_vertices is None and args.max_edges is None:
        return entries
    entries = [entry for entry in entries if _fits(cluster_corpus.build(entry.source), args)]
    if not entries:
        raise UsageError("none of these graphs is that small; raise --max-vertices or --max-edges")
    return entries


def _fits(graph: LabelledGraph, args: argparse.Namespace) -> bool:
    if args.max_vertices is not None and graph.order > args.max_vertices:
        return False
    return args.max_edges is None or len(graph.edges) <= args.max_edges


def _list(entries: list[cluster_corpus.Entry], overview: bool) -> None:
    folded = _SERIES if overview else {}
    table = make_table("name", ">n", ">m", ">optimum", "purpose")
    table.columns[0].no_wrap = True
    for entry in entries:
        if not entry.name.startswith(tuple(folded)):
            graph = cluster_corpus.build(entry.source)
            table.add_row(entry.name, str(graph.order), str(len(graph.edges)), str(entry.optimum), entry.purpose)
    for prefix, purpose in folded.items():
        if series := [entry for entry in entries if entry.name.startswith(prefix)]:
            table.add_row(f"{prefix}*", "", "", "", f"{counted(len(series), 'graph')}: {purpose or series[0].purpose}")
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
