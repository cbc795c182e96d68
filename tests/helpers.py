import json
import os
import shutil
import sys
import time
from functools import cache
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import pytest

import cluster_corpus
from cluster_deletion.graph import Graph, edge

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "tests" / "samples"
RULES = ROOT / "tests" / "oracle" / "rule_check" / "rules.py"
COMMAND = [sys.executable, "-m", "cluster_oracle"]


def unavailable(what):
    """Skip the test for want of something, unless CI is set: there a skip would hide that it never runs."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"this test needs {what}")


def program(*names):
    """The path of the first of these programs that is on the PATH. `.ci/run` installs each that a test asks for."""
    return next(filter(None, map(shutil.which, names)), None) or unavailable(f"{' or '.join(names)} on the PATH")


class Output(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


class Named:
    """A reference graph whose vertices can be spoken of by name."""

    def __init__(self, labels, edges):
        self.number = {str(label): x for x, label in enumerate(labels)}
        self.graph = Graph.from_edges(len(labels), edges)

    def path(self, text):
        return tuple(self.number[name] for name in text.split())

    def vertices(self, text):
        return frozenset(self.path(text))

    def edges(self, text):
        return frozenset(edge(*self.path(pair.replace("-", " "))) for pair in text.split())


def named(text):
    pairs = [pair.split("-") for pair in text.split()]
    labels = list(dict.fromkeys(name for pair in pairs for name in pair))
    return Named(labels, [(labels.index(x), labels.index(y)) for x, y in pairs])


def from_corpus(name):
    graph = cluster_corpus.build(cluster_corpus.find(name).source)
    return Named(graph.labels, graph.edges)


def reference_graph(network):
    return Graph.from_edges(len(network), network.edges)


def least_deletions(edges):
    """The optimum straight from the definition, sharing nothing with the product."""
    present = {frozenset(pair) for pair in edges}

    @cache
    def most_kept(left):
        if not left:
            return 0
        first, *others = left
        around = [x for x in others if frozenset((first, x)) in present]
        return max(
            size * (size + 1) // 2 + most_kept(tuple(x for x in others if x not in chosen))
            for size in range(len(around) + 1)
            for chosen in combinations(around, size)
            if all(frozenset(pair) in present for pair in combinations(chosen, 2))
        )

    return len(present) - most_kept(tuple(sorted({x for pair in present for x in pair})))


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the awaited condition never came about"
        time.sleep(0.02)
    return value


def is_gone(pid):
    import psutil

    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
