"""The bound of `by-cluster`, recomputed: the case analysis, and two checks on the analysis itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from cluster_deletion.branching_numbers import upper_bound
from cluster_deletion.by_cluster.rules import BOUND, MOST_CONFLICTS, MOST_DEGREE, SMALL, cluster_at, load_at_bound
from cluster_deletion.graph import Edge, Graph

from ..canonical import canonical, closed_masks
from ..claims import Analysis, Claim, Mapper
from ..vectors import spelled
from .cases import Case, Vector, extensions, in_order, members, next_to_grow, triangles, worst_vector

_STATED = Fraction("1.325")
_NAIVE_VERTICES, _QUICK_NAIVE_VERTICES = 9, 7
_QUICK_DEGREE = 5


@dataclass
class Tree:
    """Every case met. A good one has the vertex and vector that end it; one that is `open` outgrew rule SMALL."""

    cases: dict[Case, tuple[int, Vector] | None] = field(default_factory=dict)
    open: list[Case] = field(default_factory=list)


def _examine(dropping: bool, case: Case) -> tuple[int, Vector] | set[Case]:
    """A good vertex with its vector, or else the cases that this one grows into."""
    for v, unseen in enumerate(case.unseen):
        if not unseen and (vector := worst_vector(case, v, dropping))[0] > 0 and load_at_bound(vector) <= 1:
            return v, vector
    at = next_to_grow(case)
    return set() if at is None or len(case.closed) > SMALL else extensions(case, at, MOST_CONFLICTS, MOST_DEGREE)


def grow(top_degree: int, mapper: Mapper = map, progress: Callable[[str], None] = lambda _: None) -> Tree:
    """The tree of cases for the triangles whose degrees are at most `top_degree`."""
    tree, level = Tree(), sorted(triangles(MOST_CONFLICTS, top_degree))
    while level:
        progress(f"{len(level):,} cases on {len(level[0].closed)} vertices")
        following: set[Case] = set()
        for case, outcome in zip(level, mapper(partial(_examine, True), level), strict=True):
            tree.cases[case] = None if isinstance(outcome, set) else outcome
            if isinstance(outcome, set):
                following |= outcome
                tree.open += [case] * (len(case.closed) > SMALL)
        level = sorted(following)
    return tree


def open_without_dropping() -> Case | None:
    """The same analysis of a weaker rule, depth first, up to its first failure."""
    pending = sorted(triangles(MOST_CONFLICTS, MOST_DEGREE), reverse=True)
    while pending:
        if isinstance(outcome := _examine(False, case := pending.pop()), set):
            if len(case.closed) > SMALL:
                return case
            pending += sorted(outcome, reverse=True)
    return None


def is_covered(tree: Tree, graph: Graph, top_degree: int = MOST_DEGREE) -> bool | None:
    """Follow a connected graph down the tree, from each triangle that may start it. None if none may.

    Each piece must be listed, and the rule's real vector at the good vertex no worse than the one on record.
    """
    near = graph.neighbours
    corners = [(x, y, z) for x in graph.vertices for y in near[x] for z in near[x] & near[y] if y < z]
    top = max((len(near[x]) for x, _, _ in corners), default=0)
    if not 0 < top <= top_degree or max(map(len, near)) > MOST_DEGREE or max(graph.conflict_counts) > MOST_CONFLICTS:
        return None
    for piece in (list(corner) for corner in corners if len(near[corner[0]]) == top):
        while True:
            masks = [sum(1 << i for i, y in enumerate(piece) if y == x or y in near[x]) for x in piece]
            case, order = in_order(masks, [len(near[x]) for x in piece])
            piece = [piece[i] for i in order]
            if case not in tree.cases or len(piece) > SMALL + 1:
                return False
            if good := tree.cases[case]:
                if load_at_bound(cluster_at(graph, piece[good[0]]).vector) > load_at_bound(good[1]):
                    return False
                break
            if (at := next_to_grow(case)) is None:
                break
            piece.append(min(near[piece[at]].difference(piece)))
    return True


def naive_graphs(most_vertices: int) -> Iterator[Graph]:
    """Every connected graph to which B2 does not apply, by trying all neighbourhoods for each new vertex."""
    level: set[tuple[Edge, ...]] = {()}
    for new in range(1, most_vertices):
        larger = set()
        for edges in level:
            masks = closed_masks(new, edges)
            full = [1 << x | 1 << y for x, y in edges if (masks[x] ^ masks[y]).bit_count() == MOST_CONFLICTS]
            for around in range(1, 1 << new):
                fits = all((masks[x] ^ around).bit_count() <= MOST_CONFLICTS for x in members(around))
                if fits and all(around & pair in (0, pair) for pair in full):
                    larger.add(canonical([0] * (new + 1), [*edges, *((x, new) for x in members(around))])[1])
        level = larger
        yield from (Graph.from_edges(new + 1, edges) for edges in sorted(level))


def analyze(
    others: Iterable[Graph], quick: bool, mapper: Mapper = map, progress: Callable[[str], None] = lambda _: None
) -> Analysis:
    """`others` are graphs of any size, to follow down the tree. A `quick` run leaves out the high degrees."""
    degree, vertices = (_QUICK_DEGREE, _QUICK_NAIVE_VERTICES) if quick else (MOST_DEGREE, _NAIVE_VERTICES)
    tree = grow(degree, mapper, progress)
    vectors = {good[1] for good in tree.cases.values() if good}
    worst = max(vectors, key=load_at_bound)
    overall = max(BOUND, *(upper_bound(vector) for vector in vectors if load_at_bound(vector) > 0.99))
    progress("following real graphs down the tree")
    larger = [graph for graph in others if len(graph.vertices) > SMALL]
    widest = [graph for graph in larger if max(map(len, graph.neighbours)) == degree]
    weakened = open_without_dropping()

    def covered(title: str, graphs: Iterable[Graph]) -> Claim:
        results = [is_covered(tree, graph, degree) for graph in graphs]
        right, wrong = results.count(True), results.count(False)
        return Claim(title, "", f"{right:,} of {right + wrong:,}", right > 0 and not wrong)

    claims = [
        Claim(f"B2 {spelled((1, MOST_CONFLICTS + 1))}", "", f"{float(BOUND):.5f}", BOUND < _STATED),
        Claim(
            f"Each of {len(tree.cases):,} cases with degrees up to {degree} grows, is good, or is a small component",
            "",
            f"{len(tree.open):,} open",
            not tree.open,
            witness=next(map(str, tree.open), None),
        ),
        Claim(f"CLUSTER at a good vertex, at worst {spelled(worst)}", "", f"{float(overall):.5f}", overall < _STATED),
        covered(f"Each graph on up to {vertices} vertices, listed naively, is covered", naive_graphs(vertices)),
        covered(f"Each random graph on over {SMALL} vertices that was tried is covered", larger),
        covered(f"  Among them, those of degree {degree}", widest),
        Claim("If no clique is dropped, some case stays open", "", "one found" if weakened else "none", bool(weakened)),
    ]
    details = {"cases": len(tree.cases), "good": sum(map(bool, tree.cases.values())), "degrees_covered": degree}
    return Analysis(claims, {} if quick or tree.open else {"overall": float(overall)}, details)
