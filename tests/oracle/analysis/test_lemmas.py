from functools import cached_property

import pytest

from cluster_deletion.layers import Layers
from cluster_oracle.analysis import lemmas
from cluster_oracle.analysis.lemmas import STATEMENTS
from helpers import from_corpus, named


def test_lemma_9s_second_sentence_is_false_as_printed():
    g = from_corpus("lemma-9-witness")
    s = Layers(g.graph, g.path("u v w"))
    x, y = g.path("x y")
    assert (s.j, s.N_next(x, 2), g.graph.neighbours[y]) == (2, {y}, g.vertices("x z"))
    assert lemmas.lemma_9(s) is True


class WrongJ(Layers):
    @cached_property
    def j(self):
        return 9


@pytest.mark.parametrize(
    ("statement", "edges"),
    [
        ("Lemma 2", "u-a u-b u-c"),
        ("Lemma 3", "x-u x-v x-w y-u y-v y-w"),
        ("Lemma 4", "x-u x-v x-w x-d d-e d-f"),
        ("Lemma 5", "u-b b-1 b-2 b-3"),
        ("Lemma 6", "u-b b-c c-1 c-2"),
        ("Lemma 7", "u-b b-c c-x x-n w-b2 b2-c2 c2-y x-y"),
        ("Lemma 8", "u-b b-c c-x x-z w-b2 b2-c2 c2-y y-z z-n"),
        ("Lemma 9", "u-b b-c1 b-c2 c1-c2 c1-x c2-x x-y y-z"),
        ("Corollary 10", "u-b b-c c-1 c-2"),
        ("Corollary 11", "u-b b-c c-x x-y y-1 y-2"),
    ],
)
def test_each_statement_can_fail_once_its_premise_is_faked(monkeypatch, statement, edges):
    g = named(f"u-v v-w {edges}")
    assert STATEMENTS[statement](Layers(g.graph, g.path("u v w"))) is not False
    monkeypatch.setattr(lemmas, "_no_b2", lambda _: True)
    monkeypatch.setattr(lemmas, "induced_c4s", lambda _: iter(()))
    assert STATEMENTS[statement](WrongJ(g.graph, g.path("u v w"))) is False


def test_lemma_6_and_corollary_11_need_care_after_marking():
    g = from_corpus("marking-witness")
    s = Layers(g.graph - g.edges("0-1 0-3 5-6"), g.path("2 7 8"), g.edges("0-4 4-5"))
    assert (s.N_next(*g.path("4"), 1), s.B_i(2), s.E_i(1)) == (g.vertices("0 5"), g.vertices("0 5"), [])
    assert lemmas.lemma_6(s) is lemmas.corollary_11(s) is True
