"""`verify`: choosing the graphs and the pool, and deciding the exit status."""

from __future__ import annotations

import argparse
import hashlib
import os
import time
from collections.abc import Iterable
from contextlib import ExitStack
from itertools import chain, islice, starmap
from pathlib import Path

import cluster_corpus
from cluster_corpus.generators import campaign
from cluster_deletion.algorithms import VARIANTS
from cluster_graphs.reading.unpacking import display_name
from cluster_oracle import engines
from cluster_oracle.processes.workers import usable_cores
from cluster_oracle.verify import coverage
from cluster_oracle.verify.audit import user_rule_name
from cluster_oracle.verify.checks import DEFAULT_ENGINES, Case, Settings
from cluster_oracle.verify.pools import local_pool
from cluster_oracle.verify.remote import dask_pool
from cluster_oracle.verify.sweep import State, sweep
from cluster_oracle.verify.tally import Tally

from ..common import Exit, UsageError, as_usage_error, positive, print_json, say, seconds
from ..display.verify_report import print_report
from ..inputs import add_reading_options, expand_folder, is_graph6_stream, read_graph, read_stream
from ..own_rules import add_rule_option, load_rules, require_branching
from ..paths import file_of_rule, input_graphs, output_folder, state_file
from ..progress import Progress

EXAMPLES = (
    ("check the corpus, as `make verify` does", "cluster-deletion verify"),
    ("see whether all the engines agree on your graphs", "cluster-deletion verify my-graphs/"),
    ("check random graphs, and resume if stopped", "cluster-deletion verify --campaign 10000 --state sweep.json"),
)

# Graphs are handed out in batches where there are many, since each hand-over has a cost, above all through Dask.
_STREAM_BATCH = 20
_REMOTE_BATCH = 100


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "graphs",
        type=input_graphs,
        nargs="*",
        metavar="GRAPH",
        help="files, folders, corpus names, or - ; graph6 may hold many graphs",
    )
    add("--campaign", type=positive, metavar="N", help="check N seeded random graphs, aimed at each rule in turn")
    add("--seed", type=int, default=0, help="for the campaign, the relabelling and the tie-breaks (default: 0)")
    add("--engines", metavar="A,B", help=f"default: those of a resumed sweep, or {','.join(DEFAULT_ENGINES)}")
    add("--variant", choices=VARIANTS, help="swap in a rule with a slip, to see the checks catch it")
    add_rule_option(parser)
    add("--optima-only", action="store_true", help="compare the engines' optima, and check nothing else")
    add("--all-sizes", action="store_true", help="try every check, even on graphs that look too large for it")
    add("--coverage", action="store_true", help="count each rule, case and step, as a run over the corpus does")
    add("--time-limit", type=seconds, default=Settings.time_limit, metavar="S", help="for each check (default: 60)")
    add("--jobs", type=positive, default=usable_cores(), metavar="N", help="local processes (default: all cores)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add("--state", type=state_file, metavar="FILE", help="keep progress in FILE, and resume from it")
    add(
        "--failures",
        type=output_folder,
        default=Path("failures"),
        metavar="FOLDER",
        help="where failing graphs are saved",
    )
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    rules = [rule.name for rule in load_rules(args)]
    settings = Settings(
        _engines(args),
        args.variant,
        args.seed,
        args.time_limit,
        args.optima_only,
        args.all_sizes,
        rules=tuple(args.with_rule),
        rules_digest=_digest_of_rules(args),
    )
    require_branching(args, settings.engines)
    start = time.monotonic()
    tally = _sweep(args, settings)
    if not tally.graphs:
        raise UsageError("there are no graphs to verify")

    # Only the corpus is meant to reach everything, so only there is a gap a failure. A user's rule may hide ours.
    is_corpus = not (args.graphs or args.campaign)
    must_reach_all = is_corpus and not (args.optima_only or rules)
    short_of_goal = coverage.short_of_goal(tally.fired, settings.engines) if must_reach_all else {}
    if tally.graphs["failed"] or short_of_goal:
        verdict, status = "failed", Exit.WRONG
    elif tally.graphs["crashed"]:
        verdict, status = "crashed", Exit.INTERNAL
    elif tally.graphs["undecided"]:
        verdict, status = "undecided", Exit.UNDECIDED
    else:
        verdict, status = "verified", Exit.OK

    audits = {rule: None if args.optima_only else tally.fired[user_rule_name(rule)] for rule in rules}
    if args.json:
        gaps = {"unreached": list(short_of_goal), "not_covered": coverage.never_reached(tally.fired)}
        print_json({"status": verdict, **gaps, "rules": audits, **tally.to_json()}, args)
    else:
        print_report(
            tally,
            short_of_goal,
            verdict,
            time.monotonic() - start,
            with_counts=is_corpus or args.coverage,
            user_rules=audits,
        )
    return status


def _digest_of_rules(args: argparse.Namespace) -> str:
    """It changes when the file of a user's rule does."""
    contents = [Path(file_of_rule(source)).read_bytes() for source in args.with_rule]
    return hashlib.sha256(b"\0".join(contents)).hexdigest() if contents else ""


def _engines(args: argparse.Namespace) -> tuple[str, ...]:
    if args.engines is not None:
        return tuple(dict.fromkeys(name.strip() for name in args.engines.split(",")))
    if args.state and args.state.exists():
        _, stored = State.load(args.state)
        return stored.engines
    return DEFAULT_ENGINES


def _sweep(args: argparse.Namespace, settings: Settings) -> Tally:
    with ExitStack() as stack:
        with as_usage_error():
            for engine in settings.engines:
                engines.require(engine)
            cases, total = _cases(args)
            pool = stack.enter_context(dask_pool(args.scheduler, say) if args.scheduler else local_pool(args.jobs))
        progress = stack.enter_context(Progress("verify", total))

        def show(done: int, tally: Tally) -> None:
            failed = f"{tally.failed_or_crashed:,} failed"
            progress.update(failed if total else f"{done:,} checked, {failed}", done)

        size = _batch_size(total, remote=bool(args.scheduler))
        return sweep(
            cases, settings, pool, failures=args.failures, batch_size=size, state_file=args.state, progress=show
        )


def _batch_size(total: int | None, remote: bool) -> int:
    if total is None:
        return _REMOTE_BATCH if remote else _STREAM_BATCH
    if remote and total >= 2 * _REMOTE_BATCH:
        return _REMOTE_BATCH
    return 1


def _cases(args: argparse.Namespace) -> tuple[Iterable[Case], int | None]:
    """The graphs, and their number if it is known. Files are read before any work starts; streams as it goes."""
    if args.campaign:
        if args.graphs:
            raise UsageError("give either graphs or --campaign, not both")
        return starmap(Case, islice(campaign(args.seed), args.campaign)), args.campaign
    if not args.graphs:
        return map(_from_corpus, cluster_corpus.entries()), len(cluster_corpus.entries())
    sources = [_cases_in(name, args) for argument in args.graphs for name in expand_folder(argument)]
    has_stream = any(not isinstance(source, list) for source in sources)
    return chain.from_iterable(sources), None if has_stream else len(sources)


def _cases_in(name: str, args: argparse.Namespace) -> Iterable[Case]:
    """A list of one graph, or a lazy stream of many."""
    entry = None if name == "-" or os.path.lexists(name) else cluster_corpus.find(name)
    if entry:
        return [Case(name, read_graph(name, args), entry.optimum)]
    if is_graph6_stream(name, args.format):
        return starmap(Case, read_stream(name, args))
    return [Case(display_name(name), read_graph(name, args))]


def _from_corpus(entry: cluster_corpus.Entry) -> Case:
    return Case(entry.name, cluster_corpus.build(entry.source), entry.optimum)
