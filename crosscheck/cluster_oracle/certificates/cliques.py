"""The checker's search for a clique that its prices do not pay for. Sets of vertices are bit masks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..processes.clock import Clock

_LARGEST_WHOLE = 1000  # vertices; masks for a larger graph would be long and mostly empty


def underpriced_clique(
    closed: Sequence[frozenset[int]], prices: list[int], unit: int, region: dict[int, int], clock: Clock
) -> list[int]:
    """A clique K, not inside one region, whose price is below unit * |K|(|K|-1)/2; or the empty list."""
    everything = range(len(closed))
    if len(closed) <= _LARGEST_WHOLE and not region:
        return _search(closed, prices, unit, (), frozenset(everything), clock)
    # A clique lies among its first vertex and that vertex's later neighbours. Few are later than one of low degree.
    passed: set[int] = set()
    for x in sorted(everything, key=lambda x: len(closed[x])):
        passed.add(x)
        later = closed[x] - passed
        starts: list[tuple[int, ...]] = [(x,)]
        if x in region:  # it must have a vertex from elsewhere too
            starts = [(x, y) for y in later if region.get(y) != region[x]]
        for start in starts:
            later -= {start[-1]}
            if clique := _search(closed, prices, unit, start, later & closed[start[-1]], clock):
                return clique
    return []


def _members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _search(
    closed: Sequence[frozenset[int]],
    prices: list[int],
    unit: int,
    start: tuple[int, ...],
    among: frozenset[int],
    clock: Clock,
) -> list[int]:
    """An underpriced clique made of `start` and some of `among`, which are adjacent to all of it.

    A case is every clique made of all of `taken`, any of `free`, and a clique of `undecided`. The first two are
    adjacent to everything in the case.
    """
    by_price = [*sorted(among, key=prices.__getitem__), *start]
    bit = {x: 1 << i for i, x in enumerate(by_price)}
    near = [sum([bit[y] for y in closed[x] & among]) for x in by_price[: len(among)]]
    price = [prices[x] for x in by_price]

    cases = [(tuple(range(len(among), len(by_price))), 0, (1 << len(among)) - 1)]
    while cases:
        if clock.expired:
            raise TimeoutError
        taken, free, undecided = cases.pop()
        # Split the rest into independent sets. A clique has at most one vertex of each, at best the cheapest.
        chosen, left = list(taken), free | undecided
        surplus = unit * (len(taken) * (len(taken) - 1) // 2) - sum(price[x] for x in taken)
        while left and surplus <= 0:
            cheapest = (left & -left).bit_length() - 1
            surplus += unit * len(chosen) - price[cheapest]
            chosen.append(cheapest)
            independent = left
            while independent:
                lowest = independent & -independent
                left ^= lowest
                independent &= ~near[lowest.bit_length() - 1]
        if surplus <= 0:
            continue
        missing = {}
        for x in _members(undecided):
            rivals = undecided & ~near[x]
            if not undecided >> x & 1:
                continue
            if rivals & (rivals - 1) or 0 < rivals < 1 << x:
                missing[x] = rivals.bit_count()
            else:  # x misses at most one vertex, which is no cheaper, and so can replace it in any clique
                free, undecided = free | 1 << x, undecided ^ rivals ^ 1 << x
        if all(free >> x & 1 for x in chosen[len(taken) :]):
            return sorted(by_price[x] for x in chosen)
        # A clique has a first vertex among those that miss the most, or has none of them. Cheap ones decide most.
        ranked = sorted(missing, key=lambda x: -(missing[x] ** 2) * unit // (price[x] + unit))
        tried = set()
        for x in ranked[: 1 + len(ranked) // 16]:
            undecided ^= 1 << x
            if (near[x], price[x]) not in tried:  # a twin at the same price would repeat the search
                tried.add((near[x], price[x]))
                cases.append(((*taken, x), free, undecided & near[x]))
        cases.append((taken, free, undecided))
    return []
