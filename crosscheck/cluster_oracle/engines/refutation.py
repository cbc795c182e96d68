"""A "no" from `sat`, with its proof."""

from __future__ import annotations

from dataclasses import dataclass

from ..solutions.bounds import Finding


@dataclass(frozen=True, kw_only=True)
class Refutation(Finding):
    """`drat` is a text DRAT proof that `encodings.cnf(edges, k)` is unsatisfiable. It has not been checked."""

    k: int
    drat: bytes
