"""Pairs that a file gives in two directions, which may disagree."""

from __future__ import annotations

from ..labelled import Pair

SAMPLE = 10_000  # failed arcs that are remembered, so that memory follows the edges kept


class Directions:
    """An arc is a pair in one direction. It passes if it would make an edge, and otherwise fails."""

    def __init__(self) -> None:
        self.one_way: dict[Pair, int] = {}  # the edges that have passed in one direction only, each with its tail
        self.failed: set[Pair] = set()  # the first arcs that failed
        self.declared = False  # the file says that it has directions
        self.any_two_way = False  # some pair has passed in both

    def matter(self) -> bool:
        """A table that lists each pair once has no directions to disagree. One that lists any pair both ways has."""
        if self.declared or self.any_two_way:
            return True
        for tail, head in self.failed:
            pair = (min(tail, head), max(tail, head))
            if (head, tail) in self.failed or self.one_way.get(pair) == head:
                return True
        return False
