"""The rows of the page's tree. Each is a scene: a title, an explanation, and what to highlight in the graph."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field

from cluster_deletion.graph import Edges, Vertices, conflicts, edge, edges_along
from cluster_deletion.layers import Layers
from cluster_graphs.text import counted
from cluster_oracle.traces.reader import USER_RULE

from . import layout, lessons, narration, rule_narration
from .instances import COMPOUND_RULES, Application, Instance, Step, edge_set, rule_name
from .notation import Notation
from .outline import RETAINED, Node, NodeGraphs, Outline, opened_nodes

_MOST_INSTANCES = 4_000  # of B4, in each search; it keeps the page to a few megabytes
_FEW_INSTANCES = 12  # kept of each B4 once the page is full
_FEW_BRANCHES = 8  # the steps of a rule with more would push the search tree out of sight
_OPEN_NODES = 100  # in a larger tree, failed branches start closed
_MOST_LISTED = 60  # members of a set: a few lines of the explanation


@dataclass(eq=False)
class Scene:
    """`deleted` holds the edges that go between the parent's scene and this one."""

    parent: Scene | None
    title: str
    lines: list[str] = field(default_factory=list)
    lesson: str = ""
    short_title: str = ""  # for its row, where the row above names the instance already
    sets: list[tuple[str, str]] = field(default_factory=list)
    solved: bool = False
    closed: bool = False
    deleted: Edges = frozenset()
    chosen: Edges = frozenset()  # where the rule applies
    chosen_vertex: int | None = None  # where it applies, if that is a single vertex
    conflicts: Edges = frozenset()
    marked: Edges = frozenset()
    H: Vertices = frozenset()
    roles: dict[str, int] = field(default_factory=dict)
    layers: dict[str, Vertices] = field(default_factory=dict)  # as they are now
    arrangement: layout.Drawing | None = None  # in the layers at the start of the rule, and the same throughout it


class Storyboard:
    """`scenes` lists parents before their children."""

    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self.graph = outline.root_graph()
        self._graphs = NodeGraphs(self.graph)
        self.notation = Notation(outline.header["vertices"], _MOST_LISTED)
        self.scenes: list[Scene] = []
        self._room = _MOST_INSTANCES
        self._first_use: dict[Hashable, int] = {}  # the node of each B4 or B5, by its signature
        if outline.application:
            self._add_single_rule(Application(outline.application, Instance(lambda: self.graph)))
        elif outline.focus:
            self._add_subtree(outline.focus)
        else:
            self._add_searches()

    def _add(self, scene: Scene) -> Scene:
        self.scenes.append(scene)
        return scene

    def _add_single_rule(self, application: Application) -> None:
        scene = self._add(Scene(None, f"{rule_name(application.record)}, applied once"))
        scene.arrangement = _arrangement(application, is_first=True)
        self._show_rule(scene, application)
        self._add_steps(scene, application, way=[])
        if not application.steps:
            for number, branch in enumerate(application.branches, start=1):
                lines = [f"delete {self.notation.edges(branch)}"]
                self._add(Scene(scene, f"branch {number}", lines, deleted=branch, arrangement=scene.arrangement))

    def _add_subtree(self, root: Node) -> None:
        top = self._add(Scene(None, f"From node #{root.number}", lesson=lessons.NAVIGATION))
        if root.parent:
            top.deleted = frozenset(self.graph.edges).difference(self._graphs.at(root.parent).edges)
        top.lines = [
            f"This page holds the subtree of one node, at depth {root.depth}.",
            f"The nodes above it deleted {counted(len(top.deleted), 'edge')}.",
        ]
        self._add_tree(root, top)

    def _add_searches(self) -> None:
        overview = self._add(Scene(None, "Overview", [lessons.PROBLEM], lessons.NAVIGATION))
        for search in self.outline.searches:
            title = f"Search with k = {search.k}: {search.answer or 'undecided'}"
            lines = [f"This search has {counted(search.size, 'node')}."]
            top = self._add(Scene(None, title, lines, lessons.OF_SEARCH, solved=search.answer == "yes"))
            if search.root:
                self._add_tree(search.root, top)
            if search.solution is not None:
                overview.deleted = search.solution
        answers = [search.answer for search in self.outline.searches]
        if overview.deleted:
            overview.lines.append(lessons.SOLUTION.format(edges=counted(len(overview.deleted), "edge")))
        if "yes" not in answers:
            overview.lines.append(lessons.NO_SOLUTION)
        if answers == ["no", "yes"]:
            overview.lines.append(lessons.PROOF.format(k=self.outline.searches[0].k))

    def _add_tree(self, root: Node, top: Scene) -> None:
        self._room = _MOST_INSTANCES
        opened = opened_nodes(root, RETAINED if self.outline.view.depth is None else math.inf)
        above = self._graphs.application_at(root.parent) if root.parent else None
        pending: list[tuple[list[Node], Scene, Application | None]] = [([root], top, above)]
        while pending:
            run, parent, above = pending.pop()
            if len(run) > 1:
                assert above is not None
                self._add_run(run, parent, above)
                continue
            (node,) = run
            scene = self._add_node(node, parent, above)
            if node.is_leaf:
                continue
            application = self._graphs.application_at(node)
            scene.arrangement = _arrangement(application, is_first=node is root)
            self._explain_node(scene, node, application)
            if node in opened and node.children:
                scene.closed = root.size > _OPEN_NODES and not node.solved and node is not root
                pending += [(children, scene, application) for children in reversed(node.runs())]
            elif node.size > 1:
                scene.title += f" ({node.size - 1:,} folded)"
                scene.lines.append(f"{counted(node.size - 1, 'node')} folded: see --node {node.number}")

    def _add_run(self, run: list[Node], parent: Scene, above: Application) -> None:
        """Leaves over the budget share a row, which opens to show each of them."""
        line = narration.over_budget(run, above.record["k"])
        title = f"{narration.numbers(run)} over the budget: no"
        scene = self._add(Scene(parent, title, [line], lessons.OF_LEAF, closed=True, arrangement=parent.arrangement))
        for leaf in run:
            self._add_node(leaf, scene, above)

    def _add_node(self, node: Node, parent: Scene, above: Application | None) -> Scene:
        lines = [narration.arrival(node, above, self.notation)] if node.parent else []
        scene = self._add(Scene(parent, _node_title(node, above), lines, solved=node.solved, deleted=node.deleted))
        if node.is_leaf:
            scene.lesson = lessons.OF_LEAF
        if node.over_budget:
            scene.arrangement = parent.arrangement
        return scene

    def _explain_node(self, scene: Scene, node: Node, application: Application) -> None:
        self._show_rule(scene, application)
        reasons = rule_narration.earlier_rules(application, self.outline.header["algorithm"])
        scene.lines += [line for line in (reasons, narration.skipped(node)) if line]
        if application.steps:
            group = self._add_step_group(scene, node, application)
            self._add_steps(group, application, application.way_to(node.solved_branch))

    def _add_step_group(self, parent: Scene, node: Node, application: Application) -> Scene:
        """A row that keeps the steps of B4 or B5 apart from the nodes below. It starts open if it is short and new."""
        branches = counted(len(application.branches), "branch", "branches")
        title = f"Steps of {application.rule}: {branches}"
        lines = [f"These steps build the {branches} of #{node.number}."]
        group = self._add(Scene(parent, title, lines, lessons.OF_STEP_GROUP, arrangement=parent.arrangement))
        group.closed = not 1 < len(application.branches) <= _FEW_BRANCHES
        self._show_layers(group, application.layers)
        first_use = self._first_use.setdefault(application.signature, node.number)
        if first_use != node.number:
            group.title = f"Steps of {application.rule}: as at #{first_use}"
            group.lines.append(f"They are the same as at #{first_use}.")
            group.closed = True
        return group

    def _show_rule(self, scene: Scene, application: Application) -> None:
        """The rule at the moment when it is chosen."""
        scene.lines.append(rule_narration.headline(application, self.notation))
        if course := rule_narration.course(application):
            scene.lines.append(course)
        scene.lesson = lessons.OF_RULE.get(application.rule, "")
        scene.chosen = frozenset(edges_along(application.witness_walk))
        if application.rule == USER_RULE:
            scene.chosen = frozenset().union(*application.branches)
        scene.roles = rule_narration.roles(application)
        if len(application.witness) == 1:
            (scene.chosen_vertex,) = application.witness
        if application.rule == "B2":
            scene.conflicts = conflicts(application.instance.graph, edge(*application.witness))
        if application.rule in COMPOUND_RULES:
            self._show_layers(scene, application.layers)

    def _show_layers(self, scene: Scene, layers: Layers) -> None:
        scene.layers = layout.named_layers(layers)
        scene.sets = rule_narration.sets(layers, self.notation)
        scene.roles = dict(zip("uvw", layers.path, strict=True)) | scene.roles

    def _add_steps(self, parent: Scene, application: Application, way: list[Step]) -> None:
        if application.rule == "B4":
            self._add_stages(parent, application, way)
            return
        scenes: dict[Step | None, Scene] = {}
        for step in application.steps:
            scene = scenes[step] = self._add_step(step, scenes.get(step.parent, parent), step.application.rule)
            self._show_rule(scene, step.application)
            self._show_layers(scene, Layers(step.instance.graph, application.path))
            self._add_steps(scene, step.application, way)

    def _add_stages(self, parent: Scene, b4: Application, way: list[Step]) -> None:
        instances = b4.counted_steps
        kept = instances if way or len(instances) <= self._room else instances[:_FEW_INSTANCES]
        self._room -= len(kept)
        if len(kept) < len(instances):
            parent.lines.append(f"The page holds the first {len(kept)} of its {len(instances):,} instances.")
        shown = {earlier for step in kept for earlier in step.lineage()}
        scenes: dict[Step | None, Scene] = {}
        for step in b4.steps:
            if step in shown:
                scene = scenes[step] = self._add_step(step, scenes.get(step.parent, parent), _stage_title(step))
                scene.solved = step.kind == "third" and step in way
                self._show_stage(scene, step)

    def _add_step(self, step: Step, parent: Scene, what: str) -> Scene:
        deleted = step.instance.deleted - step.parent.instance.deleted if step.parent else step.instance.deleted
        title = f"{rule_narration.instance_title(step.instance)}: {what}"
        scene = self._add(Scene(parent, title, deleted=deleted, arrangement=parent.arrangement))
        if step.parent and not step.starts_instance:
            scene.short_title = what
        return scene

    def _show_stage(self, scene: Scene, step: Step) -> None:
        scene.lines = rule_narration.step_lines(step, self.notation)
        scene.lesson = lessons.OF_STEP[step.kind]
        scene.marked = step.instance.marked | step.marks
        layers = step.layers
        if step.kind == "split":
            scene.chosen = edge_set([step.record["edge"]])
            scene.conflicts = edge_set(step.record["conflicts"])
            if step.marks:
                scene.roles = rule_narration.marking_roles(step)
        elif step.kind == "second" and step.parent:
            scene.chosen = frozenset(e for path in step.record["paths"] for e in edges_along(path))
            layers = step.parent.layers  # in which the paths are still whole
        elif step.kind == "third":
            scene.deleted = edge_set(step.record["S"])
            scene.H = frozenset(step.record["H"])
        self._show_layers(scene, layers)


def _arrangement(application: Application, is_first: bool) -> layout.Drawing | None:
    """Moving vertices costs the reader an effort, which a later B4 or B5 with only one branch does not repay."""
    if application.rule in COMPOUND_RULES and (is_first or len(application.branches) > 1):
        return layout.in_layers(application.layers)
    return None


def _node_title(node: Node, above: Application | None) -> str:
    if node.over_budget:
        return f"#{node.number} over the budget: no"
    title = f"#{node.number} {'leaf' if node.is_leaf else rule_name(node.record)}"
    if origin := narration.origin_name(node, above):
        title += f" from {origin}"
    return f"{title}, k = {node.k}: {narration.answer(node)}"


def _stage_title(step: Step) -> str:
    if step.kind == "split":
        return "split, marking" if step.marks else "split"
    if step.kind == "first":
        return "j infinite"
    return f"{step.kind} stage"
