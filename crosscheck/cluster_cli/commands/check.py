"""`check`: one solution, or one certificate, against a graph."""

from __future__ import annotations

import argparse
import sys
from contextlib import suppress
from typing import Any

from cluster_graphs.formats import InputError, solution
from cluster_graphs.formats.nodelink import parse_json
from cluster_graphs.formats.source import Source, load
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.result import Status
from cluster_graphs.text import counted, plain
from cluster_oracle.certificates.checker import Rejected, check_certificate
from cluster_oracle.engines import runner
from cluster_oracle.errors import EngineError
from cluster_oracle.processes.clock import Clock
from cluster_oracle.processes.workers import usable_cores
from cluster_oracle.solutions.answers import FORMS, Form, Invalid, Malformed, deleted_by
from cluster_oracle.solutions.bounds import Task

from ..common import Exit, UsageError, print_json, seconds
from ..inputs import ANSWER_HELP, GRAPH_HELP, add_reading_options, read_graph
from ..progress import Progress

_EXITS = {"valid": Exit.OK, "optimal": Exit.OK, "unknown": Exit.UNDECIDED, "malformed": Exit.USAGE}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help=GRAPH_HELP)
    add("solution", metavar="SOLUTION", nargs="?", help="a file, or - for standard input")
    add("--answer", choices=FORMS, default="deleted", help=ANSWER_HELP)
    add("--optimal", action="store_true", help="also check that no solution is smaller")
    add("--certificate", metavar="FILE", help="check this proof of an optimum or a bound, with no solver")
    add("--time-limit", type=seconds, metavar="S", help="for --optimal and --certificate")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    if not args.solution and not args.certificate:
        raise UsageError("give a SOLUTION, or --certificate FILE")
    if [args.graph, args.solution, args.certificate].count("-") > 1:
        raise UsageError("only one file can come from standard input")
    clock = Clock(args.time_limit)
    graph = read_graph(args.graph, args, clock)
    report: dict[str, Any] = {"cost": None, "lower_bound": None, "better": None}
    try:
        status, reason = _check(graph, args, clock, report)
    except Invalid as error:
        status, reason = "invalid", f"{args.solution}{',' if str(error).startswith('line') else ':'} {error}"
    except Rejected as error:
        status, reason = "rejected", f"{args.certificate}: {error}"
    except TimeoutError:
        status, reason = "unknown", "the certificate could not be checked within the time limit"
    except InputError as error:
        if args.json:
            print_json({"status": "malformed", "reason": str(error)} | report, args)
        raise
    if args.json:
        print_json({"status": status, "reason": reason} | report, args)
    else:
        print(plain(f"{status}: {reason}"))
        sys.stdout.write(solution.write(report["better"] or ()))
    return _EXITS.get(status, Exit.WRONG)


def _check(graph: LabelledGraph, args: argparse.Namespace, clock: Clock, report: dict[str, Any]) -> tuple[str, str]:
    if args.solution:
        report["cost"] = _cost(graph, load(args.solution, args.encoding), args.answer)
    if args.certificate:
        certificate = parse_json(load(args.certificate))
        lower, cost = check_certificate(graph, certificate, clock)
        report["lower_bound"] = lower
        if args.solution and report["cost"] > cost:
            report["better"] = certificate["deleted"]
            better = f"the certificate has this better solution of {cost:,}:"
            return "suboptimal", f"it has {report['cost']:,} deletions, but {better}"
        cost = report["cost"] = report["cost"] if args.solution else cost
        if lower == cost:
            return "optimal", f"the certificate proves that the optimum is {cost}"
        return (
            "unknown",
            f"the solution has {counted(cost, 'deletion')}, and the certificate proves {lower:,} necessary",
        )
    size = counted(report["cost"], "deletion")
    if not args.optimal:
        return "valid", f"{size}, leaving a cluster graph"

    with Progress("check") as progress:
        result, _ = runner.run("auto", Task(graph, report["cost"] - 1, jobs=usable_cores()), clock, progress.bounds)
    report["lower_bound"] = result.lower_bound
    if result.lower_bound > report["cost"]:
        raise EngineError(f"auto claims a lower bound of {result.lower_bound}, above this valid solution")
    if result.status == Status.YES:
        report["better"] = result.deleted
        return "suboptimal", f"it has {size}, but this better solution has {result.cost:,}:"
    if result.status == Status.NO:
        return "optimal", f"{size}, and no solution is smaller"
    return "unknown", f"valid with {size}, but only {result.lower_bound:,} were proved necessary within the time limit"


def _cost(graph: LabelledGraph, source: Source, form: Form) -> int:
    """Labels are for the vertices in numerical order if all are numbers, and otherwise in the order of the graph."""
    order = range(graph.order)
    numeric = all(isinstance(label, int) for label in graph.labels)
    number: dict[Any, int] = {
        str(graph.labels[x]): x for x in (sorted(order, key=lambda x: int(str(graph.labels[x]))) if numeric else order)
    }

    def cost_as(form: Form) -> int:
        if form in ("clusters", "labels"):
            # A label may be the letter that opens a comment.
            rows = solution.read_lists(
                source, {*number, "c"} if form == "labels" and "\nc\n" in f"\n{source.text}\n" else number
            )
        else:
            rows = [(line, names) for line, *names in solution.read(source, number)]
        try:
            return len(deleted_by(form, rows, graph, number))
        except Malformed as error:
            raise source.error(None, f"malformed: {error}") from None

    try:
        return cost_as(form)
    except (Invalid, InputError) as error:
        for other in FORMS if source.text.strip() else ():
            with suppress(Invalid, InputError):
                hint = f"; with --answer {other} it is valid, with {counted(cost_as(other), 'deletion')}"
                break
        else:
            raise
        if isinstance(error, InputError):
            raise source.error(error.line, error.cause + hint) from None
        raise Invalid(f"{error}{hint}") from None
