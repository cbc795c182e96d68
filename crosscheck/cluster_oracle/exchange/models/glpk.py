"""The solution files of glpsol, which HiGHS can write too."""

from __future__ import annotations

import re

from cluster_graphs.reading.source import Source

from .assignment import Assignment

_SOLVED = ("INTEGER OPTIMAL", "INTEGER NON-OPTIMAL", "OPTIMAL", "FEASIBLE")


def read_raw(source: Source, assignment: Assignment) -> None:
    """From `--write`. A column is `j POSITION VALUE` or, in an LP's solution, `j POSITION STATUS VALUE DUAL`."""
    _require_solved(source, assignment)
    for number, line in source.content(comments="c"):
        kind, *fields = line.split()
        if kind == "j":
            if len(fields) not in (2, 4):
                raise assignment.unreadable(number)
            value = fields[1] if len(fields) == 2 else fields[2]
            assignment.set_position(number, source.whole(fields[0], number, "a column"), value)


def read_pretty(source: Source, assignment: Assignment) -> None:
    """From `--output`. The value follows the name and a mark, which is `*` or, in an LP's solution, a status:

    No. Column name  Activity  Lower bound  Upper bound
      1 x1         *        0            0            1
    """
    _require_solved(source, assignment)
    if "Column name" not in source.text:
        raise source.error(None, "the file ends before the values of the columns: it is cut off")
    for number, line in source.content(comments="-", after=source.line_with("Column name")):
        if not line[0].isdigit():
            break
        column = re.match(r"\d+\s+(\S+)\s+(?:\*|[A-Z]+)\s+(\S+)", line)
        if column is None:
            raise assignment.unreadable(number)
        assignment.set_column(number, column[1], column[2])


def _require_solved(source: Source, assignment: Assignment) -> None:
    status = re.search(r"^(?:c )?Status: +(.*\S)", source.text, re.MULTILINE)
    if status and status[1] not in _SOLVED:
        raise assignment.absent(source.line_at(status.start()), status[1])
