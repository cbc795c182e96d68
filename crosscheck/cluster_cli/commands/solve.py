"""`solve`: deleted edges on standard output, a summary on standard error."""

from __future__ import annotations

import argparse
import json
import sys
from dataclasses import replace

from cluster_graphs.files import write_text
from cluster_graphs.formats import solution
from cluster_graphs.memory import collector_paused
from cluster_graphs.result import Result, Status
from cluster_graphs.text import counted
from cluster_oracle import certificates, engines
from cluster_oracle.certificates.checker import Rejected, check_certificate
from cluster_oracle.engines import runner
from cluster_oracle.engines.brute import LARGEST_COMPONENT
from cluster_oracle.errors import EngineError
from cluster_oracle.processes.clock import Clock
from cluster_oracle.processes.workers import usable_cores
from cluster_oracle.solutions.bounds import Bounds, Task, status_of

from ..common import Exit, OutOfTime, as_usage_error, positive, print_json, protect_input, say, seconds, undecided
from ..inputs import GRAPH_HELP, add_reading_options, read_graph
from ..progress import Progress
from ..signals import interrupting

_FIELDS = ("status", "cost", "lower_bound", "deleted", "clusters", "engine")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", metavar="GRAPH", help=GRAPH_HELP)
    add("-k", type=int, help="decide whether K deletions suffice")
    add("--engine", choices=engines.ENGINES, default="auto", help="default: auto")
    add("--time-limit", type=seconds, metavar="S", help="then print the best solution and bound so far")
    add("--jobs", type=positive, default=usable_cores(), metavar="N", help="cores for auto (default: all available)")
    add("--certificate", metavar="FILE", help="also write a proof that no solution is smaller")
    add("--certify-bound", metavar="FILE", help="write the best solution and a proof of the bound, even if they differ")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    clock = Clock(args.time_limit)
    with as_usage_error():
        engines.require(args.engine)
    protect_input(args.graph, args.certificate, args.certify_bound)
    try:
        task = Task(read_graph(args.graph, args, clock), args.k, jobs=args.jobs)
    except OutOfTime:
        if args.json:
            print_json(vars(Result(Status.UNKNOWN, None, None, None, 0, args.engine)), args)
        raise
    with interrupting(clock), collector_paused():
        with Progress(args.engine) as progress:
            result, proven = _solve(task, args, clock, progress.bounds)
        if args.json:
            print_json({name: getattr(result, name) for name in _FIELDS}, args)
        else:
            sys.stdout.write(solution.write(result.deleted or ()))
        sys.stdout.flush()
        say(_summary(result, args.k, clock))
        if proven and not _certify(proven, args, clock):
            return undecided(clock)
    return {Status.NO: Exit.WRONG, Status.UNKNOWN: undecided(clock)}.get(result.status, Exit.OK)


def _solve(task: Task, args: argparse.Namespace, clock: Clock, watch: runner.Watcher) -> tuple[Result, Bounds | None]:
    """The result, and if a certificate is wanted, the bounds that go into it. Proofs always come from `auto`."""
    if not (args.certificate or args.certify_bound):
        return runner.run(args.engine, task, clock, watch)[0], None
    result = None if args.engine == "auto" else runner.run(args.engine, task, clock, watch)[0]
    _, proven = runner.run("auto", replace(task, certify=True), clock, watch)
    if result is not None and proven.cost is not None and result.lower_bound > proven.cost:
        claim = f"{result.engine} claims a lower bound of {result.lower_bound}"
        raise EngineError(f"{claim}, but {proven.cost} deletions suffice")
    return proven.result(status_of(proven.lower, proven.cost, task.k)) if result is None else result, proven


def _certify(proven: Bounds, args: argparse.Namespace, clock: Clock) -> bool:
    """Write the certificates that were asked for, and say whether that could be done."""
    graph, optimal = proven.graph, proven.lower == proven.cost
    paths = [args.certify_bound] if args.certify_bound else []
    checked = False
    if paths or (optimal and proven.proofs is not None):
        certificate = certificates.assemble(graph, proven.deleted or (), proven.lower, proven.proofs)
        try:
            checked = not clock.expired and bool(check_certificate(graph, certificate, clock))
        except Rejected as error:
            raise EngineError(f"our own certificate does not check: {error}") from None
        except TimeoutError:
            pass
        for path in paths + [args.certificate] * bool(args.certificate and optimal and checked):
            write_text(path, json.dumps(certificate, separators=(",", ":")) + "\n")
            what = "certificate" if optimal else f"certificate of the bound {proven.lower:,}"
            say(f"{what} checked and written to {path}" if checked else f"{what} written to {path}, not yet checked")
    if args.certificate and not (optimal and checked):
        say("no certificate written: no proof was found and checked within the limits; --certify-bound saves a bound")
        return False
    return True


def _summary(result: Result, k: int | None, clock: Clock) -> str:
    deletions = counted(result.cost or 0, "deletion")
    if result.status == Status.OPTIMAL:
        return f"optimal: {deletions}, {counted(len(result.clusters or ()), 'cluster')} ({result.engine})"
    if result.status == Status.YES:
        return f"yes: a solution with {deletions} is within k = {k} ({result.engine})"
    if result.status == Status.NO:
        return f"no: every solution has more than {k} deletions ({result.engine})"
    why = "interrupted" if clock.interrupted else "out of time"
    if result.engine == "brute" and not clock.expired:
        why = f"it takes components of up to {LARGEST_COMPONENT} vertices"
    bounds = f"the best solution has {deletions}, and at least {result.lower_bound:,} are needed"
    return f"unknown, not proven optimal: {bounds} ({result.engine}: {why})"
