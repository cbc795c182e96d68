"""Branch and bound for the clique of greatest reduced profit: its edges, less the prices of its vertices.

A clique lies among its lowest block, the root, and that block's higher neighbours, so each root has a small search of
its own. The arithmetic is in whole multiples of 1 / SCALE.

Twins share a price, so the profit is convex in the number of vertices taken from a block, and is greatest at an end of
that number's range. As a rule the ends are none and all. But a clique inside one region is exempt from paying, so
where taking none might make the clique exempt, the lower end is one vertex. That concerns the root, and the block by
which the clique leaves the root's region. Once those two are held, no other choice can make it exempt.

Range: a search has at most MOST_VERTICES vertices, at prices from 0 to MOST_PRICE, which add up to less than 2^63.
"""

from __future__ import annotations

from dataclasses import dataclass

import cython
from cython import cclass, cfunc, declare, nogil

from .calling import Kernel

if cython.compiled:
    from cython.cimports.primitives import NONE, Int, Ints, Void, bit, bit_count, lowest_bit
else:
    from .primitives import NONE, Int, Ints, Void, bit, bit_count, lowest_bit

SCALE = 12_000_000  # a multiple of the small denominators that the LP's prices tend to have
MOST_VERTICES = 10_000  # in a root and its higher neighbours. It takes 50,000,000 edges to have so many
MOST_PRICE = MOST_VERTICES**2 // 2 * SCALE  # which pays for any clique by itself
_SCALE = declare(Int, SCALE)
_MOST_PADDED = declare(Int, MOST_VERTICES * SCALE)  # at this price a vertex adds to the profit of no clique
_PADDING_PARTS = declare(
    Int, 2048
)  # padding is counted in these parts of a price, so that a little of it costs next to nothing


@cclass
@dataclass(eq=False, repr=False)
class Graph:
    """The higher neighbours of block v are higher[starts[v]:starts[v + 1]]. A block's price is for each vertex."""

    roots: Ints  # the blocks from the highest down
    starts: Ints
    higher: Ints
    weights: Ints
    prices: Ints
    regions: Ints  # NONE for a block that is in no region
    has_regions: Int


@cclass
@dataclass(eq=False, repr=False)
class Found:
    """How many vertices each root's worst clique takes from the root, and from each entry of `Graph.higher`."""

    of_root: Ints
    of_higher: Ints


@cclass
@dataclass(eq=False, repr=False)
class Search:
    """The search for one root. Its vertices are those of the root's higher neighbours, numbered cheapest first.

    A node of the search stands for every clique made of all its `held` vertices, any `optional` ones, and a clique of
    `candidates`. Held and optional vertices are adjacent to all the others. Each of the three has a row for each depth.
    """

    first_vertex: Ints  # for each block, or NONE
    block: Ints  # this and the next are for each vertex
    price: Ints
    closed: Ints  # a row for each vertex: it and its neighbours
    held: Ints
    optional: Ints
    candidates: Ints
    uncoloured: Ints  # this and the next two are single rows
    colourable: Ints
    best_clique: Ints
    best_profit: Int = 0
    nodes_left: Int = 0
    nodes_in_all: Int = 0
    vertices: Int = 0
    padding: Int = 0


@Kernel
def raise_prices(graph: Graph, search: Search, found: Found, node_limit: Int, first: Int, last: Int) -> Int:
    """Make this range of the roots pay for their cliques. Returns how often a search was cut short by padding."""
    paddings = 0
    with nogil:
        for i in range(first, last):
            paddings += _raise_price(graph, search, found, node_limit, graph.roots[i])
    return paddings


@cfunc
@nogil
def _raise_price(graph: Graph, search: Search, found: Found, node_limit: Int, root: Int) -> Int:
    paddings = 0
    words = _lay_out(graph, search, root)
    search.padding = search.padding // 4 + 1  # the next root tends to need about as much as the last
    taken = graph.weights[root]
    while taken > 0:
        search.nodes_left = node_limit
        _search_root(graph, search, words, root, taken)
        search.nodes_in_all += node_limit - search.nodes_left
        if search.best_profit > 0 and found.of_root[root] == 0:
            _note_clique(graph, search, found, root, taken)
        if search.nodes_left < 0:
            _pad(graph, root, search.padding)
            search.padding *= 2
            paddings += 1
        else:
            graph.prices[root] += (search.best_profit + taken - 1) // taken
            taken = 1 if graph.has_regions and taken > 1 else 0
    return paddings


@cfunc
@nogil
def _pad(graph: Graph, root: Int, padding: Int) -> Void:
    """Higher prices make the search shorter. They rise in proportion, which keeps them in order."""
    graph.prices[root] = _padded(graph.prices[root], padding)
    for i in range(graph.starts[root], graph.starts[root + 1]):
        v = graph.higher[i]
        graph.prices[v] = _padded(graph.prices[v], padding)


@cfunc
@nogil
def _padded(price: Int, padding: Int) -> Int:
    """A block is padded again for each root below it, so without a limit its price could leave the range."""
    if price >= _MOST_PADDED:
        return price
    return min(_MOST_PADDED, price + (price + _SCALE) // _PADDING_PARTS * padding)


@cfunc
@nogil
def _note_clique(graph: Graph, search: Search, found: Found, root: Int, taken: Int) -> Void:
    found.of_root[root] = taken
    x = 0
    for i in range(graph.starts[root], graph.starts[root + 1]):
        for _ in range(graph.weights[graph.higher[i]]):
            if search.best_clique[x >> 6] & bit(x):
                found.of_higher[i] += 1
            x += 1


@cfunc
@nogil
def _lay_out(graph: Graph, search: Search, root: Int) -> Int:
    """Number the vertices above the root and fill in their neighbourhoods. Returns the number of words in a row."""
    first, last = graph.starts[root], graph.starts[root + 1]
    _sort_by_price(graph, first, last)
    count = 0
    for i in range(first, last):
        search.first_vertex[graph.higher[i]] = count
        for _ in range(graph.weights[graph.higher[i]]):
            search.block[count] = graph.higher[i]
            count += 1
    search.vertices = count
    words = count // 64 + 1
    for i in range(count * words):
        search.closed[i] = 0
    for x in range(count):
        v = search.block[x]
        _join(graph, search, words, x, v)
        for i in range(graph.starts[v], graph.starts[v + 1]):
            if search.first_vertex[graph.higher[i]] != NONE:
                _join(graph, search, words, x, graph.higher[i])
    for i in range(first, last):
        search.first_vertex[graph.higher[i]] = NONE
    return words


@cfunc
@nogil
def _sort_by_price(graph: Graph, first: Int, last: Int) -> Void:
    """An insertion sort, since the last search left these neighbours nearly in order."""
    for i in range(first + 1, last):
        v = graph.higher[i]
        j = i
        while j > first and graph.prices[graph.higher[j - 1]] > graph.prices[v]:
            graph.higher[j] = graph.higher[j - 1]
            j -= 1
        graph.higher[j] = v


@cfunc
@nogil
def _join(graph: Graph, search: Search, words: Int, x: Int, block: Int) -> Void:
    for y in range(search.first_vertex[block], search.first_vertex[block] + graph.weights[block]):
        search.closed[x * words + (y >> 6)] |= bit(y)
        search.closed[y * words + (x >> 6)] |= bit(x)


@cfunc
@nogil
def _search_root(graph: Graph, search: Search, words: Int, root: Int, taken: Int) -> Void:
    """Search the cliques that have `taken` vertices of the root, and that do not lie inside its region."""
    for word in range(words):
        search.held[word] = search.optional[word] = search.candidates[word] = 0
    for x in range(search.vertices):
        search.candidates[x >> 6] |= bit(x)
        search.price[x] = graph.prices[search.block[x]]
    search.best_profit = 0
    profit = taken * (taken - 1) // 2 * _SCALE - taken * graph.prices[root]
    if graph.regions[root] == NONE:
        _expand(search, words, 0, taken, profit)
        return
    for x in range(search.vertices):
        if graph.regions[search.block[x]] != graph.regions[root] and search.candidates[x >> 6] & bit(x):
            if not _may_gain(search, words, 0, taken, search.best_profit - profit):
                return
            _branch_on(search, words, 0, x)  # x alone is held, and its twins stay candidates
            _expand(search, words, words, taken + 1, profit + taken * _SCALE - search.price[x])
            for twin in range(x, x + graph.weights[search.block[x]]):
                search.candidates[twin >> 6] &= ~bit(twin)


@cfunc
@nogil
def _branch_on(search: Search, words: Int, row: Int, x: Int) -> Void:
    """Make the next row the child of this one that holds x."""
    child = row + words
    for word in range(words):
        search.held[child + word] = search.held[row + word]
        search.optional[child + word] = search.optional[row + word]
        search.candidates[child + word] = search.candidates[row + word] & search.closed[x * words + word]
    search.held[child + (x >> 6)] |= bit(x)
    search.candidates[child + (x >> 6)] &= ~bit(x)


@cfunc
@nogil
def _expand(search: Search, words: Int, row: Int, size: Int, profit: Int) -> Void:
    """Search the node that starts at `row`. The root and the held vertices have this size and this profit."""
    while True:
        search.nodes_left -= 1
        if search.nodes_left < 0 or not _may_gain(search, words, row, size, search.best_profit - profit):
            return
        x = _branching_vertex(search, words, row)
        if x == NONE:
            _take_optional(search, words, row, size, profit)
            return
        # One child takes x with its twins. This node goes on as the other child, without them.
        _branch_on(search, words, row, x)
        search.candidates[row + (x >> 6)] ^= bit(x)
        child_size, child_profit = size + 1, profit + size * _SCALE - search.price[x]
        twin = x + 1
        while twin < search.vertices and search.block[twin] == search.block[x]:
            if search.candidates[row + (twin >> 6)] & bit(twin):
                search.candidates[row + (twin >> 6)] ^= bit(twin)
                search.candidates[row + words + (twin >> 6)] ^= bit(twin)
                search.held[row + words + (twin >> 6)] |= bit(twin)
                child_profit += child_size * _SCALE - search.price[twin]
                child_size += 1
            twin += 1
        _expand(search, words, row + words, child_size, child_profit)


@cfunc
@nogil
def _take_optional(search: Search, words: Int, row: Int, size: Int, profit: Int) -> Void:
    """At a leaf, the best choice of any number of optional vertices is the cheapest ones."""
    while True:
        if profit > search.best_profit:
            search.best_profit = profit
            for word in range(words):
                search.best_clique[word] = search.held[row + word]
        word = 0
        while word < words and search.optional[row + word] == 0:
            word += 1
        if word == words:
            return
        x = 64 * word + lowest_bit(search.optional[row + word])
        search.optional[row + word] ^= bit(x)
        search.held[row + word] |= bit(x)
        profit += size * _SCALE - search.price[x]
        size += 1


@cfunc
@nogil
def _may_gain(search: Search, words: Int, row: Int, size: Int, needed: Int) -> bool:
    """Whether more vertices might add over `needed` to the profit, by a greedy colouring of the candidates.

    A clique has at most one vertex of each colour, and at best the cheapest. An optional vertex is a colour by itself.
    """
    for word in range(words):
        search.uncoloured[word] = search.candidates[row + word]
    for word in range(words):
        optional = search.optional[row + word]
        while needed >= 0 and search.uncoloured[word] | optional:
            cheapest = 64 * word + lowest_bit(search.uncoloured[word] | optional)
            needed -= size * _SCALE - search.price[cheapest]
            size += 1
            if optional & bit(cheapest):
                optional ^= bit(cheapest)
            else:
                _remove_colour_class(search, words, word)
    return needed < 0


@cfunc
@nogil
def _remove_colour_class(search: Search, words: Int, first_word: Int) -> Void:
    for word in range(first_word, words):
        search.colourable[word] = search.uncoloured[word]
    for word in range(first_word, words):
        colourable = search.colourable[word]
        while colourable:
            x = 64 * word + lowest_bit(colourable)
            search.uncoloured[word] ^= bit(x)
            colourable &= ~search.closed[x * words + word]
            for later in range(word + 1, words):
                search.colourable[later] &= ~search.closed[x * words + later]


@cfunc
@nogil
def _branching_vertex(search: Search, words: Int, row: Int) -> Int:
    """A cheap candidate with many conflicts, or NONE. On the way, those without a conflict become optional."""
    chosen, best_score = NONE, 0.0
    for word in range(words):
        unseen = search.candidates[row + word]
        while unseen:
            x = 64 * word + lowest_bit(unseen)
            conflicts = _count_conflicts(search, words, row, x)
            if conflicts == 0:
                search.candidates[row + word] ^= bit(x)
                search.optional[row + word] |= bit(x)
            elif conflicts * conflicts > best_score * (search.price[x] + _SCALE):
                chosen, best_score = x, conflicts * conflicts / (search.price[x] + _SCALE)
            unseen = (unseen ^ bit(x)) & search.candidates[row + word]
    return chosen


@cfunc
@nogil
def _count_conflicts(search: Search, words: Int, row: Int, x: Int) -> Int:
    """The candidates not adjacent to x. A lone one that is no cheaper is dropped, as x can replace it in any clique."""
    conflicts = rival = 0
    for word in range(words):
        rivals = search.candidates[row + word] & ~search.closed[x * words + word]
        conflicts += bit_count(rivals)
        if rivals:
            rival = 64 * word + lowest_bit(rivals)
    if conflicts == 1 and rival > x:
        search.candidates[row + (rival >> 6)] ^= bit(rival)
        return 0
    return conflicts
