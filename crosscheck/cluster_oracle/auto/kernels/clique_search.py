"""Branch and bound for the clique of greatest reduced profit: its edges, less the prices of its vertices.

A clique lies among its lowest block, the root, and that block's higher neighbours, so each root has a small search of
its own. The arithmetic is in whole multiples of 1 / SCALE.

Twins share a price, so the profit is convex in the number of vertices taken from a block, and is greatest at an end of
that number's range. As a rule the ends are none and all. But a clique inside one region is exempt from paying, so
where taking none might make the clique exempt, the lower end is one vertex. That concerns the root, and the block by
which the clique leaves the root's region. Once those two are held, no other choice can make it exempt.
"""

from __future__ import annotations

from typing import NamedTuple

from ..native import Kernel
from .primitives import Ints, bit, bit_count, lowest_bit

SCALE = 12_000_000  # a multiple of the small denominators that the LP's prices tend to have
NONE = -1
_PADDING_PARTS = 2048  # padding is counted in these parts of a price, so that a little of it costs next to nothing


class Graph(NamedTuple):
    """The higher neighbours of block v are higher[starts[v]:starts[v + 1]]. A block's price is for each vertex."""

    roots: Ints  # the blocks from the highest down
    starts: Ints
    higher: Ints
    weights: Ints
    prices: Ints
    regions: Ints  # NONE for a block that is in no region
    has_regions: int


class Found(NamedTuple):
    """How many vertices each root's worst clique takes from the root, and from each entry of `Graph.higher`."""

    of_root: Ints
    of_higher: Ints


class Search(NamedTuple):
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
    best_profit: Ints  # this and the next four are single numbers
    nodes_left: Ints
    nodes_in_all: Ints
    vertices: Ints
    padding: Ints


@Kernel
def raise_prices(graph: Graph, search: Search, found: Found, node_limit: int, first: int, last: int) -> int:
    """Make this range of the roots pay for their cliques. Returns how often a search was cut short by padding."""
    paddings = 0
    for i in range(first, last):
        root = graph.roots[i]
        words = _lay_out(graph, search, root)
        search.padding[0] = search.padding[0] // 4 + 1  # the next root tends to need about as much as the last
        taken = graph.weights[root]
        while taken > 0:
            search.nodes_left[0] = node_limit
            _search_root(graph, search, words, root, taken)
            search.nodes_in_all[0] += node_limit - search.nodes_left[0]
            if search.best_profit[0] > 0 and found.of_root[root] == 0:
                _note_clique(graph, search, found, root, taken)
            if search.nodes_left[0] < 0:
                _pad(graph, root, search.padding[0])
                search.padding[0] *= 2
                paddings += 1
            else:
                graph.prices[root] += (search.best_profit[0] + taken - 1) // taken
                taken = 1 if graph.has_regions and taken > 1 else 0
    return paddings


def _pad(graph: Graph, root: int, padding: int) -> None:
    """Higher prices make the search shorter. They rise in proportion, which keeps them in order."""
    graph.prices[root] += (graph.prices[root] + SCALE) // _PADDING_PARTS * padding
    for i in range(graph.starts[root], graph.starts[root + 1]):
        v = graph.higher[i]
        graph.prices[v] += (graph.prices[v] + SCALE) // _PADDING_PARTS * padding


def _note_clique(graph: Graph, search: Search, found: Found, root: int, taken: int) -> None:
    found.of_root[root] = taken
    x = 0
    for i in range(graph.starts[root], graph.starts[root + 1]):
        for _ in range(graph.weights[graph.higher[i]]):
            if search.best_clique[x >> 6] & bit(x):
                found.of_higher[i] += 1
            x += 1


def _lay_out(graph: Graph, search: Search, root: int) -> int:
    """Number the vertices above the root and fill in their neighbourhoods. Returns the number of words in a row."""
    first, last = graph.starts[root], graph.starts[root + 1]
    _sort_by_price(graph, first, last)
    count = 0
    for i in range(first, last):
        search.first_vertex[graph.higher[i]] = count
        for _ in range(graph.weights[graph.higher[i]]):
            search.block[count] = graph.higher[i]
            count += 1
    search.vertices[0] = count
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


def _sort_by_price(graph: Graph, first: int, last: int) -> None:
    """An insertion sort, since the last search left these neighbours nearly in order."""
    for i in range(first + 1, last):
        v = graph.higher[i]
        j = i
        while j > first and graph.prices[graph.higher[j - 1]] > graph.prices[v]:
            graph.higher[j] = graph.higher[j - 1]
            j -= 1
        graph.higher[j] = v


def _join(graph: Graph, search: Search, words: int, x: int, block: int) -> None:
    for y in range(search.first_vertex[block], search.first_vertex[block] + graph.weights[block]):
        search.closed[x * words + (y >> 6)] |= bit(y)
        search.closed[y * words + (x >> 6)] |= bit(x)


def _search_root(graph: Graph, search: Search, words: int, root: int, taken: int) -> None:
    """Search the cliques that have `taken` vertices of the root, and that do not lie inside its region."""
    for word in range(words):
        search.held[word] = search.optional[word] = search.candidates[word] = 0
    for x in range(search.vertices[0]):
        search.candidates[x >> 6] |= bit(x)
        search.price[x] = graph.prices[search.block[x]]
    search.best_profit[0] = 0
    profit = taken * (taken - 1) // 2 * SCALE - taken * graph.prices[root]
    if graph.regions[root] == NONE:
        _expand(search, words, 0, taken, profit)
        return
    for x in range(search.vertices[0]):
        if graph.regions[search.block[x]] != graph.regions[root] and search.candidates[x >> 6] & bit(x):
            if not _may_gain(search, words, 0, taken, search.best_profit[0] - profit):
                return
            _branch_on(search, words, 0, x)  # x alone is held, and its twins stay candidates
            _expand(search, words, words, taken + 1, profit + taken * SCALE - search.price[x])
            for twin in range(x, x + graph.weights[search.block[x]]):
                search.candidates[twin >> 6] &= ~bit(twin)


def _branch_on(search: Search, words: int, row: int, x: int) -> None:
    """Make the next row the child of this one that holds x."""
    child = row + words
    for word in range(words):
        search.held[child + word] = search.held[row + word]
        search.optional[child + word] = search.optional[row + word]
        search.candidates[child + word] = search.candidates[row + word] & search.closed[x * words + word]
    search.held[child + (x >> 6)] |= bit(x)
    search.candidates[child + (x >> 6)] &= ~bit(x)


def _expand(search: Search, words: int, row: int, size: int, profit: int) -> None:
    """Search the node that starts at `row`. The root and the held vertices have this size and this profit."""
    while True:
        search.nodes_left[0] -= 1
        if search.nodes_left[0] < 0 or not _may_gain(search, words, row, size, search.best_profit[0] - profit):
            return
        x = _branching_vertex(search, words, row)
        if x == NONE:
            _take_optional(search, words, row, size, profit)
            return
        # One child takes x with its twins. This node goes on as the other child, without them.
        _branch_on(search, words, row, x)
        search.candidates[row + (x >> 6)] ^= bit(x)
        child_size, child_profit = size + 1, profit + size * SCALE - search.price[x]
        twin = x + 1
        while twin < search.vertices[0] and search.block[twin] == search.block[x]:
            if search.candidates[row + (twin >> 6)] & bit(twin):
                search.candidates[row + (twin >> 6)] ^= bit(twin)
                search.candidates[row + words + (twin >> 6)] ^= bit(twin)
                search.held[row + words + (twin >> 6)] |= bit(twin)
                child_profit += child_size * SCALE - search.price[twin]
                child_size += 1
            twin += 1
        _expand(search, words, row + words, child_size, child_profit)


def _take_optional(search: Search, words: int, row: int, size: int, profit: int) -> None:
    """At a leaf, the best choice of any number of optional vertices is the cheapest ones."""
    while True:
        if profit > search.best_profit[0]:
            search.best_profit[0] = profit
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
        profit += size * SCALE - search.price[x]
        size += 1


def _may_gain(search: Search, words: int, row: int, size: int, needed: int) -> bool:
    """Whether more vertices might add over `needed` to the profit, by a greedy colouring of the candidates.

    A clique has at most one vertex of each colour, and at best the cheapest. An optional vertex is a colour by itself.
    """
    for word in range(words):
        search.uncoloured[word] = search.candidates[row + word]
    for word in range(words):
        optional = search.optional[row + word]
        while needed >= 0 and search.uncoloured[word] | optional:
            cheapest = 64 * word + lowest_bit(search.uncoloured[word] | optional)
            needed -= size * SCALE - search.price[cheapest]
            size += 1
            if optional & bit(cheapest):
                optional ^= bit(cheapest)
            else:
                _remove_colour_class(search, words, word)
    return needed < 0


def _remove_colour_class(search: Search, words: int, first_word: int) -> None:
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


def _branching_vertex(search: Search, words: int, row: int) -> int:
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
            elif conflicts * conflicts > best_score * (search.price[x] + SCALE):
                chosen, best_score = x, conflicts * conflicts / (search.price[x] + SCALE)
            unseen = (unseen ^ bit(x)) & search.candidates[row + word]
    return chosen


def _count_conflicts(search: Search, words: int, row: int, x: int) -> int:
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
