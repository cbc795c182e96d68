"""`check`: one solution, or one certificate, against a graph."""

from __future__ import annotations

import argparse
import sys
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from cluster_graphs import cluster_table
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

from ..common import Exit, UsageError, print_json, say, seconds
from ..inputs import ANSWER_HELP, GRAPH_HELP, add_reading_options, read_graph
from ..progress import Progress

EXAMPLES = (
    ("see whether deleting these edges leaves a cluster graph", "cluster-deletion check graph.gr answer.txt"),
    ("also see whether any solution is smaller", "cluster-deletion check graph.gr answer.txt --optimal"),
    ("check a proof that `solve --certificate` wrote", "cluster-deletion check graph.gr --certificate proof.json"),
)

_EXITS = {
    "valid": Exit.OK,
    "optimal": Exit.OK,
    "invalid": Exit.WRONG,
    "suboptimal": Exit.WRONG,
    "rejected": Exit.WRONG,
    "unknown": Exit.UNDECIDED,
}


@dataclass
class _Known:
    """What the check has established so far. It is reported even if a later step fails."""

    cost: int | None = None
    lower_bound: int | None = None
    better: Any = None  # the deleted edges of a smaller solution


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
    known = _Known()
    try:
        status, reason = _check(graph, args, clock, known)
    except Invalid as error:
        separator = "," if str(error).startswith("line") else ":"
        status, reason = "invalid", f"{args.solution}{separator} {error}"
    except Rejected as error:
        status, reason = "rejected", f"{args.certificate}: {error}"
    except TimeoutError:
        status, reason = "unknown", "the certificate could not be checked within the time limit"
    except InputError as error:
        if args.json:
            print_json({"status": "malformed", "reason": str(error), **vars(known)}, args)
        raise
    if args.json:
        print_json({"status": status, "reason": reason, **vars(known)}, args)
    else:
        print(plain(f"{status}: {reason}"))
        sys.stdout.write(solution.write(known.better or ()))
    return _EXITS[status]


def _check(graph: LabelledGraph, args: argparse.Namespace, clock: Clock, known: _Known) -> tuple[str, str]:
    """The status, and the reason for it."""
    if args.solution:
        known.cost = _cost(graph, load(args.solution, args.encoding), args.answer)
    if args.certificate:
        return _compare_with_certificate(graph, parse_json(load(args.certificate)), clock, known)
    assert known.cost is not None
    if args.optimal:
        return _search_for_better(graph, known.cost, clock, known)
    return "valid", f"{counted(known.cost, 'deletion')}, leaving a cluster graph"


def _compare_with_certificate(graph: LabelledGraph, certificate: Any, clock: Clock, known: _Known) -> tuple[str, str]:
    """If no solution was given, the certificate's own is judged."""
    known.lower_bound, certified_cost = check_certificate(graph, certificate, clock)
    if known.cost is None:
        known.cost = certified_cost
    if known.cost > certified_cost:
        known.better = certificate["deleted"]
        better = f"the certificate has this better solution of {certified_cost:,}:"
        return "suboptimal", f"it has {known.cost:,} deletions, but {better}"
    if known.cost == known.lower_bound:
        return "optimal", f"the certificate proves that the optimum is {known.cost}"
    size = counted(known.cost, "deletion")
    return "unknown", f"the solution has {size}, and the certificate proves {known.lower_bound:,} necessary"


def _search_for_better(graph: LabelledGraph, cost: int, clock: Clock, known: _Known) -> tuple[str, str]:
    task = Task(graph, cost - 1, jobs=usable_cores())
    with Progress("check") as progress:
        result, _ = runner.run("auto", task, clock, progress.bounds, notify=lambda note: say(f"note: {note.text}"))
    known.lower_bound = result.lower_bound
    if result.lower_bound > cost:
        raise EngineError(f"auto claims a lower bound of {result.lower_bound}, above this valid solution")
    size = counted(cost, "deletion")
    if result.status == Status.YES:
        known.better = result.deleted
        return "suboptimal", f"it has {size}, but this better solution has {result.cost:,}:"
    if result.status == Status.NO:
        return "optimal", f"{size}, and no solution is smaller"
    return "unknown", f"valid with {size}, but only {result.lower_bound:,} were proved necessary within the time limit"


def _cost(graph: LabelledGraph, source: Source, form: Form) -> int:
    """The size of the solution in `source`. If that is wrong but holds in another form, the error says so."""
    if cluster_table.is_table(source):  # its header says what it is, whatever --answer says
        return len(deleted_by("clusters", cluster_table.read(source, graph), graph, _vertices_by_name(graph)))
    try:
        return _cost_as(form, graph, source)
    except InputError as error:
        raise source.error(error.line, error.cause + _hint(graph, source)) from None
    except Invalid as error:
        raise Invalid(f"{error}{_hint(graph, source)}") from None


def _hint(graph: LabelledGraph, source: Source) -> str:
    if not source.text.strip():  # an empty file is valid in several forms, and meant as none of them
        return ""
    for form in FORMS:
        with suppress(Invalid, InputError):
            cost = _cost_as(form, graph, source)
            return f"; with --answer {form} it is valid, with {counted(cost, 'deletion')}"
    return ""


def _cost_as(form: Form, graph: LabelledGraph, source: Source) -> int:
    vertex_named = _vertices_by_name(graph)
    if form in ("clusters", "labels"):
        names = set(vertex_named)
        if form == "labels" and "c" in source.text.split("\n"):  # a label, though that letter also opens a comment
            names.add("c")
        rows = solution.read_lists(source, names)
    else:
        rows = [(line, ends) for line, *ends in solution.read(source, vertex_named)]
    try:
        return len(deleted_by(form, rows, graph, vertex_named))
    except Malformed as error:
        raise source.error(None, f"malformed: {error}") from None


def _vertices_by_name(graph: LabelledGraph) -> dict[Any, int]:
    """In the order that a list of labels follows: numerical if all names are numbers, and otherwise the graph's."""
    vertices = list(range(graph.order))
    if all(isinstance(label, int) for label in graph.labels):
        vertices.sort(key=lambda x: int(str(graph.labels[x])))
    return {str(graph.labels[x]): x for x in vertices}
