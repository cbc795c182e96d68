"""Running `auto` in each of the ways that take it along different paths, and checking its answers and certificates."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product, starmap

from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.result import Status
from cluster_graphs.text import counted

from .. import certificates, engines
from ..certificates.checker import Rejected, check_certificate
from ..errors import EngineError, WrongAnswer
from ..solutions.bounds import Bounds, Task
from ..solutions.thresholds import LOW_THRESHOLDS, Thresholds
from .coverage import JOB_COUNTS, step_name

_THRESHOLDS = {"default": Thresholds(), **LOW_THRESHOLDS}


@dataclass(frozen=True)
class Run:
    thresholds: str
    jobs: int
    certify: bool

    def __str__(self) -> str:
        aim = "certifying" if self.certify else "solving"
        return f'{aim} with {counted(self.jobs, "job")} and the thresholds "{self.thresholds}"'


AS_SOLVE_CERTIFIES = Run("default", jobs=2, certify=True)

# All the other runs. Solving and certifying are both needed, since some steps leave no proof.
RUNS_FOR_STEPS = tuple(
    run for run in starmap(Run, product(_THRESHOLDS, JOB_COUNTS, (False, True))) if run != AS_SOLVE_CERTIFIES
)


def check_runs(graph: LabelledGraph, runs: Sequence[Run], optimum: int, report: Callable[[set[str]], None]) -> None:
    """Each run must prove this optimum. Reports the names of the steps that any of them reached."""
    reached = set()
    for run in runs:
        try:
            bounds = _checked_run(graph, run, optimum)
        except EngineError as error:
            raise type(error)(f"{run}: {error}") from None
        reached |= {step_name(step, run.jobs) for step in bounds.steps}
    report(reached)


def _checked_run(graph: LabelledGraph, run: Run, optimum: int) -> Bounds:
    bounds = Bounds(graph, "auto", None)
    task = Task(graph, jobs=run.jobs, certify=run.certify, thresholds=_THRESHOLDS[run.thresholds])
    engines.run("auto", task, bounds.add)
    if bounds.status != Status.OPTIMAL:
        raise EngineError("auto stopped without an answer")
    if bounds.cost != optimum:
        raise WrongAnswer(f"auto gives {bounds.cost}, not {optimum}")
    if run.certify:
        certificate = certificates.assemble(graph, bounds.deleted or (), optimum, bounds.proofs)
        try:
            check_certificate(graph, json.loads(json.dumps(certificate)))  # as it would be read from a file
        except Rejected as error:
            raise WrongAnswer(f"auto's certificate is rejected: {error}") from None
    return bounds
