"""Dynamic programming over subsets, for components too small to be worth loading a solver."""

from __future__ import annotations

from ...solutions.steps import Step
from ..incumbent import Incumbent
from ..reduce import Blocks


def solve_tiny(blocks: Blocks, incumbent: Incumbent) -> None:
    """The first block left lies in some clique: try each, and remember the best for each set of blocks left."""
    order = sorted(range(len(blocks)), key=lambda v: -len(blocks.neighbours[v]))  # the top bit has the least degree
    bit = {v: 1 << i for i, v in enumerate(order)}
    around = [sum([bit[u] for u in blocks.neighbours[v]]) for v in order]
    weights = [blocks.weights[v] for v in order]
    best = {0: (0, 0)}  # for a set of blocks: the edges kept, and what is left after its first cluster

    def solve(left: int) -> int:
        v = left.bit_length() - 1
        pending = [(left ^ (1 << v), left & around[v], weights[v])]
        found = (-1, 0)
        while pending:
            rest, candidates, size = pending.pop()
            kept = size * (size - 1) // 2 + (best[rest][0] if rest in best else solve(rest))
            if kept > found[0]:
                found = kept, rest
            while candidates:
                v = candidates.bit_length() - 1
                candidates ^= 1 << v
                pending.append((rest ^ (1 << v), candidates & around[v], size + weights[v]))
        best[left] = found
        return found[0]

    left = (1 << len(blocks)) - 1
    kept = solve(left)
    cliques = []
    while left:
        rest = best[left][1]
        cliques.append(tuple([v for v in order if bit[v] & (left ^ rest)]))
        left = rest
    incumbent.steps.add(Step.SUBSETS)
    incumbent.offer(blocks, cliques)
    incumbent.bound(kept)
