"""What a rule returns: its branches, and for B4 and B5 the steps that built them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from .graph import Edge, Edges, Graph, Path, Vertices
from .layers import Layers


class Rule(StrEnum):
    P3 = "P3"
    B1 = "B1"
    B2 = "B2"
    B3 = "B3"
    B4 = "B4"
    B5 = "B5"


class UserRuleName(str):
    """The name of a rule that a user has put in front of an algorithm's own. It may well be "B1"."""

    __slots__ = ()


class Case(StrEnum):
    """How B5 went. The numbered cases are those of the paper's analysis."""

    CLIQUE = "clique"  # C is a clique, so B4 applies at once
    FIRST = "first"  # B3 applies again to both G_1 and G_2
    SECOND = "second"  # B3 applies again to one of them
    THIRD = "third"  # B3 applies again to neither


@dataclass(frozen=True)
class Instance:
    """G_name inside B4, where `name` is the paper's string of 1s and 2s, and what was deleted to reach it."""

    name: str
    layers: Layers
    deleted: Edges


@dataclass(frozen=True)
class Split(Instance):
    """An instance with finite j, on which the first stage branches on {e} and F_e."""

    e: Edge
    F_e: Edges


@dataclass(frozen=True)
class Mark:
    """Edges that become marked in G_name."""

    name: str
    edges: Edges


@dataclass(frozen=True)
class FirstStageInstance(Instance):
    """G': an instance with j = infinity."""


@dataclass(frozen=True)
class SecondStageInstance:
    """G'': the first-stage instance G_name after `cut`, one branch of B1 on each of its long `paths`."""

    name: str
    graph: Graph
    deleted: Edges
    paths: tuple[Path, ...]
    cut: Edges


@dataclass(frozen=True)
class ThirdStageInstance:
    """G'' - S, where S is optimal for the component H of v, and H - X is a clique."""

    name: str
    deleted: Edges
    H: Vertices
    X: Vertices
    S: Edges


@dataclass(frozen=True)
class InnerRule:
    """B2, B3 or B4 as B5 applies it to G_name."""

    name: str
    graph: Graph
    branching: Branching


Step = Split | Mark | FirstStageInstance | SecondStageInstance | ThirdStageInstance | InnerRule


@dataclass(frozen=True)
class Branching:
    """One application of a rule at the vertices `witness`: branch on each set in `deletions`."""

    rule: StrEnum | UserRuleName  # a `Rule`, for the paper's algorithms
    witness: Path
    deletions: tuple[Edges, ...]
    steps: tuple[Step, ...] = ()
    case: Case | None = None

    @property
    def vector(self) -> tuple[int, ...]:
        return tuple(map(len, self.deletions))
