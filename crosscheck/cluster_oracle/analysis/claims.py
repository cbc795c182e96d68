"""What `analyze` reports: a list of claims, each with a verdict."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from .first_stage import Extreme

Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]  # `map`, perhaps on several cores
Progress = Callable[[str], None]  # is told what is being computed


@dataclass(frozen=True)
class Claim:
    """The bound is established if every `needed` claim holds. The others record what does not carry it."""

    claim: str
    paper: str
    ours: str
    holds: bool
    needed: bool = True
    witness: str | None = None


@dataclass
class Analysis:
    claims: list[Claim] = field(default_factory=list)
    numbers: dict[str, float] = field(default_factory=dict)  # b4, b5 and overall
    details: dict[str, Any] = field(default_factory=dict)
    worst: dict[str, Extreme] = field(default_factory=dict)  # by the name of its witness

    @property
    def established(self) -> bool:
        return all(claim.holds for claim in self.claims if claim.needed)
