"""Dynamic programming over the subsets of at most 32 blocks. A set of blocks is one word."""

from __future__ import annotations

from typing import NamedTuple

from ..native import Kernel
from .primitives import Ints, lowest_bit

MOST_BLOCKS = 32
_HASH_BITS = 31
_HASH_MASK = (1 << _HASH_BITS) - 1
_HASH_FACTOR = 1_327_217_885  # 2^31 over the golden ratio, which spreads similar sets over the table


class Component(NamedTuple):
    neighbours: Ints
    weights: Ints
    tag: int  # above the bits of the blocks, so that entries of the memo for other components do not match
    budget: Ints  # one number: how many more cliques may be tried


class Memo(NamedTuple):
    """A hash table of 2^`bits` slots. A new entry simply replaces an old one, which is computed again if needed."""

    bits: int
    keys: Ints
    kept: Ints  # the most edges that a clustering of the set keeps
    rest: Ints  # what is left of the set without the first cluster of that clustering


@Kernel
def cluster(component: Component, memo: Memo, blocks: int, clusters: Ints) -> int:
    """Write the clusters of an optimal clustering of `blocks`, and return their number, or 0 if the budget ran out."""
    count = 0
    while blocks:
        _extend(component, memo, blocks, 0, 0)
        rest = memo.rest[_slot(memo, blocks)]
        if component.budget[0] < 0:
            return 0
        clusters[count] = blocks ^ rest
        count += 1
        blocks = rest
    return count


def _slot(memo: Memo, blocks: int) -> int:
    return (blocks * _HASH_FACTOR & _HASH_MASK) >> (_HASH_BITS - memo.bits)


def _extend(component: Component, memo: Memo, others: int, candidates: int, size: int) -> tuple[int, int]:
    """Grow a cluster of `size` vertices from `candidates`, and cluster the `others` that it leaves.

    Returns the most edges kept in all, and what the cluster then leaves. With no candidates, it only fills the memo.
    """
    component.budget[0] -= 1
    if component.budget[0] < 0:
        return 0, 0
    slot = _slot(memo, others)
    if memo.keys[slot] != component.tag | others:
        kept = rest = 0
        if others:  # their first block lies in some cluster
            v = lowest_bit(others)
            later = others ^ (1 << v)
            kept, rest = _extend(component, memo, later, later & component.neighbours[v], component.weights[v])
        memo.keys[slot] = component.tag | others
        memo.kept[slot] = kept
        memo.rest[slot] = rest
    best_kept, best_rest = size * (size - 1) // 2 + memo.kept[slot], others
    while candidates:
        v = lowest_bit(candidates)
        candidates ^= 1 << v
        common = candidates & component.neighbours[v]
        kept, rest = _extend(component, memo, others ^ (1 << v), common, size + component.weights[v])
        if kept > best_kept:
            best_kept, best_rest = kept, rest
    return best_kept, best_rest
