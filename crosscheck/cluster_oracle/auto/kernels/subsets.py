"""Dynamic programming over sets of blocks, pruned by the colouring bound.

Range: a set has at most MOST_BLOCKS blocks, so its hash stays below 2^63. The blocks hold fewer than 2^31 vertices.
"""

from __future__ import annotations

from dataclasses import dataclass

import cython
from cython import cclass, cfunc, declare, nogil

from .calling import Kernel

if cython.compiled:
    from cython.cimports.primitives import Int, Ints, Void, bit, lowest_bit
else:
    from .primitives import Int, Ints, Void, bit, lowest_bit

MOST_BLOCKS = 32
_UNSOLVED = declare(Int, -1)
_HASH_BITS = declare(Int, 31)
_HASH_MASK = declare(Int, bit(_HASH_BITS) - 1)
_HASH_FACTOR = declare(Int, 1_327_217_885)  # 2^31 over the golden ratio, which spreads similar sets over the table


@cclass
@dataclass(eq=False, repr=False)
class Component:
    neighbours: Ints
    weights: Ints
    tag: Int  # above the bits of the blocks, so that entries of the memo for other components do not match
    budget: Int  # how many more cliques may be tried


@cclass
@dataclass(eq=False, repr=False)
class Memo:
    """A hash table of 2^`bits` slots. A new entry simply replaces an old one, which is computed again if needed."""

    bits: Int
    keys: Ints
    kept: Ints  # the most edges that a clustering of the set keeps, or an upper bound on that
    rest: Ints  # what is left of the set without the first cluster of that clustering, or _UNSOLVED


@Kernel
def cluster(component: Component, memo: Memo, blocks: Int, clusters: Ints) -> Int:
    """Write the clusters of an optimal clustering of `blocks`, and return their number, or 0 if the budget ran out."""
    count = 0
    while blocks:
        with nogil:
            _extend(component, memo, blocks, 0, 0, -1)
        rest = memo.rest[_slot(memo, blocks)]
        if component.budget < 0:
            return 0
        clusters[count] = blocks ^ rest
        count += 1
        blocks = rest
    return count


@cfunc
@nogil
def _slot(memo: Memo, blocks: Int) -> Int:
    return (blocks * _HASH_FACTOR & _HASH_MASK) >> (_HASH_BITS - memo.bits)


@cfunc
@nogil
def _extend(component: Component, memo: Memo, others: Int, candidates: Int, size: Int, to_beat: Int) -> tuple[Int, Int]:
    """Grow a cluster of `size` vertices from `candidates`, and cluster the `others` that it leaves.

    Returns the most edges kept in all, and what the cluster then leaves. If that number is not above `to_beat`, it is
    only an upper bound.
    """
    component.budget -= 1
    if component.budget < 0:
        return 0, 0
    best_kept, best_rest = -1, others
    while candidates:
        v = lowest_bit(candidates)
        candidates ^= bit(v)
        common = candidates & component.neighbours[v]
        kept, rest = _extend(component, memo, others ^ bit(v), common, size + component.weights[v], to_beat)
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
        later = others ^ bit(v)
        common = later & component.neighbours[v]
        kept, rest = _extend(component, memo, later, common, component.weights[v], to_beat - edges)
        _remember(component, memo, others, kept, rest if edges + kept > to_beat else _UNSOLVED)
    if edges + memo.kept[slot] > best_kept:
        return edges + memo.kept[slot], others
    return best_kept, best_rest


@cfunc
@nogil
def _remember(component: Component, memo: Memo, blocks: Int, kept: Int, rest: Int) -> Void:
    slot = _slot(memo, blocks)
    memo.keys[slot] = component.tag | blocks
    memo.kept[slot] = kept
    memo.rest[slot] = rest


@cfunc
@nogil
def _colouring_bound(component: Component, blocks: Int) -> Int:
    """The sum of the colours in a greedy colouring, in which a block's vertices take consecutive colours."""
    total = colour = 0
    while blocks:
        colourable, widest = blocks, 0
        while colourable:
            v = lowest_bit(colourable)
            blocks ^= bit(v)
            colourable &= blocks & ~component.neighbours[v]
            weight = component.weights[v]
            total += weight * colour + weight * (weight - 1) // 2
            if weight > widest:
                widest = weight
        colour += widest
    return total
