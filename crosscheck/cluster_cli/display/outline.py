"""A stream of records folded into a tree small enough to show, in memory that does not grow with the trace."""

from __future__ import annotations

from collections import Counter, deque
from dataclasses import dataclass, field, replace
from functools import cache, partial

from cluster_deletion.graph import Edge, Edges, Graph
from cluster_oracle.traces.reader import Record

from .instances import Application, Instance, edge_set, rule_name

RETAINED = 1500  # nodes kept of one subtree, apart from the solution path: a page of that many still opens at once
DEFAULT_MATCHES = 5  # nodes shown for `--rule`: about two screens, for B4


class MisplacedNode(ValueError):
    """The nodes of a trace do not form a tree in depth-first order."""


@dataclass(slots=True, eq=False)
class Node:
    """`size` counts the whole subtree. `children` is either complete, or folded away and empty."""

    record: Record
    parent: Node | None
    depth: int
    children: list[Node] = field(default_factory=list)
    size: int = 1
    retained: int = 1  # at most this many nodes of the subtree are still held
    solved: bool = False
    finished: bool = False

    @property
    def number(self) -> int:
        return int(self.record["node"])

    @property
    def k(self) -> int:
        return int(self.record["k"])

    @property
    def is_leaf(self) -> bool:
        return bool(self.record["type"] == "leaf")

    @property
    def over_budget(self) -> bool:
        """A leaf whose branch deleted more edges than k allowed."""
        return self.is_leaf and self.k < 0 and not self.solved

    @property
    def deleted(self) -> Edges:
        """The edges of the branch that leads here."""
        if self.parent is None:
            return frozenset()
        return edge_set(self.parent.record["branches"][self.record["branch"]])

    @property
    def solved_child(self) -> Node | None:
        return next((child for child in self.children if child.solved), None)

    @property
    def solved_branch(self) -> int | None:
        """The index of the branch that leads to the solution."""
        child = self.solved_child
        return child.record["branch"] if child else None

    def solution_path(self) -> list[Node]:
        """The nodes from here to the solution, if it lies below."""
        path = [self] if self.solved else []
        while path and (child := path[-1].solved_child):
            path.append(child)
        return path

    def runs(self) -> list[list[Node]]:
        """The children in order. Neighbours that are over the budget share a list, and any other has its own."""
        runs: list[list[Node]] = []
        for child in self.children:
            if child.over_budget and runs and runs[-1][-1].over_budget:
                runs[-1].append(child)
            else:
                runs.append([child])
        return runs

    def skipped_costs(self) -> list[int]:
        """The sizes of the branches over the budget that the search passed by without a leaf, as a port may."""
        folded = self.size > 1 and not self.children
        if self.is_leaf or folded or not self.finished:
            return []
        visited = {child.record["branch"] for child in self.children}
        passed = self.record["branches"]
        if self.solved:
            passed = passed[: self.solved_branch]
        return [len(branch) for index, branch in enumerate(passed) if index not in visited and len(branch) > self.k]


class NodeGraphs:
    """The graph at each node. It is made from the one that was last asked for, if that node lies above."""

    def __init__(self, root: Graph) -> None:
        self.root = root
        self._last_node: Node | None = None
        self._last_graph = root

    def at(self, node: Node) -> Graph:
        deleted: set[Edge] = set()
        above: Node | None = node
        while above and above is not self._last_node:
            deleted |= above.deleted
            above = above.parent
        start = self._last_graph if above else self.root
        self._last_node, self._last_graph = node, start - frozenset(deleted)
        return self._last_graph

    def application_at(self, node: Node) -> Application:
        """Its graph is made only if it is needed, which for most lines of a deep path it is not."""
        return Application(node.record, Instance(cache(partial(self.at, node))))


@dataclass
class Search:
    k: int
    root: Node | None = None
    result: Record | None = None

    @property
    def answer(self) -> str | None:
        return self.result["answer"] if self.result else None

    @property
    def size(self) -> int:
        return self.root.size if self.root else 0

    @property
    def solution(self) -> Edges | None:
        if self.result is None or self.answer != "yes":
            return None
        return edge_set(self.result["deleted"] or ())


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
        self.counts: Counter[str] = Counter()  # of the nodes, by rule or as "leaf"
        self.deepest = 0
        self.focus: Node | None = None  # the node that the view names
        self.matches: list[Node] = []  # the first nodes that use the view's rule
        self.match_count = 0
        self._open: list[Node] = []  # from the root to the latest node
        self._top_depth = 0  # where the view's depth is counted from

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
            self._close_node(finished)

    def root_graph(self) -> Graph:
        return Graph.from_edges(len(self.header["vertices"]), self.header["edges"])

    def solution_path(self) -> list[Node]:
        """The way to the solution in the last search, or below the node that the view names."""
        root = self.focus or (self.searches[-1].root if self.searches else None)
        return root.solution_path() if root else []

    def _add_node(self, record: Record) -> None:
        while self._open and self._open[-1].record["node"] != record["parent"]:
            self._close_node(finished=True)
        parent = self._open[-1] if self._open else None
        node = Node(record, parent, depth=len(self._open))
        self._attach(node)
        self._open.append(node)
        self.deepest = max(self.deepest, node.depth)
        if node.is_leaf:
            node.solved = record["answer"] == "yes"
            self.counts["leaf"] += 1
        else:
            self.counts[rule_name(record)] += 1
        if record["node"] == self.view.node:
            self.focus = node
            self._top_depth = node.depth
        if self.view.rule and not node.is_leaf and self.view.rule in _rules_used(record):
            self.match_count += 1
            if len(self.matches) < (self.view.limit or DEFAULT_MATCHES):
                self.matches.append(node)

    def _attach(self, node: Node) -> None:
        parent, record = node.parent, node.record
        if parent and not parent.is_leaf and record["branch"] in range(len(parent.record["branches"])):
            parent.children.append(node)
        elif record["parent"] is None and self.searches and self.searches[-1].root is None:
            self.searches[-1].root = node
        else:
            raise MisplacedNode(f"node {node.number} is not a branch of an open node; `replay` says more")

    def _close_node(self, finished: bool) -> None:
        node = self._open.pop()
        node.finished = finished or node.is_leaf
        if not node.solved:
            self._fold(node)
        if node is self.focus:
            self._top_depth = 0
            self.focus = replace(node)  # a copy, so that folding its ancestors cannot fold it
            if node.parent:
                node.children = []
        if node.parent:
            node.parent.size += node.size
            node.parent.retained += node.retained
            node.parent.solved |= node.solved

    def _fold(self, node: Node) -> None:
        """Drop what the view will not show of a closed subtree."""
        if self.view.depth is not None:
            if node.depth - self._top_depth >= self.view.depth:
                node.children = []
        elif node.retained > 2 * RETAINED:  # waiting for twice the limit keeps the total work linear
            opened = opened_nodes(node, RETAINED)
            for parent in opened:
                for child in parent.children:
                    if child not in opened:
                        child.children = []
            node.retained = RETAINED


def _rules_used(record: Record) -> list[str]:
    """A node's own rule, and for B5 those that it applies."""
    rules = [record["rule"]]
    if record["rule"] == "B5":
        rules += [step["rule"] for step in record.get("steps") or ()]
    return rules


def opened_nodes(root: Node, budget: float) -> set[Node]:
    """The nodes whose children to show: the solution path, then from the top down while `budget` more nodes allow."""
    opened = set()
    queue = deque([root])
    while queue:
        node = queue.popleft()
        if node.solved or node is root or len(node.children) <= budget:
            opened.add(node)
            queue.extend(node.children)
            if not node.solved:
                budget -= len(node.children)
    return opened
