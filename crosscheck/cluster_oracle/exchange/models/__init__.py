"""From what a solver wrote about an export, to the edges that it deletes."""

from __future__ import annotations

import re
from collections.abc import Callable

from cluster_graphs.labelled import Pair
from cluster_graphs.reading.source import Source
from cluster_graphs.text import counted

from ..variable_map import VariableMap
from . import cbc, glpk, highs, v_lines
from .assignment import Assignment

Reader = Callable[[Source, Assignment], None]

# Each style is known by a line that no style below it has.
_READERS: dict[str, Reader] = {
    r"^Model status *$": highs.read_raw,
    r"^ +Index +Status +Lower +Upper +Primal": highs.read_pretty,
    r"^\d+ \d+ : Number of columns and rows": highs.read_old_raw,
    r"^s (mip|bas) \d": glpk.read_raw,
    r"^Problem:.*\nRows: ": glpk.read_pretty,
    r"\A\s*\w.* - objective value ": cbc.read,
    r"\A\s*name,solution *$": cbc.read_csv,
    r"^[ \t]*(v(\s|$)|s [A-Z]{3})|\A(SAT|UNSAT|INDET)$": v_lines.read,
}


def reader_for(source: Source) -> Reader | None:
    return next((read for mark, read in _READERS.items() if re.search(mark, source.text, re.MULTILINE)), None)


def deleted_edges(source: Source, variables: VariableMap) -> list[Pair]:
    """Raises InputError unless the file holds a whole assignment. That may still be no solution."""
    read = reader_for(source)
    if read is None:
        expected = "the `v` lines of a SAT, MaxSAT or pseudo-Boolean solver, or a solution file of HiGHS, CBC or glpsol"
        raise source.error(None, f"found no model; expected {expected}. The solver may have stopped before it had one")
    assignment = Assignment(source, variables)
    read(source, assignment)
    missing = [number for number in variables.edges if number not in assignment.values]
    if missing and not assignment.omits_zeros:
        lack = f"no value for {counted(len(missing), 'variable')} of {len(variables.edges):,}, first for {missing[0]}"
        raise source.error(None, f"{lack}: the file is cut off, or is of another export")
    return [edge for number, edge in variables.edges.items() if assignment.values.get(number)]
