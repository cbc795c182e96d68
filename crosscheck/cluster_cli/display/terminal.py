"""The trace as lines for a terminal. Structure is carried by text, so nothing is lost without colour."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from rich.console import Console
from rich.text import Text

from cluster_deletion.graph import Edges, Graph
from cluster_deletion.layers import Layers
from cluster_graphs.text import counted
from cluster_oracle.traces.reader import Record

from . import instances
from .narration import Frame, Narrator
from .outline import RETAINED, Node, Outline, opened_nodes

SCREENS = 130  # lines in the default view
_DEEPEST_INDENT = 10


@dataclass(frozen=True)
class _Detail:
    """How much to show. None means all."""

    nodes: int = RETAINED  # off the solution path
    path_ends: int | None = None  # nodes at each end of the solution path
    children: int | None = None  # of one node
    instances: int = 12
    tables: int | None = None  # applications of B4 and B5 spelled out, in each search
    items: int | None = None  # of one set


# The default view takes the first of these that fits.
_LADDER = (
    _Detail(60, None, 8, 12, None, 16),
    _Detail(12, 10, 4, 12, 2, 16),
    _Detail(6, 6, 3, 9, 1, 12),
    _Detail(0, 2, 1, 9, 1, 8),
    _Detail(4, 4, 2, 4, 1, 8),
    _Detail(2, 2, 2, 2, 1, 6),
    _Detail(0, 1, 1, 1, 0, 4),
)


def show(outline: Outline, console: Console) -> None:
    view = outline.view
    if view.depth is not None or view.path or view.rule:
        details = [_Detail(nodes=0 if view.path else 10**9, items=None if view.path else 24)]
    elif view.node is not None or outline.application:
        details = [_Detail(nodes=12, path_ends=4, children=8, tables=1)]
    else:
        details = list(_LADDER)
    for detail in details:
        lines = _Painter(outline, console, detail).paint()
        if len(lines) <= SCREENS or view.instances is not None:
            break
    for line in lines:
        console.print(line, no_wrap=True, crop=False)


class _Painter:
    def __init__(self, outline: Outline, console: Console, detail: _Detail) -> None:
        self.outline, self.console, self.detail = outline, console, detail
        self.words = Narrator(outline, detail.items)
        self.graph = outline.root_graph()
        self.lines: list[Text] = []
        self.folded = False
        self.tables = 0

    def paint(self) -> list[Text]:
        outline, view = self.outline, self.outline.view
        for i, line in enumerate(self.words.summary()):
            self.write("", line, "" if i else "bold")
        if outline.application:
            self.heading("One rule, applied once")
            self.rule("", outline.application, self.graph, None)
            if outline.application["rule"] not in ("B4", "B5"):
                for branch in outline.application["branches"]:
                    self.write("", f"branch: delete {self.words.edges([tuple(e) for e in branch])}")
        elif outline.focus:
            self.heading(f"From node #{view.node}, at depth {outline.focus.depth}")
            self.tree(outline.focus)
        elif view.rule:
            self.heading(f"{len(outline.matches):,} of {counted(outline.match_count, 'node')} using {view.rule}")
            for node in outline.matches:
                self.card(node, 0, opened=False, explained=True)
            if len(outline.matches) < outline.match_count:
                self.write("", f"... the rest are folded: --limit {outline.match_count} shows them", "dim")
        else:
            for search in outline.searches:
                if search.root and (search.root.solved or not view.path):
                    self.heading(
                        f"Search with k = {search.k}" + (" (* marks the path to the solution)" * search.root.solved)
                    )
                    self.tree(search.root)
            if view.path and not any(search.root and search.root.solved for search in outline.searches):
                self.heading("There is no solution, and so no path to one")
        if self.folded:
            self.heading("To open what is folded")
            self.write(
                "",
                "--node N (one subtree), --depth D (all nodes to a depth), --rule B4 (a rule's uses), "
                "--path (the way to the solution)",
            )
        return self.lines

    def write(self, prefix: str, text: str, style: str = "", label: str = "", then: str | None = None) -> None:
        """Wrap `text` beside `label`, keeping the tree's guides on every line: `prefix`, and after the first `then`."""
        width = max(20, self.console.width - len(then or prefix) - max(len(label), 2))
        for i, line in enumerate(Text(text, style).wrap(self.console, width, overflow="fold")):
            line.rstrip()
            lead = Text(label, f"bold {style}") if i == 0 else " " * max(len(label), 2)
            self.lines.append(Text.assemble((then if i and then else prefix, "dim"), lead, line))

    def heading(self, text: str) -> None:
        self.lines.append(Text())
        self.write("", text, "bold underline")

    def fold(self, prefix: str, text: str) -> None:
        self.folded = True
        self.write(prefix, f"... {text}", "dim")

    def tree(self, root: Node) -> None:
        """The solution path runs straight down the margin. Whatever fails hangs off to its right."""
        self.tables = 0
        opened = opened_nodes(root, self.detail.nodes)
        path = [root] if root.solved else []
        while path and (following := _solved_child(path[-1])):
            path.append(following)
        ends = self.detail.path_ends
        middle = path[ends:-ends] if ends and len(path) > 2 * ends + 1 else []
        pending: list[tuple[Node | str, int]] = [(root, 0)]
        while pending:
            item, indent = pending.pop()
            if isinstance(item, str):
                self.fold(_guides(indent), item)
            elif middle and item is middle[0]:
                after = path[len(middle) + (ends or 0)]
                self.fold("", f"{len(middle):,} steps of the path, with {item.size - after.size:,} nodes, are folded")
                pending.append((after, 0))
            else:
                is_open = item in opened and bool(item.children)
                self.card(item, indent, is_open, explained=is_open or item is root)
                if is_open:
                    pending += reversed(list(self.children(item, indent)))

    def children(self, node: Node, indent: int) -> Iterator[tuple[Node | str, int]]:
        failed = [child for child in node.children if not child.solved]
        shown = failed[: 0 if self.outline.view.path else self.detail.children]
        yield from ((child, indent + 1) for child in shown)
        if rest := failed[len(shown) :]:
            branches = counted(len(rest), "failed branch", "failed branches")
            size = counted(sum(child.size for child in rest), "node")
            yield (
                f"{branches} from #{rest[0].record['node']} folded: {size}",
                indent + 1,
            )
        if following := _solved_child(node):
            yield following, indent

    def card(self, node: Node, indent: int, opened: bool, explained: bool) -> None:
        record, prefix = node.record, _guides(indent)
        label = f"{'* ' if node.solved else ''}#{record['node']} "
        self.write(
            prefix, f"{self.words.arrival(node)}: {self.words.outcome(node)}", "green" if node.solved else "", label
        )
        if record["type"] == "leaf":
            return
        inner, graph = prefix + "  ", node.graph(self.graph)
        if explained:
            following = _solved_child(node)
            self.rule(inner, record, graph, following.deleted if following else None)
        else:
            self.write(inner, self.words.headline(record, graph), "cyan")
        if not opened and node.size > 1:
            self.fold(inner, f"{counted(node.size - 1, 'node')} folded")

    def rule(self, prefix: str, record: Record, graph: Graph, taken: Edges | None) -> None:
        self.write(prefix, self.words.headline(record, graph), "cyan")
        if not self.outline.application and (reasons := self.words.earlier_rules(record["rule"], graph)):
            self.write(prefix, reasons, "dim")
        if case := self.words.case(record):
            self.write(prefix, case, "magenta")
        if record["rule"] not in ("B4", "B5"):
            return
        self.tables += 1
        if self.detail.tables is not None and self.tables > self.detail.tables:
            self.fold(prefix, "its sets and instances are folded")
        elif record["rule"] == "B4":
            self.b4(prefix, record, graph, taken, frozenset())
        else:
            if record["case"] != "clique":
                self.write(prefix, self.words.vertices(Layers(graph, tuple(record["witness"][:3])).C), label="C = ")
            for frame, step, instance in instances.inner_rules(self.words, record, graph):
                self.write(prefix, frame.lines[0], label=f"{frame.title}: ")
                if step["rule"] == "B4":
                    self.b4(prefix + "  ", step, instance, taken, frame.gone)

    def b4(self, prefix: str, record: Record, graph: Graph, taken: Edges | None, before: Edges) -> None:
        for name, value in self.words.sets(Layers(graph, tuple(record["witness"]))):
            self.write(prefix, value, label=f"{name:<4} | ")
        self.write(prefix, instances.depth(record, graph), "magenta")
        most = self.detail.instances if self.outline.view.instances is None else self.outline.view.instances
        frames = list(instances.frames(self.words, record, graph, before))
        # An instance is a split, or one way through the later stages, which ends in a branch.
        counted_frames = [frame for frame in frames if frame.stage in ("split", "third")]
        way = next((frame for frame in frames if taken and frame.branch == taken), None)
        on_way = [
            f for f in counted_frames if way and (f is way or (f.stage == "split" and way.name.startswith(f.name)))
        ]
        shown = set(map(id, counted_frames[:most] + on_way))
        names = {frame.name for frame in counted_frames if id(frame) in shown}
        for frame, following in zip(frames, [*frames[1:], None], strict=True):
            if frame.name in names and (
                frame.stage == "first" or id(following if frame.stage == "second" else frame) in shown
            ):
                self.instance(
                    prefix, frame, starred=way is not None and frame.stage == "first" and frame.name == way.name
                )
        if folded := len(counted_frames) - len(shown):
            self.write(
                prefix, f"... {counted(folded, 'instance')} folded: --instances {len(counted_frames)} shows all", "dim"
            )

    def instance(self, prefix: str, frame: Frame, starred: bool) -> None:
        """In the tree of the first stage, the upper child deletes e and the lower F_e."""
        guides = ["│ " if digit == "1" else "  " for digit in frame.name]
        below, lines = prefix + "".join(guides) + ("│ " if frame.stage == "split" else "  "), frame.lines
        if frame.stage in ("split", "first"):
            stem = prefix + "".join(guides[:-1]) + {"1": "├ ", "2": "└ ", "": ""}[frame.name[-1:]]
            self.write(stem, f"{'* ' * starred}{frame.title}: {lines[0]}", "green" if starred else "", then=below)
            lines = lines[1:]
        for i, line in enumerate(lines):
            self.write(below + "  " * bool(i), line, "magenta" if frame.marking else "")


def _solved_child(node: Node) -> Node | None:
    return next((child for child in node.children if child.solved), None)


def _guides(indent: int) -> str:
    if indent <= _DEEPEST_INDENT:
        return "│ " * indent
    return "│ " * (_DEEPEST_INDENT - 2) + f"{indent:>3}│"
