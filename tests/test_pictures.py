"""The manual's pictures of the rules show what the code does, on graphs where the rules apply."""

import importlib

import pytest

from cluster_deletion.graph import largest_conflict_count
from helpers import ROOT, from_corpus


@pytest.fixture
def pictures(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    return importlib.import_module("rule_pictures")


def test_the_pictures_of_the_rules_are_current(pictures):
    stored = {path.stem: path.read_text(encoding="utf-8") for path in (ROOT / "docs" / "rules").iterdir()}
    assert stored == {name: draw() for name, draw in pictures.PICTURES.items()}, "run `make picture`"


def test_b2_does_not_apply_to_the_examples_of_b4_and_b5(pictures):
    for example in (pictures.ALL_LAYERS, pictures.STAGES, pictures.MARKING, pictures.OCTAHEDRON):
        assert largest_conflict_count(example.graph) <= 3


def test_the_examples_that_the_manual_calls_corpus_graphs_are_those(pictures):
    examples = {"b4-stages": pictures.STAGES, "b4-marking": pictures.MARKING, "counterexample": pictures.COUNTEREXAMPLE}
    for name, example in examples.items():
        drawn = " ".join(f"{example.names[x]}-{example.names[y]}" for x, y in example.graph.edges)
        corpus_graph = from_corpus(name)
        assert corpus_graph.edges(drawn.replace("_", "")) == frozenset(corpus_graph.graph.edges)
