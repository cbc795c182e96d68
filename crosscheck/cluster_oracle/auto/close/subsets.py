"""Dynamic programming over subsets, for components too small to be worth loading a solver."""

from __future__ import annotations

from array import array

from ...solutions.steps import Step
from ...solutions.thresholds import INSTANT_BLOCKS
from ..blocks import Blocks
from ..incumbent import Incumbent
from ..kernels import subsets

_MOST_CLIQUES = 100_000  # tried for one component; in that time HiGHS would have solved it
_MEMO_BITS = 16  # about as many slots as there are sets reached within that budget
_NO_LIMIT = 2**62


def _zeros(length: int) -> array[int]:
    return array("q", [0]) * length


class SubsetSolver:
    """One memo serves all the components of a graph, since making it takes longer than solving one."""

    def __init__(self) -> None:
        self._memo = subsets.Memo(0, _zeros(1), _zeros(1), _zeros(1))
        self._components = 0

    def solve(self, blocks: Blocks, best: Incumbent) -> bool:
        """Say whether it did. It gives up on a component that has too many blocks or too many cliques."""
        if len(blocks) > min(best.context.thresholds.subset_blocks, subsets.MOST_BLOCKS):
            return False
        budget = _NO_LIMIT if len(blocks) <= INSTANT_BLOCKS else subsets.cluster.affordable(_MOST_CLIQUES)

        # A block of low degree lies in few cliques, so it is best taken first.
        order = sorted(range(len(blocks)), key=lambda v: len(blocks.neighbours[v]))
        bit = {v: 1 << i for i, v in enumerate(order)}
        self._components += 1
        component = subsets.Component(
            neighbours=array("q", [sum(map(bit.__getitem__, blocks.neighbours[v])) for v in order]),
            weights=array("q", [blocks.weights[v] for v in order]),
            tag=self._components << subsets.MOST_BLOCKS,
            budget=budget,
        )
        clusters = _zeros(len(blocks))
        count = subsets.cluster(component, self._memo_for(blocks), (1 << len(blocks)) - 1, clusters)
        if count == 0:
            return False
        cliques = [tuple([v for v in order if cluster & bit[v]]) for cluster in clusters[:count]]
        best.offer(blocks, cliques)
        best.offer_bound(sum(map(blocks.value, cliques)))
        best.context.steps.add(Step.SUBSETS)
        return True

    def _memo_for(self, blocks: Blocks) -> subsets.Memo:
        bits = min(len(blocks), _MEMO_BITS)
        if bits > self._memo.bits:
            self._memo = subsets.Memo(bits, _zeros(2**bits), _zeros(2**bits), _zeros(2**bits))
        return self._memo
