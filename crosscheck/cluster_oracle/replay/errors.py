"""How a replay says that a step is wrong."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

DEPARTURES = "docs/paper.md#departures"
_LONGEST_VALUE = 400  # characters: five lines of a terminal, which holds any branch of a shrunk graph


class InvalidStep(Exception):
    """A step that the algorithm does not allow. Each of the `notes` is a sentence that helps to find the cause."""

    def __init__(self, subject: str, expected: str, found: str, *notes: str) -> None:
        super().__init__(subject, expected, found, *notes)
        self.subject = subject
        self.expected = expected
        self.found = found
        self.notes = notes

    def __str__(self) -> str:
        return f"{self.subject}: expected {self.expected}, found {self.found}"

    def inside(self, rule: str, instance: str, notes: Iterable[str] = ()) -> InvalidStep:
        """The same error, as one about an instance that B4 or B5 generates."""
        subject = f"in {rule}'s {instance_name(instance)}, {self.subject}"
        return InvalidStep(subject, self.expected, self.found, *self.notes, *notes)


def instance_name(digits: str) -> str:
    return f"G_{digits}" if digits else "G"


def show(value: Any) -> str:
    """A value as a record would hold it. Sets are sorted.

    >>> show([frozenset({(1, 2), (0, 1)})]), show(None)
    ('[[[0,1],[1,2]]]', 'null')
    """
    text = json.dumps(value, separators=(",", ":"), default=sorted)
    if len(text) > _LONGEST_VALUE:
        return text[:_LONGEST_VALUE] + "..."
    return text
