"""The primal-dual hybrid gradient method (PDHG) for the set packing LP, in its reflected Halpern form.

Range: every integer is an index or counts iterations, so none can wrap.
"""

from __future__ import annotations

from dataclasses import dataclass

import cython
from cython import cclass, cfunc, nogil

from .calling import Kernel

if cython.compiled:
    from cython.cimports.primitives import Floats, Int, Ints, Void
else:
    from .primitives import Floats, Int, Ints, Void


@cclass
@dataclass(eq=False, repr=False)
class Program:
    """Column i is worth `values[i]` and uses the rows members[starts[i]:starts[i + 1]]. No dual is below its floor."""

    columns: Int
    rows: Int
    starts: Ints
    members: Ints
    values: Floats
    floors: Floats


@cclass
@dataclass(eq=False, repr=False)
class Variables:
    """The primal variables, or the dual ones."""

    anchor: Floats  # the starting point, towards which each iterate is drawn back
    iterate: Floats
    solution: Floats  # the last projected step, which unlike the iterate respects the variables' bounds
    step_length: Floats


@Kernel
def iterate(lp: Program, primal: Variables, dual: Variables, activity: Floats, first: Int, last: Int) -> None:
    """Do the iterations from `first` up to `last`. `activity` is a zero for each row, before and after."""
    with nogil:
        for iteration in range(first, last):
            _step_all(lp, primal, dual, activity, 1 / (iteration + 2))


@cfunc
@nogil
def _step_all(lp: Program, primal: Variables, dual: Variables, activity: Floats, pull: float) -> Void:
    for i in range(lp.columns):
        reduced_profit = lp.values[i]
        for j in range(lp.starts[i], lp.starts[i + 1]):
            reduced_profit -= dual.iterate[lp.members[j]]
        reflected = _step(primal, i, reduced_profit, 0.0, pull)
        if reflected != 0:
            for j in range(lp.starts[i], lp.starts[i + 1]):
                activity[lp.members[j]] += reflected
    for row in range(lp.rows):
        _step(dual, row, activity[row] - 1, lp.floors[row], pull)
        activity[row] = 0.0


@cfunc
@nogil
def _step(variables: Variables, i: Int, gradient: float, least: float, pull: float) -> float:
    """Move one variable, and return its old value reflected in its projected step."""
    projected = variables.iterate[i] + variables.step_length[i] * gradient
    if projected < least:
        projected = least
    reflected = 2 * projected - variables.iterate[i]
    variables.solution[i] = projected
    variables.iterate[i] = reflected + pull * (variables.anchor[i] - reflected)
    return reflected
