"""Branch and price: the clique LP, and where it leaves a gap, two blocks put together or kept apart."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from . import central
from .blocks import Announce, Blocks, Clique, Gain
from .incumbent import Incumbent
from .model import CliqueModel, Floats
from .packing import choose_better
from .pricing import SCALE
from .relaxation import Relaxation
from .smoothing import SmoothedRelaxation

_NARROW_GAP, _MOST_LISTED = 3, 3_000

_Node = tuple[Blocks, list[Clique], Floats]  # with the cliques and prices to start from


def solve_by_branch_and_price(blocks: Blocks, seed: int, announce: Announce, may_list: bool = False) -> None:
    """The last report carries the proof: the tree in depth-first order, with valid prices at each leaf.

    With `may_list`, a narrow gap is closed in a quicker way that leaves no proof.
    """
    best = Incumbent(announce, seed)
    partition = best.round(blocks, (), effort=10, rebuilds=len(blocks))
    centre = np.zeros(len(blocks))
    for clique in partition:  # a little above the prices that would prove this partition optimal
        centre[list(clique)] = 1.05 * (blocks.weight(clique) - 1) / 2 + 0.25
    relax = central.CentralRelaxation if blocks.dense and len(blocks) <= central.LARGEST else SmoothedRelaxation
    root = relax(blocks, partition, centre * blocks.weights, best, is_root=True)
    root.settle()

    steps: list[dict[str, Any]] = []
    pending: list[_Node] = []
    node = root
    while not best.closed:
        if may_list and root.ceiling - best.kept <= _NARROW_GAP:
            if _closes_by_listing(root):
                return
            may_list = False
        if node.ceiling <= best.kept:
            steps.append(_leaf(node))
        else:
            u, v = node.branching_pair() or _any_pair(node.blocks)
            steps.append({"branch": [node.blocks.members[u][0], node.blocks.members[v][0]]})
            pending += _children(node, u, v)
        if not pending:
            break
        node = relax(*pending.pop(), best, is_root=False)
        node.settle()
    if best.closed:
        steps = [_leaf(root)]
    twins = [block for block in blocks.members if len(block) > 1] if len(steps) > 1 else []
    announce(Gain(ceiling=best.kept, proof={"twins": twins, "steps": steps}))


def _closes_by_listing(root: Relaxation) -> bool:
    """A better solution has only cliques that lose no more than the gap. If those are few, HiGHS can choose."""
    assert root.proven is not None
    blocks, best = root.blocks, root.best
    room = sum(p * w for p, w in zip(root.proven, blocks.weights, strict=True)) - (best.kept + 1) * SCALE
    if (cliques := root.pricer.within(root.proven, room, _MOST_LISTED)) is not None:
        choose_better(CliqueModel(blocks, [*cliques, (0,)]), blocks, best)  # one more, so that it is never empty
    return best.closed


def _any_pair(blocks: Blocks) -> tuple[int, int]:
    """Where rounding error alone keeps a node open, any pair makes progress."""
    return next((u, v) for u, around in enumerate(blocks.neighbours) for v in around if u < v)


def _children(node: Relaxation, u: int, v: int) -> Iterator[_Node]:
    """Apart, then together. The stack takes them in the reverse order."""
    apart, together = [], []
    for clique in node.cliques:
        both = u in clique and v in clique
        apart += [tuple(x for x in clique if x != end) for end in (u, v)] if both else [clique]
        together.append(tuple(x - (x > v) for x in clique if x != v and (both or x != u)))
    yield node.blocks.apart(u, v), apart, node.centre
    centre = node.centre.copy()
    centre[u] += centre[v]
    yield node.blocks.together(u, v), [clique for clique in together if clique], np.delete(centre, v)


def _leaf(node: Relaxation) -> dict[str, Any]:
    assert node.proven is not None
    price = {x: p for block, p in zip(node.blocks.members, node.proven, strict=True) for x in block}
    return {"prices": [price[x] for x in range(len(price))], "denominator": SCALE}
