"""Dynamic programming over sets of blocks, pruned by the colouring bound. A set is one word."""

from __future__ import annotations

from typing import NamedTuple

from ..native import Kernel
from .primitives import Ints, lowest_bit

MOST_BLOCKS = 32
_UNSOLVED = -1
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
    kept: Ints  # the most edges that a clustering of the set keeps, or an upper bound on that
    rest: Ints  # what is left of the set without the first cluster of that clustering, or _UNSOLVED


@Kernel
def cluster(component: Component, memo: Memo, blocks: int, clusters: Ints) -> int:
    """Write the clusters of an optimal clustering of `blocks`, and return their number, or 0 if the budget ran out."""
    count = 0
    while blocks:
        _extend(component, memo, blocks, 0, 0, -1)
        rest = memo.rest[_slot(memo, blocks)]
        if component.budget[0] < 0:
            return 0
        clusters[count] = blocks ^ rest
        count += 1
        blocks = rest
    return count


def _slot(memo: Memo, blocks: int) -> int:
    return (blocks * _HASH_FACTOR & _HASH_MASK) >> (_HASH_BITS - memo.bits)


def _extend(component: Component, memo: Memo, others: int, candidates: int, size: int, to_beat: int) -> tuple[int, int]:
    """Grow a cluster of `size` vertices from `candidates`, and cluster the `others` that it leaves.

    Returns the most edges kept in all, and what the cluster then leaves. If that number is not above `to_beat`, it is
    only an upper bound.
    """
    component.budget[0] -= 1
    if component.budget[0] < 0:
        return 0, 0
    best_kept, best_rest = -1, others
    while candidates:
        v = lowest_bit(candidates)
        candidates ^= 1 << v
        common = candidates & component.neighbours[v]
        kept, rest = _extend(component, memo, others ^ (1 << v), common, size + component.weights[v], to_beat)
        if kept > best_kept:
            best_kept, best_rest = kept, rest
        if kept > to_beat:
            to_beat = kept

    # The remaining choice is to leave the cluster as it is. The first of the others then starts the next one.
    edges = size * (size - 1) // 2
    slot = _slot(memo, others)
    if memo.keys[slot] != component.tag | others:
        _remember(component, memo, others, _colouring_bound(component, others), _UNSOLVED)
    if others and memo.rest[slot] == _UNSOLVED and edges + memo.kept[slot] > to_beat:
        v = lowest_bit(others)
        later = others ^ (1 << v)
        common = later & component.neighbours[v]
        kept, rest = _extend(component, memo, later, common, component.weights[v], to_beat - edges)
        _remember(component, memo, others, kept, rest if edges + kept > to_beat else _UNSOLVED)
    if edges + memo.kept[slot] > best_kept:
        return edges + memo.kept[slot], others
    return best_kept, best_rest


def _remember(component: Component, memo: Memo, blocks: int, kept: int, rest: int) -> None:
    slot = _slot(memo, blocks)
    memo.keys[slot] = component.tag | blocks
    memo.kept[slot] = kept
    memo.rest[slot] = rest


def _colouring_bound(component: Component, blocks: int) -> int:
    """The sum of the colours in a greedy colouring, in which a block's vertices take consecutive colours."""
    total = colour = 0
    while blocks:
        colourable, widest = blocks, 0
        while colourable:
            v = lowest_bit(colourable)
            blocks ^= 1 << v
            colourable &= blocks & ~component.neighbours[v]
            weight = component.weights[v]
            total += weight * colour + weight * (weight - 1) // 2
            if weight > widest:
                widest = weight
        colour += widest
    return total
