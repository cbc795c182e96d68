"""`check-rule`: testing a user's rule, and saving the graph on which it fails."""

from __future__ import annotations

import argparse
import hashlib
import shlex
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from cluster_graphs.files import write_text
from cluster_graphs.formats import graph6, pace
from cluster_graphs.text import plain
from cluster_graphs.user_rules import RuleError, UserRule
from cluster_oracle.judge.trials import Trial
from cluster_oracle.processes.clock import Clock
from cluster_oracle.rule_check.checker import Checker, Settings
from cluster_oracle.rule_check.findings import Findings, Verdict
from cluster_oracle.rule_check.larger_graphs import as_trial
from cluster_oracle.rule_check.premises import OUR_RULES
from cluster_oracle.rule_check.report import report
from cluster_oracle.rule_check.rule_process import RuleFault

from ..common import Exit, OutOfTime, UsageError, as_usage_error, natural, positive, print_json, say, seconds
from ..inputs import add_reading_options, expand_folder, is_graph6_stream, read_graph, read_stream
from ..paths import file_of_rule, input_file, input_graphs, output_folder, rule_source
from ..progress import Progress
from ..signals import Alarm

EXAMPLES = (
    ("test the function twins in rules.py", "cluster-deletion check-rule rules.py:twins"),
    ("only where B1 and B2 do not apply", "cluster-deletion check-rule rules.py:twins --after B1,B2"),
    ("on graphs that are piped in, as from `geng -c 9`", "cluster-deletion check-rule rules.py:twins --graphs -"),
)

_EXITS = {
    Verdict.NO_COUNTEREXAMPLE: Exit.OK,
    Verdict.UNSAFE: Exit.WRONG,
    Verdict.NEVER_APPLIED: Exit.UNDECIDED,
    Verdict.UNDECIDED: Exit.UNDECIDED,
    Verdict.INTERRUPTED: Exit.INTERRUPTED,
}
_LEAST_LOADING_SECONDS = 20
_DIGEST_LENGTH = 8  # enough to keep the failures in one folder apart


class _SplitAtCommas(argparse.Action):
    def __call__(self, _: Any, args: argparse.Namespace, text: Any, option_string: str | None = None) -> None:
        setattr(args, self.dest, [*getattr(args, self.dest), *(name.strip() for name in text.split(","))])


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("rule", type=rule_source, metavar="FILE.py:NAME", help="a function that yields a branching for each place")
    add(
        "--after",
        type=rule_source,
        action=_SplitAtCommas,
        default=[],
        metavar="RULE,...",
        help=f"only graphs to which none of these applies: {', '.join(OUR_RULES)}, a NAME in FILE.py, or OTHER.py:NAME",
    )
    add("--failures", type=output_folder, default=Path("failures"), metavar="FOLDER", help="where a failure is saved")
    add(
        "--time-limit",
        type=seconds,
        default=Settings.time_limit,
        metavar="S",
        help="after which a rule is taken to hang on a graph (default: %(default)s)",
    )

    group = parser.add_argument_group("the graphs")
    add = group.add_mutually_exclusive_group().add_argument
    add("--graphs", type=input_graphs, nargs="+", metavar="GRAPH", help="these instead of ours; graph6 may hold many")
    add("--repeat", type=input_file, metavar="FILE", help="one saved failure, as it is")
    add = group.add_argument
    add("--max-vertices", type=positive, metavar="N", help="leave out larger graphs")
    add("--cases", type=natural, default=Settings.cases, metavar="N", help="random graphs (default: %(default)s)")
    add("--seed", type=int, default=Settings.seed, help="for random graphs and numberings (default: %(default)s)")
    add(
        "--budget",
        type=seconds,
        default=Settings.budget,
        metavar="S",
        help="the most time for our graphs beyond the exhaustive part (default: %(default)s)",
    )
    add_reading_options(parser)


def run(args: argparse.Namespace) -> Exit:
    progress = Progress("check-rule")
    with as_usage_error():
        settings = Settings(args.seed, args.cases, args.max_vertices, args.time_limit, args.budget)
    checker = Checker(*_load(args), settings, progress.update)
    try:
        with progress, suppress(KeyboardInterrupt):  # what was found until then is still reported
            _check(checker, args)
    except RuleFault as fault:
        say(f"error: {fault}")
        if saved := _save(fault.trial, str(fault), args):
            say(f"the graph is saved as {saved['file']}; to repeat: {saved['command']}")
        return Exit.USAGE
    _show(checker.findings, args)
    return _EXITS[checker.findings.verdict] if checker.findings.is_finished else Exit.INTERRUPTED


def _load(args: argparse.Namespace) -> tuple[UserRule, list[str | UserRule]]:
    """A file can hang too. A limit that suits one call may be too short for its imports."""
    limit = max(args.time_limit, _LEAST_LOADING_SECONDS)
    try:
        return Alarm(Clock(limit)).run(
            "loading", lambda: (UserRule.load(args.rule), [_premise(name, args.rule) for name in args.after])
        )
    except OutOfTime:
        raise UsageError(f"loading {args.rule} hangs: it did not finish within the time limit of {limit:g} s") from None


def _premise(name: str, source: str) -> str | UserRule:
    if name in OUR_RULES:
        return name
    if ":" in name:
        return UserRule.load(name)
    try:
        return UserRule.load(f"{file_of_rule(source)}:{name}")
    except RuleError:
        ours = ", ".join(OUR_RULES)
        raise UsageError(
            f"--after: {name!r} is neither one of {ours} nor a function in {file_of_rule(source)}"
        ) from None


def _check(checker: Checker, args: argparse.Namespace) -> None:
    if args.repeat:
        checker.repeat(as_trial(args.repeat, read_graph(args.repeat, args)))
    elif args.graphs:
        checker.check_given(_given(args))
    else:
        checker.check()


def _given(args: argparse.Namespace) -> Iterator[Trial]:
    for name in [name for argument in args.graphs for name in expand_folder(argument)]:
        is_file = name == "-" or Path(name).exists()
        if is_file and is_graph6_stream(name, args.format):
            yield from (as_trial(each, graph6.decode(line, each)) for each, line in read_stream(name, args))
        else:
            yield as_trial(name, read_graph(name, args))


def _show(findings: Findings, args: argparse.Namespace) -> None:
    text = report(findings)
    saved = _save(findings.counterexample.trial, text, args) if findings.counterexample else {}
    if args.json:
        result = findings.to_json()
        if saved:
            result["counterexample"] |= saved
        print_json(result, args)
        return
    print(text)
    if saved:
        print(plain(f"Saved as {saved['file']}, with vertices from 1. To repeat:"))
        print(plain(f"  {saved['command']}"))


def _save(trial: Trial, finding: str, args: argparse.Namespace) -> dict[str, str]:
    """The graph's file and the command that repeats the failure, unless it is a repeat or cannot be written."""
    if args.repeat:
        return {}
    words = ["cluster-deletion", "check-rule", args.rule]
    if args.after:
        words += ["--after", ",".join(args.after)]
    if args.time_limit != Settings.time_limit:
        words += ["--time-limit", f"{args.time_limit:g}"]
    text = pace.write(trial.graph, comment="a rule sees vertex i of this file as i - 1")
    digest = hashlib.sha256(repr((words, text)).encode()).hexdigest()[:_DIGEST_LENGTH]
    stem = args.failures / f"{args.rule.rpartition(':')[2]}-{digest}"
    command = shlex.join([*words, "--repeat", f"{stem}.gr"])
    write_text(f"{stem}.gr", text)
    write_text(f"{stem}.txt", finding + "\n")
    write_text(f"{stem}.sh", command + "\n")
    return {} if args.unwritten else {"file": f"{stem}.gr", "command": command}
