"""`verify`: choosing the graphs and the pool, and deciding the exit status."""

from __future__ import annotations

import argparse
import os
import time
from collections.abc import Iterable
from contextlib import ExitStack
from itertools import islice, starmap
from pathlib import Path

import cluster_corpus
from cluster_corpus.generators import campaign
from cluster_deletion.algorithms import VARIANTS
from cluster_graphs.formats.source import display_name
from cluster_oracle import engines
from cluster_oracle.processes.workers import usable_cores
from cluster_oracle.verify.audit import FEATURES, OWN_FEATURES, UNREACHABLE
from cluster_oracle.verify.checks import DEFAULT_ENGINES, Case, Settings
from cluster_oracle.verify.pools import local_pool
from cluster_oracle.verify.remote import dask_pool
from cluster_oracle.verify.sweep import State, sweep
from cluster_oracle.verify.tally import Tally

from ..common import Exit, UsageError, as_usage_error, positive, print_json, say, seconds
from ..display.verify_report import print_report
from ..inputs import add_reading_options, expand_folder, is_graph6_stream, read_graph, read_stream
from ..progress import Progress

_STREAM_BATCH, _REMOTE_BATCH = 20, 100


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graphs", nargs="*", metavar="GRAPH", help="files, folders, corpus names, or - ; graph6 may hold many graphs")
    add("--campaign", type=positive, metavar="N", help="check N seeded random graphs, aimed at each rule in turn")
    add("--seed", type=int, default=0, help="for the campaign, the relabelling and the tie-breaks (default: 0)")
    add("--engines", metavar="A,B", help=f"default: those of a resumed sweep, or {','.join(DEFAULT_ENGINES)}")
    add("--variant", choices=VARIANTS, help="swap in a rule with a slip, to see the checks catch it")
    add("--optima-only", action="store_true", help="compare the engines' optima, and check nothing else")
    add("--all-sizes", action="store_true", help="try every check, even on graphs that look too large for it")
    add("--time-limit", type=seconds, default=Settings.time_limit, metavar="S", help="for each check (default: 60)")
    add("--jobs", type=positive, default=usable_cores(), metavar="N", help="local processes (default: all cores)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add("--state", type=Path, metavar="FILE", help="keep progress in FILE, and resume from it")
    add("--failures", type=Path, default=Path("failures"), metavar="FOLDER", help="where failing graphs are saved")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    if args.engines is not None:
        chosen = tuple(dict.fromkeys(name.strip() for name in args.engines.split(",")))
    else:
        chosen = State.load(args.state)[1].engines if args.state and args.state.exists() else DEFAULT_ENGINES
    settings = Settings(chosen, args.variant, args.seed, args.time_limit, args.optima_only, args.all_sizes)
    start = time.monotonic()
    with ExitStack() as stack:
        with as_usage_error():
            for engine in chosen:
                engines.require(engine)
            cases, total = _cases(args)
            pool = stack.enter_context(dask_pool(args.scheduler, say) if args.scheduler else local_pool(args.jobs))
        progress = stack.enter_context(Progress("verify", total))

        def show(done: int, tally: Tally) -> None:
            failed = tally.graphs["failed"] + tally.graphs["crashed"]
            progress.update(f"{failed:,} failed" if total else f"{done:,} checked, {failed:,} failed", done)

        size = (
            1 if total and (total < 200 or not args.scheduler) else _REMOTE_BATCH if args.scheduler else _STREAM_BATCH
        )
        tally = sweep(cases, settings, pool, args.failures, size, args.state, show)
    if not tally.graphs:
        raise UsageError("there are no graphs to verify")

    whole = not (args.graphs or args.campaign or args.optima_only) and set(engines.PAPER_ENGINES) <= set(chosen)
    features = FEATURES + OWN_FEATURES * ("by-cluster" in chosen)
    unreached = [name for name in features if not tally.fired[name] and name not in UNREACHABLE] if whole else []
    if tally.graphs["failed"] or unreached:
        verdict, status = "failed", Exit.WRONG
    elif tally.graphs["crashed"]:
        verdict, status = "crashed", Exit.INTERNAL
    else:
        verdict, status = ("undecided", Exit.UNDECIDED) if tally.graphs["undecided"] else ("verified", Exit.OK)
    if args.json:
        print_json({"status": verdict, "unreached": unreached, **tally.to_json()}, args)
    else:
        print_report(tally, unreached, verdict, time.monotonic() - start)
    return status


def _cases(args: argparse.Namespace) -> tuple[Iterable[Case], int | None]:
    """The graphs, and their number if it is known. Files are read before any work starts; streams as it goes."""
    if args.campaign:
        if args.graphs:
            raise UsageError("give either graphs or --campaign, not both")
        return (Case(name, graph) for name, graph in islice(campaign(args.seed), args.campaign)), args.campaign
    if not args.graphs:
        return map(_from_corpus, cluster_corpus.entries()), len(cluster_corpus.entries())
    sources: list[Iterable[Case]] = []
    for name in (name for argument in args.graphs for name in expand_folder(argument)):
        if name != "-" and not os.path.lexists(name) and (entry := cluster_corpus.find(name)):
            sources.append([Case(name, read_graph(name, args), entry.optimum)])
        elif is_graph6_stream(name, args.format):
            sources.append(starmap(Case, read_stream(name, args)))
        else:
            sources.append([Case(display_name(name), read_graph(name, args))])
    total = len(sources) if all(isinstance(source, list) for source in sources) else None
    return (case for source in sources for case in source), total


def _from_corpus(entry: cluster_corpus.Entry) -> Case:
    return Case(entry.name, cluster_corpus.build(entry.source), entry.optimum)
