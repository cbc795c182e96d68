"""Replaying the three stages of B4."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

from cluster_graphs.labelled import Pair

from ..engines.exact import optimum
from ..traces.reader import Record
from .board import Board, Cut, Wrong, alternating, as_cut, pair, require


def replay_stages(board: Board, path: Sequence[int], steps: list[Record]) -> list[Cut]:
    """The branches that B4 gives with the choices made in `steps`."""
    by_name: defaultdict[str, list[Record]] = defaultdict(list)
    for step in steps:
        by_name[step["instance"]].append(step)
    branches: list[Cut] = []

    def visit(name: str, gone: Cut, marked: Cut, newly_marked: Cut) -> None:
        own = by_name.pop(name, [])
        try:
            claimed = as_cut(own.pop(0)["edges"]) if own and own[0]["step"] == "mark" else frozenset()
            require(claimed == newly_marked, f"the edges to mark are {board.spell(newly_marked)}")
            require(own, "the instance is missing")
            layer = board.layer_of(path)
            j, heavy = _heavy_edges(board, layer, marked)
            if j is None:
                require(own[0]["step"] == "first", "j is infinite, so this is a first-stage instance")
                branches.extend(gone | cut for cut in _later_stages(board, path, layer, own[1:]))
                return
            require([step["step"] for step in own] == ["split"], f"j = {j}, so the first stage must split it")
            require(own[0]["j"] == j, f"j is {j}, not {own[0]['j']}")
            e = pair(*own[0]["edge"])
            require(e in heavy, f"{board.name(e)} is not an edge of E_{j} with |F_e| >= 3")
            F_e = board.conflicts(*e)
            require(as_cut(own[0]["conflicts"]) == F_e, f"F_e is {board.spell(F_e)}")
        except Wrong as error:
            raise Wrong(f"in B4's {f'G_{name}' if name else 'G'}, {error}") from None
        shared = [x for x in board.common(e) if layer.get(x) == 1] if j == 1 else []
        marks = frozenset(pair(x, end) for x in shared for end in e) - marked
        with board.without(frozenset({e})):
            visit(name + "1", gone | {e}, marked, frozenset())
        with board.without(F_e):
            visit(name + "2", gone | F_e, marked | marks, marks)

    visit("", frozenset(), frozenset(), frozenset())
    require(not by_name, f"B4 does not generate G_{min(by_name, default='')}")
    return branches


def _heavy_edges(board: Board, layer: dict[int, int], marked: Cut) -> tuple[int | None, list[Pair]]:
    """j, or None for infinity, and the edges of E_j that may be chosen."""
    heavy = defaultdict(list)
    for x, i in layer.items():
        for y in board.near[x]:
            if layer.get(y) == i + 1 and pair(x, y) not in marked and len(board.conflicts(x, y) - marked) >= 3:
                heavy[i].append(pair(x, y))
    return (min(heavy), heavy[min(heavy)]) if heavy else (None, [])


def _later_stages(board: Board, path: Sequence[int], layer: dict[int, int], steps: list[Record]) -> Iterator[Cut]:
    kinds = [step["step"] for step in steps]
    require(
        kinds and kinds == ["second", "third"] * (len(kinds) // 2), "each second stage must be followed by its third"
    )
    far = {x for x, i in layer.items() if i >= 2}
    long_parts = {part for part in {frozenset(board.distances([x], far)) for x in far} if len(part) >= 7}
    for second in steps[::2]:
        listed = Counter(map(frozenset, second["paths"]))
        in_order = all(board.is_induced(each) for each in second["paths"])
        require(
            listed == Counter(long_parts) and in_order, "the second stage must take the long paths of B_2, B_3, ..."
        )
    cuts = [as_cut(second["cut"]) for second in steps[::2]]
    expected = [frozenset().union(*halves) for halves in product(*map(alternating, steps[0]["paths"]))]
    require(Counter(cuts) == Counter(expected), "the second stage must take every combination of B1's branches")
    for cut, third in zip(cuts, steps[1::2], strict=True):
        with board.without(cut):
            S = _third_stage(board, path[1], third)
        yield cut | S


def _third_stage(board: Board, v: int, step: Record) -> Cut:
    H, S = set(board.distances([v])), as_cut(step["S"])
    require(sorted(step["H"]) == sorted(H), "H is not the component of v")
    require(H.issuperset(step["X"]) and board.is_clique(H.difference(step["X"])), "H without X is not a clique")
    require(all(x in H for x, _ in S), "S has an edge outside H")
    least = optimum(board.edges(H))
    with board.without(S):
        require(
            not any(len(board.near[x] ^ board.near[y]) > 2 for x, y in board.edges(H)), "H - S is not a cluster graph"
        )
    require(len(S) == least, f"S has {len(S)} edges, but {least} suffice")
    return S
