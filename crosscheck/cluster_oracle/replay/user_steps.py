"""The steps of a user's rule. A trace holds only the rule's name, so nothing shows that they are safe."""

from __future__ import annotations

from collections import Counter, defaultdict

from cluster_graphs.text import counted, word

from ..traces.reader import Record
from .errors import InvalidStep, show
from .graph import Edges, TraceGraph, edge_set

_STEPS_LISTED = 20  # for each rule


class UserSteps:
    """Checks that each such step can be carried out, and remembers where they are."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self._places: defaultdict[str, list[str]] = defaultdict(list)

    def branches(self, graph: TraceGraph, record: Record) -> list[Edges]:
        name = record["name"]
        branches = [edge_set(branch) for branch in record["branches"]]
        if not branches or not all(branches):
            raise InvalidStep(f"the branches of {word(name)}", "one or more, and none empty", show(branches))
        for x, y in sorted(frozenset().union(*branches)):
            if y not in graph.neighbours[x]:
                raise InvalidStep(f"the branches of {word(name)}", "edges that are still there", show((x, y)))
        self.counts[name] += 1
        if self.counts[name] <= _STEPS_LISTED:
            self._places[name].append(f"#{record['node']}" if "node" in record else "by itself")
        return branches

    def notes(self) -> tuple[str, ...]:
        """A line for each rule."""
        lines = []
        for name, count in self.counts.items():
            more = f", and {count - _STEPS_LISTED:,} more" if count > _STEPS_LISTED else ""
            lines.append(
                f"Not checked: {word(name)} at {counted(count, 'node')}: {', '.join(self._places[name])}{more}"
            )
        return tuple(lines)
