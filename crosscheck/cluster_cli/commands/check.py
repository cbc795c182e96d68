"""`check`: one solution, or one proof, against a graph."""

from __future__ import annotations

import argparse
import sys
from dataclasses import dataclass
from typing import Any

from cluster_graphs.formats import InputError, solution
from cluster_graphs.formats.nodelink import parse_json
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.reading.errors import MAX_BYTES
from cluster_graphs.reading.source import load
from cluster_graphs.reading.unpacking import display_name, open_unpacked
from cluster_graphs.result import Status
from cluster_graphs.text import counted, plain
from cluster_oracle.certificates.checker import Rejected, check_certificate
from cluster_oracle.engines import runner
from cluster_oracle.errors import EngineError
from cluster_oracle.processes.clock import Clock
from cluster_oracle.processes.workers import usable_cores, warm_worker
from cluster_oracle.solutions.answers import FORMS, Invalid
from cluster_oracle.solutions.bounds import Task

from ..answer_files import cost_of_answer, cost_of_model
from ..common import Exit, OutOfTime, UsageError, print_json, say, seconds
from ..inputs import ANSWER_HELP, GRAPH_HELP, add_reading_options, read_graph
from ..paths import input_file
from ..progress import Progress
from ..signals import Alarm

EXAMPLES = (
    (
        "see whether these deletions are a solution, and the smallest",
        "cluster-deletion check graph.gr answer.txt --optimal",
    ),
    ("check a proof that `solve --certificate` wrote", "cluster-deletion check graph.gr --certificate proof.json"),
    ("check a solver's output for an export", "cluster-deletion check graph.gr model.txt --map variables.json"),
)

_EXITS = {
    "valid": Exit.OK,
    "optimal": Exit.OK,
    "proved": Exit.OK,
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
    add("graph", type=input_file, metavar="GRAPH", help=GRAPH_HELP)
    add("solution", type=input_file, metavar="SOLUTION", nargs="?", help="a file, or - for standard input")
    add("--answer", choices=FORMS, default="deleted", help=ANSWER_HELP)
    add(
        "--map",
        type=input_file,
        metavar="FILE",
        help="SOLUTION is a solver's output for the export that wrote this map",
    )
    add("--optimal", action="store_true", help="also check that no solution is smaller")
    add(
        "--certificate",
        type=input_file,
        metavar="FILE",
        help="check this proof of an optimum or a bound, with no solver",
    )
    add(
        "--drat",
        type=input_file,
        metavar="FILE",
        help="check this DRAT proof, in text or binary, against the CNF of `export -k K`",
    )
    add("-k", type=int, help="for --drat: the number of deletions that the proof shows to be too few")
    add("--time-limit", type=seconds, metavar="S", help="then say unknown")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    _require_consistent(args)
    clock = Clock(args.time_limit)
    alarm = Alarm(clock)
    known = _Known()
    try:
        graph = read_graph(args.graph, args, alarm)
    except OutOfTime as error:
        if args.json:
            print_json({"status": "unknown", "reason": str(error), **vars(known)}, args)
        raise
    try:
        status, reason = alarm.run("checking", lambda: _check(graph, args, clock, known))
    except Invalid as error:
        separator = "," if str(error).startswith("line") else ":"
        status, reason = "invalid", f"{args.solution}{separator} {error}"
    except Rejected as error:
        status, reason = "rejected", f"{args.certificate or args.drat}: {error}"
    except (TimeoutError, OutOfTime):
        what = _unchecked(args, known)
        status, reason = "unknown", f"the {what} could not be checked within the time limit"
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


def _unchecked(args: argparse.Namespace, known: _Known) -> str:
    if args.solution and known.cost is None:
        return "solution"
    if args.certificate:
        return "certificate"
    return "proof" if args.drat else "solution's optimality"


def _require_consistent(args: argparse.Namespace) -> None:
    if bool(args.drat) != (args.k is not None):
        raise UsageError("--drat FILE and -k K go together: the proof is of the CNF that `export -k K` writes")
    if args.drat and (args.certificate or args.optimal):
        raise UsageError("--drat, --certificate and --optimal each establish a lower bound; give --drat alone")
    if args.map and not args.solution:
        raise UsageError("--map needs a SOLUTION: the output of the solver")
    if args.map and args.answer != "deleted":
        raise UsageError("with --map, SOLUTION is a solver's output, so --answer does not apply")
    if not (args.solution or args.certificate or args.drat):
        raise UsageError("give a SOLUTION, --certificate FILE, or -k K --drat FILE")
    if [args.graph, args.solution, args.map, args.certificate, args.drat].count("-") > 1:
        raise UsageError("only one file can come from standard input")


def _check(graph: LabelledGraph, args: argparse.Namespace, clock: Clock, known: _Known) -> tuple[str, str]:
    """The status, and the reason for it."""
    if args.map:
        known.cost = cost_of_model(graph, load(args.solution, args.encoding), load(args.map))
    elif args.solution:
        known.cost = cost_of_answer(graph, load(args.solution, args.encoding), args.answer)
    if args.drat:
        return _compare_with_refutation(graph, args.k, _read_proof(args.drat), clock, known)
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


def _read_proof(path: str) -> bytes:
    with open_unpacked(path) as stream:
        proof = stream.read(MAX_BYTES + 1)
    if len(proof) > MAX_BYTES:
        cause = (
            f"the proof is over the limit of {MAX_BYTES >> 20} MiB; check it against the exported CNF with drat-trim"
        )
        raise InputError(display_name(path), None, cause)
    return proof


def _compare_with_refutation(
    graph: LabelledGraph, k: int, proof: bytes, clock: Clock, known: _Known
) -> tuple[str, str]:
    from cluster_oracle.exchange import drat

    with warm_worker() as worker:
        (fault,) = worker.run(clock, drat.report_fault, graph.edges, k, proof)
    if fault is not None:
        raise Rejected(fault)
    known.lower_bound = max(0, k + 1)
    if known.cost is None:
        return "proved", f"every solution has more than {counted(k, 'deletion')}"
    size = counted(known.cost, "deletion")
    if known.cost < known.lower_bound:
        raise EngineError(f"the proof was accepted for k = {k}, but this valid solution has {size}")
    if known.cost == known.lower_bound:
        return "optimal", f"{size}, and the proof shows that no solution is smaller"
    return "unknown", f"the solution has {size}, and the proof shows {known.lower_bound:,} necessary"


def _search_for_better(graph: LabelledGraph, cost: int, clock: Clock, known: _Known) -> tuple[str, str]:
    task = Task(graph, cost - 1, jobs=usable_cores(), with_clusters=False)
    with Progress("check") as progress:
        result, _ = runner.run("auto", task, clock, progress.bounds, notify=lambda note: say(f"note: {note}"))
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
