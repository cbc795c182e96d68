"""The scripts behind `make mutate`, `make differential` and `make corpus`, each on a small part of its work."""

import importlib
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from itertools import islice
from pathlib import Path

import pytest

import cluster_corpus
from cluster_oracle import ENGINES
from cluster_oracle.verify import coverage
from helpers import ROOT, from_corpus, program, unavailable

SCRIPTS = ROOT / "scripts"

MUTATE_B3 = """
import sys
sys.path.insert(0, "scripts")
import mutate
mutate.FILES[:] = [mutate.PACKAGE / "rules" / "b3.py"]
mutate.AUDITED[:] = [(graph, optimum) for graph, optimum in mutate.AUDITED if optimum <= 8][:{audited}]
del mutate.OTHERS[12:]
sys.exit(mutate.main())
"""


@pytest.mark.parametrize(("audited", "status"), [(25, 0), (0, 1)])
def test_the_audit_kills_the_mutants_of_a_rule_and_without_graphs_is_seen_to_miss_them(audited, status):
    if not importlib.util.find_spec("mutmut"):
        unavailable("mutmut")
    command = [sys.executable, "-c", MUTATE_B3.format(audited=audited)]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (run.returncode, "MISSED" in run.stdout) == (status, bool(status)), run.stdout + run.stderr
    killed, due = map(int, re.search(r"verify kills (\d+) of the (\d+) mutants", run.stdout).groups())
    assert due >= 5 and killed == (due if audited else 0)


def test_the_differential_passes_on_a_release_itself_and_notices_a_reader_that_loses_an_edge(tmp_path):
    """The release is made here, since a shallow clone lacks the real ones."""
    for folder in ("reference", "corpus", "crosscheck"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__", "proofs"))
    environment = os.environ | {"GIT_DIR": str(tmp_path / ".git"), "GIT_WORK_TREE": str(tmp_path)}

    def run(*command):
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    git = program("git")
    run(git, "init")
    run(git, "add", ".")
    release = run(git, "write-tree").stdout.strip()
    differential = [sys.executable, SCRIPTS / "differential.py", "--files=2", "--releases", release, "--tree", tmp_path]
    same = run(*differential)
    files, before, now, *_ = map(int, same.stdout.splitlines()[-1].split()[1:])
    assert (same.returncode, before) == (0, now) and now > files / 2, same.stderr

    with (tmp_path / "reference" / "cluster_deletion" / "formats.py").open("a") as reader:
        reader.write(LOSING_AN_EDGE)
    changed = run(*differential)
    assert (changed.returncode, "lost: " in changed.stdout) == (1, True), changed.stderr


LOSING_AN_EDGE = """
import functools
rightly = read_graph
@functools.wraps(rightly)
def read_graph(path, **options):
    graph = rightly(path, **options)
    graph.remove_edges_from(list(graph.edges)[:1])
    return graph
"""


@pytest.fixture
def build_corpus(monkeypatch):
    monkeypatch.syspath_prepend(SCRIPTS)
    return importlib.import_module("build_corpus")


def test_the_corpus_script_writes_the_start_of_each_series_as_the_manifest_has_it(build_corpus, monkeypatch, tmp_path):
    for series in ("seeded", "atlas", "deep", "gaps", "for_each_rule"):
        whole = getattr(build_corpus, series)
        monkeypatch.setattr(build_corpus, series, lambda whole=whole: islice(whole(), 15))
    monkeypatch.setattr(sys, "argv", ["build_corpus.py", str(tmp_path / "manifest")])
    build_corpus.main()
    written = (tmp_path / "manifest").read_text().splitlines()
    stored = Path(cluster_corpus.__file__).with_name("manifest.jsonl").read_text().splitlines()
    assert len(written) > 130 and written == [line for line in stored if line in written]


def test_the_corpus_script_refuses_an_optimum_that_the_engines_contradict(build_corpus):
    with pytest.raises(SystemExit, match=r"the optima differ: \[2, 3\]"):
        build_corpus.manifest_line(build_corpus.Draft("square", "", "", "graph6:Cl", closed_form=3))


def test_the_last_series_suffices_for_a_sweep_that_was_stored_before_rules_were_counted_by_algorithm(build_corpus):
    applied = importlib.import_module("rules_corpus").applied
    names = [entry.name for entry in cluster_corpus.entries() if entry.name.startswith("rules-")]
    fired = Counter(rule for name in names for rule in applied(from_corpus(name).graph))
    assert [name for name in coverage.short_of_goal(fired, ENGINES) if ": rule " in name] == []
    assert len(fired) == 14
