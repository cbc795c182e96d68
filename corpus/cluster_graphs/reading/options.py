"""What the user says about a file. It always wins over what the file seems to be."""

from __future__ import annotations

import math
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

ROUNDING = 1e-6  # a computed distance between identical items may be this far from zero


@dataclass(frozen=True)
class Options:
    """None means: work it out by the rules, which warn or refuse if they leave it open."""

    format: str | None = None
    strict: bool = False
    nonpositive: Literal["keep", "drop"] | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    columns: tuple[str, ...] | None = None
    threshold: float | None = None
    max_distance: float | None = None
    directions: Literal["either", "both"] | None = None

    def __post_init__(self) -> None:
        if self.threshold is not None and self.max_distance is not None:
            raise ValueError("threshold is for similarities and max_distance for distances; give one of them")
        if any(map(math.isnan, self.passing_scores)):
            raise ValueError("the threshold or the greatest distance must be a number")
        if self.directions not in (None, "either", "both"):
            raise ValueError(f"directions must be 'either' or 'both', not {self.directions!r}")

    @property
    def cutoff(self) -> str | None:
        """The flag that says which scores make an edge, if one was given."""
        if self.threshold is not None:
            return "--threshold"
        return None if self.max_distance is None else "--max-distance"

    @property
    def passing_scores(self) -> tuple[float, float]:
        """The lowest and the highest score that make an edge. Programs write -1 for a distance that they lack."""
        if self.max_distance is None:
            return -math.inf if self.threshold is None else self.threshold, math.inf
        wants_negative = self.max_distance < 0 or self.nonpositive == "keep"
        return -math.inf if wants_negative else -ROUNDING, self.max_distance


def as_flags(choices: Mapping[str, object]) -> str:
    """
    >>> as_flags({"header": True, "columns": ("2", "3"), "max_distance": 5.0})
    '--header yes --columns 2,3 --max-distance 5'
    """
    return " ".join(f"--{option.replace('_', '-')} {_spelled(value)}" for option, value in choices.items())


def _spelled(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "space" if value == " " else shlex.quote(str(value))
