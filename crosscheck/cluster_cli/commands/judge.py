"""`judge`: options, choosing the trials, and saving failures."""

from __future__ import annotations

import argparse
import hashlib
import math
import os
import re
import shlex
import shutil
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from statistics import median

from cluster_graphs.files import write_text
from cluster_graphs.formats import graph6, solution
from cluster_graphs.formats.source import load
from cluster_graphs.text import counted
from cluster_oracle.judge.classes import CLASSES
from cluster_oracle.judge.grading import LIMITS, Mode, Solver, Verdict
from cluster_oracle.judge.hearing import Hearing, Outcome
from cluster_oracle.judge.process import Limits
from cluster_oracle.judge.protocol import INPUTS, Protocol
from cluster_oracle.judge.trials import Rung, Trial, standard_rungs, standard_trials
from cluster_oracle.processes.workers import usable_cores
from cluster_oracle.solutions.answers import FORMS

from ..common import Exit, UsageError, natural, positive, print_json, say, seconds
from ..display.judge_report import Report, Saved
from ..inputs import ANSWER_HELP, add_reading_options, expand_folder, is_graph6_stream, read_graph, read_stream
from ..progress import Progress

_GRACE_SECONDS = 2
_SECONDS, _HEURISTIC_SECONDS, _MEMORY_MIB, _OUTPUT_MIB = 10, 1, 2048, 32  # the default limits
_CLIMB_SECONDS = 3  # on a large case, beyond three times what the solver needs to start
_HEURISTIC_STRIDE = 4  # a heuristic may use its whole limit each time, so it gets every fourth trial


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] -- COMMAND ..."
    parser.add_argument(
        "command", nargs="+", metavar="COMMAND", help="reads a PACE graph, prints one deleted edge a line"
    )
    add = parser.add_argument_group("how the solver reads").add_argument
    add("--file", action="store_true", help="it takes a path: in place of {graph} in COMMAND, or last")
    add("--input", choices=INPUTS, default="pace", help="edgelist is bare, and sized opens with n m (default: pace)")
    add("--zero-based", action="store_const", const="both", dest="zero", help="it counts vertices from 0")
    add(
        "--class",
        action="append",
        type=_classes,
        default=[],
        dest="classes",
        metavar="A,B",
        help=f"it takes only graphs that are: {', '.join(CLASSES)}",
    )
    add = parser.add_argument_group("how it answers").add_argument
    add("--answer", choices=FORMS, help=ANSWER_HELP)
    add("--cost", action="store_true", help="it prints only the number of deletions")
    add("--decide", action="store_true", help="it prints yes or no for k: in place of {k} in COMMAND, or last")
    add("--heuristic", action="store_true", help="score it by ratio, and send SIGTERM at the time limit")
    add("--max-ratio", type=float, metavar="R", help="with --heuristic: fail above R times the optimum")
    add("--zero-based-answer", action="store_const", const="answer", dest="zero", help="it reads from 1, prints from 0")
    add(
        "--answer-file",
        metavar="PATH",
        help="it writes to this file, which may hold {graph}; or put {answer} in COMMAND",
    )
    add("--ignore-logs", action="store_true", help="pass over lines that do not have the answer's shape")
    add = parser.add_argument_group("limits for each run").add_argument
    defaults = f"default: {_SECONDS}, about {_CLIMB_SECONDS} on large cases, or {_HEURISTIC_SECONDS} for a heuristic"
    add("--time-limit", type=seconds, metavar="S", help=defaults)
    add("--memory-limit", type=positive, default=_MEMORY_MIB, metavar="MIB", help="default: %(default)s")
    add("--output-limit", type=positive, default=_OUTPUT_MIB, metavar="MIB", help="default: %(default)s")
    add("--oracle-limit", type=seconds, default=60, metavar="S", help="for our own solver (default: 60)")
    add = parser.add_argument_group("cases").add_argument
    add("--graphs", nargs="+", metavar="GRAPH", help="these files, folders or corpus names instead of ours")
    add("--add-graphs", nargs="+", default=[], metavar="GRAPH", help="these as well as ours")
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
    classes = [name for listed in args.classes for name in listed]
    most = math.inf if args.max_vertices is None else args.max_vertices
    hearing = Hearing(solver, args.oracle_limit, solver.limits.seconds, classes, most)
    trials, rungs = _cases(args, hearing)
    if not trials:
        raise UsageError("there are no graphs to judge the solver on")
    jobs = 1 if solver.answer_file and "{graph}" not in solver.answer_file else args.jobs
    outcomes: list[Outcome] = []
    firsts: dict[Verdict, Outcome] = {}
    done = 0

    def hear(cases: Sequence[Trial | Rung]) -> None:
        nonlocal done
        with closing(hearing.outcomes(cases, jobs)) as stream:
            while (args.keep_going or not firsts) and (outcome := next(stream, ...)) is not ...:
                done += 1
                outcomes.extend(filter(None, [outcome]))
                if outcome and outcome.is_failure:
                    firsts.setdefault(outcome.grade.verdict, outcome)
                progress.update(f"{len(firsts)} kinds of failure" if firsts else "no failure", done)

    with Progress("judge", len(trials) + len(rungs)) as progress:
        hear(trials)
        if args.time_limit is None and not args.heuristic:
            start = median(outcome.grade.seconds for outcome in outcomes)
            hearing = replace(hearing, climb_seconds=min(_SECONDS, round(_CLIMB_SECONDS + 3 * start)))
        hear(rungs)
        saved = []
        for verdict, failure in firsts.items():
            progress.update(f"shrinking a case of {verdict}", done)
            saved.append(_save(*hearing.shrunk(failure, 0 if args.repeat else args.shrink_limit), hearing, args))
        misunderstood = not args.repeat and any(v not in LIMITS and not f.trial.rung for v, f in firsts.items())
        better = hearing.better_protocol(any_input=list(firsts) != [Verdict.SUBOPTIMAL]) if misunderstood else None

    hint = _changes(solver.protocol, better) if better else None
    report = Report(outcomes, rungs, len(trials) + len(rungs) - done, saved, args.heuristic, hint)
    if args.json:
        print_json(report.to_json(), args)
    else:
        report.print()
    if args.junit:
        write_text(args.junit, report.to_junit())
    if report.verdict != Verdict.ORACLE:
        return Exit.OK if report.verdict == Verdict.ACCEPTED else Exit.WRONG
    only_slow = all(o.grade.undecided for o in outcomes if o.grade.verdict == Verdict.ORACLE)
    return Exit.UNDECIDED if only_slow else Exit.INTERNAL


def _changes(given: Protocol, better: Protocol) -> str:
    """The options to add and to leave out, in words."""
    wanted = better.options()
    parts = [f"with {' '.join(wanted)}"] if wanted else []
    if dropped := [word for word in given.options() if word[:2] == "--" and word not in wanted]:
        parts.append(f"without {' or '.join(dropped)}")
    return " and ".join(parts)


def _classes(text: str) -> list[str]:
    for name in (names := text.split(",")):
        if name not in CLASSES:
            raise argparse.ArgumentTypeError(f"{name} is not one of {', '.join(CLASSES)}")
    return names


def _solver(args: argparse.Namespace) -> Solver:
    command = list(args.command)
    if shutil.which(command[0]) is None:
        hint = "; it is run without a shell, so give its words separately" if " " in command[0] else ""
        raise UsageError(f"cannot run {command[0]}: there is no such executable{hint}")
    if args.max_ratio is not None and not (args.heuristic and args.max_ratio >= 1):
        raise UsageError("--max-ratio needs --heuristic, and a ratio of 1 or more")
    if "{k}" in command and not args.decide:
        raise UsageError("{k} in the command needs --decide")
    if (args.decide and (args.cost or args.heuristic)) or (args.cost and args.answer):
        raise UsageError("--decide goes with neither --cost nor --heuristic, and --cost does not go with --answer")
    if args.answer_file and os.path.lexists(args.answer_file):
        raise UsageError(f"{args.answer_file} exists, and would be removed after each run; move it away first")
    for wanted, placeholder in ((args.file, "{graph}"), (args.decide, "{k}")):
        if wanted and not any(placeholder in part for part in command):
            command.append(placeholder)
    answer_file = args.answer_file or ("{graph}.answer" if any("{answer}" in part for part in command) else None)
    mode: Mode = "decision" if args.decide else "heuristic" if args.heuristic else "exact"
    limit = args.time_limit if args.time_limit is not None else _HEURISTIC_SECONDS if args.heuristic else _SECONDS
    limits = Limits(limit, args.memory_limit << 20, args.output_limit << 20, _GRACE_SECONDS * args.heuristic)
    protocol = Protocol(args.input, args.zero, "cost" if args.cost else args.answer or "deleted", args.ignore_logs)
    return Solver(tuple(command), mode, limits, protocol, args.max_ratio, answer_file)


def _cases(args: argparse.Namespace, hearing: Hearing) -> tuple[list[Trial], list[Rung]]:
    if args.repeat:
        args.format = "pace"
        trial, text = Trial.of(args.repeat, read_graph(args.repeat, args)), load(args.repeat).text
        listed = tuple((int(x) - 1, int(y) - 1) for x, y in re.findall(r"(?m)^(\d+) (\d+)$", text))
        return [replace(trial, text=text, edges=listed if len(listed) == len(trial.edges) else trial.edges)], []
    own = []
    for name in (name for argument in [*(args.graphs or ()), *args.add_graphs] for name in expand_folder(argument)):
        if is_graph6_stream(name, args.format):
            own += [Trial.of(each, graph6.decode(line)) for each, line in read_stream(name, args)]
        else:
            own.append(Trial.of(name, read_graph(name, args)))
    admitted = sorted(filter(hearing.admits, own), key=lambda trial: (trial.order, len(trial.edges)))
    if len(admitted) < len(own):
        say(f"note: left out {counted(len(own) - len(admitted), 'graph')} of yours, for --class or --max-vertices")
    if args.graphs:
        return admitted, []
    sparing = args.heuristic and not args.all
    trials = standard_trials(args.seed, args.fuzz, args.all, hearing.classes, _HEURISTIC_STRIDE if sparing else 1)
    return [*filter(hearing.admits, trials), *admitted], standard_rungs(args.seed, args.all, hearing.classes, sparing)


def _save(failure: Outcome, minimal: bool, hearing: Hearing, args: argparse.Namespace) -> Saved:
    solver, text = hearing.solver, Protocol().write(failure.trial)
    stem = args.failures / f"{failure.grade.verdict.replace(' ', '-')}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"
    options = solver.protocol.options() + {"decision": ["--decide"], "heuristic": ["--heuristic"]}.get(solver.mode, [])
    for flag, value, default in (
        ("--max-ratio", args.max_ratio, None),
        ("--answer-file", args.answer_file, None),
        ("--time-limit", args.time_limit, None),
        ("--memory-limit", args.memory_limit, _MEMORY_MIB),
        ("--output-limit", args.output_limit, _OUTPUT_MIB),
    ):
        options += [flag, str(value)] if value != default else []
    command = shlex.join(["cluster-deletion", "judge", "--repeat", f"{stem}.gr", *options, "--", *solver.command])
    write_text(f"{stem}.gr", text)
    if (own := solver.protocol.write(failure.trial)) != text:
        write_text(f"{stem}.in", own)
    write_text(f"{stem}.sol", solution.write(hearing.answer(failure.trial).deleted or ()))
    write_text(f"{stem}.sh", command + "\n")
    return Saved(failure, minimal, f"{stem}.gr", f"{stem}.sol", command)
