"""Branch and price, with Ryan and Foster's rule: two blocks are either together or apart."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...solutions.bounds import Proof
from ...solutions.steps import Step
from ..blocks import Clique, after_merging
from ..bound.column_generation import Node
from ..bound.master import NEGLIGIBLE

# The choice of a pair looks at no more than these, since it multiplies dense matrices.
_MOST_COLUMNS = 2000
_MOST_BLOCKS = 1000


def close_by_branching(root: Node) -> None:
    """The proof is the tree in depth-first order, with feasible duals at each leaf."""
    best = root.best
    steps: list[Proof] = []
    pending: list[Iterator[Node]] = [iter([root])]
    while pending:
        node = next(pending[-1], None)
        if node is None:
            pending.pop()
        elif node.is_pruned:
            assert node.feasible_duals is not None
            steps.append(node.feasible_duals.as_step() if best.context.certify else {})
        else:
            u, v = _branching_pair(node)
            steps.append({"branch": [node.blocks.members[u][0], node.blocks.members[v][0]]})
            pending.append(_children(node, u, v))
    if len(steps) > 1:
        best.context.steps.add(Step.BRANCHING)
    best.offer_bound(best.value, root.proof(steps))


def _branching_pair(node: Node) -> tuple[int, int]:
    """Two blocks u < v with high duals, which the LP puts together about half of the time."""
    lp = node.lp
    nearest_to_half = np.argsort(abs(lp.primal - 0.5))[:_MOST_COLUMNS]
    fractional = [i for i in nearest_to_half if NEGLIGIBLE < lp.primal[i] < 1 - NEGLIGIBLE]
    covered = {v for i in fractional for v in lp.columns[i]}
    blocks = sorted(sorted(covered, key=lambda v: -lp.duals[v])[:_MOST_BLOCKS])
    position = {v: i for i, v in enumerate(blocks)}
    incidence = np.zeros((len(fractional), len(blocks)))
    for row, i in enumerate(fractional):
        incidence[row, [position[v] for v in lp.columns[i] if v in position]] = 1
    together = np.triu((incidence.T * lp.primal[fractional]) @ incidence, 1)
    score = np.minimum(together, 1 - together) * (1 + np.outer(lp.duals[blocks], lp.duals[blocks]))
    if score.max(initial=0) > 0:
        first, second = divmod(int(score.argmax()), len(blocks))
        return blocks[first], blocks[second]
    # Where rounding error alone keeps a node open, any pair makes progress.
    return next((u, v) for u, around in enumerate(node.blocks.neighbours) for v in around if u < v)


def _children(node: Node, u: int, v: int) -> Iterator[Node]:
    """Together, then apart, each solved from what is left of the parent's LP."""

    def when_together(clique: Clique) -> list[Clique]:
        dropped = v if v in clique else u  # the merged block stays only in a clique that had both
        return [tuple([after_merging(x, v) for x in clique if x != dropped])]

    def when_apart(clique: Clique) -> list[Clique]:
        if u in clique and v in clique:
            return [tuple([x for x in clique if x != end]) for end in (u, v)]
        return [clique]

    merged_duals = np.delete(node.lp.duals, v)
    merged_duals[u] += node.lp.duals[v]
    yield node.solved_child(node.blocks.together(u, v), node.lp.mapped(when_together, merged_duals))
    yield node.solved_child(node.blocks.apart(u, v), node.lp.mapped(when_apart, node.lp.duals))
