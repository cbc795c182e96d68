"""The types of Reports.v, under the same names, and their text in Coq."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields

Vertices = tuple[int, ...]
Pairs = frozenset[tuple[int, int]]


def pairs(edges: Iterable[Sequence[int]]) -> Pairs:
    return frozenset((x, y) for x, y in edges)


@dataclass(frozen=True)
class Cut:
    path: Vertices
    without_odd: LaterReport
    without_even: LaterReport


@dataclass(frozen=True)
class Solve:
    H: Vertices
    S: Pairs


@dataclass(frozen=True)
class SplitOn:
    marked: Pairs
    j: int
    x: int
    y: int
    first: StageReport
    second: StageReport


@dataclass(frozen=True)
class Settle:
    marked: Pairs
    later: LaterReport


@dataclass(frozen=True)
class WithB2:
    x: int
    y: int


@dataclass(frozen=True)
class WithB3:
    x: int
    y: int
    first: B5Report
    second: B5Report


@dataclass(frozen=True)
class WithB4:
    report: StageReport


LaterReport = Cut | Solve
StageReport = SplitOn | Settle
B5Report = WithB2 | WithB3 | WithB4
Report = LaterReport | StageReport | B5Report


@dataclass(frozen=True)
class Step:
    """Any of the three types of step. `rule` is the name of its constructor, less the word Step."""

    rule: str
    witness: Vertices
    case: str | None = None
    report: StageReport | B5Report | None = None


@dataclass(frozen=True)
class Application:
    last_vertex: int
    graph: Pairs
    taken: Step
    given: tuple[Pairs, ...]


RULES = {
    "OfTsur": ("B1", "B2", "B4", "B5"),
    "OfOther": ("P3", "B3", "B4BesideC4"),
    "OfByCluster": ("Matching", "Small", "LateB2", "Dense", "Cluster"),
}


def in_coq(value: object) -> str:
    """The term for a report, or for any part of one.

    >>> print(in_coq(Solve(H=(0, 1, 2), S=pairs([[0, 1]]))))
    (Solve [:: 0; 1; 2] [:: (0, 1)])
    """
    match value:
        case int():
            return str(value)
        case str():
            return f'"{value}"'
        case tuple():
            return _list(map(in_coq, value))
        case frozenset():
            return _list(f"({x}, {y})" for x, y in sorted(value))
        case Step():
            (relation,) = (relation for relation, rules in RULES.items() if value.rule in rules)
            witness = [value.witness] if value.rule == "B1" else value.witness
            rest = [part for part in (value.case, value.report) if part is not None]
            return f"({relation} {_applied(f'Step{value.rule}', [*witness, *rest])})"
    assert isinstance(value, Report | Application), f"Reports.v has no type for {value!r}"
    return _applied(type(value).__name__, [getattr(value, field.name) for field in fields(value)])


def _applied(constructor: str, arguments: Iterable[object]) -> str:
    return f"({constructor} {' '.join(map(in_coq, arguments))})"


def _list(items: Iterable[str]) -> str:
    return f"[:: {'; '.join(items)}]".replace("[:: ]", "[::]")
