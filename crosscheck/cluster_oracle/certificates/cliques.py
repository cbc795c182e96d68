"""The checker's search for a clique that its prices do not pay for.

Prices are whole numbers here, and an edge is worth `edge_worth`. A clique's surplus is the worth of its edges less the
prices of its vertices. The clique is underpriced if its surplus is positive.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..processes.clock import Clock

_BITS_PER_NEIGHBOUR = 32  # the most that a bit mask may spend; with more, large sparse graphs are checked more slowly
_SPLIT_ONE_IN = 16  # ranking the candidates is slow, so one ranking serves to split on this share of them

# A node of the search stands for every clique made of all the `taken` vertices, any of the `optional` ones, and a
# clique of `candidates`. The last two are bit masks. A taken or optional vertex is adjacent to all others in the node.
_Node = tuple[tuple[int, ...], int, int]


def underpriced_clique(
    closed: Sequence[frozenset[int]], prices: list[int], edge_worth: int, region_of: dict[int, int], clock: Clock
) -> list[int]:
    """An underpriced clique that is not inside one region, or the empty list. `closed[x]` is x with its neighbours."""
    for start, among in _subproblems(closed, region_of):
        clique = _Search(closed, prices, edge_worth, start, among).run(clock)
        if clique:
            return clique
    return []


def _subproblems(
    closed: Sequence[frozenset[int]], region_of: dict[int, int]
) -> Iterator[tuple[tuple[int, ...], frozenset[int]]]:
    """Pairs of a clique and common neighbours to extend it by. They cover just the cliques not inside one region."""
    # A clique lies among its first vertex and that vertex's later neighbours. Ordering by degree keeps those few.
    by_degree = sorted(range(len(closed)), key=lambda x: len(closed[x]))
    passed: set[int] = set()
    for x in by_degree:
        if not region_of and len(closed) - len(passed) <= _BITS_PER_NEIGHBOUR * len(closed[x]):
            yield (), frozenset(by_degree[len(passed) :])  # the rest is dense enough for one search
            return
        passed.add(x)
        later = closed[x] - passed
        if x not in region_of:
            yield (x,), later
            continue
        # The clique must also have a vertex from outside x's region. Let y be the first such.
        for y in [y for y in later if region_of.get(y) != region_of[x]]:
            later -= {y}
            yield (x, y), later & closed[y]


class _Search:
    """Branch and bound over the cliques made of `start` and some of `among`.

    The vertices of `among` are renumbered from the cheapest up, so the lowest bit of a mask is its cheapest vertex.
    """

    def __init__(
        self,
        closed: Sequence[frozenset[int]],
        prices: list[int],
        edge_worth: int,
        start: tuple[int, ...],
        among: frozenset[int],
    ) -> None:
        by_price = sorted(among, key=prices.__getitem__)
        bit = {x: 1 << i for i, x in enumerate(by_price)}
        self._original = [*by_price, *start]
        self._closed = [sum([bit[y] for y in closed[x] & among]) for x in by_price]
        self._price = [prices[x] for x in self._original]
        self._edge_worth = edge_worth

    def run(self, clock: Clock) -> list[int]:
        start = tuple(range(len(self._closed), len(self._original)))
        everything = (1 << len(self._closed)) - 1
        pending: list[_Node] = [(start, 0, everything)]
        while pending:
            if clock.expired:
                raise TimeoutError
            taken, optional, candidates = pending.pop()
            extension = self._optimistic_extension(taken, optional | candidates)
            if extension is None:
                continue
            optional, candidates, conflicts = self._simplify(optional, candidates)
            if all(optional & (1 << x) for x in extension):  # then it is a clique
                return sorted(self._original[x] for x in (*taken, *extension))
            pending += self._split(taken, optional, candidates, conflicts)
        return []

    def _optimistic_extension(self, taken: tuple[int, ...], available: int) -> list[int] | None:
        """Vertices that would make `taken` underpriced if they were a clique, or None if no clique can.

        This is the colouring bound. Split the available vertices into independent sets. A clique has at most one vertex
        of each, and at best the cheapest.
        """
        closed, price, edge_worth = self._closed, self._price, self._edge_worth
        size = len(taken)
        surplus = edge_worth * (size * (size - 1) // 2) - sum([price[x] for x in taken])
        extension = []
        while surplus <= 0:
            if not available:
                return None
            cheapest = (available & -available).bit_length() - 1
            extension.append(cheapest)
            surplus += edge_worth * size - price[cheapest]
            size += 1
            independent = available
            while independent:
                lowest_bit = independent & -independent
                available ^= lowest_bit
                independent &= ~closed[lowest_bit.bit_length() - 1]
        return extension

    def _simplify(self, optional: int, candidates: int) -> tuple[int, int, dict[int, int]]:
        """The optional vertices and the candidates after a reduction, and how many conflicts each candidate has.

        Two candidates conflict if they are not adjacent. One with no conflict becomes optional. So does one whose only
        conflict is no cheaper, and that other vertex is dropped: the first can replace it in any clique.
        """
        conflicts = {}
        for x in _members(candidates):
            bit = 1 << x
            if not candidates & bit:
                continue
            rivals = candidates & ~self._closed[x]
            count = rivals.bit_count()
            if count == 0 or (count == 1 and rivals > bit):
                optional |= bit
                candidates &= ~(bit | rivals)
            else:
                conflicts[x] = count
        return optional, candidates, conflicts

    def _split(self, taken: tuple[int, ...], optional: int, candidates: int, conflicts: dict[int, int]) -> list[_Node]:
        """Choose a few candidates. A clique has a first vertex among them, or has none of them."""
        price, edge_worth = self._price, self._edge_worth

        def rank(x: int) -> int:  # cheap vertices with many conflicts come first, since they decide the most
            return -(conflicts[x] ** 2) * edge_worth // (price[x] + edge_worth)

        children = []
        tried = set()
        for x in sorted(conflicts, key=rank)[: 1 + len(conflicts) // _SPLIT_ONE_IN]:
            candidates &= ~(1 << x)
            if (self._closed[x], price[x]) not in tried:  # a twin at the same price would repeat the search
                tried.add((self._closed[x], price[x]))
                children.append(((*taken, x), optional, candidates & self._closed[x]))
        return [*children, (taken, optional, candidates)]


def _members(mask: int) -> Iterator[int]:
    while mask:
        lowest_bit = mask & -mask
        yield lowest_bit.bit_length() - 1
        mask ^= lowest_bit
