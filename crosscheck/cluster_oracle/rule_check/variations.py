"""Graphs that are much like a given one. A rule that seldom applies is likely to apply to them too."""

from __future__ import annotations

import random
from collections import Counter
from itertools import combinations, pairwise, product

from cluster_corpus import generators
from cluster_graphs.labelled import Pair

from ..judge.kinds import with_two_edges_crossed
from ..judge.trials import Trial

_SHARE_JOINED = 0.5  # of the pairs that fit
_MOST_NEW_TWINS = 12  # at once; larger cliques cost much time and are rarely asked for


def varied(trial: Trial, other: Trial, order: int, rng: random.Random) -> list[Pair]:
    """The edges of a graph with `order` vertices, made from the trial.

    The other trial may be joined to it, a little is changed, and the rest is grown in one or two ways.
    """
    draft = _Draft(trial, rng)
    if trial.order + other.order + 2 <= order and rng.random() < _SHARE_JOINED:
        draft.join(other, order - trial.order)
    for _ in range(rng.randint(1 if trial.order == order else 0, 2)):
        rng.choice((draft.remove_vertex, draft.remove_edge, draft.add_edge, draft.close_triangle, draft.cross))()
    attaching = (draft.add_twins, draft.add_near_twin, draft.add_clique, draft.add_tail, draft.add_ear)
    growths = rng.choices((*attaching, draft.subdivide, draft.add_rung, draft.add_part), k=rng.randint(1, 2))
    while missing := order - draft.order:
        rng.choice(growths)(rng.choice((1, missing, rng.randint(1, missing))))
    return draft.edges


class _Draft:
    """The methods that take a number add at least one vertex, and at most so many."""

    def __init__(self, trial: Trial, rng: random.Random) -> None:
        self.order = trial.order
        self.edges = list(trial.edges)
        self._rng = rng

    def join(self, other: Trial, most: int) -> None:
        """By a path, or by an edge between the middles of two edges, which keeps the degrees as they are."""
        start = self._any_vertex()
        new = self._new(other.order)
        own, added = list(self.edges), [(new[x], new[y]) for x, y in other.edges]
        self.edges += added
        if own and added and self._rng.random() < 0.4:
            self._rung(self._rng.choice(own), self._rng.choice(added))
        else:
            inner = self._new(self._rng.choice((0, self._rng.randint(0, most - other.order))))
            self.edges += pairwise([start, *inner, self._rng.choice(new)])

    def remove_vertex(self) -> None:
        if self.order > 1:
            gone = self._any_vertex()
            self.edges = [(x - (x > gone), y - (y > gone)) for x, y in self.edges if gone not in (x, y)]
            self.order -= 1

    def remove_edge(self) -> None:
        if self.edges:
            self.edges.remove(self._rng.choice(self.edges))

    def add_edge(self) -> None:
        self._join_two_of(list(range(self.order)))

    def close_triangle(self) -> None:
        self._join_two_of(self._around(self._any_vertex()))

    def cross(self) -> None:
        self.edges = with_two_edges_crossed(self.edges, self._rng)

    def add_twins(self, most: int) -> None:
        original = self._any_vertex()
        around = self._around(original)
        twins = self._new(min(most, _MOST_NEW_TWINS))
        self.edges += product(around, twins)
        if self._rng.random() < 0.7:
            self.edges += combinations([original, *twins], 2)

    def add_near_twin(self, _: int) -> None:
        original = self._any_vertex()
        seen = [x for x in self._around(original) if self._rng.random() < 0.6]
        self.edges += product([original, *seen], self._new(1))

    def add_clique(self, most: int) -> None:
        """One vertex sees all of it, or one of its vertices."""
        anchor = self._any_vertex()
        clique = self._new(min(most, _MOST_NEW_TWINS))
        self.edges += combinations(clique, 2)
        self.edges += product([anchor], self._rng.choice((clique, clique[:1])))

    def add_tail(self, most: int) -> None:
        self.edges += pairwise([self._any_vertex(), *self._new(most)])

    def add_ear(self, most: int) -> None:
        start, end = self._any_vertex(), self._any_vertex()
        inner = self._new(most)
        self.edges += pairwise([start, *inner] if start == end and most == 1 else [start, *inner, end])

    def subdivide(self, most: int) -> None:
        if not self.edges:
            self.add_tail(most)
            return
        x, y = self.edges.pop(self._rng.randrange(len(self.edges)))
        self.edges += pairwise([x, *self._new(most), y])

    def add_rung(self, most: int) -> None:
        if most < 2 or len(self.edges) < 2:
            self.subdivide(1)
        else:
            self._rung(*self._rng.sample(self.edges, 2))

    def add_part(self, most: int) -> None:
        """A component of its own."""
        part = generators.low_conflict(most, self._rng)
        new = self._new(part.order)
        self.edges += [(new[x], new[y]) for x, y in part.edges]

    def _any_vertex(self) -> int:
        """Each degree is as likely as another, or most changes would fall inside a long path or a large clique."""
        degrees = Counter(x for edge in self.edges for x in edge)
        wanted = self._rng.choice(sorted({degrees[x] for x in range(self.order)}))
        return self._rng.choice([x for x in range(self.order) if degrees[x] == wanted])

    def _rung(self, one: Pair, other: Pair) -> None:
        first, second = self._new(2)
        self.edges = [edge for edge in self.edges if edge not in (one, other)]
        self.edges += [*product(one, [first]), *product(other, [second]), (first, second)]

    def _around(self, v: int) -> list[int]:
        return sorted({x + y - v for x, y in self.edges if v in (x, y)})

    def _new(self, count: int) -> range:
        self.order += count
        return range(self.order - count, self.order)

    def _join_two_of(self, vertices: list[int]) -> None:
        if absent := sorted(set(combinations(vertices, 2)).difference(self.edges)):
            self.edges.append(self._rng.choice(absent))
