"""`replay`: is each trace valid, invalid at a named step, or incomplete? And what do they show between them?"""

from __future__ import annotations

import argparse
import os
import re
import shutil
import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from cluster_graphs.formats import InputError
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.reading.unpacking import display_name
from cluster_graphs.text import counted, plain, word
from cluster_oracle.replay.coverage import STEPS, Coverage, cases_of, summary_of_unseen
from cluster_oracle.replay.tree import Verdict, replay
from cluster_oracle.traces.reader import Record, read_trace

from ..common import Exit, UsageError, print_json, say
from ..inputs import add_reading_options, announce_trace, read_graph
from ..paths import input_file
from ..progress import Progress

EXAMPLES = (
    ("check one trace", "cluster-deletion replay trace.jsonl"),
    ("check a folder of them, and see which cases they show", "cluster-deletion replay traces/"),
    ("check the trace of a port that is under way", "cluster-deletion replay --partial trace.jsonl"),
)

_UNREADABLE = "unreadable"
# Of several traces, the first status in this order decides.
_EXITS = {
    "invalid": Exit.WRONG,
    _UNREADABLE: Exit.USAGE,
    "incomplete": Exit.UNDECIDED,
    "unchecked": Exit.UNDECIDED,
    "valid": Exit.OK,
}
_TRACE_FILE = re.compile(r"[^.].*\.(jsonl|ndjson)(\.(gz|bz2|xz))?", re.IGNORECASE)
_LINES_PER_UPDATE = 4096  # of the progress line, which costs more than a record


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "traces",
        type=input_file,
        nargs="+",
        metavar="TRACE",
        help="a trace, a folder of .jsonl files, or - for standard input",
    )
    add("--graph", type=input_file, metavar="GRAPH", help="also check that each trace is about this graph")
    add("--partial", action="store_true", help='for a port under way: any rule in any order, and "steps" may be absent')
    add("--coverage", action="store_true", help="print the table of cases for a single trace too")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    if args.traces.count("-") > 1:
        raise UsageError("standard input can be read only once")
    graph = read_graph(args.graph, args) if args.graph else None
    if len(args.traces) == 1 and not os.path.isdir(args.traces[0]):
        return _replay_one(args.traces[0], graph, args)
    return _replay_many([path for name in args.traces for path in _expand_folder(name)], graph, args)


def _replay_one(path: str, graph: LabelledGraph | None, args: argparse.Namespace) -> Exit:
    with Progress("replay") as progress:

        def records() -> Iterator[tuple[int, Record]]:
            for line, record in read_trace(path, steps_optional=True):
                announce_trace(path, record, args)
                if line % _LINES_PER_UPDATE == 0:
                    progress.update(f"line {line:,}")
                yield line, record

        verdict = replay(records(), graph, partial=args.partial, corner_cases=args.coverage or args.partial)

    coverage, cases = _coverage([verdict])
    if not args.coverage:
        cases = [case for case in cases if case in STEPS or case.startswith("rule ")]
    if args.json:
        print_json(asdict(verdict) | _describe_coverage(coverage, cases), args)
    elif verdict.status != "valid":
        _print_fault(path, verdict)
    else:
        print(plain(f"valid: {verdict.reason} ({counted(verdict.nodes, 'node')} checked){_variant(verdict)}"))
        _print_coverage(coverage, cases, args, with_table=args.coverage)
    return _EXITS[verdict.status]


def _replay_many(paths: list[str], graph: LabelledGraph | None, args: argparse.Namespace) -> Exit:
    verdicts: list[tuple[str, Verdict]] = []
    refusals: list[InputError] = []
    with Progress("replay", len(paths)) as progress:
        for done, path in enumerate(paths):
            progress.update(plain(display_name(path)), done)
            records = read_trace(path, steps_optional=True)
            try:
                verdicts.append((path, replay(records, graph, partial=args.partial, corner_cases=True)))
            except InputError as error:
                refusals.append(error)

    counts = Counter[str](verdict.status for _, verdict in verdicts)
    counts.update(_UNREADABLE for _ in refusals)
    status = next(status for status in _EXITS if counts[status])
    coverage, cases = _coverage([verdict for _, verdict in verdicts])
    for refusal in refusals:
        say(f"error: {refusal}")
    if args.json:
        each = [{"file": display_name(path), **asdict(verdict)} for path, verdict in verdicts]
        each += [{"file": refusal.name, "status": _UNREADABLE, "reason": refusal.cause} for refusal in refusals]
        print_json({"status": status, "counts": counts, "traces": each} | _describe_coverage(coverage, cases), args)
        return _EXITS[status]

    _print_coverage(coverage, cases, args, with_table=True)
    for path, verdict in verdicts:
        if verdict.status != "valid":
            _print_fault(path, verdict)
    parts = ", ".join(f"{count:,} {each}" for each, count in counts.items())
    variants = "".join(sorted({_variant(verdict) for _, verdict in verdicts}))
    print(plain(f"{status}: {counted(len(paths), 'trace')} ({parts}){variants}"))
    return _EXITS[status]


def _expand_folder(name: str) -> list[str]:
    if not os.path.isdir(name):
        return [name]
    found = [str(path) for path in sorted(Path(name).rglob("*")) if _TRACE_FILE.fullmatch(path.name) and path.is_file()]
    if not found:
        raise UsageError(f"{name}: expected files whose names end in .jsonl, found none")
    return found


def _coverage(verdicts: list[Verdict]) -> tuple[Coverage, list[str]]:
    """What the traces show, but for the invalid ones, and all that their algorithms could show."""
    coverage = Coverage()
    cases: dict[str, None] = {}
    for verdict in verdicts:
        if verdict.algorithm and verdict.status != "invalid":
            coverage.add(verdict.seen)
            cases |= dict.fromkeys(cases_of(verdict.algorithm))
    return coverage, list(cases)


def _describe_coverage(coverage: Coverage, cases: list[str]) -> dict[str, Any]:
    return {"unseen": coverage.lacking(cases), "coverage": coverage.describe(cases)}


def _print_coverage(coverage: Coverage, cases: list[str], args: argparse.Namespace, with_table: bool) -> None:
    """The report is imported only where it is needed, as that takes longer than replaying a small trace."""
    if with_table and cases:
        from ..display.coverage_report import print_cases

        print_cases(coverage, cases)
    if unseen := coverage.lacking(cases):
        hint = "" if with_table else " (--coverage counts more cases)"
        print(textwrap.fill(f"Never seen: {summary_of_unseen(unseen)}{hint}", shutil.get_terminal_size().columns))
    if args.partial:
        from ..display.coverage_report import print_progress

        print_progress(coverage, wanted=1)


def _print_fault(path: str, verdict: Verdict) -> None:
    place = "" if verdict.status == "unchecked" else f", {verdict.place}"
    print(plain(f"{verdict.status}: {display_name(path)}{place}: {verdict.reason}{_variant(verdict)}"))
    for note in verdict.notes:
        print(plain(f"  {note}"))


def _variant(verdict: Verdict) -> str:
    return f" [variant {word(verdict.variant)}]" if verdict.variant else ""
