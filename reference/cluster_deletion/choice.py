"""The paper's "arbitrary" choices, as a parameter."""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


class Chooser:
    """Without a seed, takes the first or the best candidate. With one, takes any legal candidate at random."""

    def __init__(self, seed: int | None = None) -> None:
        self._random = None if seed is None else random.Random(seed)

    def among(self, candidates: Iterable[T]) -> T | None:
        """One of the candidates, or None if there are none."""
        if self._random is None:
            return next(iter(candidates), None)
        listed = list(candidates)
        return self._random.choice(listed) if listed else None

    def scoring(self, candidates: Sequence[T], scores: Sequence[int], at_least: int) -> T | None:
        """A candidate whose score is `at_least` or more: without a seed, the first with the highest score."""
        if self._random is not None:
            return self.among(c for c, score in zip(candidates, scores, strict=True) if score >= at_least)
        if not scores or max(scores) < at_least:
            return None
        return candidates[scores.index(max(scores))]
