"""`judge`: its options, and the order in which the cases are run."""

from __future__ import annotations

import argparse
import math
import os
import re
import shutil
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from statistics import median

from cluster_graphs.files import write_text
from cluster_graphs.formats import graph6
from cluster_graphs.formats.source import load
from cluster_graphs.text import counted
from cluster_oracle.judge.classes import CLASSES
from cluster_oracle.judge.failures import Saved, save_failure
from cluster_oracle.judge.grading import Decider, Heuristic, Minimiser
from cluster_oracle.judge.hints import better_protocol
from cluster_oracle.judge.judging import Judge
from cluster_oracle.judge.large_cases import large_cases
from cluster_oracle.judge.process import MIB, Limits
from cluster_oracle.judge.protocol import INPUTS, Protocol
from cluster_oracle.judge.small_cases import for_a_heuristic, small_cases
from cluster_oracle.judge.solver import Solver
from cluster_oracle.judge.trials import LargeCase, Trial
from cluster_oracle.judge.verdicts import LIMITS, Outcome, Verdict
from cluster_oracle.processes.workers import usable_cores
from cluster_oracle.solutions.answers import FORMS

from ..common import Exit, UsageError, natural, positive, print_json, say, seconds
from ..display.judge_report import Report
from ..inputs import ANSWER_HELP, add_reading_options, expand_folder, is_graph6_stream, read_graph, read_stream
from ..progress import Progress

# The default limits.
_SECONDS = 10
_HEURISTIC_SECONDS = 1
_LARGE_CASE_SECONDS = 3  # beyond the allowance for starting
_MEMORY_MIB = 2048
_OUTPUT_MIB = 32

_GRACE_SECONDS = 2  # for a heuristic to print its answer after SIGTERM
_START_UPS_ALLOWED = 3  # a large case also gets so many times what the solver takes on a small one


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] -- COMMAND ..."
    parser.add_argument(
        "command", nargs="+", metavar="COMMAND", help="reads a PACE graph, prints one deleted edge a line"
    )
    _add_protocol_options(parser)
    _add_limit_options(parser)
    _add_case_options(parser)
    _add_failure_options(parser)
    add_reading_options(parser)


def _add_protocol_options(parser: argparse.ArgumentParser) -> None:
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


def _add_limit_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("limits for each run").add_argument
    defaults = f"default: {_SECONDS}; about {_LARGE_CASE_SECONDS} on large cases; {_HEURISTIC_SECONDS} for a heuristic"
    add("--time-limit", type=seconds, metavar="S", help=defaults)
    add("--memory-limit", type=positive, default=_MEMORY_MIB, metavar="MIB", help="default: %(default)s")
    add("--output-limit", type=positive, default=_OUTPUT_MIB, metavar="MIB", help="default: %(default)s")
    add("--oracle-limit", type=seconds, default=60, metavar="S", help="for our own solver (default: 60)")


def _add_case_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("cases").add_argument
    add("--graphs", nargs="+", metavar="GRAPH", help="these files, folders or corpus names instead of ours")
    add("--add-graphs", nargs="+", default=[], metavar="GRAPH", help="these as well as ours")
    add("--repeat", metavar="FILE", help="one saved failure, byte for byte")
    add("--all", action="store_true", help="the whole corpus instead of a sample")
    add("--fuzz", type=natural, default=50, metavar="N", help="random graphs aimed at each rule (default: 50)")
    add("--seed", type=int, default=0, help="default: 0")
    add("--max-vertices", type=natural, metavar="N", help="leave out larger graphs")
    add("--jobs", type=positive, default=usable_cores(), metavar="N", help="runs at once (default: all cores)")


def _add_failure_options(parser: argparse.ArgumentParser) -> None:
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


def run(args: argparse.Namespace) -> Exit:
    solver = _solver(args)
    classes = [name for listed in args.classes for name in listed]
    most_vertices = math.inf if args.max_vertices is None else args.max_vertices
    judge = Judge(solver, args.oracle_limit, solver.limits.seconds, classes, most_vertices)
    report = _judge_answers(judge, args)
    if args.json:
        print_json(report.to_json(), args)
    else:
        report.print()
    if args.junit:
        write_text(args.junit, report.to_junit())
    return _exit_status(report)


class Findings:
    """The outcomes so far, and the first failure of each verdict."""

    def __init__(self, args: argparse.Namespace, progress: Progress) -> None:
        self._args = args
        self._progress = progress
        self.outcomes: list[Outcome] = []
        self.failures: dict[Verdict, Outcome] = {}
        self.done = 0  # cases, with those that were left out

    @property
    def must_stop(self) -> bool:
        return bool(self.failures) and not self._args.keep_going

    def add(self, outcome: Outcome | None) -> None:
        self.done += 1
        if outcome:
            self.outcomes.append(outcome)
            if outcome.is_failure:
                self.failures.setdefault(outcome.grade.verdict, outcome)
        self._progress.update(f"{len(self.failures)} kinds of failure" if self.failures else "no failure", self.done)

    def run(self, judge: Judge, cases: Sequence[Trial | LargeCase]) -> None:
        """Judge the cases, up to the first failure unless the run is to keep going."""
        if self.must_stop:
            return
        with closing(judge.outcomes(cases, _jobs(judge.solver, self._args))) as outcomes:
            for outcome in outcomes:
                self.add(outcome)
                if self.must_stop:
                    return

    def save_failures(self, judge: Judge) -> list[Saved]:
        """Shrink and save the first failure of each verdict."""
        args = self._args
        saved = []
        for verdict, failure in self.failures.items():
            self._progress.update(f"shrinking a case of {verdict}", self.done)
            smallest, minimal = judge.shrunk(failure, 0 if args.repeat else args.shrink_limit)
            saved.append(save_failure(judge, smallest, minimal, args.failures, _options_to_repeat(args)))
        return saved


def _judge_answers(judge: Judge, args: argparse.Namespace) -> Report:
    trials, large = _cases(args, judge)
    if not trials:
        raise UsageError("there are no graphs to judge the solver on")
    planned = len(trials) + len(large)
    with Progress("judge", planned) as progress:
        findings = Findings(args, progress)
        findings.run(judge, trials)
        if args.time_limit is None and not args.heuristic:
            start_up = median(outcome.grade.seconds for outcome in findings.outcomes)
            allowed = round(_LARGE_CASE_SECONDS + _START_UPS_ALLOWED * start_up)
            judge = replace(judge, large_case_seconds=min(_SECONDS, allowed))
        findings.run(judge, large)
        saved = findings.save_failures(judge)
        hint = None if args.repeat else _hint(judge, findings.failures)
    return Report(findings.outcomes, large, planned - findings.done, saved, args.heuristic, hint)


def _exit_status(report: Report) -> Exit:
    if report.verdict == Verdict.ACCEPTED:
        return Exit.OK
    if report.verdict != Verdict.ORACLE:
        return Exit.WRONG
    ours = [outcome.grade for outcome in report.outcomes if outcome.grade.verdict == Verdict.ORACLE]
    return Exit.UNDECIDED if all(grade.undecided for grade in ours) else Exit.INTERNAL


def _hint(judge: Judge, failures: dict[Verdict, Outcome]) -> str | None:
    """The options to add and to leave out, in words."""
    if all(verdict in LIMITS or failure.trial.large_case for verdict, failure in failures.items()):
        return None
    better = better_protocol(judge, any_input=list(failures) != [Verdict.SUBOPTIMAL])
    if better is None:
        return None
    wanted = better.options()
    dropped = [word for word in judge.solver.protocol.options() if word.startswith("--") and word not in wanted]
    parts = []
    if wanted:
        parts.append(f"with {' '.join(wanted)}")
    if dropped:
        parts.append(f"without {' or '.join(dropped)}")
    return " and ".join(parts)


def _classes(text: str) -> list[str]:
    names = text.split(",")
    for name in names:
        if name not in CLASSES:
            raise argparse.ArgumentTypeError(f"{name} is not one of {', '.join(CLASSES)}")
    return names


def _jobs(solver: Solver, args: argparse.Namespace) -> int:
    """Runs that all write to the same file must take turns."""
    if solver.answer_file and "{graph}" not in solver.answer_file:
        return 1
    return int(args.jobs)


def _check_usage(args: argparse.Namespace) -> None:
    program = args.command[0]
    if shutil.which(program) is None:
        hint = "; it is run without a shell, so give its words separately" if " " in program else ""
        raise UsageError(f"cannot run {program}: there is no such executable{hint}")
    if args.max_ratio is not None and not (args.heuristic and args.max_ratio >= 1):
        raise UsageError("--max-ratio needs --heuristic, and a ratio of 1 or more")
    if "{k}" in args.command and not args.decide:
        raise UsageError("{k} in the command needs --decide")
    if args.decide and (args.cost or args.heuristic):
        raise UsageError("--decide goes with neither --cost nor --heuristic")
    if args.cost and args.answer:
        raise UsageError("--cost does not go with --answer")
    if args.answer_file and os.path.lexists(args.answer_file):
        raise UsageError(f"{args.answer_file} exists, and would be removed after each run; move it away first")


def _solver(args: argparse.Namespace) -> Solver:
    _check_usage(args)
    command = tuple(args.command)

    def mentions(placeholder: str) -> bool:
        return any(placeholder in part for part in args.command)

    if args.file and not mentions("{graph}"):
        command += ("{graph}",)
    if args.decide and not mentions("{k}"):
        command += ("{k}",)
    answer_file = args.answer_file
    if not answer_file and mentions("{answer}"):
        answer_file = "{graph}.answer"
    protocol = Protocol(args.input, args.zero, "cost" if args.cost else args.answer or "deleted", args.ignore_logs)
    if args.heuristic:
        return Heuristic(command, _limits(args), protocol, answer_file, args.max_ratio)
    if args.decide:
        return Decider(command, _limits(args), protocol, answer_file)
    return Minimiser(command, _limits(args), protocol, answer_file)


def _limits(args: argparse.Namespace) -> Limits:
    limits = Limits(_SECONDS, args.memory_limit * MIB, args.output_limit * MIB)
    if args.heuristic:
        limits = replace(limits, seconds=_HEURISTIC_SECONDS, grace=_GRACE_SECONDS)
    if args.time_limit is not None:
        limits = replace(limits, seconds=args.time_limit)
    return limits


def _options_to_repeat(args: argparse.Namespace) -> list[str]:
    """Those that differ from their defaults, and that the solver does not know of itself."""
    options = []
    for flag, value, default in (
        ("--answer-file", args.answer_file, None),
        ("--time-limit", args.time_limit, None),
        ("--memory-limit", args.memory_limit, _MEMORY_MIB),
        ("--output-limit", args.output_limit, _OUTPUT_MIB),
    ):
        if value != default:
            options += [flag, str(value)]
    return options


def _cases(args: argparse.Namespace, judge: Judge) -> tuple[list[Trial], list[LargeCase]]:
    if args.repeat:
        return [_saved_trial(args)], []
    own = _own_trials(args, judge)
    if args.graphs:
        return own, []
    fewer = args.heuristic and not args.all
    small = small_cases(args.seed, args.fuzz, args.all, judge.classes)
    if fewer:
        small = for_a_heuristic(small)
    return [*filter(judge.admits, small), *own], large_cases(args.seed, args.all, judge.classes, fewer)


def _saved_trial(args: argparse.Namespace) -> Trial:
    """The file of `--repeat`, with its edges as they stand there."""
    args.format = "pace"
    trial = Trial.of(args.repeat, read_graph(args.repeat, args))
    text = load(args.repeat).text
    as_listed = tuple((int(x) - 1, int(y) - 1) for x, y in re.findall(r"(?m)^(\d+) (\d+)$", text))
    if len(as_listed) == len(trial.edges):
        trial = replace(trial, edges=as_listed)
    return replace(trial, text=text)


def _own_trials(args: argparse.Namespace, judge: Judge) -> list[Trial]:
    """The graphs of `--graphs` and `--add-graphs`, the smallest first."""
    trials = []
    for argument in [*(args.graphs or ()), *args.add_graphs]:
        for name in expand_folder(argument):
            if is_graph6_stream(name, args.format):
                trials += [Trial.of(each, graph6.decode(line)) for each, line in read_stream(name, args)]
            else:
                trials.append(Trial.of(name, read_graph(name, args)))
    admitted = sorted(filter(judge.admits, trials), key=lambda trial: trial.size)
    if len(admitted) < len(trials):
        say(f"note: left out {counted(len(trials) - len(admitted), 'graph')} of yours, for --class or --max-vertices")
    return admitted
