"""`solve --clusters FILE`: where the cluster table goes, and what is said about it."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from pathlib import PurePath

from cluster_graphs import cluster_table
from cluster_graphs.reading.builder import Loaded
from cluster_graphs.reading.cells import as_number
from cluster_graphs.result import Result
from cluster_graphs.text import counted, excerpt, plain

from . import outputs, paths
from .common import UsageError, say

_TAB_EXTENSIONS = (".tsv", ".tab")
_OTHER_FORMATS = (".gz", ".bz2", ".xz", ".zip", ".xls", ".xlsx", ".ods", ".json", ".parquet")  # CSV would not open
_MISSING_TO_PANDAS = ("", "na", "n/a", "nan", "null", "none", "<na>", "#n/a", "#na")


def check_destination(args: argparse.Namespace) -> None:
    """What only this option asks of its file."""
    path = args.clusters
    if PurePath(path).suffix.lower() in _OTHER_FORMATS:
        raise UsageError(f"--clusters writes plain CSV or TSV, so {path} would mislead; end it in .csv or .tsv")
    if path == "/dev/stdout":  # a table with the deleted edges above it would be no table
        args.clusters = "-"
        paths.check(args)


def write(path: str, loaded: Loaded, result: Result) -> None:
    """Any solution is written, proven optimal or not, since each of its clusters is a clique."""
    if result.clusters is None:
        say("no cluster table written: there is no solution to show")
        return
    rows = list(cluster_table.members(loaded.graph, result.clusters, loaded.scores))
    text = cluster_table.write(rows, "\t" if PurePath(path).suffix.lower() in _TAB_EXTENSIONS else ",")
    if path == "-" and sys.stdout.isatty():
        text = "\n".join(map(plain, text.split("\n")))
    written = f"{counted(len(rows), 'vertex', 'vertices')} and their clusters written to {path}"
    outputs.write(path, text, None if path == "-" else written)
    _note_awkward_names([row.name for row in rows])


def _note_awkward_names(names: Sequence[str]) -> None:
    if (name := cluster_table.needing_escapes(names)) is not None:
        say(f"note: {excerpt(name)} would not be read back, so the names are written with backslash escapes")
    for name in names:
        if cluster_table.cell(name) == f"'{name}":
            say(f"note: names such as {excerpt(name)} are written after an apostrophe, or a spreadsheet would run them")
            break
    at_risk = [name for name in names if name.lower() in _MISSING_TO_PANDAS]
    if all(as_number(name) is not None for name in names):
        at_risk += [name for name in names if not name.isdigit() or name != (name.lstrip("0") or "0")]
    if at_risk:
        options = "dtype={'name': str}, keep_default_na=False"
        say(f"note: to keep names such as {excerpt(at_risk[0])} in pandas, read the table with {options}")
