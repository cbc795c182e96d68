"""Every algorithm by name, the paper's and our own."""

from __future__ import annotations

from . import algorithms
from .algorithms import Algorithm

ALGORITHMS = (*algorithms.ALGORITHMS, "by-cluster")


def algorithm_named(name: str, variant: str | None = None) -> Algorithm:
    """The variants are slips in the paper's rules, and leave `by-cluster` as it is."""
    if name not in ALGORITHMS:
        raise ValueError(f"unknown algorithm {name!r}; choose from {', '.join(ALGORITHMS)}")
    if name == "by-cluster":
        from .by_cluster.rules import BY_CLUSTER

        return BY_CLUSTER
    return Algorithm.named(name, variant)
