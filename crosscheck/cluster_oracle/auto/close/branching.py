"""Branch and price: the clique LP, and where it leaves a gap, two blocks put together or kept apart."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...solutions.bounds import Proof
from ...solutions.steps import Step
from ..bound.gradient import Pool
from ..bound.relaxation import Relaxation
from ..improve import Annealer
from ..incumbent import Incumbent
from ..reduce import Blocks, Clique


def relaxed(blocks: Blocks, best: Incumbent) -> Relaxation:
    """The settled LP of the whole."""
    root = Relaxation(
        blocks, best, Pool.of(blocks, Annealer(blocks, best).round((), best.thresholds.annealing_moves, hot=True))
    )
    root.settle()
    return root


def close_by_branching(root: Relaxation) -> None:
    """The proof is the tree in depth-first order, with valid prices at each leaf."""
    steps: list[Proof] = []
    pending: list[Iterator[Relaxation]] = [iter([root])]
    while pending:
        if (case := next(pending[-1], None)) is None:
            pending.pop()
        elif case.closed:
            assert case.proven is not None
            steps.append(case.proven.step() if root.best.certify else {})
        else:
            u, v = _pair(case)
            steps.append({"branch": [case.blocks.members[u][0], case.blocks.members[v][0]]})
            pending.append(_children(case, u, v))
    if len(steps) > 1:
        root.best.steps.add(Step.BRANCHING)
    root.best.bound(root.best.kept, root.proof(steps))


def _pair(case: Relaxation) -> tuple[int, int]:
    """Two dear blocks u < v that the LP puts together about half of the time."""
    pool = case.pool
    used = [i for i in np.argsort(abs(pool.shares - 0.5))[:2000] if 1e-3 < pool.shares[i] < 1 - 1e-3]
    involved = np.unique([v for i in used for v in pool.cliques[i]]).astype(int)
    involved = np.sort(involved[np.argsort(-pool.prices[involved])[:1000]])
    members = np.array([np.isin(involved, pool.cliques[i], assume_unique=True) for i in used], float).reshape(
        len(used), len(involved)
    )
    shared = np.triu((members.T * pool.shares[used]) @ members, 1)
    score = np.minimum(shared, 1 - shared) * (1 + np.outer(pool.prices[involved], pool.prices[involved]))
    if score.max(initial=0) > 0:
        u, v = involved[list(divmod(int(score.argmax()), len(score)))].tolist()
        return u, v
    # Where rounding error alone keeps a case open, any pair makes progress.
    return next((u, v) for u, around in enumerate(case.blocks.neighbours) for v in around if u < v)


def _children(case: Relaxation, u: int, v: int) -> Iterator[Relaxation]:
    """Together, then apart, each settled from what is left of the parent's LP."""

    def together(clique: Clique) -> list[Clique]:
        return [tuple([x - (x > v) for x in clique if x != v and (x != u or v in clique)])]

    def apart(clique: Clique) -> list[Clique]:
        return [tuple([x for x in clique if x != end]) for end in (u, v)] if u in clique and v in clique else [clique]

    prices = case.pool.prices
    joined = np.delete(prices + prices[v] * (np.arange(len(prices)) == u), v)
    for make, images, start in ((Blocks.together, together, joined), (Blocks.apart, apart, prices)):
        child = Relaxation(make(case.blocks, u, v), case.best, case.pool.mapped(images, start), case)
        child.settle()
        yield child
