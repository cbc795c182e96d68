"""Finding the options under which a solver that seems wrong is right."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import islice

from cluster_corpus import generators

from .grading import AnsweringSolver, Decider, Heuristic
from .judging import Judge
from .process import Run
from .protocol import Protocol
from .small_cases import small_cases
from .trials import Trial
from .verdicts import Grade, Verdict

# A probe is a graph on which no two ways of reading or answering are likely to agree.
_PROBES = 3
_PROBE_VERTICES = 8
_PROBE_EDGES = range(9, 16)
_DRAWS_PER_GENERATOR = 9  # enough to find the probes in any class

_ASSUMED_CLASSES = ("nonempty", "no-isolated", "connected")  # what solvers take for granted, the weakest first
_CLASS_CHECK_VERTICES = 7  # the small cases up to this size include isolated vertices and several components


def right_protocol(judge: Judge, solver: AnsweringSolver, any_input: bool) -> Protocol | None:
    """The protocol nearest to the solver's own under which it gets some small graphs right."""
    protocols = [solver.protocol, *solver.protocol.alternatives()]
    if isinstance(solver, Heuristic | Decider):  # any number would pass for a heuristic's cost
        protocols = [each for each in protocols if each.answer != "cost" or each == solver.protocol]
    if not any_input:
        protocols = [each for each in protocols if each.for_input() == solver.protocol.for_input()]
    return _first_right(judge, solver, protocols)


def assumed_class(judge: Judge, failure: Trial) -> str | None:
    """A class that leaves out the failing graph, and in which the solver gets the tiny cases and the probes right."""
    for name in _ASSUMED_CLASSES:
        if failure.belongs([name]):
            continue
        classes = [*judge.classes, name]
        tiny = [trial for trial in small_cases(0, 0, False, classes) if trial.order <= _CLASS_CHECK_VERTICES]
        trials = list(filter(judge.admits, [*tiny, *_probes(classes)]))
        if trials and all(_is_evidence(judge.outcome(trial).grade, trial) for trial in trials):
            return name
    return None


def _first_right(judge: Judge, solver: AnsweringSolver, protocols: Sequence[Protocol]) -> Protocol | None:
    solver = solver.within(judge.large_case_seconds)
    probes = [(trial, judge.known(trial)) for trial in _probes(judge.classes) if judge.admits(trial)]

    @cache
    def run(protocol: Protocol, trial: Trial, k: int | None) -> Run:
        return replace(solver, protocol=protocol).run(trial, k)

    def is_right(protocol: Protocol) -> bool:
        reader = replace(solver, protocol=protocol)
        for trial, known in probes:
            for k in solver.budgets(known):
                if not _is_evidence(reader.assess(run(protocol.for_input(), trial, k), trial, known, k), trial):
                    return False
        return True

    return next(filter(is_right, protocols), None) if probes else None


def _is_evidence(grade: Grade, trial: Trial) -> bool:
    """An answer that keeps no edge shows nothing: an empty output reads as that, and a heuristic may give it."""
    keeps_no_edge = bool(trial.edges) and grade.cost == len(trial.edges)
    return grade.verdict == Verdict.ACCEPTED and not keeps_no_edge


def _probes(classes: Sequence[str]) -> list[Trial]:
    rng = random.Random(0)
    graphs = (generate(_PROBE_VERTICES, rng) for generate in [*generators.OF_CLASS.values()] * _DRAWS_PER_GENERATOR)
    trials = (Trial.of("probe", graph).relabelled(rng) for graph in graphs if len(graph.edges) in _PROBE_EDGES)
    return list(islice((trial for trial in trials if trial.belongs(classes)), _PROBES))
