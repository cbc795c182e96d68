"""`solve`: deleted edges on standard output, a summary on standard error."""

from __future__ import annotations

import argparse
import json
import math
import sys
from dataclasses import replace
from functools import partial
from typing import Any

from cluster_graphs.formats import solution
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.memory import collector_paused
from cluster_graphs.reading.builder import Loaded
from cluster_graphs.result import Result, Status
from cluster_graphs.text import counted
from cluster_oracle import engines
from cluster_oracle.engines import runner
from cluster_oracle.engines.brute import LARGEST_COMPONENT
from cluster_oracle.engines.refutation import Refutation
from cluster_oracle.errors import EngineError, WrongAnswer
from cluster_oracle.processes.clock import Clock
from cluster_oracle.processes.workers import usable_cores
from cluster_oracle.solutions.bounds import Bounds, Task, status_of

from .. import clusters, outputs
from ..common import (
    Exit,
    OutOfTime,
    UsageError,
    as_usage_error,
    positive,
    print_json,
    say,
    seconds,
    undecided,
)
from ..inputs import GRAPH_HELP, add_reading_options, load_graph
from ..own_rules import add_rule_option, load_rules, require_branching
from ..paths import input_file, output_file
from ..progress import Progress
from ..signals import Alarm, interrupting

EXAMPLES = (
    ("solve a graph, and prove that the answer is optimal", "cluster-deletion solve karate --certificate proof.json"),
    ("decide whether 50 deletions suffice", "cluster-deletion solve karate -k 50"),
    ("take the best clusters found in a minute", "cluster-deletion solve g.txt --time-limit 60 --clusters out.csv"),
)

_FIELDS = ("status", "cost", "lower_bound", "deleted", "clusters", "engine")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graph", type=input_file, metavar="GRAPH", help=GRAPH_HELP)
    add("-k", type=int, help="decide whether K deletions suffice")
    add("--engine", choices=engines.ENGINES, help="default: auto, or tsur with --with-rule")
    add_rule_option(parser)
    add("--time-limit", type=seconds, metavar="S", help="then print the best solution and bound so far")
    add("--jobs", type=positive, default=usable_cores(), metavar="N", help="cores for auto (default: all available)")
    add(
        "--clusters",
        type=output_file,
        metavar="FILE",
        help="write each vertex's cluster to a .csv or .tsv file, or - for standard output",
    )
    add("--certificate", type=output_file, metavar="FILE", help="also write a proof that no solution is smaller")
    add(
        "--certify-bound",
        type=output_file,
        metavar="FILE",
        help="write the best solution and a proof of the bound, even if they differ",
    )
    add("--drat", type=output_file, metavar="FILE", help='with --engine sat and -k, write a DRAT proof of a "no"')
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    clock = Clock(args.time_limit)
    alarm = Alarm(clock)
    args.engine = args.engine or ("tsur" if args.with_rule else "auto")
    with as_usage_error():
        engines.require(args.engine)
    require_branching(args, [args.engine])
    if args.drat is not None and (args.engine != "sat" or args.k is None):
        raise UsageError('--drat proves a "no" from the SAT solver, so it needs --engine sat and -k')
    if args.clusters is not None:
        clusters.check_destination(args)
    runner.prepare(args.engine, certify=bool(args.certificate or args.certify_bound))
    try:
        rules = load_rules(args, alarm)
        loaded = load_graph(args.graph, args, alarm)
        with_clusters = args.json or args.clusters is not None
        task = Task(loaded.graph, args.k, jobs=args.jobs, with_clusters=with_clusters, rules=rules)
        with interrupting(clock), collector_paused():
            return _solve_and_write(task, loaded, args, clock, alarm)
    except WrongAnswer as error:
        if not args.with_rule:
            raise
        say(f"wrong: {error}. So one of your rules is unsafe, and `check-rule` looks for a small counterexample")
        return Exit.WRONG
    except OutOfTime:
        if args.json:
            print_json(vars(Result(Status.UNKNOWN, None, None, None, 0, args.engine)), args)
        raise


def _solve_and_write(task: Task, loaded: Loaded, args: argparse.Namespace, clock: Clock, alarm: Alarm) -> Exit:
    refutations: list[Refutation] | None = None if args.drat is None else []
    search = partial(_solve, task, args, clock, alarm, refutations)
    # A first solution takes about as long as reading did. If there is time for it, a slow machine must not lose it.
    has_time = args.time_limit is None or clock.remaining > args.time_limit / 2
    result, proven = search() if has_time else alarm.run("seeking a first solution", search)
    if not outputs.takes_standard_output(args):
        _show(result, args)
    if args.clusters is not None:
        clusters.write(args.clusters, loaded, result)
    say(_summary(result, task, clock))
    if task.rules and result.status != Status.YES and proven is None:
        say("note: the lower bound holds only if your rules are safe, which `check-rule` tests")
    lacks_proof = refutations is not None and not _write_refutation(refutations, result, args.drat)
    lacks_certificate = proven is not None and not _write_certificates(proven, args, clock)
    if (args.drat == "-" and not refutations) or (args.certificate == "-" and lacks_certificate):
        _show(result, args)  # nothing came to take its place
    if result.status == Status.UNKNOWN or lacks_proof or lacks_certificate:
        return undecided(clock)
    return Exit.WRONG if result.status == Status.NO else Exit.OK


def _solve(
    task: Task, args: argparse.Namespace, clock: Clock, alarm: Alarm, refutations: list[Refutation] | None
) -> tuple[Result, Bounds | None]:
    """The result, and if a certificate is wanted, the bounds that go into it. Those always come from `auto`."""
    with Progress(args.engine) as progress:

        def watch(lower: int, upper: int) -> None:
            alarm.grace = math.inf  # now there is something to lose, and the runner keeps time back to finish it
            progress.bounds(lower, upper)

        def run_engine(engine: str, task: Task) -> tuple[Result, Bounds]:
            return runner.run(engine, task, clock, watch, lambda note: say(f"note: {note}"), refutations)

        if not (args.certificate or args.certify_bound):
            return run_engine(args.engine, task)[0], None
        if args.engine == "auto":
            _, proven = run_engine("auto", replace(task, certify=True))
            return proven.result(status_of(proven.lower, proven.cost, task.k), task.with_clusters), proven
        result, _ = run_engine(args.engine, task)
        _, proven = run_engine("auto", replace(task, certify=True, rules=()))
    if proven.cost is not None and result.lower_bound > proven.cost:
        claim = f"{result.engine} claims a lower bound of {result.lower_bound}"
        raise WrongAnswer(f"{claim}, but {proven.cost} deletions suffice")
    return result, proven


def _show(result: Result, args: argparse.Namespace) -> None:
    if args.json:
        print_json({name: getattr(result, name) for name in _FIELDS}, args)
    else:
        sys.stdout.write(solution.write(result.deleted or ()))
    sys.stdout.flush()


def _write_refutation(refutations: list[Refutation], result: Result, path: str) -> bool:
    """Say whether all is there that was asked for: a "yes" needs no proof."""
    if refutations:
        written = f"DRAT proof written to {outputs.shown(path)}; `check --drat` checks it"
        outputs.write(path, refutations[-1].drat.decode(), written)
    else:
        why = 'the answer is "yes"' if result.status == Status.YES else "none was found within the limits"
        say(f"no DRAT proof written to {outputs.shown(path)}: {why}")
    return bool(refutations) or result.status == Status.YES


def _write_certificates(proven: Bounds, args: argparse.Namespace, clock: Clock) -> bool:
    """Say whether all that were asked for could be written. One of the optimum is written only once it is checked."""
    from cluster_oracle.certificates import assemble

    optimal = proven.lower == proven.cost
    checked = False
    if args.certify_bound or (optimal and proven.proofs is not None):
        certificate = assemble(proven.graph, proven.deleted or (), proven.lower, proven.proofs)
        checked = _is_checked_in_time(certificate, proven, clock)
        paths = [args.certify_bound] if args.certify_bound else []
        if args.certificate and optimal and checked:
            paths.append(args.certificate)
        what = "certificate" if optimal else f"certificate of the bound {proven.lower:,}"
        for path in paths:
            place = outputs.shown(path)
            note = (
                f"{what} checked and written to {place}" if checked else f"{what} written to {place}, not yet checked"
            )
            outputs.write(path, json.dumps(certificate, separators=(",", ":")) + "\n", note)
    if args.certificate and not (optimal and checked):
        say("no certificate written: no proof was found and checked within the limits; --certify-bound saves a bound")
        return False
    return True


def _is_checked_in_time(certificate: dict[str, Any], proven: Bounds, clock: Clock) -> bool:
    from cluster_oracle.certificates.checker import Rejected, check_certificate

    if clock.expired:
        return False
    try:
        check_certificate(proven.graph, certificate, clock)
    except Rejected as error:
        raise EngineError(f"our own certificate does not check: {error}") from None
    except TimeoutError:
        return False
    return True


def _cluster_count(graph: LabelledGraph, result: Result) -> int:
    """Each cluster has one vertex that keeps no edge to an earlier one."""
    deleted, labels = set(result.deleted or ()), graph.labels
    return graph.order - len({y for x, y in graph.edges if (labels[x], labels[y]) not in deleted})


def _summary(result: Result, task: Task, clock: Clock) -> str:
    k = task.k
    deletions = counted(result.cost or 0, "deletion")
    if result.status == Status.OPTIMAL:
        return f"optimal: {deletions}, {counted(_cluster_count(task.graph, result), 'cluster')} ({result.engine})"
    if result.status == Status.YES:
        return f"yes: a solution with {deletions} is within k = {k} ({result.engine})"
    if result.status == Status.NO:
        return f"no: every solution has more than {k} deletions ({result.engine})"
    why = "interrupted" if clock.interrupted else "out of time"
    if result.engine == "brute" and not clock.expired:
        why = f"it takes components of up to {LARGEST_COMPONENT} vertices"
    bounds = f"the best solution has {deletions}, and at least {result.lower_bound:,} are needed"
    return f"unknown, not proven optimal: {bounds} ({result.engine}: {why})"
