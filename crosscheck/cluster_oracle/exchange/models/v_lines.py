"""The output of a SAT, MaxSAT or pseudo-Boolean solver. Its model is on the lines that start with `v`, as one of

    v -1 2 -3 0      literals; after the closing 0, which MaxSAT solvers leave out, any other variable is false
    v -x1 x2 -x3     literals of a pseudo-Boolean solver
    v 010            a digit for each variable, as in the MaxSAT Evaluations

Of several models, the last counts. MiniSat's result file, which is `SAT` and then literals, is read too.
"""

from __future__ import annotations

import re

from cluster_graphs.reading.source import Source
from cluster_graphs.text import excerpt

from .assignment import Assignment

_LITERAL = re.compile(r"([-~]?)x?0*([1-9][0-9]{0,17})")
_MINISAT_STATUSES = ("SAT", "UNSAT", "INDET")

_Tokens = list[tuple[int, str]]  # each with its line


def read(source: Source, assignment: Assignment) -> None:
    status_line, status = _status(source)
    tokens = _last_model(source)
    if status.startswith("UNSAT") or (tokens is None and not status.startswith(("SAT", "OPT"))):
        raise assignment.absent(status_line, status)
    if tokens is None:
        if assignment.variables.edges:
            raise source.error(status_line, "the solver found a model, but no `v` line gives it; have it print one")
    elif _are_digits(tokens, len(assignment.variables.edges)):
        digits = ((line, digit) for line, token in tokens for digit in token)
        for number, (line, digit) in enumerate(digits, start=1):
            assignment.set(line, number, digit == "1")
    else:
        _read_literals(source, tokens, assignment)


def _status(source: Source) -> tuple[int | None, str]:
    found: tuple[int | None, str] = (None, "")
    for number, line in source.content(comments="c"):
        if line.startswith("s ") or line in _MINISAT_STATUSES:
            found = (number, line.removeprefix("s ").strip())
    return found


def _last_model(source: Source) -> _Tokens | None:
    """A model may take several lines. The next begins after a closing 0, or after a line with a cost or a status."""
    is_minisat = source.opening.startswith("SAT\n")
    tokens: _Tokens | None = None
    is_open = False
    for number, line in source.content(comments="c", after=1 if is_minisat else 0):
        kind, *fields = ["v", *line.split()] if is_minisat else line.split()
        if kind == "v" and (fields or tokens is None):
            if tokens is None or not is_open:
                tokens = []
            tokens += [(number, field) for field in fields]
            is_open = fields[-1:] != ["0"]
        elif kind in ("o", "s"):
            is_open = False
    return tokens


def _are_digits(tokens: _Tokens, variables: int) -> bool:
    """Lists of literals such as `1 0` and `10 11 0` look like digits too. Digits stand unbroken on their line."""
    lines = [line for line, _ in tokens]
    text = "".join(token for _, token in tokens)
    is_closed = len(tokens) > 1 and tokens[-1][1] == "0" and len(text) != variables
    is_empty = text == "0" and variables != 1
    return len(set(lines)) == len(lines) and set(text) <= {"0", "1"} and not is_closed and not is_empty


def _read_literals(source: Source, tokens: _Tokens, assignment: Assignment) -> None:
    assignment.omits_zeros = tokens[-1][1] == "0"
    for line, token in tokens[:-1] if assignment.omits_zeros else tokens:
        match = _LITERAL.fullmatch(token)
        if match is None:
            raise source.error(line, f"expected a literal, but found {excerpt(token)}")
        assignment.set(line, int(match[2]), not match[1])
