"""Scores for pairs: whether they are distances or similarities, and how to ask for a cut-off."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .errors import Ambiguous
from .headings import ScoreKind
from .source import Source

CUTOFFS = "--max-distance D joins the pairs at D or less, and --threshold T those at T or more"
ROUNDING = 1e-6  # a computed distance from an item to itself may be this far from zero


class Diagonal:
    """The scores of items with themselves: zero for a distance, and above zero for a similarity."""

    def __init__(self) -> None:
        self.count = 0
        self._lowest = math.inf
        self._highest = -math.inf

    def add(self, score: float) -> None:
        if not math.isnan(score):
            self.count += 1
            self._lowest = min(self._lowest, score)
            self._highest = max(self._highest, score)

    @property
    def kind(self) -> ScoreKind | None:
        if not self.count:
            return None
        if self._lowest > ROUNDING:
            return "similarities"
        return "distances" if max(-self._lowest, self._highest) <= ROUNDING else None


def wrong_cutoff(evidence: str, kind: ScoreKind | None, cutoff: str | None) -> str | None:
    """A warning, if the option is the one for the other kind of score."""
    if kind == "distances" and cutoff == "--threshold":
        return f"{evidence} shows distances, and --threshold joins the most distant pairs; use --max-distance for those"
    if kind == "similarities" and cutoff == "--max-distance":
        return f"{evidence} shows similarities, and --max-distance joins the least similar pairs; use --threshold"
    return None


def needs_cutoff(source: Source, line: int, scores: Sequence[float], kind: ScoreKind | None, format: str) -> Ambiguous:
    """The refusal of a table that scores every pair. Its offers take the middle one of `scores` as an example."""
    ordered = sorted(filter(math.isfinite, scores)) or [0.0]
    example = float(f"{ordered[(len(ordered) - 1) // 2]:g}")
    cause = f"these look like {kind or 'scores'} for every pair, so a cut-off must choose the edges: {CUTOFFS}"
    readings: dict[str, dict[str, object]] = {
        "as distances": {"max_distance": example},
        "as similarities": {"threshold": example},
        "with every weight as an edge": {"format": format},
    }
    return source.ambiguity(line, cause, readings)
