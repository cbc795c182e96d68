"""`judge --trace`: judging a port by its traces, until they have shown every case."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from cluster_graphs.text import counted
from cluster_oracle.judge.judging import Judge
from cluster_oracle.judge.small_cases import small_cases
from cluster_oracle.judge.trials import Trial
from cluster_oracle.judge.verdicts import Verdict
from cluster_oracle.ports.port import ALGORITHM, PortJudge
from cluster_oracle.ports.selection import Selection
from cluster_oracle.replay.coverage import cases_of
from cluster_oracle.replay.progress import cases_within_reach

from ...common import Exit, UsageError
from ...display.judge_report import Report
from ...display.port_report import INCOMPLETE, PortReport
from ...progress import Progress
from .findings import Findings
from .own_graphs import own_trials, saved_trial

_EXITS = {Verdict.ACCEPTED: Exit.OK, INCOMPLETE: Exit.UNDECIDED, Verdict.ORACLE: Exit.INTERNAL}


class _PortFindings(Findings):
    sought: Sequence[str] = ()

    @property
    def status(self) -> str:
        """How many graphs there will be is not known beforehand."""
        status = f"{counted(self.done, 'graph')}, {super().status}"
        if self.sought:
            status += f'; seeking {counted(len(self.sought), "case")}, such as "{self.sought[0]}"'
        return status


def port_exit_status(report: PortReport) -> Exit:
    return _EXITS.get(report.verdict, Exit.WRONG)


def judge_port(plain_judge: Judge, args: argparse.Namespace) -> PortReport:
    judge = PortJudge(**vars(plain_judge))
    selection = Selection(args.seed)
    trials = _first_trials(judge, selection, args)
    if not trials:
        raise UsageError("there are no graphs to judge the port on")
    chooses_graphs = not (args.repeat or args.graphs)
    with Progress("judge") as progress:
        findings = _PortFindings(args, progress)
        while trials:
            learnt = len(findings.outcomes)
            findings.run(judge, trials)
            selection.learn(findings.outcomes[learnt:])
            if findings.failures or not chooses_graphs:
                break
            trials = selection.next_round(
                cases_within_reach(selection.coverage) if args.partial else cases_of(ALGORITHM)
            )
            findings.sought = selection.sought
        saved = findings.save_failures(judge)
    answers = Report(findings.outcomes, [], 0, saved, scored=False, hint=None)
    return PortReport(
        answers,
        selection.coverage,
        partial=args.partial,
        repeated=bool(args.repeat),
        all_graphs=chooses_graphs and not findings.left_out,
    )


def _first_trials(judge: Judge, selection: Selection, args: argparse.Namespace) -> list[Trial]:
    """The smallest first, so that a failure is quickly found and needs little shrinking."""
    if args.repeat:
        return [saved_trial(args)]
    trials = own_trials(args, judge)
    if not args.graphs:
        trials += small_cases(args.seed, args.fuzz, args.all, judge.classes) + selection.first_round()
    return sorted(trials, key=lambda trial: trial.size)
