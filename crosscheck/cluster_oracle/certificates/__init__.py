"""Certificates of optimality and of lower bounds. docs/certificates.md defines the format."""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Sequence
from typing import Any

from cluster_graphs.labelled import LabelledGraph, Pair

from ..solutions.bounds import Proof, proof_by_prices

FORMAT = "cluster-deletion-certificate"
VERSIONS = (1, 2)


def fingerprint(graph: LabelledGraph) -> str:
    """The same for the same labelled graph, in whatever order a file lists it."""
    names = [str(label) for label in graph.labels]
    edges = sorted(sorted((names[x], names[y])) for x, y in graph.edges)
    return hashlib.sha256(json.dumps([sorted(names), edges], separators=(",", ":")).encode()).hexdigest()


def assemble(
    graph: LabelledGraph, deleted: Sequence[Pair], lower_bound: int, proofs: Sequence[Proof] | None
) -> dict[str, Any]:
    """The certificate for a solution and a bound, in the oldest version that can hold it."""
    if proofs is None:  # a bound of 0 needs only prices that are high enough: half of each degree
        degrees = Counter(x for e in graph.edges for x in e)
        proofs = [{"vertices": list(degrees), **proof_by_prices(list(degrees.values()), 2)}]
    has_gap = lower_bound < len(deleted)
    has_regions = any("regions" in step for proof in proofs for step in proof["steps"])
    certificate: dict[str, Any] = {"format": FORMAT, "version": 1, "graph": fingerprint(graph), "cost": len(deleted)}
    if has_gap or has_regions:
        certificate["version"] = 2
        certificate["lower_bound"] = lower_bound
    certificate["deleted"] = [[str(x), str(y)] for x, y in graph.named(deleted)]
    certificate["parts"] = [proof | {"vertices": [str(graph.labels[x]) for x in proof["vertices"]]} for proof in proofs]
    return certificate
