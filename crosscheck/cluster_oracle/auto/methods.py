"""Which methods a component gets. They are imported on demand, since HiGHS and numba are slow to load."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count

from .close import tiny
from .incumbent import Incumbent
from .reduce import Blocks

_FEW_CLIQUES = 3_000  # listing them all beats generating them
_MOST_PACKED = 2_000  # blocks; HiGHS gives no bound until it has solved the LP
_DIVES = 2
_HEAD_START_SECONDS = 0.3


def for_large(components: Sequence[tuple[Blocks, Incumbent]], cores: int) -> Iterator[Callable[[], None]]:
    """One method proves, and each other core improves the solution."""
    for blocks, best in components:
        yield partial(prove, blocks, best)
        for seed in range(max(1, cores // len(components) - 1)):
            yield partial(_improve, blocks, best, seed)


def _is_quickly_solved(blocks: Blocks, best: Incumbent) -> bool:
    if best.certify:
        return False
    if len(blocks) <= tiny.LARGEST:
        tiny.solve_tiny(blocks, best)
    elif len(blocks) <= _MOST_PACKED:
        from .close.packing import all_cliques, solve_by_packing

        if cliques := all_cliques(blocks, _FEW_CLIQUES + 10 * len(blocks)):
            solve_by_packing(blocks, cliques, best)
    return best.closed.is_set()


def prove(blocks: Blocks, best: Incumbent) -> None:
    """Enough by itself to close the gap."""
    if _is_quickly_solved(blocks, best):
        return

    from .close.branching import close_by_branching, relaxed
    from .close.regions import close_by_regions

    root = relaxed(blocks, best)
    for _ in range(_DIVES):
        best.pause()
        root.dive()
    close_by_regions(root)
    close_by_branching(root)


def _improve(blocks: Blocks, best: Incumbent, seed: int) -> None:
    """Annealing and, once the LP has been solved, dives from it, by turns."""
    best.closed.wait(_HEAD_START_SECONDS)
    best.pause()

    from .bound.relaxation import Relaxation
    from .improve import Annealer

    annealer = Annealer(blocks, best, seed)
    for run in count():
        if best.guide:
            Relaxation(blocks, best, best.guide, seed=1000 * seed + run).dive()
        annealer.reheat(run)
