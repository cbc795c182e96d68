"""The search tree in a terminal. Structure is carried by text, so nothing is lost without colour."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from rich.console import Console

from cluster_graphs.text import counted

from . import narration, rule_narration
from .instances import COMPOUND_RULES, Application, Instance, rule_key
from .notation import Notation
from .outline import Node, NodeGraphs, Outline, opened_nodes
from .sheet import Sheet, SheetFull
from .terminal_steps import StepWriter

MOST_LINES = 130  # in the default view: about three screens
_MOST_GUIDES = 10  # any deeper, the guides would crowd out the text, so the depth is given as a number
_APPLICATIONS_KEPT = 32  # children ask for their parent's again, but each holds a graph
_HOW_TO_UNFOLD = (
    "--node N (one subtree), --depth D (all nodes to a depth), --rule B4 (a rule's uses), "
    "--path (the way to the solution)"
)


@dataclass(frozen=True, kw_only=True)
class _Detail:
    """How much to show. None means all."""

    nodes: float = math.inf  # off the solution path
    path_ends: int | None = None  # nodes at each end of the solution path
    failed_branches: int | None = None  # lines for those of one node
    instances: int = 12  # of one B4: enough to follow the paper's counterexample down to p = 8
    written_out: int | None = None  # applications of B4 and B5 that are shown step by step, in each search
    members: int | None = None  # of one set


# The default view takes the first of these that fits. A whole B4 teaches most, so the other nodes give way first.
_DEFAULT_DETAILS = (
    _Detail(nodes=60, failed_branches=8, members=16),
    _Detail(nodes=12, path_ends=10, failed_branches=4, written_out=2, members=16),
    _Detail(nodes=6, path_ends=6, failed_branches=3, instances=9, written_out=1, members=12),
    _Detail(nodes=0, path_ends=2, failed_branches=1, instances=9, written_out=1, members=8),
    _Detail(nodes=4, path_ends=4, failed_branches=2, instances=4, written_out=1, members=8),
    _Detail(nodes=2, path_ends=2, failed_branches=2, instances=2, written_out=1, members=6),
    _Detail(nodes=0, path_ends=1, failed_branches=1, instances=1, written_out=0, members=4),
)
_PATH_ONLY = _Detail(nodes=0, failed_branches=0)
_ALL_NODES = _Detail(members=24)
_ONE_NODE = _Detail(nodes=12, path_ends=4, failed_branches=8, written_out=1)


@dataclass(frozen=True)
class _Remark:
    """A line of the tree that stands for several nodes, or for none."""

    text: str
    label: str = ""
    is_fold: bool = False


def show(outline: Outline, console: Console) -> None:
    details = _details_to_try(outline)
    for detail in details:
        must_do = detail is details[-1] or outline.view.instances is not None
        sheet = Sheet(console, math.inf if must_do else MOST_LINES)
        with suppress(SheetFull):
            _TreeWriter(outline, sheet, detail).write()
            break
    sheet.print()


def _details_to_try(outline: Outline) -> tuple[_Detail, ...]:
    view = outline.view
    if view.path:
        return (_PATH_ONLY,)
    if view.depth is not None or view.rule:
        return (_ALL_NODES,)
    if view.node is not None or outline.application:
        return (_ONE_NODE,)
    return _DEFAULT_DETAILS


class _TreeWriter:
    def __init__(self, outline: Outline, sheet: Sheet, detail: _Detail) -> None:
        self.outline = outline
        self.view = outline.view
        self.sheet = sheet
        self.detail = detail
        self.graph = outline.root_graph()
        self.notation = Notation(outline.header["vertices"], detail.members)
        instances = detail.instances if self.view.instances is None else self.view.instances
        self.step_writer = StepWriter(sheet, self.notation, instances)
        self._application = lru_cache(_APPLICATIONS_KEPT)(NodeGraphs(self.graph).application_at)
        self.written_at: dict[Hashable, int] = {}  # the node where each B4 or B5 is written out, by its signature
        # A rule on the solution path may be written out in the earlier search, and must show that branch there.
        self.solved_branches = {rule_key(node.record): node.solved_branch for node in outline.solution_path()}
        self.written_in_search = 0
        self.anything_folded = False

    def write(self) -> None:
        outline, sheet = self.outline, self.sheet
        sheet.write("", narration.title(outline), "bold")
        if conclusion := narration.conclusion(outline):
            sheet.write("", conclusion)
        for line in narration.summary(outline, self.notation):
            sheet.write("", line)
        if outline.application:
            self._write_single_rule(Application(outline.application, Instance(lambda: self.graph)))
        elif outline.focus:
            sheet.heading(f"From node #{outline.focus.number}, at depth {outline.focus.depth}")
            self._write_tree(outline.focus)
        elif self.view.rule:
            self._write_matches()
        else:
            self._write_searches()
        if self.anything_folded:
            sheet.heading("To open what is folded")
            sheet.write("", _HOW_TO_UNFOLD)

    def _write_single_rule(self, application: Application) -> None:
        self.sheet.heading("One rule, applied once")
        self.sheet.write("", rule_narration.headline(application, self.notation), "cyan")
        if application.rule in COMPOUND_RULES:
            self.step_writer.write("", application, way=[])
        if not application.steps:
            for branch in application.branches:
                self.sheet.write("", f"branch: delete {self.notation.edges(branch)}")

    def _write_matches(self) -> None:
        matches, total = self.outline.matches, self.outline.match_count
        self.sheet.heading(f"{len(matches):,} of {counted(total, 'node')} using {self.view.rule}")
        for node in matches:
            self._write_node("", node, explained=True)
            self._fold_subtree("", node)
        if len(matches) < total:
            self.sheet.write("", f"... the rest are folded: --limit {total} shows them", "dim")

    def _write_searches(self) -> None:
        solved = False
        for search in self.outline.searches:
            if search.root and search.root.solved:
                solved = True
                self.sheet.heading(f"Search with k = {search.k} (* marks the path to the solution)")
                self._write_tree(search.root)
            elif search.root and not self.view.path:
                self.sheet.heading(f"Search with k = {search.k}")
                self._write_tree(search.root)
        if self.view.path and not solved:
            self.sheet.heading("There is no solution, and so no path to one")

    def _write_tree(self, root: Node) -> None:
        """The solution path runs straight down the margin. Whatever fails hangs off to its right."""
        self.written_in_search = 0
        opened = opened_nodes(root, self.detail.nodes)
        middle = self._middle_of_path(root)
        pending: list[tuple[Node | _Remark, int]] = [(root, 0)]
        while pending:
            entry, indent = pending.pop()
            guides = _guides(indent)
            if isinstance(entry, _Remark):
                self._write_remark(guides, entry)
            elif middle and entry is middle[0]:
                after = middle[-1].solved_child
                assert after is not None
                nodes = entry.size - after.size
                self._fold(guides, f"{len(middle):,} steps of the path, with {nodes:,} nodes, are folded")
                pending.append((after, indent))
            elif entry.size == 1 or (entry in opened and entry.children):
                self._write_node(guides, entry, explained=True)
                pending += reversed(list(self._entries_below(entry, indent)))
            else:
                self._write_node(guides, entry, explained=entry is root)
                self._fold_subtree(guides, entry)

    def _middle_of_path(self, root: Node) -> list[Node]:
        """The part of the solution path to fold. A single node would take no less room folded."""
        ends = self.detail.path_ends
        if ends is None:
            return []
        middle = root.solution_path()[ends:-ends]
        return middle if len(middle) > 1 else []

    def _entries_below(self, node: Node, indent: int) -> Iterator[tuple[Node | _Remark, int]]:
        """`--depth` promises every node, so only there does each leaf of a run get its own line."""
        runs = node.runs() if self.view.depth is None else [[child] for child in node.children]
        failed = [run for run in runs if not run[0].solved]
        shown = failed[: self.detail.failed_branches]
        for run in shown:
            if len(run) == 1:
                yield run[0], indent + 1
            else:
                yield _Remark(narration.over_budget(run, node.k), label=f"{narration.numbers(run)} "), indent + 1
        folded = [child for run in failed[len(shown) :] for child in run]
        if folded:
            branches = counted(len(folded), "failed branch", "failed branches")
            nodes = counted(sum(child.size for child in folded), "node")
            yield _Remark(f"{branches} from #{folded[0].number} folded: {nodes}", is_fold=True), indent + 1
        if skipped := narration.skipped(node):
            yield _Remark(skipped), indent + 1
        if node.solved_child:
            yield node.solved_child, indent

    def _write_remark(self, guides: str, remark: _Remark) -> None:
        if remark.is_fold:
            self._fold(guides, remark.text)
        else:
            self.sheet.write(guides, remark.text, label=remark.label)

    def _write_node(self, guides: str, node: Node, explained: bool) -> None:
        above = self._application(node.parent) if node.parent else None
        arrival = narration.arrival(node, above, self.notation)
        if node.solved:
            self.sheet.write(guides, arrival, "green", label=f"* #{node.number} ")
        else:
            self.sheet.write(guides, arrival, label=f"#{node.number} ")
        if node.is_leaf:
            return
        guides += "  "
        application = self._application(node)
        self.sheet.write(guides, rule_narration.headline(application, self.notation), "cyan")
        if not explained:
            return
        if reasons := rule_narration.earlier_rules(application, self.outline.header["algorithm"]):
            self.sheet.write(guides, reasons, "dim")
        if application.rule in COMPOUND_RULES:
            self._write_steps(guides, node)

    def _write_steps(self, guides: str, node: Node) -> None:
        """Write out B4 or B5, unless the same one stands above or there is no room."""
        application = self._application(node)
        if application.steps and application.signature in self.written_at:
            earlier = self.written_at[application.signature]
            self.sheet.write(guides, f"its sets and instances are the same as at #{earlier}", "magenta")
        elif self.written_in_search == self.detail.written_out:
            self._fold(guides, "its sets and instances are folded")
        else:
            self.written_at[application.signature] = node.number
            self.written_in_search += 1
            way = application.way_to(self.solved_branches.get(rule_key(node.record)))
            self.step_writer.write(guides, application, way)

    def _fold_subtree(self, guides: str, node: Node) -> None:
        if node.size > 1:
            self._fold(guides + "  ", f"{counted(node.size - 1, 'node')} folded")

    def _fold(self, guides: str, text: str) -> None:
        self.anything_folded = True
        self.sheet.write(guides, f"... {text}", "dim")


def _guides(indent: int) -> str:
    if indent <= _MOST_GUIDES:
        return "│ " * indent
    depth = f"{indent:>3}│"  # as wide as two guides
    return "│ " * (_MOST_GUIDES - 2) + depth
