"""`auto` as an engine: which methods a component gets, and in what order.

A method's module is imported only when a component needs it, since numpy and HiGHS take longer to load than most
graphs take to solve.
"""

from __future__ import annotations

import random
import time
from collections.abc import Iterator
from functools import partial
from itertools import count

from cluster_graphs.memory import collector_paused

from ..processes.clock import Clock
from ..solutions.bounds import Report, Task
from ..solutions.steps import Step
from .blocks import Blocks
from .close.subsets import SubsetSolver
from .components import Component, Reporter, distinct_components
from .incumbent import Context, Incumbent
from .scheduler import Method, Scheduler

_CLIQUES_PER_BLOCK = 10  # beyond the threshold, so that a large sparse component can have its cliques listed too
_RUNS_BEFORE_HELPING = 20  # without a better solution; by then the bound has more to gain from the core
_NAP_SECONDS = 0.003  # a heuristic that waits for its start delays the end of the solve by at most this


def solve_by_auto(task: Task, report: Report) -> None:
    scheduler = Scheduler(task.jobs)
    context = Context(task.thresholds, task.certify, scheduler.give_way)
    with collector_paused():
        components = distinct_components(task, context)
        reporter = Reporter(task, context, components, report)
        subsets = SubsetSolver()
        small = [c for c in components if c.order <= task.thresholds.small_vertices]
        for component in small:
            if not component.best.is_optimal and not task.certify and reporter.carry_on():
                subsets.solve(component.blocks(), component.best)
    if reporter.carry_on():
        unsolved = [component for component in components if not component.best.is_optimal]
        scheduler.run(_methods(unsolved, subsets, task), reporter.carry_on)
    reporter.report(even_without_news=True)


def _methods(components: list[Component], subsets: SubsetSolver, task: Task) -> Iterator[Method]:
    """Each component gets the exact method. A large one also gets a heuristic search for each spare core."""
    large = [component for component in components if component.order > task.thresholds.small_vertices]
    for component in components:
        blocks, best = component.blocks(), component.best
        if component.order <= task.thresholds.small_vertices:
            yield partial(_solve_exactly, blocks, best)
        elif task.certify or not subsets.solve(blocks, best):
            yield partial(_solve_exactly, blocks, best)
            for seed in range(max(1, task.jobs // len(large) - 1)):
                yield partial(_search_heuristically, blocks, best, seed, task.jobs)


def _solve_exactly(blocks: Blocks, best: Incumbent) -> None:
    """Enough by itself to close the gap. Set packing is quick where it applies, but leaves no proof."""
    thresholds = best.context.thresholds
    if not best.context.certify and len(blocks) <= thresholds.packing_blocks:
        cliques = blocks.cliques(thresholds.packing_cliques + _CLIQUES_PER_BLOCK * len(blocks))
        if cliques is not None:
            from .close.packing import solve_by_packing

            solve_by_packing(blocks, cliques, best)
            best.checkpoint()

    from .bound.column_generation import solved_root

    root = solved_root(blocks, best)
    best.checkpoint()

    from .close.branching import close_by_branching
    from .diving import dive

    for _ in range(thresholds.dives):
        dive(root)
        best.checkpoint()
    if not best.context.is_dense(blocks):
        from .close.regions import close_by_regions

        close_by_regions(root)
    close_by_branching(root)


def _search_heuristically(blocks: Blocks, best: Incumbent, seed: int, jobs: int) -> None:
    """Annealing and, once the LP has been solved, dives from it. When these stall, the core helps with the bound."""
    head_start = Clock(best.context.thresholds.head_start_seconds)
    while not head_start.expired:
        best.checkpoint()
        time.sleep(_NAP_SECONDS)
    best.checkpoint()

    from .annealing import Annealer
    from .bound.column_generation import Node
    from .diving import dive

    rng = random.Random(seed + 1)  # the exact method has seed 0
    annealer = Annealer(blocks, best, rng)
    last_success = 0
    for run in count():
        value = best.value
        if best.root_lp:
            dive(Node(blocks, best, best.root_lp, rng))
        annealer.reheat(run)
        if best.value > value:
            last_success = run
        pricing = best.long_pricing
        if pricing and run > last_success + _RUNS_BEFORE_HELPING:
            pricing.take_part()
        if jobs > 1:
            best.context.steps.add(Step.SECOND_JOB)
