"""The options of `judge`, and the solver that they describe."""

from __future__ import annotations

import argparse
import os
import shutil
from dataclasses import replace
from pathlib import Path

from cluster_oracle.judge.classes import CLASSES
from cluster_oracle.judge.grading import Decider, Heuristic, Minimiser
from cluster_oracle.judge.process import MIB, Limits
from cluster_oracle.judge.protocol import INPUTS, Protocol
from cluster_oracle.judge.random_cases import Plan
from cluster_oracle.judge.solver import Solver
from cluster_oracle.ports.port import Port
from cluster_oracle.processes.workers import usable_cores
from cluster_oracle.solutions.answers import FORMS

from ...common import UsageError, natural, positive, seconds
from ...inputs import ANSWER_HELP, add_reading_options
from ...paths import command_word, input_file, input_graphs, output_file, output_folder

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
        "command",
        type=command_word,
        nargs="+",
        metavar="COMMAND",
        help="reads a PACE graph, prints one deleted edge a line",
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
    add = parser.add_argument_group("a port of the paper's algorithm").add_argument
    add("--trace", action="store_true", help="it takes k as under --decide, and prints a trace: check every step")
    add("--partial", action="store_true", help='it is under way: any rule in any order, and "steps" may be absent')


def _add_limit_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("limits for each run").add_argument
    defaults = f"default: {_SECONDS}; about {_LARGE_CASE_SECONDS} on large cases; {_HEURISTIC_SECONDS} for a heuristic"
    add("--time-limit", type=seconds, metavar="S", help=defaults)
    add("--memory-limit", type=positive, default=_MEMORY_MIB, metavar="MIB", help="default: %(default)s")
    add("--output-limit", type=positive, default=_OUTPUT_MIB, metavar="MIB", help="default: %(default)s")
    add("--oracle-limit", type=seconds, default=60, metavar="S", help="for our own solver (default: 60)")


def _add_case_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("cases").add_argument
    add(
        "--graphs",
        type=input_graphs,
        nargs="+",
        metavar="GRAPH",
        help="these files, folders or corpus names instead of ours",
    )
    add("--add-graphs", type=input_graphs, nargs="+", default=[], metavar="GRAPH", help="these as well as ours")
    add("--repeat", type=input_file, metavar="FILE", help="one saved failure, byte for byte")
    add("--all", action="store_true", help="the whole corpus instead of a sample")
    add("--fuzz", type=natural, default=50, metavar="N", help="small random graphs (default: 50); 0 for no random ones")
    add("--budget", type=seconds, metavar="S", help="spend so long on the random cases (default: 15 to 35)")
    add("--cases", type=natural, metavar="N", help="give exactly so many random cases, however long they take")
    add("--at-most", type=_plan, default=Plan(), metavar="KIND=N,...", help="hold them down, as a report says to")
    add("--seed", type=int, help="default: 0, or a fresh one with --budget")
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
    add("--failures", type=output_folder, default=Path("failures"), metavar="FOLDER", help="where they are saved")
    add("--junit", type=output_file, metavar="FILE", help="also write the report as JUnit XML")


def _classes(text: str) -> list[str]:
    names = text.split(",")
    for name in names:
        if name not in CLASSES:
            raise argparse.ArgumentTypeError(f"{name} is not one of {', '.join(CLASSES)}")
    return names


def _plan(text: str) -> Plan:
    try:
        return Plan.parse(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def check_usage(args: argparse.Namespace) -> None:
    program = args.command[0]
    if shutil.which(program) is None:
        hint = "; it is run without a shell, so give its words separately" if " " in program else ""
        raise UsageError(f"cannot run {program}: there is no such executable{hint}")
    if args.max_ratio is not None and not (args.heuristic and args.max_ratio >= 1):
        raise UsageError("--max-ratio needs --heuristic, and a ratio of 1 or more")
    if "{k}" in args.command and not (args.decide or args.trace):
        raise UsageError("{k} in the command needs --decide or --trace")
    if args.decide and (args.cost or args.heuristic):
        raise UsageError("--decide goes with neither --cost nor --heuristic")
    if args.cost and args.answer:
        raise UsageError("--cost does not go with --answer")
    _check_cases(args)
    _check_trace(args)
    if args.answer_file and os.path.lexists(args.answer_file):
        raise UsageError(f"{args.answer_file} exists, and would be removed after each run; move it away first")


def _check_cases(args: argparse.Namespace) -> None:
    if args.budget is not None and args.cases is not None:
        raise UsageError("give either --budget or --cases")
    if (args.budget or args.cases) and (args.graphs or args.repeat):
        raise UsageError("--budget and --cases are for our random cases, which --graphs and --repeat leave out")


def _check_trace(args: argparse.Namespace) -> None:
    if args.partial and not args.trace:
        raise UsageError("--partial needs --trace")
    if args.trace and (args.cost or args.answer or args.heuristic):
        raise UsageError("--trace goes with none of --cost, --answer and --heuristic: the trace is the answer")
    if args.trace and (args.budget or args.cases or args.at_most != Plan()):
        raise UsageError(
            "--trace chooses its own cases, so leave out --budget, --cases and --at-most; --fuzz adds more"
        )


def make_solver(args: argparse.Namespace) -> Solver:
    command = tuple(args.command)

    def mentions(placeholder: str) -> bool:
        return any(placeholder in part for part in args.command)

    if args.file and not mentions("{graph}"):
        command += ("{graph}",)
    if (args.decide or args.trace) and not mentions("{k}"):
        command += ("{k}",)
    answer_file = args.answer_file
    if not answer_file and mentions("{answer}"):
        answer_file = "{graph}.answer"
    protocol = Protocol(args.input, args.zero, "cost" if args.cost else args.answer or "deleted", args.ignore_logs)
    if args.trace:
        return Port(command, _limits(args), protocol, answer_file, args.partial)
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


def options_to_repeat(args: argparse.Namespace) -> list[str]:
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


def large_case_seconds(args: argparse.Namespace, start_up: float) -> float:
    """The time limit on a case that the solver need not finish."""
    if args.time_limit is not None or args.heuristic:
        return _limits(args).seconds
    return min(_SECONDS, round(_LARGE_CASE_SECONDS + _START_UPS_ALLOWED * start_up))
