"""A stream of records folded into a tree small enough to show, in memory that does not grow with the trace."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from cluster_deletion.graph import Edges, Graph, edge
from cluster_oracle.traces.reader import Record

RETAINED = 1500  # nodes of one subtree, apart from the solution path


def edge_set(pairs: Iterable[Sequence[int]]) -> Edges:
    return frozenset(edge(x, y) for x, y in pairs)


@dataclass(slots=True, eq=False)
class Node:
    """`size` counts the whole subtree, whatever has been folded away from `children`."""

    record: Record
    parent: Node | None
    depth: int
    children: list[Node] = field(default_factory=list)
    size: int = 1
    retained: int = 1
    solved: bool = False
    finished: bool = False

    @property
    def deleted(self) -> Edges:
        """The edges of the branch that leads here."""
        return edge_set(self.parent.record["branches"][self.record["branch"]] if self.parent else ())

    def graph(self, root: Graph) -> Graph:
        gone: set[tuple[int, int]] = set()
        node: Node | None = self
        while node:
            gone |= node.deleted
            node = node.parent
        return root - frozenset(gone)


@dataclass
class Search:
    k: int
    root: Node | None = None
    result: Record | None = None


@dataclass(frozen=True)
class View:
    """What to open: every node to a depth, the subtree of one node, one rule's uses, or the solution path."""

    depth: int | None = None
    node: int | None = None
    rule: str | None = None
    path: bool = False
    limit: int | None = None  # on the uses of the rule
    instances: int | None = None  # shown for each B4


class Outline:
    """Call `add` with each record, then `close`."""

    def __init__(self, view: View) -> None:
        self.view = view
        self.header: Record = {}
        self.searches: list[Search] = []
        self.application: Record | None = None
        self.end: Record | None = None
        self.counts: Counter[str] = Counter()
        self.deepest = 0
        self.focus: Node | None = None
        self.matches: list[Node] = []
        self.match_count = 0
        self._open: list[Node] = []
        self._in_focus = False

    def add(self, record: Record) -> None:
        kind = record["type"]
        if kind in ("rule", "leaf"):
            self._add_node(record)
        elif kind == "header":
            self.header = record
        elif kind == "search":
            self.close()
            self.searches.append(Search(record["k"]))
        elif kind == "result" and self.searches:
            self.close(finished=True)
            self.searches[-1].result = record
        elif kind == "application":
            self.application = record
        elif kind == "end":
            self.end = record

    def close(self, finished: bool = False) -> None:
        while self._open:
            self._pop(finished)

    def root_graph(self) -> Graph:
        return Graph.from_edges(len(self.header["vertices"]), self.header["edges"])

    def _add_node(self, record: Record) -> None:
        while self._open and self._open[-1].record["node"] != record["parent"]:
            self._pop(finished=True)
        parent = self._open[-1] if self._open else None
        node = Node(record, parent, len(self._open), solved=record["type"] == "leaf" and record["answer"] == "yes")
        if parent and parent.record["type"] == "rule" and record["branch"] in range(len(parent.record["branches"])):
            parent.children.append(node)
        elif record["parent"] is None and self.searches and self.searches[-1].root is None:
            self.searches[-1].root = node
        else:
            raise ValueError(f"node {record['node']} is not a branch of an open node; `replay` says more")
        self._open.append(node)
        self.deepest = max(self.deepest, node.depth)
        rule = record["rule"] if record["type"] == "rule" else "leaf"
        self.counts[rule] += 1
        if record["node"] == self.view.node:
            self.focus, self._in_focus = node, True
        inner = [step["rule"] for step in record["steps"]] if rule == "B5" else []
        if self.view.rule in (rule, *inner):
            self.match_count += 1
            if len(self.matches) < (self.view.limit or 5):
                self.matches.append(node)

    def _pop(self, finished: bool) -> None:
        node = self._open.pop()
        node.finished = finished or node.record["type"] == "leaf"
        if self.view.depth is not None:
            top = self.focus.depth if self.focus and self._in_focus else 0
            if node.depth - top >= self.view.depth and not node.solved:
                node.children = []
        elif node.retained > 2 * RETAINED and not node.solved:
            opened = opened_nodes(node, RETAINED)
            for child in [child for each in opened for child in each.children if child not in opened]:
                child.children = []
            node.retained = RETAINED
        if node is self.focus:
            self._in_focus = False
            self.focus = replace(node)  # a copy, so that folding its ancestors cannot fold it
            if node.parent:
                node.children = []
        if parent := node.parent:
            parent.size += node.size
            parent.retained += node.retained
            parent.solved |= node.solved


def opened_nodes(root: Node, budget: int) -> set[Node]:
    """The nodes whose children to show: the solution path, then from the top down while `budget` more nodes allow."""
    opened = set()
    queue = deque([root])
    while queue:
        node = queue.popleft()
        if node.solved or node is root or len(node.children) <= budget:
            budget -= 0 if node.solved else len(node.children)
            opened.add(node)
            queue.extend(node.children)
    return opened
