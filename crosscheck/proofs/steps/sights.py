"""What a step shows the checker: its rule, and the stages and markings within it."""

from __future__ import annotations

from collections.abc import Iterator

from .reports import RULES, Cut, Report, Settle, Solve, SplitOn, Step, WithB2, WithB3, WithB4

OF_TSUR = (
    *(f"rule {rule}" for rule in RULES["OfTsur"]),
    "B5's case: clique",
    "B5's case: first",
    "B5's case: third",
    "B2 inside B5",
    "B3 inside B5",
    "B4 inside B5",
    "split with j = 0",
    "split with j = 1",
    "split with j >= 2",
    "split that marks edges",
    "split among marked edges",
    "first-stage instance",
    "second-stage cut",
    "second-stage cut with another to follow",
    "third stage",
)
OF_OTHERS = tuple(f"rule {rule}" for rule in RULES["OfOther"])
OF_BY_CLUSTER = tuple(f"rule {rule}" for rule in RULES["OfByCluster"])


def sights(step: Step) -> Iterator[str]:
    yield f"rule {step.rule}"
    if step.case:
        yield f"B5's case: {step.case}"
    for report in _parts(step.report) if step.report else ():
        yield from _of_part(report)


def _parts(report: Report) -> Iterator[Report]:
    yield report
    for value in vars(report).values():
        if isinstance(value, Report):
            yield from _parts(value)


def _of_part(report: Report) -> list[str]:
    match report:
        case SplitOn():
            shown = {
                f"split with j = {report.j}" if report.j < 2 else "split with j >= 2": True,
                "split that marks edges": report.second.marked != report.marked,
                "split among marked edges": bool(report.marked),
            }
            return [sight for sight, is_shown in shown.items() if is_shown]
        case Cut(without_odd=Cut()):
            return ["second-stage cut", "second-stage cut with another to follow"]
    return [_PLAIN[type(report)]]


_PLAIN = {
    Settle: "first-stage instance",
    Cut: "second-stage cut",
    Solve: "third stage",
    WithB2: "B2 inside B5",
    WithB3: "B3 inside B5",
    WithB4: "B4 inside B5",
}
