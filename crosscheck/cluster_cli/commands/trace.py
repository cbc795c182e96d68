"""`trace`: run the paper's algorithm, or open a saved run, and show it."""

from __future__ import annotations

import argparse
import csv
import io
import json
import math
import sys
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial

from cluster_deletion.algorithms import VARIANTS
from cluster_graphs.formats import InputError
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.reading.unpacking import display_name, opening_bytes
from cluster_graphs.text import excerpt, plain
from cluster_oracle.errors import EngineError
from cluster_oracle.processes.clock import Clock
from cluster_oracle.solutions.validator import find_fault
from cluster_oracle.traces.reader import ALGORITHMS, USER_RULE, WITNESS_SIZE, CutShort, Record, is_trace, read_trace
from cluster_oracle.traces.run import PremiseError, trace_rule, trace_search

from .. import outputs
from ..common import Exit, OutOfTime, UsageError, natural, positive, print_json, say, seconds
from ..console import make_console
from ..display import narration, terminal
from ..display.notation import Notation
from ..display.outline import DEFAULT_MATCHES, MisplacedNode, Outline, View
from ..inputs import GRAPH_HELP, add_reading_options, announce_trace, read_graph
from ..own_rules import add_rule_option, load_rules
from ..paths import input_file, output_file
from ..progress import Progress
from ..signals import Alarm

EXAMPLES = (
    ("show the two searches that prove an optimum", "cluster-deletion trace b4-marking"),
    ("apply B4 once, at a path of your choice", "cluster-deletion trace counterexample --rule B4 --at u,v,w"),
    ("save one decision as a page to step through", "cluster-deletion trace florentine -k 10 --html page.html"),
)

_NODES_BETWEEN_UPDATES = 2048  # a fraction of a second of searching
_EDGES_IN_A_SUMMARY = 16
_PAGE_SECONDS = 3  # kept back from a time limit to draw a page, but never more than half of it

_Sink = Callable[[Record], None]


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", type=input_file, metavar="GRAPH", help=f"{GRAPH_HELP}; or a saved trace")
    add("-k", type=int, help="trace the decision for K (default: the two decisions that prove the optimum)")
    add("--algorithm", "--engine", choices=ALGORITHMS, help="default: tsur")
    add("--seed", type=int, help="break ties at random, repeatably")
    add("--variant", choices=VARIANTS, help="swap in a rule with a slip")
    add_rule_option(parser)
    add("--time-limit", type=seconds, metavar="S", help="then show what there is, marked as incomplete")
    add(
        "--jsonl",
        type=output_file,
        metavar="FILE",
        help="save the whole trace as data; - prints it instead of the tree",
    )
    add("--html", type=output_file, metavar="FILE", help="save it as a page")
    add = parser.add_argument_group("what to show").add_argument
    add("--depth", type=natural, metavar="D", help="every node down to depth D, each on its own line")
    add("--node", type=natural, metavar="N", help="the subtree of node N")
    add("--path", action="store_true", help="the path to the solution, and nothing else")
    add("--rule", type=str.upper, choices=(*WITNESS_SIZE, USER_RULE), help="the nodes that use this rule")
    add("--at", metavar="u,v,w", help="with --rule: apply it once, at these vertices, instead of searching")
    add("--limit", type=positive, metavar="N", help=f"with --rule: how many nodes (default: {DEFAULT_MATCHES})")
    add("--instances", type=natural, metavar="N", help="how many instances of each B4 (default: up to 12)")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    _check_options(args)
    alarm = Alarm(Clock(args.time_limit))
    outline = _collect(args, alarm)
    if args.node is not None and outline.focus is None:
        nodes = outline.counts.total()
        raise UsageError(f"there is no node {args.node}: the trace has {nodes:,} nodes, counted from 0")

    is_whole = outline.end is not None
    if args.json:
        print_json(_report(outline), args)
    elif not outputs.takes_standard_output(args):
        try:
            sys.stdout.write(alarm.run("drawing the tree", lambda: _tree(outline)))
        except OutOfTime as error:
            is_whole = False
            _print_summary(outline)
            say(f"{error}; save the trace with --jsonl, and show it with no limit")
    if args.html:
        try:
            outputs.write(args.html, alarm.run("drawing the page", lambda: _page(outline)))
        except OutOfTime as error:
            is_whole = False
            say(f"no page written: {error}; save the trace with --jsonl, and draw it with no limit")

    if not is_whole:
        return Exit.UNDECIDED
    if outline.searches and outline.searches[-1].answer == "no":
        return Exit.WRONG
    return Exit.OK


def _check_options(args: argparse.Namespace) -> None:
    if args.at and (not args.rule or args.k is not None or args.variant == "b1-as-printed"):
        raise UsageError("--at needs --rule, and goes with neither -k nor B1 as printed")
    if args.at and (args.with_rule or args.rule == USER_RULE):
        raise UsageError("--at applies one of our rules; a rule of your own chooses its place itself")
    views = [args.node is not None, args.path, args.rule is not None]
    if views.count(True) > 1:
        raise UsageError("choose one of --node, --path and --rule")


def _tree(outline: Outline) -> str:
    """It is drawn in memory, so that a time limit never cuts it in the middle, nor counts the wait for a reader."""
    screen, text = make_console(), io.StringIO()
    like_screen = {"force_terminal": screen.is_terminal, "color_system": screen.color_system, "width": screen.width}
    terminal.show(outline, make_console(file=text, **like_screen))
    return text.getvalue()


def _page(outline: Outline) -> str:
    from ..display.page import render  # it needs networkx and numpy, which are slow to import

    return render(outline)


def _print_summary(outline: Outline) -> None:
    notation = Notation(outline.header["vertices"], _EDGES_IN_A_SUMMARY)
    lines = [narration.title(outline), narration.conclusion(outline), *narration.summary(outline, notation)]
    print(*map(plain, filter(None, lines)), sep="\n")


def _collect(args: argparse.Namespace, alarm: Alarm) -> Outline:
    """Fold the records into an outline as they come, and save each one if asked to."""
    outline = Outline(View(args.depth, args.node, args.rule, args.path, args.limit, args.instances))
    encode = json.JSONEncoder(separators=(",", ":")).encode
    kept_back = min(_PAGE_SECONDS, args.time_limit / 2) if args.html and args.time_limit else 0
    reading = f"reading {display_name(args.graph)}"
    is_saved = alarm.run(reading, lambda: is_trace(opening_bytes(args.graph)))
    graph = None if is_saved else read_graph(args.graph, args, alarm)
    with outputs.piecewise(args.jsonl) if args.jsonl else nullcontext() as save, Progress("trace") as progress:

        def sink(record: Record) -> None:
            alarm.grace = math.inf  # a record reaches both the display and the file, or neither
            outline.add(record)
            if save:
                save(encode(record) + "\n")
            if record["type"] in ("rule", "leaf") and record["node"] % _NODES_BETWEEN_UPDATES == 0:
                progress.update(f"{record['node']:,} nodes")
            if record["type"] != "end":
                alarm.grace = -kept_back  # there is something to show, which takes the rest of the time

        if graph is None:
            doing, work = reading, partial(_open_saved, args, sink)
        elif args.at:
            doing, work = "applying the rule", partial(_apply_rule, graph, args, sink)
        else:
            doing, work = "searching", partial(_search, graph, args, sink, progress)
        try:
            alarm.run(doing, work, early=kept_back)
        except OutOfTime as error:
            if not outline.header:
                raise
            seeks_optimum = graph is not None and not args.at and args.k is None
            hint = "; give -k to trace one decision without finding the optimum first" if seeks_optimum else ""
            say(f"{error}{hint}")
    outline.close()
    return outline


def _report(outline: Outline) -> dict[str, object]:
    return {
        "complete": outline.end is not None,
        "rules": outline.header.get("rules", []),
        "optimum": outline.end["optimum"] if outline.end else None,
        "searches": [{"k": search.k, "answer": search.answer, "nodes": search.size} for search in outline.searches],
        "nodes": outline.counts,
        "application": outline.application,
    }


def _open_saved(args: argparse.Namespace, sink: _Sink) -> None:
    """A trace that is cut short is shown as far as it goes, provided that it has its header."""
    if (
        any(option is not None for option in (args.k, args.algorithm, args.seed, args.variant, args.at))
        or args.with_rule
    ):
        options = "-k, --algorithm, --seed, --variant, --with-rule and --at"
        raise UsageError(f"a saved trace is shown as it is: {options} need a graph")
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


def _apply_rule(graph: LabelledGraph, args: argparse.Namespace, sink: _Sink) -> None:
    place = _place(graph, args.at)
    try:
        trace_rule(graph, sink, args.rule, place, args.algorithm or "tsur", args.seed, variant=args.variant)
    except PremiseError as error:
        raise UsageError(str(error)) from None


def _search(graph: LabelledGraph, args: argparse.Namespace, sink: _Sink, progress: Progress) -> None:
    algorithm = args.algorithm or "tsur"

    def checked_sink(record: Record) -> None:
        if record["type"] == "result" and record["deleted"] is not None:
            fault = find_fault(graph, record["deleted"])
            if fault:
                raise EngineError(f"{algorithm} gave an invalid solution: {fault}")
        sink(record)

    def report_bound(lower: int) -> None:
        progress.update(f"finding the optimum, which is at least {lower}")

    trace_search(
        graph,
        checked_sink,
        args.k,
        algorithm,
        args.seed,
        variant=args.variant,
        progress=report_bound,
        user_rules=load_rules(args),
    )


def _place(graph: LabelledGraph, text: str) -> tuple[int, ...]:
    """The vertices that --at names. It is read as a line of CSV, so a label with a comma can be quoted."""
    number = graph.numbers()
    names = next(csv.reader([text.replace("\n", " ")], skipinitialspace=True))
    for name in names:
        if name not in number:
            raise UsageError(f"--at names {excerpt(name)}, which is not a vertex")
    return tuple(number[name] for name in names)
