"""Saving a failure, with a right answer and the command that repeats it."""

from __future__ import annotations

import hashlib
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from cluster_graphs.files import write_text
from cluster_graphs.formats import solution

from .judging import Judge
from .protocol import Protocol
from .verdicts import Outcome

_DIGEST_LENGTH = 8  # enough to keep the failures in one folder apart


@dataclass(frozen=True)
class Saved:
    """A failure as it was written to disk."""

    outcome: Outcome
    minimal: bool
    graph_file: str
    solution_file: str
    output_file: str | None
    command: str


def save_failure(judge: Judge, failure: Outcome, minimal: bool, folder: Path, options: Sequence[str]) -> Saved:
    """`options` are those that the repeating command needs besides the solver's own, such as limits."""
    solver, trial, grade = judge.solver, failure.trial, failure.grade
    pace_text = Protocol().write(trial)
    digest = hashlib.sha256(pace_text.encode()).hexdigest()[:_DIGEST_LENGTH]
    stem = folder / f"{grade.verdict.replace(' ', '-')}-{digest}"
    graph_file, solution_file = f"{stem}.gr", f"{stem}.sol"
    words = ["cluster-deletion", "judge", "--repeat", graph_file, *solver.options(), *options, "--", *solver.command]
    command = shlex.join(words)

    write_text(graph_file, pace_text)
    own_input = solver.protocol.write(trial)
    if own_input != pace_text:
        write_text(f"{stem}.in", own_input)
    write_text(solution_file, solution.write(judge.answer(trial).deleted or ()))
    write_text(f"{stem}.sh", command + "\n")
    output_file = None
    if grade.output:
        output_file = f"{stem}{solver.output_suffix}"
        write_text(output_file, grade.output.decode(errors="replace"))
    return Saved(failure, minimal, graph_file, solution_file, output_file, command)
