import random
from itertools import product

import networkx as nx
import pytest
from hypothesis import given, settings

from cluster_graphs.networks import as_labelled
from cluster_oracle.engines.refutation import Refutation
from cluster_oracle.engines.sat import solve_by_sat
from cluster_oracle.exchange.drat import NotRefuted, check_against, check_refutation
from cluster_oracle.testing import graphs
from helpers import least_deletions

PETERSEN = as_labelled(nx.petersen_graph()).edges  # its optimum is 10
ALL_FOUR = [[1, 2], [1, -2], [-1, 2], [-1, -2]]


def findings(edges, k):
    found = []
    solve_by_sat(edges, k, found.append, with_proof=True)
    return found


def in_binary(text):
    data = bytearray()
    for line in text.splitlines():
        data += b"d" if line.startswith(b"d") else b"a"
        for literal in map(int, line.removeprefix(b"d").split()):
            code = 2 * abs(literal) + (literal < 0)
            while code > 127:
                data.append(code % 128 + 128)
                code //= 128
            data.append(code)
    return bytes(data)


def is_accepted(clauses, proof):
    try:
        check_against(clauses, proof)
    except NotRefuted:
        return False
    return True


@pytest.fixture(scope="module")
def proof():
    return findings(PETERSEN, 9)[0].drat


@settings(max_examples=40)
@given(graphs(max_vertices=8))
def test_every_no_from_sat_has_a_proof_that_holds_below_the_optimum_alone(network):
    edges = as_labelled(network).edges
    best = least_deletions(edges)
    found = findings(edges, None) + findings(edges, -1) + findings(edges, best)
    refutations = [finding for finding in found if finding.deleted is None]
    assert max(refutation.k for refutation in refutations) == best - 1
    for refutation in refutations:
        assert isinstance(refutation, Refutation)
        check_refutation(edges, refutation.k, refutation.drat)
        for k in (best, len(edges), 10**30):
            with pytest.raises(NotRefuted):
                check_refutation(edges, k, refutation.drat)


@pytest.mark.parametrize(
    "restyle",
    [
        in_binary,
        lambda text: text.replace(b"\n", b"\r\n"),
        lambda text: text.replace(b"\n", b" "),
        lambda text: text.replace(b" ", b"\n\t"),
        lambda text: text.rstrip(),
        lambda text: b"\xef\xbb\xbfc caf\xe9 0\n\no proof DRUP\n%RUPD32 9 9\n" + text + b"s UNSATISFIABLE\n",
    ],
)
def test_a_proof_is_read_in_any_style(proof, restyle):
    check_refutation(PETERSEN, 9, restyle(proof))
    with pytest.raises(NotRefuted, match="does not follow"):
        check_refutation(PETERSEN, 10, restyle(proof))


@pytest.mark.parametrize("restyle", [bytes.rstrip, in_binary])
def test_a_cut_off_proof_is_rejected(proof, restyle):
    whole = restyle(proof)
    for length in [*range(0, len(whole), len(whole) // 20), len(whole) - 2, len(whole) - 1]:
        with pytest.raises(NotRefuted):
            check_refutation(PETERSEN, 9, whole[:length])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"", "ends before it reaches the empty clause$"),
        (b"1 0\n", "that clause does follow"),
        (b"0\n", "line 1: the empty clause does not follow"),
        (b"d 0\n", "ends before"),
        (b"c 1 0\nc 0\n", "ends before"),
        (b"1 0\nd", "cut off"),
        (b"d 1 2 0\n1 0\n0\n", "line 2: the clause '1' does not follow"),
        (b"1 d 0\n", "found 'd'"),
        (b"p cnf 2 4\n", "line 1: expected a literal"),
        (b"9" * 5000 + b" 0\n", "expected a literal"),
        (b"a\x02\0x\0", "byte 4: a step"),
        (b"a\x02\0a", "cut off"),
        (b"a\x01\0", "no literal"),
        (b"a\x02\0a\x80\0", "no literal"),
        (b"a" + b"\xff" * 99 + b"\x01\0", "no literal"),
    ],
)
def test_a_rejection_names_its_cause(text, message):
    with pytest.raises(NotRefuted, match=message):
        check_against(ALL_FOUR, text)


def test_text_and_binary_are_told_apart_when_they_start_alike():
    text = b"d 16 -24 16 24 5 0\n1 0\n0\n"
    assert in_binary(text).startswith(b"d 1 0\n")
    assert is_accepted(ALL_FOUR, text)
    assert is_accepted(ALL_FOUR, in_binary(text))


@pytest.mark.parametrize("new", [3, 10**18])
def test_a_rat_step_may_bring_in_a_variable(new):
    text = b"%d 0\n-%d 1 0\n0\n" % (new, new)
    assert is_accepted(ALL_FOUR, text)
    assert is_accepted(ALL_FOUR, in_binary(text))
    assert not is_accepted(ALL_FOUR, b"%d 0\n-%d 0\n0\n" % (new, new))


def test_a_rat_step_sees_the_deletions_before_it():
    clauses = [*ALL_FOUR, [-3, 4]]
    assert is_accepted(clauses, b"d -3 4 0\n3 0\n1 0\n0\n")
    assert not is_accepted(clauses, b"3 0\n1 0\n0\n")


@pytest.mark.parametrize("text", [b"d -1 2 0\n-2 0\n0\n", b"d 1 0\n-1 0\n0\n", b"d 1 1 0\nd -1 2 0\n-2 -1 0\n0\n"])
def test_deleting_the_reason_for_a_unit_refutes_nothing(text):
    assert not is_accepted([[1], [-1, 2]], text)


def test_a_formula_that_unit_propagation_refutes_needs_no_steps():
    assert [is_accepted([[1], [-1, 2], [-2]], text) for text in (b"", b"0", b"a\0", b"junk")] == [True] * 3 + [False]


def test_no_walk_through_accepted_steps_refutes_a_satisfiable_formula():
    """Each random step that the checker takes is kept, so that a hole several steps deep is reached."""
    chance = random.Random(0)

    def clause():
        return [chance.choice((-1, 1)) * chance.randint(1, 4) for _ in range(chance.randint(1, 3))]

    walks = 0
    while walks < 100:
        clauses = [clause() for _ in range(6)]
        if not any(all(set(model) & set(c) for c in clauses) for model in product(*((x, -x) for x in range(1, 5)))):
            continue
        walks += 1
        present, text = list(clauses), ""
        for _ in range(25):
            is_deletion = chance.random() < 0.3
            literals = chance.choice(present) if is_deletion else clause()
            longer = f"{text}{'d ' * is_deletion}{' '.join(map(str, literals))} 0\n"
            with pytest.raises(NotRefuted) as rejection:
                check_against(clauses, f"{longer}0".encode())
            if "the empty clause" in str(rejection.value):
                present.append(literals)
                text = longer
