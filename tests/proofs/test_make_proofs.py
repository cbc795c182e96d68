"""The real Makefile and gate, on a statement of two small claims."""

import os
import shutil
import subprocess
import sys

import pytest

from helpers import ROOT, program

STATEMENT = """
Definition is_zero n := n = 0.
Definition first := is_zero 0.
Definition second := forall n, n + 0 = n.
"""
FIRST = """
From ClusterDeletion Require Import Statement Lemmas.
Theorem first_holds : first. Proof. reflexivity. Qed.
"""
BOTH = FIRST + "Theorem second_holds : second. Proof. exact lemma. Qed."
LEMMA = "Lemma lemma n : n + 0 = n. Proof. induction n; simpl; congruence. Qed.\n"
FROM_FALSE = "\nLemma lemma n : n + 0 = n. Proof. destruct absurd. Qed.\n"


@pytest.fixture
def make(tmp_path):
    def run(lemmas, theorems=BOTH, **environment):
        for name in ("Makefile", "_CoqProject", "gate.py"):
            shutil.copy(ROOT / "crosscheck" / "proofs" / name, tmp_path)
        (tmp_path / "folder").mkdir()
        (tmp_path / "folder" / "Lemmas.v").write_text(lemmas)
        (tmp_path / "Statement.v").write_text(STATEMENT)
        (tmp_path / "Theorems.v").write_text(theorems)
        command = [program("make"), f"PYTHON={sys.executable}", "GENERATED="]
        return subprocess.run(command, cwd=tmp_path, env=os.environ | environment, capture_output=True, text=True)

    return run


def test_without_coq_it_says_what_to_install(make, tmp_path):
    result = make(LEMMA, PATH=str(tmp_path), COQPATH="")
    assert result.returncode != 0
    assert "apt-get install coq libcoq-mathcomp-ssreflect libcoq-mathcomp-zify" in result.stderr


class TestWithCoq:
    @pytest.fixture(autouse=True)
    def needs_coq(self):
        program("coqc")

    def test_true_proofs_pass_and_may_use_primitive_integers(self, make):
        result = make("From Coq Require Import PrimInt63. Definition double x := add x x.\n" + LEMMA)
        assert result.returncode == 0, result.stderr
        assert "[3/3] checking Theorems.v" in result.stdout
        assert "second assumes: nothing" in result.stdout
        assert "The whole folder assumes: primitive integers (add, int)" in result.stdout

    @pytest.mark.parametrize(
        ("lemmas", "complaint"),
        [
            ("Lemma lemma n : n + 0 = n. Admitted.", "second rests on: Lemmas.lemma"),
            ("Axiom absurd : False." + FROM_FALSE, "second rests on: Lemmas.absurd"),
            (
                "Module PrimInt63. Axiom int : False. End PrimInt63. Definition absurd := PrimInt63.int." + FROM_FALSE,
                "second rests on: Lemmas.PrimInt63.int",
            ),
            (
                "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Definition absurd := loop 0."
                + FROM_FALSE,
                "Lemmas.loop is assumed to be guarded",
            ),
            (LEMMA + "Unset Positivity Checking. Inductive bad := Bad (_ : bad -> False).", "assumed to be positive"),
            (LEMMA + "Unset Universe Checking. Definition U := Type. Definition u : U := U.", "unsafe hierarchy"),
            (LEMMA + "Example unused : 1 = 2. Admitted.", "The whole folder rests on: Lemmas.unused"),
            (LEMMA + "Require Import Classical. Definition either := classic.", "rests on: Classical_Prop.classic"),
            ("Lemma lemma n : n + 0 = n. Proof. reflexivity. Qed.", "Unable to unify"),
        ],
        ids=["admitted", "axiom", "lookalike", "guard", "positivity", "universes", "unused", "library", "wrong"],
    )
    def test_a_proof_with_a_hole_fails(self, make, lemmas, complaint):
        result = make(lemmas)
        assert result.returncode != 0
        assert complaint in result.stderr

    @pytest.mark.parametrize(
        ("theorems", "complaint"),
        [
            (FIRST, "second has no theorem"),
            (FIRST + "Definition second := True. Theorem second_holds : second. Proof. exact I. Qed.", "has type"),
        ],
        ids=["missing", "of something else"],
    )
    def test_each_claim_needs_its_own_theorem(self, make, theorems, complaint):
        result = make(LEMMA, theorems)
        assert result.returncode != 0
        assert complaint in result.stderr
