"""How far a port that is under way has come with each rule."""

from __future__ import annotations

from enum import StrEnum

from .coverage import CASES_OF, SEARCH, Coverage, required, without_steps

RULES = ("B1", "B2", "B3", "B4", "B5")


class RuleStatus(StrEnum):
    DONE = "done"
    NO_STEPS = "done but for its steps"  # the branches are right, but the cases cannot be counted
    BEGUN = "right so far"  # some of its cases are still unseen
    MISSING = "missing"


def status_of(rule: str, coverage: Coverage, wanted: int) -> RuleStatus:
    """A rule is done once each of its cases has been seen on `wanted` graphs."""
    if not coverage.lacking(required(CASES_OF[rule]), wanted):
        return RuleStatus.DONE
    # B5 holds B3 among its steps.
    if coverage.graphs[without_steps("B5" if rule == "B3" else rule)]:
        return RuleStatus.NO_STEPS
    return RuleStatus.BEGUN if coverage.graphs[f"rule {rule}"] else RuleStatus.MISSING


def cases_within_reach(coverage: Coverage) -> list[str]:
    """Those of the search, and of the rules that the port has shown with their steps."""
    begun = [rule for rule in RULES if status_of(rule, coverage, wanted=1) in (RuleStatus.DONE, RuleStatus.BEGUN)]
    return [case for part in (SEARCH, *begun) for case in CASES_OF[part]]
