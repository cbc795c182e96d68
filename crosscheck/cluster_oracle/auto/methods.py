"""Which method gets which component. These functions run in the worker processes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice

from cluster_graphs.labelled import Pair

from . import tiny
from .blocks import Announce, Blocks, Gain
from .incumbent import Incumbent

Shape = tuple[int, tuple[Pair, ...]]  # the number of vertices, and the edges

_FEW_CLIQUES = 3_000  # listing them all beats generating them
_MANY_CLIQUES = 150_000  # the most that the integer program is given, beyond a share for each block


def work(
    shapes: Sequence[Shape], second: bool, certify: bool, report: Callable[[list[tuple[int, Gain]]], None]
) -> None:
    """Solve each shape by its first or its second method. Reports on tiny shapes go out together."""
    held: list[tuple[int, Gain]] = []

    def hold(index: int, gain: Gain) -> None:
        held.append((index, gain))

    def send(index: int, gain: Gain) -> None:
        report([*held, (index, gain)])
        held.clear()

    for index, shape in enumerate(shapes):
        blocks = Blocks.of_twins(*shape)
        if len(blocks) <= tiny.LARGEST and not certify:
            tiny.solve_tiny(blocks, partial(hold, index))
        else:
            _solve(blocks, second, certify, partial(send, index))
    report(held)


def _solve(blocks: Blocks, second: bool, certify: bool, announce: Announce) -> None:
    from .. import highs

    with highs.own_scheduler():
        if method := next(islice(_methods(blocks, certify), int(second), None), None):
            method(announce)


def _methods(blocks: Blocks, certify: bool) -> Iterator[Callable[[Announce], None]]:
    """The methods that suit a component, best first. Only branch and price leaves a proof."""
    from . import regions
    from .branch_and_price import solve_by_branch_and_price
    from .packing import all_cliques, solve_by_packing

    few = None if certify else all_cliques(blocks, _FEW_CLIQUES + 10 * len(blocks))
    if few:
        yield partial(solve_by_packing, blocks, few)
    if can_price := sum(blocks.weights) <= regions.LARGEST_WHOLE if certify else regions.can_price(blocks):
        yield partial(solve_by_branch_and_price, blocks, 0)
    if not few and (many := all_cliques(blocks, _MANY_CLIQUES + 30 * len(blocks))):
        yield partial(solve_by_packing, blocks, many)
    if can_price:
        yield partial(solve_by_branch_and_price, blocks, 1, may_list=not certify)
    yield partial(_search_locally, blocks)


def _search_locally(blocks: Blocks, announce: Announce) -> None:
    """For a component too large for anything else: a better solution, and no proof."""
    best = Incumbent(announce)
    partition = best.round(blocks, (), effort=1)
    before = -1
    while best.kept > before:
        before = best.kept
        partition = best.round(blocks, partition, effort=10)
