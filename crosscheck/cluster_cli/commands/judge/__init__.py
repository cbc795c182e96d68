"""`judge`: is this program a right solver?"""

from __future__ import annotations

import argparse
import math
import secrets

from cluster_oracle.judge.judging import Judge
from cluster_oracle.judge.verdicts import Verdict

from ... import outputs
from ...common import Exit, print_json
from ...display.judge_report import Report
from .answers import judge_answers
from .options import check_usage, configure, make_solver
from .port import judge_port, port_exit_status

__all__ = ["EXAMPLES", "configure", "run"]

EXAMPLES = (
    ("judge a solver that reads and writes as in PACE", "cluster-deletion judge -- ./my-solver"),
    ("a port of the paper's algorithm, step by step", "cluster-deletion judge --trace -- python port.py {k}"),
    ("a nightly run: ten minutes of fresh random graphs", "cluster-deletion judge --budget 600 -- ./my-solver"),
)

_FRESH_SEEDS = 10**9  # so that no two nights are likely to share one


def run(args: argparse.Namespace) -> Exit:
    check_usage(args)
    if args.seed is None:
        args.seed = secrets.randbelow(_FRESH_SEEDS) if args.budget else 0
    solver = make_solver(args)
    classes = [name for listed in args.classes for name in listed]
    most_vertices = math.inf if args.max_vertices is None else args.max_vertices
    judge = Judge(solver, args.oracle_limit, solver.limits.seconds, classes, most_vertices)
    report = judge_port(judge, args) if args.trace else judge_answers(judge, args)
    if args.json:
        print_json(report.to_json(), args)
    elif not outputs.takes_standard_output(args):
        report.print()
    if args.junit:
        outputs.write(args.junit, report.to_junit())
    return _exit_status(report) if isinstance(report, Report) else port_exit_status(report)


def _exit_status(report: Report) -> Exit:
    if report.verdict == Verdict.ACCEPTED:
        return Exit.OK
    if report.verdict != Verdict.ORACLE:
        return Exit.WRONG
    ours = [outcome.grade for outcome in report.outcomes if outcome.grade.verdict == Verdict.ORACLE]
    return Exit.UNDECIDED if all(grade.undecided for grade in ours) else Exit.INTERNAL
