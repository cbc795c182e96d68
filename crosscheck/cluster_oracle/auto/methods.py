"""Which methods a component gets. They are imported on demand, since HiGHS and numba are slow to load."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count

from ..solutions.steps import Step
from .close import tiny
from .incumbent import Incumbent
from .reduce import Blocks


def for_large(components: Sequence[tuple[Blocks, Incumbent]], cores: int) -> Iterator[Callable[[], None]]:
    """One method proves, and each other core improves the solution."""
    for blocks, best in components:
        yield partial(prove, blocks, best)
        for seed in range(max(1, cores // len(components) - 1)):
            yield partial(_improve, blocks, best, seed, cores)


def _is_quickly_solved(blocks: Blocks, best: Incumbent) -> bool:
    if best.certify:
        return False
    if len(blocks) <= best.thresholds.subset_blocks:
        tiny.solve_tiny(blocks, best)
    elif len(blocks) <= best.thresholds.packing_blocks:
        from .close.packing import all_cliques, solve_by_packing

        if cliques := all_cliques(blocks, best.thresholds.packing_cliques + 10 * len(blocks)):
            solve_by_packing(blocks, cliques, best)
    return best.closed.is_set()


def prove(blocks: Blocks, best: Incumbent) -> None:
    """Enough by itself to close the gap."""
    if max(blocks.weights) > 1:
        best.steps.add(Step.TWINS)
    if _is_quickly_solved(blocks, best):
        return

    from .close.branching import close_by_branching, relaxed
    from .close.regions import close_by_regions

    root = relaxed(blocks, best)
    for _ in range(best.thresholds.dives):
        best.pause()
        root.dive()
    close_by_regions(root)
    close_by_branching(root)


def _improve(blocks: Blocks, best: Incumbent, seed: int, cores: int) -> None:
    """Annealing and, once the LP has been solved, dives from it, by turns."""
    best.closed.wait(best.thresholds.head_start_seconds)
    best.pause()

    from .bound.relaxation import Relaxation
    from .improve import Annealer

    annealer = Annealer(blocks, best, seed)
    for run in count():
        if best.guide:
            Relaxation(blocks, best, best.guide, seed=1000 * seed + run).dive()
        annealer.reheat(run)
        if cores > 1:
            best.steps.add(Step.SECOND_JOB)
