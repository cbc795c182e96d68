"""A trace's records in the paper's words, for the terminal and the page alike."""

from __future__ import annotations

import json
import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from cluster_deletion.branching_numbers import branching_number
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import (
    Edges,
    Graph,
    Vertices,
    conflicts,
    edge,
    edges_along,
    induced_c4s,
    largest_conflict_count,
)
from cluster_deletion.layers import Layers
from cluster_deletion.rules.b1 import rule_b1
from cluster_graphs.text import counted, plain, word
from cluster_oracle.analysis.vectors import spelled
from cluster_oracle.traces.reader import OWN_RULES, Record

from .outline import Node, Outline, edge_set

_NONE: Edges = frozenset()
_CASES = {
    "clique": "C is a clique, so B4 applies at once",
    "first": "first case: B3, then B3 on both instances, then B2 on all four",
    "second": "second case: B3, then B3 again on one instance",
    "third": "third case: B3, then B2 or B4 on both instances",
}
_EARLIER = {
    "tsur": {"B2": ["B1"], "B5": ["B1", "B2"], "B4": ["B1", "B2", "B5"]},
    "bocker-damaschke": {"B2": ["B1"], "B3": ["B1", "B2"], "B4": ["B1", "B2", "B3"]},
}


@dataclass(frozen=True)
class Frame:
    """One moment inside a rule. `gone` was deleted on the way to it, and `branch` is set if it ends a branch."""

    title: str
    lines: list[str]
    gone: Edges = _NONE
    chosen: Edges = _NONE
    conflicts: Edges = _NONE
    layers: Layers | None = None
    branch: Edges | None = None
    name: str = ""  # of B4's instance
    stage: str = ""
    H: Vertices = frozenset()
    marking: Edges = _NONE  # what this split marks


class Narrator:
    """`most` is how many vertices or edges of a set are listed."""

    def __init__(self, outline: Outline, most: int | None = None) -> None:
        self.outline, self.most = outline, most
        self.names = [
            plain(json.dumps(v, ensure_ascii=False)) if "-" in v else word(v) for v in outline.header["vertices"]
        ]

    def summary(self) -> list[str]:
        outline, header = self.outline, self.outline.header
        ties = "" if header.get("seed") is None else f", tie-break seed {plain(header['seed'])}"
        ties += f", with the slip {plain(header['variant'])}" if header.get("variant") else ""
        size = f"{counted(len(self.names), 'vertex', 'vertices')}, {counted(len(header['edges']), 'edge')}"
        lines = [f"{header['algorithm']} on {size}{ties}"]
        if outline.end is None:
            lines.append("INCOMPLETE: the trace stops before its end")
        elif outline.end["optimum"] is not None:
            lines.append(f"Optimum: {counted(outline.end['optimum'], 'deletion')}")
        for search in outline.searches:
            answer = search.result["answer"] if search.result else "undecided"
            solution = (
                f", deleting {self.edges(edge_set(search.result['deleted'] or ()))}"
                if search.result and answer == "yes"
                else ""
            )
            lines.append(
                f"k = {search.k}: {answer} after {counted(search.root.size if search.root else 0, 'node')}{solution}"
            )
        if outline.searches:
            uses = "".join(f"{rule} {n:,}, " for rule, n in sorted(outline.counts.items()) if rule != "leaf")
            lines.append(f"Nodes: {uses}leaves {outline.counts['leaf']:,}; greatest depth {outline.deepest}")
        return lines

    def vertices(self, vertices: Collection[int]) -> str:
        return self._braced([self.names[x] for x in sorted(vertices)])

    def edges(self, edges: Collection[tuple[int, int]]) -> str:
        return self._braced([self.walk(e) for e in sorted(edges)])

    def walk(self, vertices: Iterable[int]) -> str:
        return "-".join(self.names[x] for x in vertices)

    def arrival(self, node: Node) -> str:
        k = node.record["k"]
        if not node.parent:
            return f"k = {k}"
        origin = f"from {name}: " if (name := self.origin(node)) else ""
        return f"{origin}delete {self.edges(node.deleted)}, k {node.parent.record['k']} -> {k}"

    @staticmethod
    def origin(node: Node) -> str | None:
        """The instance of its parent's B4 or B5 that a node came from."""
        found = _origins(node.parent.record) if node.parent else ()
        return next((name for name, branch in found if branch == node.deleted), None)

    @staticmethod
    def outcome(node: Node) -> str:
        if node.record["type"] == "leaf":
            return "yes: a cluster graph" if node.solved else "no: k < 0" if node.record["k"] < 0 else "no: k is spent"
        return "yes" if node.solved else "no" if node.finished else "undecided"

    def headline(self, record: Record, graph: Graph) -> str:
        rule, witness = record["rule"], record["witness"]
        if rule == "B2":
            place = f"e = {self.walk(witness)} with |F_e| = {len(conflicts(graph, edge(*witness)))}"
        elif rule in OWN_RULES:
            place = f"{'the vertex' if rule == 'CLUSTER' else 'the component of'} {self.walk(witness)}"
        elif rule in ("B3", "B5"):
            place = f"the induced cycle {self.walk([*witness, witness[0]])}"
        else:
            place = f"the induced path {self.walk(witness)}"
        vector = [len(branch) for branch in record["branches"]]
        number = f" = {branching_number(vector):.4f}" if min(vector, default=0) > 0 else ""
        return f"{rule} on {place}; vector {spelled(vector)}{number}"

    def earlier_rules(self, rule: str, graph: Graph) -> str | None:
        """Why the rules that come first were passed over. It is recomputed, so it is true of anyone's trace."""
        reasons = []
        for earlier in _EARLIER.get(self.outline.header["algorithm"], {}).get(rule, []):
            if earlier == "B1":
                applies, why = bool(rule_b1(graph, Chooser())), "no induced 7-path of inner degree 2"
            elif earlier == "B2":
                largest = largest_conflict_count(graph)
                applies, why = largest >= 4, f"every |F_e| <= {largest}"
            else:
                applies, why = next(induced_c4s(graph), None) is not None, "no induced C4"
            reasons.append(f"{earlier} applies too" if applies else f"not {earlier}: {why}")
        return "; ".join(reasons) or None

    def sets(self, s: Layers) -> list[tuple[str, str]]:
        """The paper's sets around u, v, w, each with its name."""
        rows = [("A", ", ".join(f"{role} = {self.names[x]}" for role, x in zip("uvw", s.path, strict=True)))]
        rows += [(name, self.vertices(getattr(s, name))) for name in ("B_u", "B_w", "C", "D")]
        shown = len(s.levels) if self.most is None else min(len(s.levels), 5)
        for i in range(1, shown):
            rows += [(f"E_{i - 1}", self.edges(s.E_i(i - 1))), (f"B_{i}", self.vertices(s.B_i(i)))]
        if shown < len(s.levels):
            rows.append(("...", f"on to B_{len(s.levels) - 1}"))
        return [*rows, ("j", "infinity" if s.j == math.inf else str(s.j))]

    @staticmethod
    def case(record: Record) -> str | None:
        return _CASES.get(record["case"], plain(record["case"])) if record["rule"] == "B5" else None

    def opening(self, record: Record, graph: Graph, title: str = "", gone: Edges = _NONE) -> Frame:
        """The picture of a rule at the moment that it is chosen."""
        rule, witness = record["rule"], tuple(record["witness"])
        return Frame(
            title,
            [self.headline(record, graph)],
            gone,
            frozenset(edges_along((*witness, witness[0]) if rule in ("B3", "B5") else witness)),
            conflicts(graph, edge(*witness)) if rule == "B2" else _NONE,
            Layers(graph, witness[:3]) if rule in ("B4", "B5") else None,
        )

    def _braced(self, items: list[str]) -> str:
        if self.most is not None and len(items) > self.most + 1:
            items = [*items[: self.most], f"and {len(items) - self.most:,} more"]
        return "{" + ", ".join(items) + "}"


def instance_name(name: str) -> str:
    return f"G_{name}" if name else "G"


def _origins(record: Record) -> Iterator[tuple[str, Edges]]:
    """Each branch of B4 or B5, with the name of its instance."""
    gone, cut = {"": _NONE}, _NONE
    for step in record.get("steps") or ():
        name = step["instance"]
        here = gone.get(name, _NONE)
        if step["step"] == "split":
            gone |= {name + "1": here | edge_set([step["edge"]]), name + "2": here | edge_set(step["conflicts"])}
        elif step["step"] == "second":
            cut = edge_set(step["cut"])
        elif step["step"] == "third":
            yield instance_name(name), here | cut | edge_set(step["S"])
        elif step["step"] == "rule" and step["rule"] == "B4":
            prefix = f"{instance_name(name)}, then " * bool(name)
            yield from ((f"{prefix}B4's {inner}", here | branch) for inner, branch in _origins(step))
        elif step["step"] == "rule":
            for i, branch in enumerate(step["branches"], start=1):
                gone[f"{name}{i}"] = here | edge_set(branch)
                if step["rule"] == "B2":
                    yield f"{instance_name(name)}, then B2's branch {i}", gone[f"{name}{i}"]
