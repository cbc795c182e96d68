"""HiGHS's constants, for the plain ILP and for `auto` alike. Both ask for one thread: it cannot be changed later."""

from __future__ import annotations

import highspy

OPTIMAL = highspy.HighsModelStatus.kOptimal
EMPTY = highspy.HighsModelStatus.kModelEmpty
INFEASIBLE = highspy.HighsModelStatus.kInfeasible
NEW_SOLUTION = highspy.cb.HighsCallbackType.kCallbackMipImprovingSolution
HEARTBEAT = highspy.cb.HighsCallbackType.kCallbackMipInterrupt
TOLERANCE = 1e-3  # allowed on a floating-point bound before it is rounded to a whole number of edges
