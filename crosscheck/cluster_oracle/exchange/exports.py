"""A graph's encodings as files. Each has a variable for each edge, numbered from 1, that is 1 if it is deleted."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.text import word

from ..engines import encodings, integer_program

_COMMENT = {"lp": "\\", "mps": "*", "cnf": "c", "wcnf": "c", "wcnf-2022": "c", "opb": "*"}
ENCODINGS = tuple(_COMMENT)

_LONGEST_COMMENT = 200  # some LP and MPS readers have short line buffers


class _Model(NamedTuple):
    names: list[str]  # of each edge's variable
    body: str
    remarks: Sequence[str] = ()
    first_line: str = ""  # if one must stand above the comments


def write(graph: LabelledGraph, encoding: str, k: int | None) -> tuple[list[str], str]:
    """The name of each edge's variable, and the file's text. cnf needs k, and the two kinds of wcnf ignore it."""

    def comments(lines: Iterable[str]) -> str:
        return "".join(f"{_COMMENT[encoding]} {line[:_LONGEST_COMMENT]}\n" for line in lines)

    model = _model(graph.edges, encoding, k)
    heading = model.first_line + comments(["A variable is 1 when its edge is deleted.", *model.remarks])
    ends = graph.named(graph.edges)
    legend = comments(f"{name} = {word(x)} {word(y)}" for name, (x, y) in zip(model.names, ends, strict=True))
    if encoding == "lp":  # CBC recurses on each comment line in a row, but reads nothing past the model's end
        return model.names, heading + model.body + legend
    return model.names, heading + legend + model.body


def _model(edges: Sequence[Pair], encoding: str, k: int | None) -> _Model:
    if encoding == "cnf":
        assert k is not None
        return _cnf(edges, k)
    if encoding == "wcnf":
        return _old_wcnf(edges)
    if encoding == "wcnf-2022":
        return _new_wcnf(edges)
    if k is None and not any(integer_program.inequalities(edges)):
        k = len(edges)  # rules nothing out, but glpsol refuses a model with no constraint
    if encoding == "opb":
        return _opb(edges, k)
    return _lp_or_mps(edges, encoding, k)


def _lp_or_mps(edges: Sequence[Pair], encoding: str, k: int | None) -> _Model:
    problem, variables = integer_program.problem(edges, k)
    with tempfile.TemporaryDirectory() as folder:  # PuLP writes only to files
        path = Path(folder, f"model.{encoding}")
        if encoding == "lp":
            problem.writeLP(str(path))
            remark = "This is CPLEX LP format. The edge of each variable is given at the end."
        else:
            problem.writeMPS(str(path))
            remark = "This is free-format MPS: read it with glpsol --freemps, not --mps."
        return _Model([variable.name for variable in variables], path.read_text(), [remark])


def _opb(edges: Sequence[Pair], k: int | None) -> _Model:
    """The format has no empty sum, so a graph with no edge gets neither objective nor constraint."""
    names = [f"x{number}" for number in _numbers(edges)]

    def terms(coefficients: Mapping[int, int]) -> str:
        return " ".join(f"{coefficient:+} {names[i]}" for i, coefficient in coefficients.items())

    objective = f"min: {terms(dict.fromkeys(range(len(edges)), 1))} ;\n" if edges else ""
    rows = [
        f"{terms(coefficients)} >= {at_least} ;\n"
        for coefficients, at_least in integer_program.inequalities(edges, k)
        if coefficients
    ]
    return _Model(names, objective + "".join(rows), first_line=f"* #variable= {len(names)} #constraint= {len(rows)}\n")


def _cnf(edges: Sequence[Pair], k: int) -> _Model:
    clauses = list(encodings.cnf(edges, k))
    last_used = max((abs(literal) for clause in clauses for literal in clause), default=0)
    header = f"p cnf {max(len(edges), last_used)} {len(clauses)}\n"
    remarks = [
        f"This is satisfiable exactly when at most {k} deletions suffice.",
        "The cardinality encoding is the k-modulo totalizer (PySAT's kmtotalizer).",
        f"Any variable past {len(edges)} belongs to it.",
    ]
    return _Model(_numbers(edges), header + _dimacs(clauses), remarks)


def _old_wcnf(edges: Sequence[Pair]) -> _Model:
    """A hard clause is worth more than all edges."""
    hard = len(edges) + 1
    rows = _weighted_clauses(edges, hard)
    header = f"p wcnf {len(edges)} {len(rows)} {hard}\n"
    return _Model(_numbers(edges), header + _dimacs(rows), ["This is WCNF in the form from before 2022."])


def _new_wcnf(edges: Sequence[Pair]) -> _Model:
    rows = _weighted_clauses(edges, "h")
    return _Model(_numbers(edges), _dimacs(rows), ["This is WCNF in the form of the MaxSAT Evaluations since 2022."])


def _weighted_clauses(edges: Sequence[Pair], hard: int | str) -> list[list[int | str]]:
    """Each row is a weight and a clause. Keeping an edge is worth 1."""
    rows: list[list[int | str]] = [[hard, *clause] for clause in encodings.clauses(edges)]
    rows += [[1, -variable] for variable in range(1, len(edges) + 1)]
    return rows


def _numbers(edges: Sequence[Pair]) -> list[str]:
    return [str(number) for number in range(1, len(edges) + 1)]


def _dimacs(rows: Iterable[Sequence[int | str]]) -> str:
    return "".join(f"{' '.join(map(str, row))} 0\n" for row in rows)
