"""`trace`: run the paper's algorithm, or open a saved run, and show it."""

from __future__ import annotations

import argparse
import csv
import json
import sys
from collections.abc import Callable
from contextlib import ExitStack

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
from ..display.outline import Outline, View
from ..inputs import GRAPH_HELP, add_reading_options, announce_trace, read_graph
from ..progress import Progress
from ..signals import Alarm

_NODES_BETWEEN_UPDATES = 2048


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
    add("--depth", type=natural, metavar="D", help="every node down to depth D")
    add("--node", type=natural, metavar="N", help="the subtree of node N")
    add("--path", action="store_true", help="the path to the solution, and nothing else")
    add("--rule", type=str.upper, choices=WITNESS_SIZE, help="the nodes that use this rule")
    add("--at", metavar="u,v,w", help="with --rule: apply it once, at these vertices, instead of searching")
    add("--limit", type=positive, metavar="N", help="with --rule: how many nodes (default: 5)")
    add("--instances", type=natural, metavar="N", help="how many instances of each B4 (default: up to 12)")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    if args.at and (not args.rule or args.k is not None or args.variant == "b1-as-printed"):
        raise UsageError("--at needs --rule, and goes with neither -k nor B1 as printed")
    if sum([args.node is not None, args.path, bool(args.rule)]) > 1:
        raise UsageError("choose one of --node, --path and --rule")
    if args.jsonl == "-" and args.json:
        raise UsageError("--jsonl - and --json would both write to standard output")
    protect_input(args.graph, args.jsonl, args.html)
    outline = Outline(View(args.depth, args.node, args.rule, args.path, args.limit, args.instances))
    with ExitStack() as stack:
        file = sys.stdout if args.jsonl == "-" else args.jsonl and stack.enter_context(atomic_writer(args.jsonl))
        progress = stack.enter_context(Progress("trace"))
        encode = json.JSONEncoder(separators=(",", ":")).encode

        def sink(record: Record) -> None:
            outline.add(record)
            if file:
                file.write(encode(record) + "\n")
            if record.get("node", 1) % _NODES_BETWEEN_UPDATES == 0:
                progress.update(f"{record['node']:,} nodes")

        if is_trace(opening_bytes(args.graph)):
            _open_saved(args, sink)
        else:
            _run(args, sink, progress)
    outline.close()
    if args.node is not None and outline.focus is None:
        raise UsageError(
            f"there is no node {args.node}: the trace has {outline.counts.total():,} nodes, counted from 0"
        )

    if args.html:
        from ..display.page import render

        write_text(args.html, render(outline))
    answers = [
        {"k": s.k, "answer": s.result and s.result["answer"], "nodes": s.root.size if s.root else 0}
        for s in outline.searches
    ]
    if args.json:
        ending = {"complete": outline.end is not None, "optimum": outline.end and outline.end["optimum"]}
        print_json(ending | {"searches": answers, "nodes": outline.counts, "application": outline.application}, args)
    elif args.jsonl != "-":
        terminal.show(outline, make_console())
    if outline.end is None:
        return Exit.UNDECIDED
    return Exit.WRONG if answers and answers[-1]["answer"] == "no" else Exit.OK


def _open_saved(args: argparse.Namespace, sink: Callable[[Record], None]) -> None:
    if args.at or args.algorithm or args.variant or args.k is not None or args.seed is not None:
        raise UsageError("a saved trace is shown as it is: -k, --algorithm, --seed, --variant and --at need a graph")
    number = 0
    try:
        for number, record in read_trace(args.graph):  # noqa: B007 - the handlers below use it
            announce_trace(args.graph, record, args)
            sink(record)
    except CutShort:
        if number == 0:
            raise
    except InputError:
        raise
    except ValueError as error:
        raise InputError(display_name(args.graph), number, str(error)) from None


def _run(args: argparse.Namespace, sink: Callable[[Record], None], progress: Progress) -> None:
    alarm = Alarm(clock := Clock(args.time_limit))
    graph, algorithm = read_graph(args.graph, args, clock), args.algorithm or "tsur"
    if args.at:
        try:
            trace_rule(graph, sink, args.rule, _place(graph, args.at), algorithm, args.seed, args.variant)
        except PremiseError as error:
            raise UsageError(str(error)) from None
        return

    def checked(record: Record) -> None:
        alarm.armed = False  # a record reaches both the display and the file, or neither
        if (
            record["type"] == "result"
            and record["deleted"] is not None
            and (fault := find_fault(graph, record["deleted"]))
        ):
            raise EngineError(f"{algorithm} gave an invalid solution: {fault}")
        sink(record)
        alarm.armed = record["type"] != "end"

    def finding(lower: int) -> None:
        alarm.armed = False
        progress.update(f"finding the optimum, which is at least {lower}")
        alarm.armed = True

    if not alarm.finishes(lambda: trace_search(graph, checked, args.k, algorithm, args.seed, args.variant, finding)):
        say(
            "out of time; give -k to trace one decision without finding the optimum first"
            if args.k is None
            else "out of time"
        )


def _place(graph: LabelledGraph, text: str) -> tuple[int, ...]:
    number = {str(label): x for x, label in enumerate(graph.labels)}
    names = next(csv.reader([text.replace("\n", " ")], skipinitialspace=True))
    for name in names:
        if name not in number:
            raise UsageError(f"--at names {excerpt(name)}, which is not a vertex")
    return tuple(number[name] for name in names)
