"""A small port of the paper's algorithm that shares no code with the project, and slips that can be put into it.

    python port.py [--order ORDER] [--slip SLIP] [--style STYLE ...] K < graph.gr

It reads a PACE graph and prints a trace. An order is a way to break ties, a style is another thing that a port may
rightly do differently, and a slip is a mistake. A graph is a list of sets of neighbours.
"""

import json
import sys
from itertools import combinations, product

ORDERS = (
    "first",
    "last",
    "random",
    "low-degree",  # the least sum of degrees in the current graph
    "low-degree-first",  # vertices in rising order of their degree in the current graph
    "low-input-degree",
    "high-input-degree",  # vertices in falling order of their degree in the input
    "high-input-degree-sum",
    "high-degree",  # the largest sum of degrees in the current graph; it never leads to a mark
)
STYLES = (
    "prune",  # skips the branches that cost more than k, and says no at k = 0
    "backwards",  # takes G_2 before G_1, and the branches from the last
    "b2-first",
    "short-b1",  # applies B1 to exactly 7 vertices
    "no-steps",  # this one and the next need --partial
    "only-b2",
)
SLIPS = {
    "b1-as-printed": "B1 takes any induced path of 7 vertices",
    "b1-from-6": "B1 takes 6 vertices",
    "b1-from-8": "B1 needs 8 vertices",
    "b1-no-cycles": "B1 overlooks a component that is a cycle",
    "b1-chord": "B1 does not see that the ends of its path are adjacent",
    "b1-late": "B5 goes before B1",
    "b2-from-3": "B2 takes |F_e| = 3",
    "b2-from-5": "B2 needs |F_e| = 5",
    "no-b5": "B3 stands in for B5",
    "b5-one-b3": "B5 applies B3 only once",
    "b5-b4-before-b2": "inside B5, B4 is tried before B2",
    "b5-b3-before-b2": "inside B5, B3 is tried before B2",
    "no-d": "the vertices of D lie in B_1",
    "d-not-in-h": "H leaves out D",
    "d-takes-b": "D takes in the vertices of B that have a neighbour in C",
    "stale-layers": "the layers are not found anew after a split",
    "largest-j": "j is the largest index with a heavy edge",
    "j-up-to-2": "the layers beyond B_3 are not searched",
    "exactly-3": "the first stage needs |F_e| = 3 exactly",
    "p-up-to-4": "the first stage stops after four splits",
    "no-marking": "nothing is marked",
    "marking-as-printed": "marked edges count towards |F_e| >= 3",
    "marks-unused": "marks are reported and then ignored",
    "marks-in-g1": "the marks hold in G_1 too",
    "marks-not-inherited": "marks last for one instance",
    "marks-at-any-j": "a split with j = 0 marks too",
    "no-second-stage": "long paths are left to Lemma 1",
    "second-from-6": "the second stage takes 6 vertices",
    "second-from-8": "the second stage needs 8 vertices",
    "second-one-path": "the second stage takes only one long path",
    "greedy-clique": "S keeps a largest clique first",
    "greedy-edge": "S deletes an edge with the largest F_e first",
    "prune-too-much": "a branch that costs exactly k is skipped",
    "marks-shared": "all the instances of one B4 share one set of marks",
    "second-from-b1": "the long paths begin in B_1",
    "second-one-branch": "the second stage takes only B1's first branch on a path with an even number of vertices",
    "c-in-one-cluster": "S never separates two vertices of C",
    "b-misses-v": "B leaves out the vertices that see only v",
    "b5-any-path": "inside B5, B4 chooses its own path",
    "b1-needs-leaf": "B1 overlooks a path between two vertices of degree 3",
}


def pair(x, y):
    return (min(x, y), max(x, y))


def minus(graph, edges):
    graph = [set(around) for around in graph]
    for x, y in edges:
        graph[x].discard(y)
        graph[y].discard(x)
    return graph


def edges_of(graph, vertices=None):
    vertices = range(len(graph)) if vertices is None else vertices
    return [(x, y) for x in sorted(vertices) for y in sorted(graph[x]) if x < y and y in vertices]


def conflicts(graph, e):
    x, y = e
    return {pair(x, z) for z in graph[x] - graph[y] - {y}} | {pair(y, z) for z in graph[y] - graph[x] - {x}}


def p3s(graph):
    return [(u, v, w) for v, around in enumerate(graph) for u in around for w in around - graph[u] - {u}]


def c4s(graph):
    return [(u, v, w, z) for u, v, w in p3s(graph) for z in (graph[u] & graph[w]) - graph[v] - {v}]


def halves(path):
    edges = [pair(path[i], path[i + 1]) for i in range(len(path) - 1)]
    return [set(edges[0::2]), set(edges[1::2])]


def reach(graph, start, allowed):
    """The vertices that can be reached, nearest first."""
    found = [start]
    for x in found:
        found += [y for y in sorted(graph[x]) if y in allowed and y not in found]
    return found


def cliques_with(graph, clique, candidates):
    yield clique
    for x in sorted(candidates):
        yield from cliques_with(graph, clique | {x}, {y for y in candidates & graph[x] if y > x})


def best_clusters(graph, vertices, known):
    """The number of edges that can be kept, and the clusters that keep them."""
    if not vertices:
        return 0, []
    if vertices not in known:
        x = min(vertices, key=lambda x: len(graph[x] & vertices))
        options = []
        for clique in cliques_with(graph, frozenset({x}), graph[x] & vertices):
            kept, clusters = best_clusters(graph, vertices - clique, known)
            options.append((kept + len(clique) * (len(clique) - 1) // 2, [clique, *clusters]))
        known[vertices] = max(options, key=lambda option: option[0])
    return known[vertices]


class Port:
    def __init__(self, graph, order="first", slip=None, styles=()):
        self.input, self.order, self.slip, self.styles = graph, order, slip, styles
        self.records = []
        self.nodes = 0
        if order == "random":
            import random

            self.random = random.Random(str(edges_of(graph)))

    def pick(self, graph, candidates):
        """One of some tuples of vertices."""
        if self.order == "random":
            return self.random.choice(sorted(candidates))
        if self.order == "last":
            return max(candidates)
        degree = [len(around) for around in (self.input if "input" in self.order else graph)]
        keys = {
            "first": lambda each: each,
            "low-degree": lambda each: (sum(degree[x] for x in each), each),
            "low-degree-first": lambda each: [(degree[x], x) for x in each],
            "low-input-degree": lambda each: [(degree[x], x) for x in each],
            "high-input-degree": lambda each: [(-degree[x], x) for x in each],
            "high-input-degree-sum": lambda each: (-sum(degree[x] for x in each), each),
            "high-degree": lambda each: (-sum(degree[x] for x in each), each),
        }
        return min(candidates, key=keys[self.order])

    def in_turn(self, items):
        return list(items)[::-1] if "backwards" in self.styles else list(items)

    # The rules return their record's fields, or None if they do not apply.

    def p3(self, graph):
        path = self.pick(graph, p3s(graph))
        return {"rule": "P3", "witness": path, "branches": halves(path)}

    def b1(self, graph):
        least = {"b1-from-6": 6, "b1-from-8": 8}.get(self.slip, 7)
        paths = [(x, y) for x, around in enumerate(graph) for y in around]
        for _ in range(least - 2):
            paths = [longer for path in paths for longer in self.extended(graph, path)]
        if self.slip == "b1-no-cycles":
            paths = [p for p in paths if any(len(graph[x]) != 2 for x in reach(graph, p[0], range(len(graph))))]
        if self.slip == "b1-needs-leaf":
            paths = [path for path in paths if min(len(graph[path[0]]), len(graph[path[-1]])) <= 2]
        if not paths:
            return None
        path = self.pick(graph, paths)
        while "short-b1" not in self.styles and self.extended(graph, path):
            path = self.extended(graph, path)[0]
        return {"rule": "B1", "witness": path, "branches": halves(path)}

    def extended(self, graph, path):
        if len(graph[path[-1]]) != 2 and self.slip != "b1-as-printed":
            return []
        earlier = path[1:-1] if self.slip == "b1-chord" and len(path) == 6 else path[:-1]
        return [(*path, x) for x in sorted(graph[path[-1]]) if x not in path and graph[x].isdisjoint(earlier)]

    def b2(self, graph):
        least = {"b2-from-3": 3, "b2-from-5": 5}.get(self.slip, 4)
        edges = [e for e in edges_of(graph) if len(conflicts(graph, e)) >= least]
        if not edges:
            return None
        e = self.pick(graph, edges)
        return {"rule": "B2", "witness": e, "branches": [{e}, conflicts(graph, e)]}

    def b3(self, cycle):
        return {"rule": "B3", "witness": cycle, "branches": halves([*cycle, cycle[0]])}

    def b4(self, graph, path=None):
        path = path or self.pick(graph, p3s(graph))
        rule = {"rule": "B4", "witness": path, "branches": [], "steps": []}
        self.root_layers = self.layers(graph, path)
        self.first_stage(rule, graph, "", set(), set())
        return rule

    def layers(self, graph, path):
        """The index of each vertex in B_0, B_1, ..., and the sets C and D."""
        u, v, w = path
        C = graph[u] & graph[v] & graph[w]
        B = (graph[u] | graph[v] | graph[w]) - C - set(path)
        if self.slip == "b-misses-v":
            B &= graph[u] | graph[w]
        D = {x for c in C for x in graph[c]} - C - set(path)
        if self.slip == "d-takes-b":
            B -= D
        D = set() if self.slip == "no-d" else D - B
        index, level, i = {}, B, 0
        while level:
            index.update(dict.fromkeys(level, i))
            level = {y for x in level for y in graph[x]} - set(index) - C - D - set(path)
            i += 1
        return index, C, D

    def heavy(self, graph, index, marked):
        """For each i, the edges of E_i with |F_e| >= 3."""
        if self.slip == "marks-unused":
            marked = set()
        found = {}
        for x, y in edges_of(graph, index):
            F_e = conflicts(graph, (x, y))
            size = len(F_e if self.slip == "marking-as-printed" else F_e - marked)
            is_heavy = size == 3 if self.slip == "exactly-3" else size >= 3
            if abs(index[x] - index[y]) == 1 and (x, y) not in marked and is_heavy:
                found.setdefault(min(index[x], index[y]), []).append((x, y))
        return {i: edges for i, edges in found.items() if i <= 2 or self.slip != "j-up-to-2"}

    def marks(self, graph, index, j, e):
        if self.slip == "no-marking" or (j != 1 and self.slip != "marks-at-any-j"):
            return set()
        return {pair(z, end) for z in graph[e[0]] & graph[e[1]] if index.get(z) == j for end in e}

    def first_stage(self, rule, graph, name, deleted, marked):
        index, C, D = self.layers(graph, rule["witness"])
        heavy = self.heavy(graph, self.root_layers[0] if self.slip == "stale-layers" else index, marked)
        if not heavy or (self.slip == "p-up-to-4" and len(name) == 4):
            rule["steps"].append({"instance": name, "step": "first"})
            self.later_stages(rule, graph, name, deleted, (index, C, D))
            return
        j = max(heavy) if self.slip == "largest-j" else min(heavy)
        e = self.pick(graph, heavy[j])
        F_e = conflicts(graph, e)
        rule["steps"].append({"instance": name, "step": "split", "j": j, "edge": e, "conflicts": F_e})
        marks = self.marks(graph, index, j, e) - marked
        if self.slip == "marks-not-inherited":
            marked = set()
        for digit, edges in self.in_turn([("1", {e}), ("2", F_e)]):
            if digit == "2" and marks:
                rule["steps"].append({"instance": name + digit, "step": "mark", "edges": marks})
            own_marks = marked | marks if digit == "2" or self.slip == "marks-in-g1" else marked
            if self.slip == "marks-shared":
                marked |= own_marks
                own_marks = marked
            self.first_stage(rule, minus(graph, edges), name + digit, deleted | edges, own_marks)

    def later_stages(self, rule, graph, name, deleted, layers):
        index, C, D = layers
        outer = {x for x in index if index[x] >= (1 if self.slip == "second-from-b1" else 2)}
        runs = [reach(graph, x, outer) for x in sorted(outer) if len(graph[x] & outer) == 1]
        least = {"second-from-6": 6, "second-from-8": 8, "no-second-stage": 99}.get(self.slip, 7)
        paths = self.in_turn(run for run in runs if len(run) >= least and run[0] < run[-1])
        if self.slip == "second-one-path":
            paths = paths[:1]
        options = [halves(path) for path in paths]
        if self.slip == "second-one-branch":
            options = [both[:1] if len(both[0]) > len(both[1]) else both for both in options]
        for choice in product(*options):
            cut = set().union(*choice)
            rest = minus(graph, cut)
            H = set(reach(rest, rule["witness"][1], range(len(graph))))
            if self.slip == "d-not-in-h":
                H -= D
            S = self.solve(rest, H, C)
            rule["steps"].append({"instance": name, "step": "second", "paths": paths, "cut": cut})
            rule["steps"].append({"instance": name, "step": "third", "H": H, "X": H - C, "S": S})
            rule["branches"].append(deleted | cut | S)

    def solve(self, graph, H, C):
        if self.slip == "greedy-edge":
            S = set()
            while edges := [e for e in edges_of(graph, H) if conflicts(graph, e)]:
                most = max(len(conflicts(graph, e)) for e in edges)
                S.add(self.pick(graph, [e for e in edges if len(conflicts(graph, e)) == most]))
                graph = minus(graph, S)
            return S
        if self.slip == "greedy-clique":
            clusters, left = [], set(H)
            while left:
                cliques = [tuple(sorted(clique)) for clique in cliques_with(graph, frozenset(), left)]
                most = max(map(len, cliques))
                clusters.append(self.pick(graph, [clique for clique in cliques if len(clique) == most]))
                left -= set(clusters[-1])
        elif self.slip == "c-in-one-cluster" and C:
            options = []
            for clique in cliques_with(graph, frozenset(C), set.intersection(*(graph[c] for c in C))):
                kept, others = best_clusters(graph, frozenset(H) - clique, {})
                options.append((kept + len(clique) * (len(clique) - 1) // 2, [clique, *others]))
            _, clusters = max(options, key=lambda option: option[0])
        else:
            _, clusters = best_clusters(graph, frozenset(H), {})
        return set(edges_of(graph, H)) - {e for cluster in clusters for e in combinations(sorted(cluster), 2)}

    def b5(self, graph):
        cycles = c4s(graph)
        if not cycles:
            return None
        cycle = self.pick(graph, cycles)
        if self.slip == "no-b5":
            return self.b3(cycle)
        rule = {"rule": "B5", "witness": cycle, "branches": [], "steps": []}
        self.inside_b5(rule, graph, "", set())
        uses = [step for step in rule["steps"] if step["rule"] == "B3"]
        return rule | {"case": ["clique", "third", "second", "first"][len(uses)]}

    def inside_b5(self, rule, graph, name, deleted):
        u, v, w, _ = rule["witness"]
        apart = [(x, y) for x, y in combinations(sorted(graph[u] & graph[v] & graph[w]), 2) if y not in graph[x]]
        if self.slip == "b5-one-b3" and name:
            apart = []
        skips_b2 = self.slip == ("b5-b3-before-b2" if apart else "b5-b4-before-b2")
        inner = None if skips_b2 else self.b2(graph)
        if inner is None and apart:
            x, y = self.pick(graph, apart)
            inner = self.b3((u, x, w, y))
        inner = inner or self.b4(graph, None if self.slip == "b5-any-path" else (u, v, w))
        rule["steps"].append({"instance": name, "step": "rule", **inner})
        for i, branch in self.in_turn(enumerate(inner["branches"], start=1)):
            if inner["rule"] == "B3":
                self.inside_b5(rule, minus(graph, branch), f"{name}{i}", deleted | branch)
            else:
                rule["branches"].append(deleted | branch)

    def rules(self):
        if "only-b2" in self.styles:
            return [self.b2, self.p3]
        if self.slip == "b1-late":
            return [self.b2, self.b5, self.b1, self.b4]
        if "b2-first" in self.styles:
            return [self.b2, self.b1, self.b5, self.b4]
        return [self.b1, self.b2, self.b5, self.b4]

    def search(self, graph, k, parent=None, branch=None):
        """The edges of a solution, or None."""
        node = {"node": self.nodes, "parent": parent, "branch": branch, "k": k}
        self.nodes += 1
        solved = k >= 0 and not p3s(graph)
        if solved or k < 0 or (k == 0 and "prune" in self.styles):
            self.records.append({"type": "leaf", **node, "answer": "yes" if solved else "no"})
            return set() if solved else None
        rule = next(filter(None, (find(graph) for find in self.rules())))
        if "no-steps" in self.styles:
            rule = {field: rule[field] for field in ("rule", "witness", "branches")}
        self.records.append({"type": "rule", **node, **rule})
        for i, edges in self.in_turn(enumerate(rule["branches"])):
            if (len(edges) > k and "prune" in self.styles) or (len(edges) >= k and self.slip == "prune-too-much"):
                continue
            rest = self.search(minus(graph, edges), k - len(edges), node["node"], i)
            if rest is not None:
                return edges | rest
        return None

    def trace(self, k):
        header = {"type": "header", "format": "cluster-deletion-trace", "version": 1, "algorithm": "tsur"}
        header |= {"vertices": [str(x + 1) for x in range(len(self.input))], "edges": edges_of(self.input)}
        self.records = [header, {"type": "search", "k": k}]
        deleted = self.search(self.input, k)
        self.records.append({"type": "result", "answer": "no" if deleted is None else "yes", "deleted": deleted})
        self.records.append({"type": "end", "optimum": None})
        return "".join(json.dumps(record, default=sorted) + "\n" for record in self.records)


def read_pace(text):
    rows = [line.split() for line in text.splitlines() if line and not line.startswith("c")]
    graph = [set() for _ in range(int(rows[0][2]))]
    for x, y in rows[1:]:
        graph[int(x) - 1].add(int(y) - 1)
        graph[int(y) - 1].add(int(x) - 1)
    return graph


def run(arguments, text):
    """What the program prints for these arguments and this input."""
    *options, k = arguments
    given = list(zip(options[0::2], options[1::2], strict=True))
    order, slip = dict(given).get("--order", "first"), dict(given).get("--slip")
    styles = [value for flag, value in given if flag == "--style"]
    assert order in ORDERS and slip in (None, *SLIPS) and set(styles) <= set(STYLES), "unknown option"
    return Port(read_pace(text), order, slip, styles).trace(int(k))


if __name__ == "__main__":
    sys.stdout.write(run(sys.argv[1:], sys.stdin.read()))
