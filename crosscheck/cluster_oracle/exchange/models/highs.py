"""The solution files of HiGHS, by their `write_solution_style`. Styles 2 and 3 are glpsol's."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile

from cluster_graphs.reading.source import Source

from .assignment import Assignment


def read_raw(source: Source, assignment: Assignment) -> None:
    """Style 0, the default, and style 4, which counts its columns as negative and leaves out those that are 0:

    Model status
    Optimal
    # Primal solution values
    Feasible
    Objective 1
    # Columns 2
    x1 0
    x2 1
    """
    primal = source.text.partition("# Dual solution values")[0]
    columns = re.search(r"^# Columns (-?)(\d*)", primal, re.MULTILINE)
    objective = re.search(r"^Objective (\S+)", primal, re.MULTILINE)
    if status := re.search(
        r"^Model status\s+(.*)\s+# Primal solution values\s+(None|Infeasible)", primal, re.MULTILINE
    ):
        raise assignment.absent(source.line_at(status.start(1)), status[1])
    if not columns:
        raise source.error(None, "the file ends before the values of the columns: it is cut off")
    for number, fields in _section(source, source.line_at(columns.start()), "#"):
        if len(fields) < 2:
            raise assignment.unreadable(number)
        assignment.set_column(number, fields[0], fields[1])
    if objective and (columns[1] or columns[2] == "0"):
        assignment.confirm_whole(source.line_at(objective.start()), objective[1])


def read_pretty(source: Source, assignment: Assignment) -> None:
    """Style 1. Cells may be blank, so the value is found by its place, after the bounds:

    Index Status  Lower  Upper  Primal  Dual  Type     Name
        0             0      1       1        Integer  x1
    """
    status = re.search(r"^Model status: (.*)", source.text, re.MULTILINE)
    for number, fields in _section(source, source.line_with("Index"), "Rows"):
        numbers = [field for field in fields if not field[0].isalpha() and field[0] != "_"]
        if status and (len(numbers) < 4 or "nfeasible" in status[1]):
            raise assignment.absent(source.line_at(status.start()), status[1])
        if len(numbers) < 4 or fields[-1] in numbers:
            raise assignment.unreadable(number)
        assignment.set_column(number, fields[-1], numbers[3])


def read_old_raw(source: Source, assignment: Assignment) -> None:
    """Style -1: below `Columns`, a line for each, which starts with its value."""
    if "\nT Primal solution" not in source.text or "\nColumns" not in source.text:
        raise source.error(None, "the file holds no primal solution")
    for position, (number, fields) in enumerate(_section(source, source.line_with("Columns"), "Rows"), start=1):
        assignment.set_position(number, position, fields[0])


def _section(source: Source, after: int, end: str) -> Iterator[tuple[int, list[str]]]:
    """The fields of each line below line `after`, up to one that starts with `end`."""
    lines = takewhile(lambda numbered: not numbered[1].startswith(end), source.content(comments="", after=after))
    return ((number, line.split()) for number, line in lines)
