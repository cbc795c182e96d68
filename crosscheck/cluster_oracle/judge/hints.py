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
from .trials import Trial
from .verdicts import Verdict

# A probe is a graph on which no two ways of reading or answering are likely to agree.
_PROBES = 3
_PROBE_VERTICES = 8
_PROBE_EDGES = range(9, 16)
_DRAWS_PER_GENERATOR = 9  # enough to find the probes in any class


def better_protocol(judge: Judge, any_input: bool) -> Protocol | None:
    """A protocol under which the solver gets some small graphs right, if under its own it does not."""
    solver = judge.solver.within(judge.large_case_seconds)
    cases = [(trial, judge.known(trial)) for trial in _probes(judge.classes) if judge.admits(trial)]
    if not cases or not isinstance(solver, AnsweringSolver):
        return None

    @cache
    def run(protocol: Protocol, trial: Trial, k: int) -> Run:
        return replace(solver, protocol=protocol).run(trial, k if isinstance(solver, Decider) else None)

    def is_right(protocol: Protocol) -> bool:
        asked = Protocol(protocol.input, "both" if protocol.zero == "both" else None)
        reader = replace(solver, protocol=protocol)
        grades = (reader.assess(run(asked, trial, known.cost), trial, known, known.cost) for trial, known in cases)
        return all(grade.verdict == Verdict.ACCEPTED for grade in grades)

    if is_right(solver.protocol):
        return None
    first = cases[0][0]
    for protocol in solver.protocol.alternatives():
        if protocol.answer == "cost" and isinstance(solver, Heuristic | Decider):
            continue  # any large number would pass for a heuristic's cost
        has_same_input = protocol.write(first) == solver.protocol.write(first)
        if (any_input or has_same_input) and is_right(protocol):
            return protocol
    return None


def _probes(classes: Sequence[str]) -> list[Trial]:
    rng = random.Random(0)
    graphs = (generate(_PROBE_VERTICES, rng) for generate in [*generators.OF_CLASS.values()] * _DRAWS_PER_GENERATOR)
    trials = (Trial.of("probe", graph).relabelled(rng) for graph in graphs if len(graph.edges) in _PROBE_EDGES)
    return list(islice((trial for trial in trials if trial.belongs(classes)), _PROBES))
