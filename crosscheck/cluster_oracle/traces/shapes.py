"""The fields that each record must have. This says nothing about their truth, and other fields are ignored."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

FORMAT = "cluster-deletion-trace"
NEWEST_VERSION = 4
# Version 2 adds by-cluster, version 3 changes its rules, and version 4 adds a user's. The oldest that fits is written.
ALGORITHMS = {"tsur": 1, "bocker-damaschke": 1, "p3": 1, "by-cluster": 3}
USER_RULE = "USER"  # stands for any rule of a user's, whose record also has its name
VERSION_WITH_USER_RULES = 4
OWN_RULES = ("MATCHING", "SMALL", "DENSE", "CLUSTER")
# B1's witness has any length.
WITNESS_SIZE = {"P3": 3, "B1": None, "B2": 2, "B3": 4, "B4": 3, "B5": 4} | dict.fromkeys(OWN_RULES, 1)

Record = dict[str, Any]

_LONGEST_QUOTE = 60  # characters of a value that does not fit


class WrongShape(Exception):
    def __init__(self, subject: str, expected: str, found: str) -> None:
        super().__init__(f"{subject}: expected {expected}, found {found}")


@dataclass(frozen=True)
class _Shape:
    """A kind of JSON value. For a list, `item` is the kind that it holds."""

    description: str
    fits: Callable[[Any], bool]
    item: _Shape | None = None

    def misfit(self, value: Any) -> tuple[str, str]:
        """What was expected and what was found, for the innermost part of the value that does not fit."""
        if self.item and isinstance(value, list):
            for part in value:
                if not self.item.fits(part):
                    return self.item.misfit(part)
        return self.description, quote(value)


_Fields = Mapping[str, _Shape]


def quote(value: Any) -> str:
    try:
        text = json.dumps(value, separators=(",", ":"))
    except RecursionError:
        return "a value that is nested too deeply"
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "..."


def _one_of(options: Iterable[str]) -> _Shape:
    allowed = tuple(options)
    return _Shape(f"one of {', '.join(map(quote, allowed))}", lambda value: value in allowed)


def _list_of(item: _Shape, description: str) -> _Shape:
    return _Shape(description, lambda value: type(value) is list and all(map(item.fits, value)), item)


def _or_null(shape: _Shape) -> _Shape:
    return _Shape(f"{shape.description}, or null", lambda value: value is None or shape.fits(value), shape.item)


_INTEGER = _Shape("a whole number", lambda value: type(value) is int)
_STRING = _Shape("a string", lambda value: isinstance(value, str))
_LIST = _Shape("a list", lambda value: isinstance(value, list))
_INSTANCE = _Shape(
    'a string of 1s and 2s, or "" for G itself',
    lambda value: isinstance(value, str) and re.fullmatch("[12]*", value) is not None,
)


class Shapes:
    """The shapes of the records that may follow a header. Each method raises `WrongShape`."""

    def __init__(self, header: Record, steps_optional: bool) -> None:
        self._steps_optional = steps_optional
        _check_fields(header, {"vertices": _list_of(_STRING, "a list of names")}, "the header")
        _check_distinct(header["vertices"])

        order = len(header["vertices"])
        vertex = _Shape(
            f'a vertex by its position in "vertices", from 0 to {order - 1}, and not by its name',
            lambda x: type(x) is int and 0 <= x < order,
        )
        vertices = _list_of(vertex, "a list of vertices")
        edge = _Shape(
            "an edge, which is a list of two different vertices",
            lambda value: vertices.fits(value) and len(value) == 2 and value[0] != value[1],
            vertex,
        )
        edges = _list_of(edge, "a list of edges")
        _check_fields(header, {"algorithm": _one_of(ALGORITHMS), "edges": edges}, "the header")

        node = {"node": _INTEGER, "parent": _or_null(_INTEGER), "branch": _or_null(_INTEGER), "k": _INTEGER}
        rules = [*WITNESS_SIZE, USER_RULE] if header["version"] >= VERSION_WITH_USER_RULES else WITNESS_SIZE
        rule = {"rule": _one_of(rules), "witness": vertices, "branches": _list_of(edges, "a list of branches")}
        answer = {"answer": _one_of(["yes", "no"])}
        named = {"instance": _INSTANCE}
        self._records: dict[str, _Fields] = {
            "search": {"k": _INTEGER},
            "rule": node | rule,
            "leaf": node | answer,
            "result": answer | {"deleted": _or_null(edges)},
            "application": rule,
            "end": {"optimum": _or_null(_INTEGER)},
        }
        self._steps: dict[str, dict[str, _Fields]] = {
            "B4": {
                "split": named | {"j": _INTEGER, "edge": edge, "conflicts": edges},
                "mark": named | {"edges": edges},
                "first": named,
                "second": named | {"paths": _list_of(vertices, "a list of paths"), "cut": edges},
                "third": named | {"H": vertices, "X": vertices, "S": edges},
            },
            "B5": {"rule": named | rule | {"rule": _one_of(["B2", "B3", "B4"])}},
        }

    def check_record(self, record: Any) -> None:
        self._check(record, "record", "type", self._records)

    def _check(self, value: Any, noun: str, key: str, kinds: Mapping[str, _Fields]) -> None:
        """`value` is a record or a step, and its field `key` says which of the `kinds` it is."""
        if not isinstance(value, dict):
            raise WrongShape(f"a {noun}", "an object", quote(value))
        kind = value.get(key)
        if not isinstance(kind, str) or kind not in kinds:
            found = quote(kind) if key in value else "no such field"
            raise WrongShape(f'"{key}" of a {noun}', _one_of(kinds).description, found)
        _check_fields(value, kinds[kind], f"the {kind} {noun}")
        if "rule" in kinds[kind]:
            if value["rule"] == USER_RULE:
                _check_fields(value, {"name": _STRING}, "a user's rule")
            else:
                _check_witness(value["rule"], value["witness"])
            self._check_steps(value)

    def _check_steps(self, application: Record) -> None:
        rule, steps = application["rule"], application.get("steps")
        if rule not in self._steps:
            if steps:
                raise WrongShape(f'"steps" of {rule}', "none, as only B4 and B5 have steps", quote(steps))
            return
        if self._steps_optional and not steps:
            return
        fields = {"steps": _LIST, "case": _STRING} if rule == "B5" else {"steps": _LIST}
        _check_fields(application, fields, rule)
        for step in application["steps"]:
            self._check(step, "step", "step", self._steps[rule])


def _check_fields(value: Record, fields: _Fields, owner: str) -> None:
    for name, shape in fields.items():
        if name not in value:
            raise WrongShape(f'"{name}" of {owner}', shape.description, "no such field")
        if not shape.fits(value[name]):
            raise WrongShape(f'"{name}" of {owner}', *shape.misfit(value[name]))


def _check_distinct(names: list[str]) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise WrongShape('"vertices" of the header', "each name once", f"{quote(name)} more than once")
        seen.add(name)


def _check_witness(rule: str, witness: list[int]) -> None:
    size = WITNESS_SIZE[rule]
    if size is None and len(witness) < 2:
        raise WrongShape(f'"witness" of {rule}', "a path", quote(witness))
    if size is not None and len(witness) != size:
        raise WrongShape(f'"witness" of {rule}', f"a list of length {size}", quote(witness))
