"""Judging a solver by its answers: the small cases, the large ones, and then the random ones."""

from __future__ import annotations

import argparse
import time
from dataclasses import replace
from statistics import median

from cluster_oracle.judge.grading import AnsweringSolver
from cluster_oracle.judge.hints import assumed_class, right_protocol
from cluster_oracle.judge.judging import Judge
from cluster_oracle.judge.large_cases import large_cases
from cluster_oracle.judge.protocol import Protocol
from cluster_oracle.judge.random_cases import RandomCases
from cluster_oracle.judge.sampling import Sampler
from cluster_oracle.judge.small_cases import for_a_heuristic, small_cases
from cluster_oracle.judge.trials import LargeCase, Trial
from cluster_oracle.judge.verdicts import LIMITS, Outcome, Verdict

from ...common import UsageError, say
from ...display.judge_report import Report
from ...progress import Progress
from .findings import Findings
from .options import large_case_seconds, make_solver
from .own_graphs import own_trials, saved_trial

# By default the random cases fill the run up to so many seconds, which leaves a compiled solver within a minute.
_WHOLE_RUN_SECONDS = 50
_LEAST_RANDOM_SECONDS, _MOST_RANDOM_SECONDS = 15, 35
_COMPILED_START_UP = 0.015  # seconds. An interpreter takes longer, needs the time more, and always gets the most


def judge_answers(judge: Judge, args: argparse.Namespace) -> Report:
    began = time.monotonic()
    trials, large = _cases(args, judge)
    if not trials:
        raise UsageError("there are no graphs to judge the solver on")
    planned = len(trials) + len(large)
    with Progress("judge", planned) as progress:
        findings = Findings(args, progress)
        findings.run(judge, trials)
        start_up = median(outcome.grade.seconds for outcome in findings.outcomes)
        judge = replace(judge, large_case_seconds=large_case_seconds(args, start_up))
        findings.run(judge, large)
        sampler = None if findings.must_stop else _sampler(judge, args, start_up, began)
        if sampler:
            findings.sample(sampler)
        saved = findings.save_failures(judge)
        hint = None if args.repeat else _hint(judge, findings.failures, args)
    unrun = planned - findings.done
    coverage = sampler.coverage() if sampler else None
    return Report(findings.outcomes, large, unrun, saved, args.heuristic, hint, findings.left_out, coverage)


def _cases(args: argparse.Namespace, judge: Judge) -> tuple[list[Trial], list[LargeCase]]:
    if args.repeat:
        return [saved_trial(args)], []
    own = own_trials(args, judge)
    if args.graphs:
        return own, []
    fewer = args.heuristic and not args.all
    small = small_cases(args.seed, args.fuzz, args.all, judge.classes)
    if fewer:
        small = for_a_heuristic(small)
    return [*filter(judge.admits, small), *own], large_cases(args.seed, args.all, judge.classes, fewer)


def _sampler(judge: Judge, args: argparse.Namespace, start_up: float, began: float) -> Sampler | None:
    """None if the run is to have no random cases."""
    cases = RandomCases(args.seed, judge.classes, judge.most_vertices)
    by_default = args.budget is None and args.cases is None
    if by_default:
        wanted = not (args.graphs or args.repeat or args.heuristic or args.fuzz == 0)
    else:
        wanted = bool(args.budget or args.cases)
        if wanted and not cases.bands:
            say("note: --max-vertices leaves out all the random cases")
    if not wanted or not cases.bands:
        return None
    budget = _default_budget(start_up, time.monotonic() - began) if by_default else args.budget
    plan = args.at_most
    if args.heuristic:  # a union would average a bad ratio away
        plan = replace(plan, union=1)
    return Sampler(judge, cases, plan, start_up, seconds=budget, graphs=args.cases)


def _default_budget(start_up: float, elapsed: float) -> float:
    if start_up > _COMPILED_START_UP:
        return _MOST_RANDOM_SECONDS
    return min(_MOST_RANDOM_SECONDS, max(_LEAST_RANDOM_SECONDS, _WHOLE_RUN_SECONDS - elapsed))


def _hint(judge: Judge, failures: dict[Verdict, Outcome], args: argparse.Namespace) -> str | None:
    """The options under which a solver that failed a small case is right, in words."""
    small = [failure for verdict, failure in failures.items() if verdict not in LIMITS and not failure.trial.optional]
    if not small:
        return None
    given = judge.solver.protocol
    any_input = list(failures) != [Verdict.SUBOPTIMAL]  # if its answers are valid, it has understood the graph
    with_file = make_solver(argparse.Namespace(**{**vars(args), "file": True}))
    assert isinstance(judge.solver, AnsweringSolver) and isinstance(with_file, AnsweringSolver)
    protocol = right_protocol(judge, judge.solver, any_input)
    if protocol == given:
        name = assumed_class(judge, small[0].trial)
        return f"with --class {name}" if name else None
    if protocol:
        return _changes(given, protocol.options())
    if any_input and with_file != judge.solver and (protocol := right_protocol(judge, with_file, any_input)):
        return _changes(given, ["--file", *protocol.options()])
    return None


def _changes(given: Protocol, wanted: list[str]) -> str:
    dropped = [word for word in given.options() if word.startswith("--") and word not in wanted]
    parts = []
    if wanted:
        parts.append(f"with {' '.join(wanted)}")
    if dropped:
        parts.append(f"without {' or '.join(dropped)}")
    return " and ".join(parts)
