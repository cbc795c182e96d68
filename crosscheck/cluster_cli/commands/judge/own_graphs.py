"""The graphs that the user names."""

from __future__ import annotations

import argparse
import re
from dataclasses import replace

from cluster_graphs.formats import graph6
from cluster_graphs.reading.source import load
from cluster_graphs.text import counted
from cluster_oracle.judge.judging import Judge
from cluster_oracle.judge.trials import Trial

from ...common import say
from ...inputs import expand_folder, is_graph6_stream, read_graph, read_stream


def saved_trial(args: argparse.Namespace) -> Trial:
    """The file of `--repeat`, with its edges as they stand there."""
    args.format = "pace"
    trial = Trial.of(args.repeat, read_graph(args.repeat, args))
    text = load(args.repeat).text
    as_listed = tuple((int(x) - 1, int(y) - 1) for x, y in re.findall(r"(?m)^(\d+) (\d+)$", text))
    if len(as_listed) == len(trial.edges):
        trial = replace(trial, edges=as_listed)
    return replace(trial, text=text)


def own_trials(args: argparse.Namespace, judge: Judge) -> list[Trial]:
    """The graphs of `--graphs` and `--add-graphs`, the smallest first."""
    trials = []
    for argument in [*(args.graphs or ()), *args.add_graphs]:
        for name in expand_folder(argument):
            if is_graph6_stream(name, args.format):
                trials += [Trial.of(each, graph6.decode(line)) for each, line in read_stream(name, args)]
            else:
                trials.append(Trial.of(name, read_graph(name, args)))
    admitted = sorted(filter(judge.admits, trials), key=lambda trial: trial.size)
    if len(admitted) < len(trials):
        say(f"note: left out {counted(len(trials) - len(admitted), 'graph')} of yours, for --class or --max-vertices")
    return admitted
