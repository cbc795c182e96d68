"""Vertices, edges and sets as text, under the labels that the user gave them."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterable, Mapping, Sequence

from cluster_deletion.graph import Edge
from cluster_graphs.text import plain, word


class Notation:
    """Of a larger set, only `most_listed` members are written out."""

    def __init__(self, labels: Sequence[str], most_listed: int | None = None) -> None:
        self.names = [_name(label) for label in labels]
        self.most_listed = most_listed

    def vertices(self, vertices: Collection[int]) -> str:
        return self._braced([self.names[x] for x in sorted(vertices)])

    def edges(self, edges: Collection[Edge]) -> str:
        return self._braced([self.walk(e) for e in sorted(edges)])

    def walk(self, vertices: Iterable[int]) -> str:
        return "-".join(self.names[x] for x in vertices)

    def role(self, letter: str, vertex: int) -> str:
        """Say which vertex one of the paper's letters stands for.

        >>> notation = Notation(["u", "7"])
        >>> notation.role("u", 0), notation.role("v", 1)
        ('u', 'v = 7')
        """
        name = self.names[vertex]
        return letter if name == letter else f"{letter} = {name}"

    def roles(self, letters: Mapping[str, int]) -> str:
        return ", ".join(self.role(letter, vertex) for letter, vertex in letters.items())

    def _braced(self, members: list[str]) -> str:
        # Writing "and 1 more" would be no shorter than the member itself.
        if self.most_listed is not None and len(members) > self.most_listed + 1:
            members = [*members[: self.most_listed], f"and {len(members) - self.most_listed:,} more"]
        return "{" + ", ".join(members) + "}"


def _name(label: str) -> str:
    """A label with a hyphen is quoted, or it would read as an edge."""
    if "-" in label:
        return plain(json.dumps(label, ensure_ascii=False))
    return word(label)
