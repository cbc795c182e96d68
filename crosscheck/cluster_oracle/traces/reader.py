"""Reading a stored trace a line at a time. This checks each record's shape, and nothing about its truth."""

from __future__ import annotations

import io
import json
import os
import re
from collections.abc import Callable, Iterator
from typing import Any

from cluster_graphs.formats.errors import MAX_LINE_BYTES, InputError
from cluster_graphs.formats.source import display_name, open_unpacked, wide_encoding
from cluster_graphs.text import excerpt

FORMAT = "cluster-deletion-trace"
# Version 2 adds an algorithm and its rules. Each is written in the oldest version that has it.
ALGORITHMS = {"tsur": 1, "bocker-damaschke": 1, "p3": 1, "by-cluster": 2}
OWN_RULES = ("MATCHING", "SMALL", "DENSE", "CLUSTER")
WITNESS_SIZE = {"P3": 3, "B1": None, "B2": 2, "B3": 4, "B4": 3, "B5": 4} | dict.fromkeys(OWN_RULES, 1)

Record = dict[str, Any]
_Test = Callable[[Any], bool]


class Malformed(InputError):
    """A line after the header is not a record."""


class CutShort(InputError):
    """The trace stops before its `end` record."""


def is_trace(start: bytes) -> bool:
    text = start.decode(wide_encoding(start) or "utf-8", "ignore").lstrip("\ufeff \t\r\n")
    return text.startswith("{") and f'"{FORMAT}"' in text


def read_trace(path: str | os.PathLike[str]) -> Iterator[tuple[int, Record]]:
    """The numbered records, from the header to the end."""
    name = display_name(path)
    shapes: _Shapes | None = None
    number, ended = 0, False
    with open_unpacked(path) as stream:
        text = io.TextIOWrapper(stream, wide_encoding(stream.peek(4096)) or "utf-8-sig", errors="replace")
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_BYTES), ""), start=1):
            if not line.strip():
                continue
            if ended:
                raise Malformed(name, number, "there is more after the end record")
            if len(line) >= MAX_LINE_BYTES:
                raise InputError(name, number, f"the line is over the length limit of {MAX_LINE_BYTES >> 20} MiB")
            try:
                record = json.loads(line)
            except (ValueError, RecursionError):
                if line.lstrip().startswith("{") and not text.read(4096).strip():
                    break
                raise (Malformed if shapes else InputError)(
                    name, number, f"{excerpt(line.strip())} is not JSON"
                ) from None
            if shapes is None:
                shapes = _read_header(name, number, record)
            elif complaint := shapes.complaint(record, "type", shapes.records):
                raise Malformed(name, number, complaint)
            ended = record["type"] == "end"
            yield number, record
    if not ended:
        raise CutShort(name, max(number, 1), "the trace stops before its end record")


def _read_header(name: str, number: int, record: Any) -> _Shapes:
    if not isinstance(record, dict) or (record.get("type"), record.get("format")) != ("header", FORMAT):
        raise InputError(name, number, f'this is not a trace: it must open with a header whose format is "{FORMAT}"')
    if not _integer(version := record.get("version")) or version not in ALGORITHMS.values():
        raise InputError(name, number, f"this release reads traces of version 1 or 2, not {excerpt(version)}")
    labels = record.get("vertices")
    if (
        not isinstance(labels, list)
        or not all(isinstance(label, str) for label in labels)
        or len(set(labels)) < len(labels)
    ):
        raise Malformed(name, number, '"vertices" must be a list of distinct strings')
    shapes = _Shapes(len(labels))
    if complaint := shapes.complaint(
        record, "type", {"header": {"algorithm": _among(*ALGORITHMS), "edges": shapes.edges}}
    ):
        raise Malformed(name, number, complaint)
    return shapes


def _integer(value: Any) -> bool:
    return type(value) is int


def _among(*options: str) -> _Test:
    return lambda value: isinstance(value, str) and value in options


def _list_of(test: _Test) -> _Test:
    return lambda value: type(value) is list and all(map(test, value))


def _or_null(test: _Test) -> _Test:
    return lambda value: value is None or test(value)


class _Shapes:
    """The fields that each record and step must have, for a graph of a given order. Other fields are ignored."""

    def __init__(self, order: int) -> None:
        vertices = _list_of(lambda x: type(x) is int and 0 <= x < order)

        def edge(value: Any) -> bool:
            return vertices(value) and len(value) == 2 and value[0] != value[1]

        self.edges = edges = _list_of(edge)
        node = {"node": _integer, "parent": _or_null(_integer), "branch": _or_null(_integer), "k": _integer}
        rule = {"rule": _among(*WITNESS_SIZE), "witness": vertices, "branches": _list_of(edges)}
        answer = {"answer": _among("yes", "no")}
        self.records: dict[str, dict[str, _Test]] = {
            "search": {"k": _integer},
            "rule": node | rule,
            "leaf": node | answer,
            "result": answer | {"deleted": _or_null(edges)},
            "application": rule,
            "end": {"optimum": _or_null(_integer)},
        }
        named: dict[str, _Test] = {"instance": lambda name: isinstance(name, str) and bool(re.fullmatch("[12]*", name))}
        self.steps: dict[str, dict[str, dict[str, _Test]]] = {
            "B4": {
                "split": named | {"j": _integer, "edge": edge, "conflicts": edges},
                "mark": named | {"edges": edges},
                "first": named,
                "second": named | {"paths": _list_of(vertices), "cut": edges},
                "third": named | {"H": vertices, "X": vertices, "S": edges},
            },
            "B5": {"rule": named | rule | {"rule": _among("B2", "B3", "B4")}},
        }

    def complaint(self, record: Any, key: str, kinds: dict[str, dict[str, _Test]]) -> str | None:
        kind = record.get(key) if isinstance(record, dict) else None
        if not isinstance(kind, str) or kind not in kinds:
            return f'expected an object whose "{key}" is one of: {", ".join(kinds)}'
        for name, test in kinds[kind].items():
            if name not in record or not test(record[name]):
                return f'"{name}" is missing or malformed in a {kind} {"step" if key == "step" else "record"}'
        if "rule" not in kinds[kind]:
            return None
        rule, size = record["rule"], len(record["witness"])
        if size != (WITNESS_SIZE[rule] or max(size, 2)):
            return f"{rule} cannot have a witness of {size} vertices"
        if rule not in self.steps:
            return f"{rule} has no steps" if record.get("steps") else None
        if not isinstance(record.get("steps"), list) or (rule == "B5" and not isinstance(record.get("case"), str)):
            return f'{rule} needs its "steps"' + (' and its "case"' if rule == "B5" else "")
        return next(filter(None, (self.complaint(step, "step", self.steps[rule]) for step in record["steps"])), None)
