"""What happens inside one application of a rule: the instances of B4 and B5, rebuilt from its record.

A trace need not be valid to be shown. So a step that its record leaves unreachable is passed over, and is no error.
"""

from __future__ import annotations

import json
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cluster_deletion.graph import Edges, Graph, Path, component, edge, edges_along
from cluster_deletion.layers import Layers
from cluster_graphs.text import plain
from cluster_oracle.traces.reader import USER_RULE, WITNESS_SIZE, Record

COMPOUND_RULES = ("B4", "B5")  # those that build their branches in steps, around a path u, v, w


def edge_set(pairs: Iterable[Sequence[int]]) -> Edges:
    return frozenset(edge(x, y) for x, y in pairs)


def rule_name(record: Record) -> str:
    """A user's rule goes by its function's name, and is marked where that could be taken for something of ours."""
    if record["rule"] != USER_RULE:
        return str(record["rule"])
    name = plain(record["name"])
    return f"{name} (yours)" if name in (*WITNESS_SIZE, "leaf", "leaves") else name


def rule_key(record: Record) -> str:
    """What a rule did, without the node and the k at which it did so."""
    return json.dumps([record.get(field) for field in ("rule", "witness", "branches", "steps")])


@dataclass(frozen=True)
class Instance:
    """The graph G at a node of the search, less the edges that its rule has deleted so far.

    Every instance of one rule has its own name. G_2.12a is reached by the second branch of B5's B3, then the first and
    second branch of two splits in B4, then the first branch of B1 in the second stage.
    """

    G: Callable[[], Graph]
    deleted: Edges = frozenset()
    marked: Edges = frozenset()
    b5_digits: str = ""
    digits: str = ""
    letters: str = ""

    @cached_property
    def graph(self) -> Graph:
        return self.G() - self.deleted if self.deleted else self.G()

    @property
    def name(self) -> str:
        parts = [part for part in (self.b5_digits, self.digits + self.letters) if part]
        return "G_" + ".".join(parts) if parts else "G"

    def without(self, edges: Edges) -> Instance:
        return replace(self, deleted=self.deleted | edges)


@dataclass(frozen=True, eq=False)
class Step:
    """One of a record's `steps`. It belongs to `application`, which for a step of B5 is the inner rule."""

    record: Record
    instance: Instance
    application: Application
    parent: Step | None
    marks: Edges = frozenset()  # for a split: the edges that become marked in its second branch

    @property
    def kind(self) -> str:
        """One of split, first, second and third, or in B5, rule."""
        return str(self.record["step"])

    @property
    def starts_instance(self) -> bool:
        """Whether this is the first step on its instance."""
        return self.parent is None or self.parent.instance.name != self.instance.name

    @cached_property
    def layers(self) -> Layers:
        return Layers(self.instance.graph, self.application.path, self.instance.marked)

    def lineage(self) -> Iterator[Step]:
        """This step and those that led to it."""
        step: Step | None = self
        while step:
            yield step
            step = step.parent


@dataclass(frozen=True)
class Origin:
    """Where a branch of B4 or B5 was completed: the name of the instance, and the last step."""

    name: str
    step: Step


@dataclass(eq=False)
class Application:
    """One rule applied to one instance. If B5 applies it, `outer_step` is that step of B5."""

    record: Record
    instance: Instance
    outer_step: Step | None = None

    @property
    def rule(self) -> str:
        return str(self.record["rule"])

    @property
    def witness(self) -> Path:
        return tuple(self.record["witness"])

    @property
    def path(self) -> Path:
        """u, v, w, for B4 and B5."""
        return self.witness[:3]

    @property
    def witness_walk(self) -> Path:
        """The witness from end to end. A cycle returns to its start."""
        if self.rule in ("B3", "B5"):
            return (*self.witness, self.witness[0])
        return self.witness

    @cached_property
    def branches(self) -> list[Edges]:
        return [edge_set(branch) for branch in self.record["branches"]]

    @cached_property
    def layers(self) -> Layers:
        return Layers(self.instance.graph, self.path)

    @cached_property
    def steps(self) -> list[Step]:
        """Depth first, in whatever order they were recorded. An inner B4 keeps its own."""
        if self.rule == "B4":
            return list(self._b4_steps())
        if self.rule == "B5":
            return list(self._b5_steps())
        return []

    @property
    def counted_steps(self) -> list[Step]:
        """One step for each instance that `--instances` counts: the splits, and the third stages."""
        return [step for step in self.steps if step.kind in ("split", "third")]

    @cached_property
    def origins(self) -> list[Origin | None]:
        """The origin of each branch, if the steps give one. Two instances may end in the same set of edges."""
        unclaimed: defaultdict[Edges, deque[Origin]] = defaultdict(deque)
        for deleted, origin in self._completed_branches():
            unclaimed[deleted].append(origin)
        return [unclaimed[branch].popleft() if unclaimed[branch] else None for branch in self.branches]

    def way_to(self, branch: int | None) -> list[Step]:
        """The steps that built a branch, or none without a branch."""
        origin = None if branch is None else self.origins[branch]
        return list(origin.step.lineage()) if origin else []

    @cached_property
    def signature(self) -> Hashable:
        """Equal for two uses of B4 or B5 that do the same on the same component, whatever k is."""
        graph = self.instance.graph
        around_path = component(graph, self.path[1], graph.vertices)
        edges = tuple(e for e in graph.edges if e[0] in around_path)
        return edges, rule_key(self.record)

    def _completed_branches(self) -> Iterator[tuple[Edges, Origin]]:
        for step in self.steps:
            instance, inner = step.instance, step.application
            if step.kind == "third":
                yield instance.deleted | edge_set(step.record["S"]), Origin(instance.name, step)
            elif step.kind == "rule" and inner.steps:
                yield from inner._completed_branches()
            elif step.kind == "rule" and inner.rule != "B3":
                for number, branch in enumerate(inner.branches, start=1):
                    yield instance.deleted | branch, Origin(replace(instance, digits=str(number)).name, step)

    def _records_by_instance(self) -> defaultdict[str, list[Record]]:
        records: defaultdict[str, list[Record]] = defaultdict(list)
        for record in self.record.get("steps") or ():
            records[record["instance"]].append(record)
        return records

    def _b5_steps(self) -> Iterator[Step]:
        records = self._records_by_instance()
        pending: list[tuple[Instance, Step | None]] = [(self.instance, None)]
        while pending:
            instance, parent = pending.pop()
            for record in records.pop(instance.b5_digits, ()):
                inner = Application(record, instance)
                step = inner.outer_step = Step(record, instance, inner, parent)
                yield step
                if inner.rule == "B3":
                    for digit, branch in reversed(list(zip("12", inner.branches, strict=False))):
                        child = replace(instance.without(branch), b5_digits=instance.b5_digits + digit)
                        pending.append((child, step))

    def _b4_steps(self) -> Iterator[Step]:
        records = self._records_by_instance()
        pending = [(self.instance, self.outer_step)]
        while pending:
            instance, parent = pending.pop()
            own = records.pop(instance.digits, [])
            split = next((record for record in own if record["step"] == "split"), None)
            if split is None:
                yield from self._later_stages(own, instance, parent)
                continue
            marks = _marked_edges(records[instance.digits + "2"])
            step = Step(split, instance, self, parent, marks)
            yield step
            G_1 = instance.without(edge_set([split["edge"]]))
            G_2 = instance.without(edge_set(split["conflicts"]))
            pending.append((replace(G_2, digits=instance.digits + "2", marked=instance.marked | marks), step))
            pending.append((replace(G_1, digits=instance.digits + "1"), step))

    def _later_stages(self, records: list[Record], instance: Instance, parent: Step | None) -> Iterator[Step]:
        """A first-stage instance, then each of its second-stage instances with its third stage."""
        first = second = None
        for record in records:
            if record["step"] == "first":
                first = Step(record, instance, self, parent)
                yield first
            elif record["step"] == "second" and first:
                cut = edge_set(record["cut"])
                letters = "".join(_b1_branch_letter(path, cut) for path in record["paths"])
                second = Step(record, replace(instance.without(cut), letters=letters), self, first)
                yield second
            elif record["step"] == "third" and second:
                yield Step(record, second.instance, self, second)


def _marked_edges(records: list[Record]) -> Edges:
    return frozenset().union(*(edge_set(record["edges"]) for record in records if record["step"] == "mark"))


def _b1_branch_letter(path: Sequence[int], cut: Edges) -> str:
    """a where the path loses e_1, e_3, ..., and b where it loses e_2, e_4, ..."""
    odd_edges = edges_along(path)[0::2]
    return "a" if cut.issuperset(odd_edges) else "b"
