"""The trace as one self-contained HTML page. page.html holds the markup, the style and the script."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

import networkx as nx
import numpy as np

from cluster_deletion.graph import Edges, Graph
from cluster_deletion.layers import Layers
from cluster_graphs.text import counted, plain
from cluster_oracle.traces.reader import Record

from . import instances
from .narration import Frame, Narrator
from .outline import RETAINED, Node, Outline, opened_nodes

_MOST_FRAMES = 4_000  # instances of B4 and B5, in each search
_FRAMES_WHEN_FULL = 12
_OPEN_NODES = 100  # in a larger tree, failed branches start closed
_SPRING_VERTICES = 400


def render(outline: Outline) -> str:
    page = _Page(outline)
    if outline.application:
        item = page.add(None, "One rule, applied once", Frame("", []))
        page.explain(item, outline.application, page.graph, None)
    if outline.focus:
        before = frozenset(page.graph.edges).difference(outline.focus.graph(page.graph).edges)
        page.tree(outline.focus, page.add(None, f"From node #{outline.view.node}", Frame("", [], before)))
    for search in () if outline.focus else outline.searches:
        answer = search.result["answer"] if search.result else "undecided"
        item = page.add(None, f"Search with k = {search.k}: {answer}", Frame("", []), solved=answer == "yes")
        if search.root:
            page.tree(search.root, item)
    data = {
        "summary": page.words.summary(),
        "labels": [plain(label) for label in outline.header["vertices"]],
        "edges": page.graph.edges,
        "positions": _positions(page.graph),
        "columns": _opening_columns(page.items),
        "items": page.items,
    }
    # With no "<" in it, no label can close the script element or open a comment.
    embedded = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return files(__package__).joinpath("page.html").read_text(encoding="utf-8").replace("/*DATA*/", embedded)


class _Page:
    """Items are listed parents first. An item's `gone` adds to that of its ancestors."""

    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self.words = Narrator(outline, most=60)
        self.graph = outline.root_graph()
        self.number = {e: i for i, e in enumerate(self.graph.edges)}
        self.items: list[dict[str, Any]] = []
        self.room = _MOST_FRAMES

    def add(self, parent: int | None, title: str, frame: Frame, solved: bool = False) -> int:
        self.items.append({"parent": parent, "title": title, "solved": solved, **self.picture(frame)})
        return len(self.items) - 1

    def picture(self, frame: Frame) -> dict[str, Any]:
        layers = frame.layers
        sets = {
            "gone": frame.gone,
            "chosen": frame.chosen,
            "conflicts": frame.conflicts,
            "marked": frame.marking | (layers.marked if layers else frozenset()),
        }
        picture: dict[str, Any] = {
            name: sorted(self.number[e] for e in edges if e in self.number) for name, edges in sets.items()
        }
        if layers:
            picture |= {"columns": list(_columns(layers)), "sets": self.words.sets(layers)}
        return picture | {"lines": frame.lines, "H": sorted(frame.H)}

    def tree(self, root: Node, top: int) -> None:
        self.room = _MOST_FRAMES
        opened = opened_nodes(root, RETAINED if self.outline.view.depth is None else 10**9)
        pending = [(root, top, root.graph(self.graph))]
        while pending:
            node, parent, graph = pending.pop()
            record, outcome = node.record, self.words.outcome(node)
            kind = record["rule"] if record["type"] == "rule" else "leaf"
            origin = f" from {name}" if (name := self.words.origin(node)) else ""
            title = f"#{record['node']} {kind}{origin}, k = {record['k']}: {outcome}"
            item = self.add(parent, title, Frame("", [self.words.arrival(node)], node.deleted), node.solved)
            if record["type"] == "leaf":
                continue
            self.explain(item, record, graph, next((child.deleted for child in node.children if child.solved), None))
            if node in opened and node.children:
                self.items[item]["closed"] = not node.solved and node is not root and root.size > _OPEN_NODES
                pending += [(child, item, graph - child.deleted) for child in reversed(node.children)]
            elif node.size > 1:
                self.items[item]["title"] += f" ({node.size - 1:,} folded)"
                self.items[item]["lines"].append(
                    f"{counted(node.size - 1, 'node')} folded: see --node {record['node']}"
                )

    def explain(self, item: int, record: Record, graph: Graph, taken: Edges | None) -> None:
        """Give an item the picture of its rule, and B4's or B5's instances as children."""
        own = self.items[item]
        notes = [
            self.words.case(record),
            None if self.outline.application else self.words.earlier_rules(record["rule"], graph),
        ]
        picture = self.picture(self.words.opening(record, graph))
        notes += [instances.depth(record, graph)] if record["rule"] == "B4" else []
        own |= picture | {"gone": own["gone"], "lines": [*own["lines"], *picture["lines"], *filter(None, notes)]}
        if record["rule"] == "B4":
            self.instances(item, record, graph, taken, frozenset())
        elif record["rule"] == "B5":
            for frame, step, instance in instances.inner_rules(self.words, record, graph):
                inner = self.add(item, f"{frame.title}: {step['rule']}", frame)
                if step["rule"] == "B4":
                    self.instances(inner, step, instance, taken, frame.gone)

    def instances(self, item: int, record: Record, graph: Graph, taken: Edges | None, before: Edges) -> None:
        total = sum(step["step"] in ("split", "third") for step in record["steps"])
        most = total if taken or total <= self.room else _FRAMES_WHEN_FULL
        self.room -= min(most, total)
        title = counted(total, "instance") if most >= total else f"the first {most} of {total:,} instances"
        about = Frame("", [instances.depth(record, graph)], layers=Layers(graph, tuple(record["witness"])))
        group = self.add(item, f"Stages: {title}", about)
        self.items[group]["closed"] = total > _FRAMES_WHEN_FULL and not self.outline.application
        place: dict[str, int] = {}  # of each instance
        for frame in instances.frames(self.words, record, graph, before):
            if not most:
                return
            most -= frame.stage in ("split", "third")
            if frame.stage in ("split", "first"):
                parent = place[frame.name[:-1]] if frame.name else group
                what = "split" + ", marking" * bool(frame.marking) if frame.stage == "split" else "j infinite"
                place[frame.name] = self.add(parent, f"{frame.title}: {what}", frame)
            else:
                solved = taken is not None and frame.branch == taken
                self.add(place.get(frame.name, group), f"{frame.title}: {frame.stage} stage", frame, solved)


def _opening_columns(items: list[dict[str, Any]]) -> Any:
    """If the first rule is B4 or B5, its layers also serve for the steps that have none."""
    return next((item["columns"] for item in items[:2] if "columns" in item), None)


def _columns(s: Layers) -> Iterator[tuple[str, list[int]]]:
    """The paper's layers from left to right, each ordered by where its neighbours stand in the one before."""
    yield from ((name, sorted(vertices)) for name, vertices in (("D", s.D), ("C", s.C)) if vertices)
    previous = list(s.path)
    yield "A", previous
    for i, level in enumerate(s.levels):
        rows = {x: [row for row, y in enumerate(previous) if y in s.graph.neighbours[x]] for x in level}
        previous = [x for _, x in sorted((sum(seen) / max(1, len(seen)), x) for x, seen in rows.items())]
        yield f"B_{i}" if i else "B", previous
    if rest := set(s.graph.vertices).difference(s.A, s.C, s.D, *s.levels):
        yield "cut off", sorted(rest)


def _positions(graph: Graph) -> list[list[float]]:
    """One fixed drawing, in the square from -1 to 1, for the steps that have no layers."""
    network = nx.Graph(graph.edges)
    network.add_nodes_from(graph.vertices)
    if not 1 < len(network) <= _SPRING_VERTICES:
        circle = nx.circular_layout(network)
        return [[round(float(value), 4) for value in circle[x]] for x in graph.vertices]
    springs = nx.spring_layout(network, seed=1, iterations=200)
    points = np.array([springs[x] for x in graph.vertices])
    points = 2 * (points - points.min(axis=0)) / (np.ptp(points, axis=0) + 1e-9) - 1
    # Each vertex takes the nearest free cell of a staggered grid, so that no two labels overlap.
    rows = max(9, math.ceil(1.5 * math.sqrt(len(points))))
    cells = np.array(
        [
            (x, y + 0.5 * (i % 2) / rows)
            for i, x in enumerate(np.linspace(-1, 1, 2 * rows))
            for y in np.linspace(-1, 1, rows)
        ]
    )
    placed = []
    for point in points:
        nearest = np.square(cells - point).sum(axis=1).argmin()
        placed.append(cells[nearest].round(4).tolist())
        cells = np.delete(cells, nearest, axis=0)
    return placed
