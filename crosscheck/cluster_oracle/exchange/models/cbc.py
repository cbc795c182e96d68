"""The solution files of CBC, by their `printingOptions`."""

from __future__ import annotations

import re

from cluster_graphs.reading.source import Source

from .assignment import Assignment

_ROW_NAME = re.compile(r"_C\d+|_dummy")  # as PuLP gives them


def read(source: Source, assignment: Assignment) -> None:
    """A status, then the index, name, value and cost of columns. Rows may come first, and zeros may be left out:

    Optimal - objective value 1.00000000
          3 x4        1        1

    CBC lists values even when it has no solution, so only the status tells.
    """
    (first, heading), *lines = source.content(comments="")
    status, _, objective = heading.partition(" - objective value")
    if not status.startswith(("Optimal", "Stopped")) or "no integer solution" in status:
        raise assignment.absent(first, status)
    if "intIndicesV" in source.text:
        _read_arrays(source, assignment)
    else:
        for number, line in lines:
            fields = line.removeprefix("**").split()  # the stars mark a value outside its bounds
            if len(fields) < 3:
                raise assignment.unreadable(number)
            if not _ROW_NAME.fullmatch(fields[1]):
                assignment.set_column(number, fields[1], fields[2])
    assignment.confirm_whole(first, objective.strip())


def read_csv(source: Source, assignment: Assignment) -> None:
    """`name,solution`, then a line for each column. There is no status."""
    _, *lines = source.content(comments="")
    for number, line in lines:
        name, _, value = line.partition(",")
        assignment.set_column(number, name.strip(), value)


def _read_arrays(source: Source, assignment: Assignment) -> None:
    """`special` is two arrays in C: the indices of the columns that are not 0, and their values."""
    line = source.line_with("intIndicesV")
    arrays = [array.replace(",", " ").split() for array in re.findall(r"\{([^{}]*)\}", source.text)]
    if len(arrays) != 2 or len(arrays[0]) != len(arrays[1]):
        raise source.error(line, "expected as many values as indices; the file may be cut off")
    for index, value in zip(*arrays, strict=True):
        assignment.set_position(line, source.whole(index, line, "a column") + 1, value)
