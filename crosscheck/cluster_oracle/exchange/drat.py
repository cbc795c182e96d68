"""Checking a DRAT proof that k deletions do not suffice.

Each step of a proof adds or deletes a clause. As text, a step is an optional `d`, literals and a 0:

    -1 2 0
    d 1 -2 3 0
    0

In binary it is the byte `a` or `d`, literals and a zero byte. A literal is twice its variable, plus 1 if it is negated,
written seven bits to a byte, lowest first, with the top bit set in all bytes but the last.

The library dratify checks each step. As in drat-trim, what unit propagation has established outlives any deletion.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from io import BytesIO
from typing import NamedTuple

from dratify import CNF, DRATChecker, from_dimacs
from dratify.lits import F as FALSE

from cluster_graphs.labelled import Pair
from cluster_graphs.text import excerpt

from ..engines import encodings

_LITERAL = re.compile(rb"-?[0-9]{1,19}")
_REMARKS = (b"c", b"s", b"o", b"%")  # these open comments, and the status lines and headers that solvers add
_MOST_BITS = 64  # of a binary literal


class NotRefuted(Exception):
    """The proof does not refute the formula."""


class _Step(NamedTuple):
    place: str
    is_deletion: bool
    literals: list[int]


def check_refutation(edges: Sequence[Pair], k: int, proof: bytes) -> None:
    """Raise NotRefuted unless `proof` refutes `encodings.cnf(edges, k)`.

    >>> square = [(0, 1), (1, 2), (2, 3), (0, 3)]
    >>> check_refutation(square, 0, b"0")
    >>> check_refutation(square, 2, b"0")
    Traceback (most recent call last):
    cluster_oracle.exchange.drat.NotRefuted: line 1: the empty clause does not follow from the clauses before it
    """
    check_against(encodings.cnf(edges, k), proof)


def report_fault(edges: Sequence[Pair], k: int, proof: bytes, report: Callable[[str | None], None]) -> None:
    """`check_refutation` as a worker's job, which a time limit can stop. It reports the fault, or None."""
    try:
        check_refutation(edges, k, proof)
    except NotRefuted as fault:
        report(str(fault))
    else:
        report(None)


def check_against(clauses: Iterable[Sequence[int]], proof: bytes) -> None:
    """As `check_refutation`, for any clauses."""
    variables: dict[int, int] = {}

    def renumbered(literals: Sequence[int]) -> list[int]:
        """In the library's notation, and with no gaps, since it sizes its tables by the largest variable."""
        numbers = (variables.setdefault(abs(x), len(variables) + 1) * (1 if x > 0 else -1) for x in literals)
        return [from_dimacs(number) for number in numbers]

    formula = CNF()
    for clause in clauses:
        formula.add(renumbered(clause))
    checker = DRATChecker(formula)
    needs_no_proof = checker.check(()).ok  # unit propagation alone refutes it, and then some solvers write nothing
    for step in _binary_steps(proof) if _is_binary(proof) else _text_steps(proof):
        if not _take_step(checker, step.is_deletion, renumbered(step.literals)):
            what = f"the clause {excerpt(' '.join(map(str, step.literals)))}" if step.literals else "the empty clause"
            raise NotRefuted(f"{step.place}: {what} does not follow from the clauses before it")
        if not step.is_deletion and not step.literals:
            return
    if not needs_no_proof:
        hint = "; that clause does follow, so add it as the last step" if checker.check_step("a", []) else ""
        raise NotRefuted(f"the proof ends before it reaches the empty clause{hint}")


def _take_step(checker: DRATChecker, is_deletion: bool, literals: list[int]) -> bool:
    """Whether the step is valid. A RAT step may not have a pivot that unit propagation has made false.

    dratify 0.1.10 allows one once the clause that made it false is deleted. It keeps the value all the same, and so
    would refute the satisfiable clauses (1) and (-1 2) by `d -1 2 0`, `-2 0`, `0`.
    """
    values = checker.prop.val
    checker.check_rat = not (literals and literals[0] < len(values) and values[literals[0]] == FALSE)
    return checker.check_step("d" if is_deletion else "a", literals)


def _is_binary(proof: bytes) -> bool:
    """Every binary step ends in a zero byte, which text never holds."""
    return proof.startswith((b"a", b"d")) and b"\0" in proof


def _text_steps(proof: bytes) -> Iterator[_Step]:
    """A step may span lines, or share one."""
    is_deletion = False
    literals: list[int] = []
    for number, line in enumerate(BytesIO(proof.removeprefix(b"\xef\xbb\xbf")), start=1):
        if line.lstrip().startswith(_REMARKS):
            continue
        for token in line.split():
            if token == b"d" and not is_deletion and not literals:
                is_deletion = True
            elif not _LITERAL.fullmatch(token):
                found = excerpt(token.decode(errors="replace"))
                raise NotRefuted(f"line {number}: expected a literal of a DRAT proof, but found {found}")
            elif literal := int(token):
                literals.append(literal)
            else:
                yield _Step(f"line {number}", is_deletion, literals)
                is_deletion, literals = False, []
    if is_deletion or literals:
        raise NotRefuted("the proof is cut off within a clause")


def _binary_steps(proof: bytes) -> Iterator[_Step]:
    start = 0
    while start < len(proof):
        place = f"byte {start + 1}"
        kind, end = proof[start : start + 1], proof.find(b"\0", start)
        if kind not in (b"a", b"d"):
            raise NotRefuted(f"{place}: a step of a binary DRAT proof must start with 'a' or 'd'")
        if end < 0:
            raise NotRefuted("the proof is cut off within a clause")
        yield _Step(place, kind == b"d", _binary_literals(proof[start + 1 : end], place))
        start = end + 1


def _binary_literals(data: bytes, place: str) -> list[int]:
    literals = []
    code = bits = 0
    for byte in data:
        code |= (byte & 0x7F) << bits
        bits += 7
        if byte < 0x80 and code > 1:
            literals.append(-(code // 2) if code % 2 else code // 2)
            code = bits = 0
        elif byte < 0x80 or bits > _MOST_BITS:
            break
    if bits:
        raise NotRefuted(f"{place}: this step holds a number that is no literal")
    return literals
