"""Certificates of optimality. docs/certificates.md defines the format; `checker` needs no solver and no floats."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from typing import Any

from cluster_graphs.labelled import LabelledGraph, LabelPair

FORMAT = "cluster-deletion-certificate"
VERSION = 1


def fingerprint(graph: LabelledGraph) -> str:
    """The same for the same labelled graph, in whatever order a file lists it."""
    names = [str(label) for label in graph.labels]
    edges = sorted(sorted((names[x], names[y])) for x, y in graph.edges)
    return hashlib.sha256(json.dumps([sorted(names), edges], separators=(",", ":")).encode()).hexdigest()


def assemble(graph: LabelledGraph, deleted: list[LabelPair], proofs: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """The certificate for a solution, from one proof for each component."""
    return {
        "format": FORMAT,
        "version": VERSION,
        "graph": fingerprint(graph),
        "cost": len(deleted),
        "deleted": [[str(x), str(y)] for x, y in deleted],
        "parts": [proof | {"vertices": [str(graph.labels[x]) for x in proof["vertices"]]} for proof in proofs],
    }
