"""`trace`: run the paper's algorithm, or open a saved run, and show it."""

from __future__ import annotations

import argparse
import csv
import json
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import IO

from cluster_deletion.algorithms import VARIANTS
from cluster_graphs.files import atomic_writer, write_text
from cluster_graphs.formats import InputError
from cluster_graphs.formats.source import display_name, opening_bytes
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.text import excerpt
from cluster_oracle.errors import EngineError
from cluster_oracle.processes.clock import Clock
from cluster_oracle.solutions.validator import find_fault
from cluster_oracle.traces.reader import ALGORITHMS, WITNESS_SIZE, CutShort, Record, is_trace, read_trace
from cluster_oracle.traces.run import PremiseError, trace_rule, trace_search

from ..common import Exit, UsageError, natural, positive, print_json, protect_input, say, seconds
from ..console import make_console
from ..display import terminal
from ..display.outline import DEFAULT_MATCHES, MisplacedNode, Outline, View
from ..inputs import GRAPH_HELP, add_reading_options, announce_trace, read_graph
from ..progress import Progress
from ..signals import Alarm

EXAMPLES = (
    ("show the two searches that prove an optimum", "cluster-deletion trace b4-marking"),
    ("apply B4 once, at a path of your choice", "cluster-deletion trace counterexample --rule B4 --at u,v,w"),
    ("save one decision as a page to step through", "cluster-deletion trace florentine -k 10 --html page.html"),
)

_NODES_BETWEEN_UPDATES = 2048  # a fraction of a second of searching

_Sink = Callable[[Record], None]


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help=f"{GRAPH_HELP}; or a saved trace")
    add("-k", type=int, help="trace the decision for K (default: the two decisions that prove the optimum)")
    add("--algorithm", "--engine", choices=ALGORITHMS, help="default: tsur")
    add("--seed", type=int, help="break ties at random, repeatably")
    add("--variant", choices=VARIANTS, help="swap in a rule with a slip")
    add("--time-limit", type=seconds, metavar="S", help="then show what there is, marked as incomplete")
    add("--jsonl", metavar="FILE", help="save the whole trace as data; - prints it instead of the tree")
    add("--html", metavar="FILE", help="save it as a page")
    add = parser.add_argument_group("what to show").add_argument
    add("--depth", type=natural, metavar="D", help="every node down to depth D, each on its own line")
    add("--node", type=natural, metavar="N", help="the subtree of node N")
    add("--path", action="store_true", help="the path to the solution, and nothing else")
    add("--rule", type=str.upper, choices=WITNESS_SIZE, help="the nodes that use this rule")
    add("--at", metavar="u,v,w", help="with --rule: apply it once, at these vertices, instead of searching")
    add("--limit", type=positive, metavar="N", help=f"with --rule: how many nodes (default: {DEFAULT_MATCHES})")
    add("--instances", type=natural, metavar="N", help="how many instances of each B4 (default: up to 12)")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    _check_options(args)
    protect_input(args.graph, args.jsonl, args.html)
    outline = _collect(args)
    if args.node is not None and outline.focus is None:
        nodes = outline.counts.total()
        raise UsageError(f"there is no node {args.node}: the trace has {nodes:,} nodes, counted from 0")

    if args.html:
        from ..display.page import render  # it needs networkx and numpy, which are slow to import

        write_text(args.html, render(outline))
    if args.json:
        print_json(_report(outline), args)
    elif args.jsonl != "-":
        terminal.show(outline, make_console())

    if outline.end is None:
        return Exit.UNDECIDED
    if outline.searches and outline.searches[-1].answer == "no":
        return Exit.WRONG
    return Exit.OK


def _check_options(args: argparse.Namespace) -> None:
    if args.at and (not args.rule or args.k is not None or args.variant == "b1-as-printed"):
        raise UsageError("--at needs --rule, and goes with neither -k nor B1 as printed")
    views = [args.node is not None, args.path, args.rule is not None]
    if views.count(True) > 1:
        raise UsageError("choose one of --node, --path and --rule")
    if args.jsonl == "-" and args.json:
        raise UsageError("--jsonl - and --json would both write to standard output")


def _collect(args: argparse.Namespace) -> Outline:
    """Fold the records into an outline as they come, and save each one if asked to."""
    outline = Outline(View(args.depth, args.node, args.rule, args.path, args.limit, args.instances))
    encode = json.JSONEncoder(separators=(",", ":")).encode
    with _jsonl_file(args.jsonl) as file, Progress("trace") as progress:

        def sink(record: Record) -> None:
            outline.add(record)
            if file:
                file.write(encode(record) + "\n")
            if record["type"] in ("rule", "leaf") and record["node"] % _NODES_BETWEEN_UPDATES == 0:
                progress.update(f"{record['node']:,} nodes")

        if is_trace(opening_bytes(args.graph)):
            _open_saved(args, sink)
        elif args.at:
            _apply_rule(args, sink)
        else:
            _search(args, sink, progress)
    outline.close()
    return outline


def _jsonl_file(name: str | None) -> AbstractContextManager[IO[str] | None]:
    if name == "-":
        return nullcontext(sys.stdout)
    return atomic_writer(name) if name else nullcontext()


def _report(outline: Outline) -> dict[str, object]:
    return {
        "complete": outline.end is not None,
        "optimum": outline.end["optimum"] if outline.end else None,
        "searches": [{"k": search.k, "answer": search.answer, "nodes": search.size} for search in outline.searches],
        "nodes": outline.counts,
        "application": outline.application,
    }


def _open_saved(args: argparse.Namespace, sink: _Sink) -> None:
    """A trace that is cut short is shown as far as it goes, provided that it has its header."""
    if any(option is not None for option in (args.k, args.algorithm, args.seed, args.variant, args.at)):
        raise UsageError("a saved trace is shown as it is: -k, --algorithm, --seed, --variant and --at need a graph")
    has_header = False
    try:
        for line, record in read_trace(args.graph, steps_optional=True):
            has_header = True
            announce_trace(args.graph, record, args)
            try:
                sink(record)
            except MisplacedNode as error:
                raise InputError(display_name(args.graph), line, str(error)) from None
    except CutShort:
        if not has_header:
            raise


def _apply_rule(args: argparse.Namespace, sink: _Sink) -> None:
    graph = read_graph(args.graph, args, Clock(args.time_limit))
    place = _place(graph, args.at)
    try:
        trace_rule(graph, sink, args.rule, place, args.algorithm or "tsur", args.seed, variant=args.variant)
    except PremiseError as error:
        raise UsageError(str(error)) from None


def _search(args: argparse.Namespace, sink: _Sink, progress: Progress) -> None:
    clock = Clock(args.time_limit)
    alarm = Alarm(clock)
    graph = read_graph(args.graph, args, clock)
    algorithm = args.algorithm or "tsur"

    def checked_sink(record: Record) -> None:
        alarm.armed = False  # a record reaches both the display and the file, or neither
        if record["type"] == "result" and record["deleted"] is not None:
            fault = find_fault(graph, record["deleted"])
            if fault:
                raise EngineError(f"{algorithm} gave an invalid solution: {fault}")
        sink(record)
        alarm.armed = record["type"] != "end"

    def report_bound(lower: int) -> None:
        alarm.armed = False
        progress.update(f"finding the optimum, which is at least {lower}")
        alarm.armed = True

    def work() -> None:
        trace_search(graph, checked_sink, args.k, algorithm, args.seed, variant=args.variant, progress=report_bound)

    if alarm.finishes(work):
        return
    if args.k is None:
        say("out of time; give -k to trace one decision without finding the optimum first")
    else:
        say("out of time")


def _place(graph: LabelledGraph, text: str) -> tuple[int, ...]:
    """The vertices that --at names. It is read as a line of CSV, so a label with a comma can be quoted."""
    number = graph.numbers()
    names = next(csv.reader([text.replace("\n", " ")], skipinitialspace=True))
    for name in names:
        if name not in number:
            raise UsageError(f"--at names {excerpt(name)}, which is not a vertex")
    return tuple(number[name] for name in names)
