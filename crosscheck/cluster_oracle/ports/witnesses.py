"""The graphs that lead a port to the rare steps. `scripts/witnesses.py` works out what each leads to."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from cluster_graphs.formats import graph6

from ..judge.trials import Trial

FILE = "witnesses.jsonl"


@dataclass(frozen=True)
class Aim:
    """B4 on this path shows these cases, whichever edges its first stage takes."""

    path: tuple[int, ...]
    cases: tuple[str, ...]


@dataclass(frozen=True)
class Witness:
    """A graph has `aims` only for the cases that a port's choice of u, v, w can avoid."""

    trial: Trial
    aims: tuple[Aim, ...]


@cache
def witnesses() -> tuple[Witness, ...]:
    lines = files(__package__).joinpath(FILE).read_text(encoding="utf-8").splitlines()
    found = []
    for number, row in enumerate(map(json.loads, lines)):
        trial = Trial.of(f"witness-{number}", graph6.decode(row["graph6"]), row["optimum"])
        aims = tuple(Aim(tuple(aim["path"]), tuple(aim["cases"])) for aim in row["aims"])
        found.append(Witness(trial, aims))
    return tuple(found)
