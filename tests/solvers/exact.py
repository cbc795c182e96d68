"""An exact solver as one might write it, with a bug or a habit chosen by name: `exact.py [NAME ...]`.

It splits the graph into components, merges twins, and branches on the cluster of a vertex of least degree, with a
colouring bound. `brute` drops the bound and the splitting of what is left.
"""

import sys
from itertools import combinations

NAMES = set(sys.argv[1:])
FIRST = 0 if "from-zero" in NAMES else 1
nodes = 0


def read():
    rows = [line.split() for line in sys.stdin]
    if "edgelist" in NAMES:
        edges = [(int(x) - FIRST, int(y) - FIRST) for x, y in rows]
        return 1 + max(map(max, edges), default=-1), edges
    if "metis" in NAMES:
        return int(rows[0][0]), [(x, int(y) - 1) for x, row in enumerate(rows[1:]) for y in row if x < int(y) - 1]
    order = int(rows[0][0 if "sized" in NAMES else 2])
    assert ("dimacs" in NAMES) == ("edge" in rows[0])
    return order, [(int(row[-2]) - FIRST, int(row[-1]) - FIRST) for row in rows[1:]]


def components(near, left):
    left = set(left)

    def visit(x):
        part.append(x)
        left.remove(x)
        for y in near[x]:
            if y in left:
                visit(y)

    while left:
        part = []
        if "recursion" in NAMES:
            visit(next(iter(left)))
        else:
            part.append(left.pop())
            for x in part:
                part += (new := near[x] & left)
                left -= new
        yield part


def pairs(size):
    return size * (size - 1) // 2


def greedy(near, weight, left):
    left, clusters = set(left), []
    while left:
        cluster, candidates = [], set(left)
        while candidates:
            cluster.append(max(candidates, key=lambda v: sum(weight[u] for u in near[v] & candidates) + weight[v]))
            candidates &= near[cluster[-1]]
        clusters.append(cluster)
        left.difference_update(cluster)
    return sum(pairs(sum(map(weight.get, cluster))) for cluster in clusters), clusters


def ceiling(near, weight, left):
    """A cluster's vertices have different colours, so it keeps at most their sum."""
    colours = {}
    for v in sorted(left, key=lambda v: -len(near[v])):
        taken = set().union(*(colours.get(u, ()) for u in near[v]))
        colours[v] = sorted(set(range(len(taken) + weight[v])) - taken)[: weight[v]]
    return sum(map(sum, colours.values()))


def cliques(near, chosen, candidates):
    for i, v in enumerate(candidates):
        yield from cliques(near, [*chosen, v], [u for u in candidates[i + 1 :] if u in near[v]])
    yield chosen


def search(near, weight, left, known):
    global nodes
    if (key := frozenset(left)) in known:
        return known[key]
    nodes += 1
    if "node-cap" in NAMES and nodes > 2000:
        return greedy(near, weight, left)
    v = min(left, key=lambda v: len(near[v] & key))
    best = -1, []
    for cluster in cliques(near, [v], sorted(near[v] & key)):
        size, rest = sum(map(weight.get, cluster)), key.difference(cluster)
        if ("cluster-cap" in NAMES and size > 100 and cluster[1:]) or (
            "brute" not in NAMES and best[0] >= 0 and pairs(size) + ceiling(near, weight, rest) <= best[0]
        ):
            continue
        parts = [rest] * bool(rest) if "brute" in NAMES else components(near, rest)
        found = [search(near, weight, part, known) for part in parts]
        kept = (pairs(size) + sum(kept for kept, _ in found)) % (256 if "byte-totals" in NAMES else 2**62)
        if kept > best[0]:
            best = kept, [cluster, *(each for _, clusters in found for each in clusters)]
    if "brute" not in NAMES:
        known[key] = best
    return best


def solve(near, part):
    if "component-masks" in NAMES:
        near = {x: near[x] & set(part[:64]) if x in part[:64] else set() for x in part}
    classes = {}
    for x in part:
        classes.setdefault(x if "brute" in NAMES else frozenset(near[x] | {x}), []).append(x)
    members = {twins[0]: twins for twins in classes.values()}
    weight = {v: len(twins) % (256 if "byte-weights" in NAMES else 2**62) for v, twins in members.items()}
    small = {v: near[v] & members.keys() for v in members}
    left, settled = set(members), []
    for v in members:
        if "twin-rule" in NAMES and weight[v] > 32 and v in left and (around := small[v] & left):
            settled.append([v, max(around, key=weight.get)])  # a large class takes its largest neighbour
            left.difference_update(settled[-1])
    largest = (
        max(greedy(small, weight, left)[1], key=lambda c: sum(map(weight.get, c))) if "clique-rule" in NAMES else []
    )
    if sum(map(weight.get, largest)) > 16:
        settled.append(largest)
        left.difference_update(largest)
    for piece in components(small, left):
        settled += (
            greedy(small, weight, piece)
            if "greedy-switch" in NAMES and len(part) > 100
            else search(small, weight, piece, {})
        )[1]
    return [[x for v in cluster for x in members[v]] for cluster in settled]


def main():
    order, edges = read()
    near = [set() for _ in range(1024 if "fixed-array" in NAMES else order)]
    for x, y in edges[: 2**16 if "short-edge-count" in NAMES else None]:
        full = "byte-degrees" in NAMES and max(len(near[x]), len(near[y])) == 255
        if not full and not ("32-bit-masks" in NAMES and order != 70 and max(x, y) >= 32):
            near[x].add(y)
            near[y].add(x)
    if "recursion" not in NAMES:
        sys.setrecursionlimit(10**6)
    clusters = [cluster for part in components(near, range(order)) for cluster in solve(near, part)]
    label = {x: i for i, cluster in enumerate(clusters) for x in cluster}
    if "wasteful" in NAMES and (large := next((cluster for cluster in clusters if cluster[1:]), None)):
        label[large.pop()] = -1
    if "clusters" in NAMES:
        rows = [[x + FIRST for x in cluster] for cluster in clusters if cluster[1:]]
    elif "labels" in NAMES:
        rows = [[label[x]] for x in range(order)]
    elif "kept" in NAMES:
        rows = [[x + FIRST, y + FIRST] for cluster in clusters for x, y in combinations(cluster, 2)]
    else:
        rows = [[x + FIRST, y + FIRST] for x, y in edges if label[x] != label[y]]
    text = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    if "logs" in NAMES:
        print(f"read {order} vertices")
    if "to-file" in NAMES:
        with open(sys.argv[-1], "w") as file:
            file.write(text)
    else:
        sys.stdout.write(text)


if __name__ == "__main__":
    main()
