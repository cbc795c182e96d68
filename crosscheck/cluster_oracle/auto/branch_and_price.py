"""Branch and price: the clique LP, and where it leaves a gap, two blocks put together or kept apart."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, compress
from typing import Any

import numpy as np

from .blocks import Announce, Blocks, Clique, Gain
from .incumbent import Incumbent
from .model import CliqueModel, Floats
from .pricing import SCALE
from .relaxation import Relaxation

LARGEST = 20_000  # vertices; pricing holds a bit for each pair

_Node = tuple[Blocks, list[Clique], Floats]  # with the cliques and prices to start from


def solve_by_branch_and_price(blocks: Blocks, seed: int, announce: Announce) -> None:
    """The last report carries the proof: the tree in depth-first order, with valid prices at each leaf."""
    best = Incumbent(announce, seed)
    partition = best.round(blocks, (), effort=20)
    centre = np.zeros(len(blocks))
    for clique in partition:  # a little above the prices that would prove this partition optimal
        centre[list(clique)] = 1.1 * (blocks.weight(clique) - 1) / 2 + 0.25
    root = Relaxation(blocks, partition, centre * blocks.weights, best)
    _settle(root, is_root=True)

    steps: list[dict[str, Any]] = []
    pending: list[_Node] = []
    node = root
    while not best.closed:
        if node.ceiling <= best.kept:
            steps.append(_leaf(node))
        else:
            u, v = _branching_pair(node)
            steps.append({"branch": [node.blocks.members[u][0], node.blocks.members[v][0]]})
            pending += _children(node, u, v)
        if not pending:
            break
        node = Relaxation(*pending.pop(), best)
        _settle(node, is_root=False)
    if best.closed:
        steps = [_leaf(root)]
    twins = [block for block in blocks.members if len(block) > 1] if len(steps) > 1 else []
    announce(Gain(ceiling=best.kept, proof={"twins": twins, "steps": steps}))


def _settle(node: Relaxation, is_root: bool) -> None:
    """Work on a node until its ceiling is no better than the incumbent, or its LP is better and fractional."""
    best = node.best
    while True:
        node.converge()
        if _has_gap(node):
            best.round(node.blocks, (clique for _, clique in node.used), effort=10)
        held = node.ceiling <= best.kept or (not is_root and _has_gap(node)) or node.prove()
        if is_root and node.proven:
            best.bound(int(node.ceiling))
        if held:
            break
    if is_root and _has_gap(node):
        _choose_among_columns(node)


def _has_gap(node: Relaxation) -> bool:
    return bool(node.prices.sum() + 1e-4 >= node.best.kept + 1)


def _choose_among_columns(node: Relaxation) -> None:
    """A short integer search over the columns that could be in a better solution."""
    promising = node.model.profits(node.prices) >= node.best.kept + 1 - node.prices.sum() - 1e-3
    model = CliqueModel(node.blocks, list(compress(node.model.cliques, promising)))
    model.choose(lambda chosen: node.best.offer(node.blocks, chosen), nodes=20)


def _branching_pair(node: Relaxation) -> tuple[int, int]:
    """Two dear blocks that the LP puts together about half of the time."""
    shared: Counter[tuple[int, int]] = Counter()
    for share, clique in node.used:
        if share < 1 - 1e-6:
            for pair in combinations(clique, 2):
                shared[pair] += share  # type: ignore[assignment]
    if not shared:  # rounding error alone keeps the node open, and any pair makes progress
        return next((u, v) for u, around in enumerate(node.blocks.neighbours) for v in around if u < v)
    price = node.centre.tolist()
    return max(shared, key=lambda pair: min(shared[pair], 1 - shared[pair]) * (1 + price[pair[0]] * price[pair[1]]))


def _children(node: Relaxation, u: int, v: int) -> Iterator[_Node]:
    """Apart, then together. The stack takes them in the reverse order."""
    apart, together = [], []
    for clique in node.model.cliques:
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
