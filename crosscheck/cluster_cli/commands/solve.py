"""`solve`: deleted edges on standard output, a summary on standard error."""

from __future__ import annotations

import argparse
import json
import sys
from dataclasses import replace

from cluster_graphs.files import write_text
from cluster_graphs.formats import solution
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.memory import collector_paused
from cluster_graphs.result import Result, Status
from cluster_graphs.text import counted
from cluster_oracle import certificates, engines
from cluster_oracle.auto.portfolio import Portfolio
from cluster_oracle.bounds import Clock, EngineError, status_of
from cluster_oracle.certificates.checker import Rejected, check_certificate
from cluster_oracle.engines.brute import LARGEST_COMPONENT
from cluster_oracle.solving import Watcher, solve_by_portfolio, solve_labelled

from ..common import Exit, as_usage_error, print_json, protect_input, say, seconds, undecided
from ..inputs import GRAPH_HELP, add_reading_options, read_graph
from ..progress import Progress
from ..signals import interrupting


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("graph", metavar="GRAPH", help=GRAPH_HELP)
    parser.add_argument("-k", type=int, help="decide whether K deletions suffice")
    parser.add_argument("--engine", choices=engines.ENGINES, default="auto", help="default: auto")
    parser.add_argument("--time-limit", type=seconds, metavar="S", help="then print the best solution and bound so far")
    parser.add_argument("--certificate", metavar="FILE", help="also write a proof that no solution is smaller")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    clock = Clock(args.time_limit)
    with as_usage_error():
        engines.require(args.engine)
    protect_input(args.graph, args.certificate)
    graph = read_graph(args.graph, args)
    with interrupting(clock), collector_paused():
        with Progress(args.engine) as progress:
            result, certificate = _solve(graph, args, clock, progress.bounds)
        if args.json:
            fields = ("status", "cost", "lower_bound", "deleted", "clusters", "engine")
            print_json({name: getattr(result, name) for name in fields})
        else:
            sys.stdout.write(solution.write(result.deleted or ()))
        say(_summary(result, args.k, clock))
        if certificate:
            write_text(args.certificate, certificate)
            say(f"certificate checked and written to {args.certificate}")
        elif args.certificate:
            say("no certificate written: no proof was found and checked within the limits")
            return undecided(clock)
    return {Status.NO: Exit.WRONG, Status.UNKNOWN: undecided(clock)}.get(result.status, Exit.OK)


def _solve(graph: LabelledGraph, args: argparse.Namespace, clock: Clock, watch: Watcher) -> tuple[Result, str | None]:
    """The result, and the certificate's text if one was asked for and found. Proofs always come from `auto`."""
    if not args.certificate:
        return solve_labelled(graph, args.engine, args.k, clock, watch), None
    chosen = None if args.engine == "auto" else solve_labelled(graph, args.engine, args.k, clock, watch)
    portfolio = Portfolio(graph, None, clock, watch, certify=True)
    best = solve_by_portfolio(portfolio)
    result = chosen
    if result is None:
        result = replace(best, status=status_of(best.lower_bound, best.cost, args.k))
        if result.status == Status.NO:
            result = replace(result, cost=None, deleted=None, clusters=None)
    if (proofs := portfolio.proofs()) is None:
        return result, None
    certificate = certificates.assemble(graph, best.deleted or [], proofs)
    try:
        proven = check_certificate(graph, certificate, clock)
    except Rejected as error:
        raise EngineError(f"our own certificate does not check: {error}") from None
    except TimeoutError:
        return result, None
    if result.lower_bound > proven:
        raise EngineError(
            f"{result.engine} claims a lower bound of {result.lower_bound}, but {proven} deletions suffice"
        )
    return result, json.dumps(certificate, separators=(",", ":")) + "\n"


def _summary(result: Result, k: int | None, clock: Clock) -> str:
    deletions = counted(result.cost or 0, "deletion")
    if result.status == Status.OPTIMAL:
        return f"optimal: {deletions}, {counted(len(result.clusters or ()), 'cluster')} ({result.engine})"
    if result.status == Status.YES:
        return f"yes: a solution with {deletions} is within k = {k} ({result.engine})"
    if result.status == Status.NO:
        return f"no: every solution has more than {k} deletions ({result.engine})"
    why = "interrupted" if clock.interrupted else "out of time" if clock.expired else "a component is too large"
    if result.engine == "brute" and not clock.expired:
        why = f"it takes components of up to {LARGEST_COMPONENT} vertices"
    bounds = f"the best solution has {deletions}, and at least {result.lower_bound:,} are needed"
    return f"unknown, not proven optimal: {bounds} ({result.engine}: {why})"
