"""The values that a reader finds in a solver's output, checked as they come."""

from __future__ import annotations

import math

from cluster_graphs.formats import InputError
from cluster_graphs.reading.source import Source
from cluster_graphs.text import counted, excerpt

from ..variable_map import VariableMap, number_of

_TOLERANCE = 1e-4  # solvers take a value within 1e-5 or less of a whole number for that number
_PLACEHOLDER = "__dummy"  # PuLP's one column for a graph with no edge


class Assignment:
    def __init__(self, source: Source, variables: VariableMap) -> None:
        self._source = source
        self.variables = variables
        self.values: dict[int, bool] = {}
        self.omits_zeros = False  # set by a reader that knows the file to be whole

    def set(self, line: int, number: int, value: bool) -> None:
        if number not in self.variables.edges and not self.variables.has_counter:
            size = counted(len(self.variables.edges), "variable")
            raise self._source.error(
                line, f"variable {number} is not among the map's {size}: this is of another export"
            )
        if self.values.setdefault(number, value) != value:
            raise self._source.error(line, f"variable {number} is both true and false")

    def set_column(self, line: int, name: str, value: str) -> None:
        """A value from an ILP solver, which is a float."""
        if name == _PLACEHOLDER:
            return
        number = number_of(name)
        if number is None:
            raise self._source.error(line, f"{excerpt(name)} is not a variable of an export")
        amount = self._float(line, value)
        if min(abs(amount), abs(amount - 1)) > _TOLERANCE:
            cause = f"{name} is {value}, not 0 or 1; the solver may have solved only the LP relaxation"
            raise self._source.error(line, cause)
        self.set(line, number, amount > 0.5)

    def set_position(self, line: int, position: int, value: str) -> None:
        """For a style that names no column. An export's columns are in the order of their numbers."""
        is_placeholder = position == 1 and not self.variables.edges
        self.set_column(line, _PLACEHOLDER if is_placeholder else f"x{position}", value)

    def confirm_whole(self, line: int, objective: str) -> None:
        """A style that leaves out zeros is whole if its ones add up to the objective that it states."""
        ones = sum(self.values.values())
        if round(self._float(line, objective)) != ones:
            mismatch = f"the objective is {objective}, but the values add up to {ones:,}"
            raise self._source.error(line, f"{mismatch}: the file is cut off or altered")
        self.omits_zeros = True

    def absent(self, line: int | None, status: str) -> InputError:
        """The error for output in which the solver says that it has no solution."""
        cause = f"there is no solution to check, since the solver says {excerpt(status, 80)}"
        if status.startswith("UNSAT") and self.variables.has_counter:
            cause += f"; have it write a proof, and check that with -k {self.variables.k} --drat FILE"
        return self._source.error(line, cause)

    def unreadable(self, line: int) -> InputError:
        found = excerpt(self._source.line(line).strip())
        return self._source.error(line, f"expected a variable's value, but found {found}; the file may be cut off")

    def _float(self, line: int, text: str) -> float:
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise self._source.error(line, f"expected a number, but found {excerpt(text)}")
        return number
