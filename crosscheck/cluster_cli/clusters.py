"""`solve --clusters FILE`: where the cluster table goes, and what is said about it."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import PurePath

from cluster_graphs import cluster_table
from cluster_graphs.files import write_text
from cluster_graphs.formats.builder import Loaded
from cluster_graphs.formats.cells import as_number
from cluster_graphs.result import Result
from cluster_graphs.text import counted, excerpt, plain

from .common import UsageError, protect_input, say

_TAB_EXTENSIONS = (".tsv", ".tab")
_OTHER_FORMATS = (".gz", ".bz2", ".xz", ".zip", ".xls", ".xlsx", ".ods", ".json", ".parquet")  # CSV would not open
_MISSING_TO_PANDAS = ("", "na", "n/a", "nan", "null", "none", "<na>", "#n/a", "#na")


def check_destination(args: argparse.Namespace) -> None:
    """Refuse now what would otherwise fail, or lose something, after the search."""
    path = args.clusters
    if _is_standard_output(path):
        if args.json:
            raise UsageError(f"--clusters {path} and --json both need standard output; give --clusters a file")
        return
    if not path or os.path.isdir(path):
        raise UsageError(f"--clusters needs the name of a file, not {excerpt(path)}")
    if PurePath(path).suffix.lower() in _OTHER_FORMATS:
        raise UsageError(f"--clusters writes plain CSV or TSV, so {path} would mislead; end it in .csv or .tsv")
    protect_input(args.graph, path)
    for certificate in (args.certificate, args.certify_bound):
        if certificate and os.path.realpath(certificate) == os.path.realpath(path):
            raise UsageError(f"{path} cannot hold both the clusters and a certificate")


def takes_standard_output(args: argparse.Namespace) -> bool:
    """If so, the table stands there in place of the deleted edges."""
    return _is_standard_output(args.clusters)


def write(path: str, loaded: Loaded, result: Result) -> None:
    """Any solution is written, proven optimal or not, since each of its clusters is a clique."""
    if result.clusters is None:
        say("no cluster table written: there is no solution to show")
        return
    rows = list(cluster_table.members(loaded.graph, result.clusters, loaded.scores))
    text = cluster_table.write(rows, "\t" if PurePath(path).suffix.lower() in _TAB_EXTENSIONS else ",")
    if not _is_standard_output(path):
        write_text(path, text)
        say(f"{counted(len(rows), 'vertex', 'vertices')} and their clusters written to {path}")
    elif sys.stdout.isatty():
        print(*map(plain, text.removesuffix("\n").split("\n")), sep="\n", flush=True)
    else:
        print(text, end="", flush=True)
    _note_awkward_names([row.name for row in rows])


def _is_standard_output(path: str) -> bool:
    return path in ("-", "/dev/stdout")


def _note_awkward_names(names: Sequence[str]) -> None:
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
