"""`judge`: options, choosing the trials, and saving failures."""

from __future__ import annotations

import argparse
import hashlib
import shlex
import shutil
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from cluster_graphs.files import write_text
from cluster_graphs.formats import graph6, solution
from cluster_graphs.formats.source import load
from cluster_oracle.judge.grading import Mode, Solver, Verdict
from cluster_oracle.judge.hearing import Hearing, Outcome
from cluster_oracle.judge.process import Limits
from cluster_oracle.judge.trials import Trial, standard_trials
from cluster_oracle.workers import usable_cores

from ..common import Exit, UsageError, natural, positive, print_json, seconds
from ..display.judge_report import Report, Saved
from ..inputs import add_reading_options, expand_folder, is_graph6_stream, read_graph, read_stream
from ..progress import Progress

_GRACE_SECONDS = 2
_SECONDS, _HEURISTIC_SECONDS, _MEMORY_MIB, _OUTPUT_MIB = 10, 1, 2048, 32  # the default limits
_HEURISTIC_STRIDE = 4  # a heuristic may use its whole limit each time, so it gets every fourth trial


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] -- COMMAND ..."
    parser.add_argument(
        "command", nargs="+", metavar="COMMAND", help="reads a PACE graph, prints one deleted edge a line"
    )
    group = parser.add_argument_group("how the solver works")
    group.add_argument("--file", action="store_true", help="it takes a path: in place of {graph} in COMMAND, or last")
    add = group.add_mutually_exclusive_group().add_argument
    add("--cost", action="store_true", help="it prints only the number of deletions")
    add("--decide", action="store_true", help="it prints yes or no for k: in place of {k} in COMMAND, or last")
    add("--heuristic", action="store_true", help="score it by ratio, and send SIGTERM at the time limit")
    group.add_argument("--max-ratio", type=float, metavar="R", help="with --heuristic: fail above R times the optimum")
    add = parser.add_argument_group("limits for each run").add_argument
    add("--time-limit", type=seconds, metavar="S", help=f"default: {_SECONDS}, or {_HEURISTIC_SECONDS} for a heuristic")
    add("--memory-limit", type=positive, default=_MEMORY_MIB, metavar="MIB", help="default: %(default)s")
    add("--output-limit", type=positive, default=_OUTPUT_MIB, metavar="MIB", help="default: %(default)s")
    add("--oracle-limit", type=seconds, default=60, metavar="S", help="for our own solver (default: 60)")
    add = parser.add_argument_group("cases").add_argument
    add("--graphs", nargs="+", metavar="GRAPH", help="these files, folders or corpus names instead of ours")
    add("--repeat", metavar="FILE", help="one saved failure, byte for byte")
    add("--all", action="store_true", help="the whole corpus instead of a sample")
    add("--fuzz", type=natural, default=50, metavar="N", help="random graphs aimed at each rule (default: 50)")
    add("--seed", type=int, default=0, help="default: 0")
    add("--max-vertices", type=natural, metavar="N", help="leave out larger graphs")
    add("--jobs", type=positive, default=usable_cores(), metavar="N", help="runs at once (default: all cores)")
    add = parser.add_argument_group("failures").add_argument
    add("--keep-going", action="store_true", help="do not stop at the first; one of each verdict is shrunk")
    add(
        "--shrink-limit",
        type=seconds,
        default=120,
        metavar="S",
        help="for shrinking each; 0 turns it off (default: 120)",
    )
    add("--failures", type=Path, default=Path("failures"), metavar="FOLDER", help="where they are saved")
    add("--junit", metavar="FILE", help="also write the report as JUnit XML")
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    solver = _solver(args)
    trials = [trial for trial in _trials(args) if args.max_vertices is None or trial.order <= args.max_vertices]
    if not trials:
        raise UsageError("there are no graphs to judge the solver on")
    hearing = Hearing(solver, args.oracle_limit)
    outcomes: list[Outcome] = []
    firsts: dict[Verdict, Outcome] = {}
    saved = []
    with Progress("judge", len(trials)) as progress:
        with closing(hearing.outcomes(trials, args.jobs)) as stream:
            for outcome in stream:
                outcomes.append(outcome)
                progress.update(f"{len(firsts)} kinds of failure" if firsts else "no failure", len(outcomes))
                if outcome.grade.verdict not in (Verdict.ACCEPTED, Verdict.ORACLE):
                    firsts.setdefault(outcome.grade.verdict, outcome)
                    if not args.keep_going:
                        break
        for verdict, failure in firsts.items():
            progress.update(f"shrinking a case of {verdict}", len(outcomes))
            saved.append(
                _save(*hearing.shrunk(failure, 0 if args.repeat else args.shrink_limit), solver, args.failures)
            )

    report = Report(outcomes, len(trials), saved, args.heuristic)
    if args.json:
        print_json(report.to_json(), args)
    else:
        report.print()
    if args.junit:
        write_text(args.junit, report.to_junit())
    if report.verdict != Verdict.ORACLE:
        return Exit.OK if report.verdict == Verdict.ACCEPTED else Exit.WRONG
    only_slow = all(o.best is not None and not o.best for o in outcomes if o.grade.verdict == Verdict.ORACLE)
    return Exit.UNDECIDED if only_slow else Exit.INTERNAL


def _solver(args: argparse.Namespace) -> Solver:
    command = list(args.command)
    if shutil.which(command[0]) is None:
        hint = "; it is run without a shell, so give its words separately" if " " in command[0] else ""
        raise UsageError(f"cannot run {command[0]}: there is no such executable{hint}")
    if args.max_ratio is not None and not (args.heuristic and args.max_ratio >= 1):
        raise UsageError("--max-ratio needs --heuristic, and a ratio of 1 or more")
    if "{k}" in command and not args.decide:
        raise UsageError("{k} in the command needs --decide")
    for wanted, placeholder in ((args.file, "{graph}"), (args.decide, "{k}")):
        if wanted and not any(placeholder in part for part in command):
            command.append(placeholder)
    mode: Mode = "cost" if args.cost else "decision" if args.decide else "heuristic" if args.heuristic else "edges"
    limit = args.time_limit if args.time_limit is not None else _HEURISTIC_SECONDS if args.heuristic else _SECONDS
    limits = Limits(limit, args.memory_limit << 20, args.output_limit << 20, _GRACE_SECONDS * args.heuristic)
    return Solver(tuple(command), mode, limits, args.max_ratio)


def _trials(args: argparse.Namespace) -> list[Trial]:
    if args.repeat:
        args.format = "pace"
        return [replace(Trial.of(args.repeat, read_graph(args.repeat, args)), text=load(args.repeat).text)]
    if not args.graphs:
        trials = standard_trials(args.seed, args.fuzz, args.all)
        if args.heuristic and not args.all:
            return [
                *trials[::_HEURISTIC_STRIDE],
                *(Trial.of(name, read_graph(name, args)) for name in ("karate", "lesmis")),
            ]
        return trials
    trials = []
    for name in (name for argument in args.graphs for name in expand_folder(argument)):
        if is_graph6_stream(name, args.format):
            trials += [Trial.of(each, graph6.decode(line)) for each, line in read_stream(name, args)]
        else:
            trials.append(Trial.of(name, read_graph(name, args)))
    return sorted(trials, key=lambda trial: (trial.order, len(trial.edges)))


def _save(failure: Outcome, minimal: bool, solver: Solver, folder: Path) -> Saved:
    text, limits = failure.trial.input, solver.limits
    stem = f"{failure.grade.verdict.replace(' ', '-')}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"
    graph_file, solution_file = str(folder / f"{stem}.gr"), str(folder / f"{stem}.sol")
    options = {"cost": ["--cost"], "decision": ["--decide"], "heuristic": ["--heuristic"]}.get(solver.mode, [])
    options += ["--max-ratio", str(solver.max_ratio)] if solver.max_ratio else []
    for flag, value, default in (
        ("--time-limit", limits.seconds, _HEURISTIC_SECONDS if solver.mode == "heuristic" else _SECONDS),
        ("--memory-limit", limits.memory >> 20, _MEMORY_MIB),
        ("--output-limit", limits.output >> 20, _OUTPUT_MIB),
    ):
        options += [flag, str(value)] if value != default else []
    command = shlex.join(["cluster-deletion", "judge", "--repeat", graph_file, *options, "--", *solver.command])
    write_text(graph_file, text)
    write_text(solution_file, solution.write(failure.best.deleted or () if failure.best else ()))
    write_text(folder / f"{stem}.sh", command + "\n")
    return Saved(failure, minimal, graph_file, solution_file, command)
