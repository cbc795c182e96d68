"""Where the steps come from: the rule vectors, and traces of the reference as `trace --jsonl` writes them."""

from __future__ import annotations

import json
from collections.abc import Iterator

import cluster_corpus
from cluster_oracle.judge.trials import Trial
from cluster_oracle.ports.vectors import rule_vectors
from cluster_oracle.ports.witnesses import witnesses
from cluster_oracle.traces.run import trace_rule, trace_search

from .reports import Application
from .translate import Record, of_trace, of_vector

SEEDS = (None, 1)  # the default choices, and random legal ones

Source = tuple[str, list[Application]]  # a name, and its steps


def vectors() -> Iterator[Source]:
    for vector in json.loads(rule_vectors(lambda _: True))["vectors"]:
        yield f"vector {vector['name']}", [of_vector(vector)]


def traces_of_tsur() -> Iterator[Source]:
    """Besides the searches, B4 on each path that is known to lead it to something rare."""
    yield from _searches("tsur", graphs("deep-"))
    for witness in witnesses():
        for aim in witness.aims:
            for seed in SEEDS:
                records: list[Record] = []
                trace_rule(witness.trial.graph, records.append, "B4", aim.path, "tsur", seed)
                yield f"{witness.trial.name} at {aim.path} seed {seed}", list(of_trace(records))


def traces_of_by_cluster() -> Iterator[Source]:
    """The deep graphs are too sparse for B2 and DENSE, which the series rules-* has graphs for."""
    return _searches("by-cluster", graphs("deep-", "rules-", "cycle-square-"))


def graphs(*series: str) -> list[Trial]:
    """The corpus's witnesses and other single examples, the graphs of the given series, and the witnesses for ports."""
    return [
        Trial.from_corpus(entry)
        for entry in cluster_corpus.entries()
        if entry.source.startswith("file:") or entry.name.endswith("-witness") or entry.name.startswith(series)
    ] + [witness.trial for witness in witnesses()]


def _searches(algorithm: str, trials: list[Trial]) -> Iterator[Source]:
    """The two searches that prove each optimum."""
    for trial in trials:
        for seed in SEEDS:
            records: list[Record] = []
            trace_search(trial.graph, records.append, None, algorithm, seed)
            yield f"{trial.name} seed {seed}", list(of_trace(records))
