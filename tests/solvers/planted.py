"""A small solver that speaks PACE, with a bug planted by name: `planted.py BUG [FILE] [K]`."""

import sys
from itertools import combinations, pairwise, permutations

BUG = sys.argv[1]


def read():
    with open(sys.argv[2]) if BUG == "takes-a-file" else sys.stdin as stream:
        header, *rows = (line.split() for line in stream)
    edges = [(int(x), int(y)) for x, y in rows]
    if BUG == "reads-one-digit":
        edges = [(int(x[0]), int(y[0])) for x, y in rows]
    if BUG == "skips-the-last-edge":
        edges = edges[:-1]
    if BUG == "assumes-sorted-ends":
        edges = [(x, y) for x, y in edges if x < y]
    if BUG == "64-bit-masks":
        edges = [(x % 64, y % 64) for x, y in edges]
    return int(header[2]), frozenset(frozenset(e) for e in edges if e[0] != e[1])


def neighbours(edges):
    around = {}
    for x, y in sorted(map(sorted, edges)):
        around.setdefault(x, set()).add(y)
        around.setdefault(y, set()).add(x)
    return around


def open_paths(edges, closing):
    for v, near in neighbours(edges).items():
        for u, w in combinations(sorted(near), 2):
            if frozenset((u, w)) not in closing:
                yield frozenset((u, v)), frozenset((v, w))


def long_path(around, path):
    if len(path) == 7:
        return path
    steps = (x for x in sorted(around[path[-1]]) if x not in path and not around[x] & set(path[:-1]))
    return next(filter(None, (long_path(around, [*path, x]) for x in steps)), None)


def branches(edges, original):
    around = neighbours(edges)
    if BUG == "b1-as-printed" and (path := next(filter(None, (long_path(around, [x]) for x in around)), None)):
        along = list(map(frozenset, pairwise(path)))
        return along[::2], along[1::2]
    if BUG == "b3-on-any-cycle" and len(around) < 8:
        for a, b, c, d in permutations(around, 4):
            if {a, c} <= around[b] & around[d] and c not in around[a]:
                return [frozenset((a, b)), frozenset((c, d))], [frozenset((b, c)), frozenset((d, a))]
    paths = list(open_paths(edges, original if BUG == "no-transitivity" else edges))
    if not paths:
        return None
    conflicts = {}
    for e, f in paths:
        conflicts.setdefault(e, []).append(f)
        conflicts.setdefault(f, []).append(e)
    e = max(conflicts, key=lambda each: len(conflicts[each]))
    return ([e],) if BUG == "drops-a-branch" else ([e], conflicts[e])


def search(edges, k, original):
    if k < 0:
        return None
    options = branches(edges, original)
    if options is None:
        return []
    for deleted in options:
        rest = search(edges.difference(deleted), k - len(deleted), original)
        if rest is not None:
            return [*deleted, *rest]
    return None


def greedy(edges):
    around = neighbours(edges)
    left, kept = set(around), set()
    while left:
        cliques = [{x} for x in sorted(left)]
        while larger := [c | {x} for c in cliques for x in sorted(left) if x > max(c) and c <= around[x]]:
            cliques = larger
        kept.update(map(frozenset, combinations(cliques[0], 2)))
        left -= cliques[0]
    return list(edges - kept)


def solve(order, edges):
    around = neighbours(edges)
    if BUG == "isolated-vertex":
        _ = [around[x] for x in range(1, order + 1)]
    if BUG == "no-vertices":
        _ = max(range(order))
    if BUG == "greedy":
        return greedy(edges)
    if BUG == "first-component-only" and around:
        reached = {min(around)}
        for _ in range(order):
            reached = reached.union(*(around[x] for x in reached))
        edges = frozenset(e for e in edges if e <= reached)
    slack = 1 if BUG == "off-by-one-bound" else 0
    first = next(k for k in range(len(edges) + 1) if search(edges, k, edges) is not None)
    return search(edges, first + slack, edges)


def main():
    order, edges = read()
    if BUG.startswith("decides"):
        print("no" if search(edges, int(sys.argv[2]) - (BUG == "decides-strictly"), edges) is None else "yes")
        return
    deleted = solve(order, edges)
    if BUG.startswith("cost"):
        print(len(edges) - len(deleted) if BUG == "cost-of-kept-edges" else len(deleted))
        return
    if BUG == "prints-the-count":
        print(len(deleted))
    for x, y in map(sorted, deleted):
        print(*((x - 1, y - 1) if BUG == "prints-from-zero" else (x, y)))
        if BUG == "prints-both-directions":
            print(y, x)


if __name__ == "__main__":
    main()
