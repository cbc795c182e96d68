"""Replaying one application of a rule: its premises, and the branches that follow."""

from __future__ import annotations

from collections import Counter

from ..traces.reader import OWN_RULES, Record
from .board import Board, Cut, Wrong, alternating, as_cut, pair, require
from .by_cluster import own_branches
from .stages import replay_stages

_RULES_OF = {
    "tsur": ("B1", "B2", "B4", "B5"),
    "bocker-damaschke": ("B1", "B2", "B3", "B4"),
    "p3": ("P3",),
    "by-cluster": ("B2", *OWN_RULES),
}
_CASE_BY_USES_OF_B3 = {0: "clique", 1: "third", 2: "second", 3: "first"}


def check_turn(board: Board, algorithm: str, record: Record) -> None:
    """The paper puts no order on B1, B2 and B3. B4 and B5 come only after them."""
    rule = record["rule"]
    require(rule in _RULES_OF[algorithm], f"{algorithm} does not apply {rule} by itself")
    if algorithm == "by-cluster" and rule == "B2":
        require(len(board.conflicts(*record["witness"])) >= 5, "by-cluster holds B2 back to |F_e| >= 5")
    if rule in ("DENSE", "CLUSTER") and (e := board.edge_with_conflicts(5)):
        raise Wrong(f"{rule} must wait, since B2 applies to {board.name(e)}")
    if rule in ("B4", "B5") and (path := board.long_thin_path()):
        raise Wrong(f"{rule} must wait, since B1 applies to {board.name(path)}")
    if rule == "B4" and not board.edge_with_conflicts(4) and (cycle := board.induced_c4()):
        raise Wrong(f"B4 must wait, since {board.name(cycle)} is an induced C4")


def check_application(board: Board, record: Record) -> list[Cut]:
    """The record's branches, once they are shown to be the rule's. Their order is free."""
    claimed = [as_cut(branch) for branch in record["branches"]]
    own = record["rule"] in OWN_RULES
    expected = own_branches(board, record["rule"], record["witness"][0], claimed) if own else _branches(board, record)
    if claimed != expected and Counter(claimed) != Counter(expected):
        if missing := Counter(expected) - Counter(claimed):
            raise Wrong(f"{record['rule']} lacks the branch {board.spell(next(iter(missing)))}")
        raise Wrong(f"{record['rule']} has no branch {board.spell(next(iter(Counter(claimed) - Counter(expected))))}")
    return claimed


def _branches(board: Board, record: Record) -> list[Cut]:
    rule, witness = record["rule"], record["witness"]
    is_cycle = rule in ("B3", "B5")
    if not board.is_induced(witness, is_cycle):
        shape = "an edge" if rule == "B2" else "an induced cycle" if is_cycle else "an induced path"
        raise Wrong(f"{rule} needs {shape}, and {board.name(witness)} is not one")
    if rule == "B2":
        F_e = board.conflicts(*witness)
        require(len(F_e) >= 4, f"B2 needs |F_e| >= 4, not {len(F_e)}")
        return [frozenset({pair(*witness)}), F_e]
    if rule == "B1":
        require(len(witness) >= 7, "B1 needs a path of at least 7 vertices")
        for x in witness[1:-1]:
            require(len(board.near[x]) == 2, f"B1 is unsafe here: the inner vertex {board.name([x])} has not degree 2")
    if rule in ("P3", "B1", "B3"):
        return alternating([*witness, witness[0]] if is_cycle else witness)
    if e := board.edge_with_conflicts(4):
        raise Wrong(f"{rule} must wait, since B2 applies to {board.name(e)}")
    if rule == "B5":
        return _replay_b5(board, record)
    require(board.is_clique(board.common(witness)), "B4 needs C to be a clique")
    return replay_stages(board, witness, record["steps"])


def _replay_b5(board: Board, record: Record) -> list[Cut]:
    u, v, w, _ = record["witness"]
    steps = {step["instance"]: step for step in record["steps"]}
    require(len(steps) == len(record["steps"]), "B5 lists an instance twice")
    branches = []

    def visit(name: str, gone: Cut) -> None:
        C = board.common((u, v, w))
        due = "B2" if board.edge_with_conflicts(4) else "B4" if board.is_clique(C) else "B3"
        try:
            step = steps.pop(name, None)
            if step is None or step["rule"] != due:
                raise Wrong(f"{due} is due")
            require(due != "B4" or list(step["witness"]) in ([u, v, w], [w, v, u]), "B4 must be on u, v, w")
            require(due != "B3" or set(step["witness"]) - C == {u, w}, "B3 must be on u, w and two vertices of C")
            cuts = check_application(board, step)
        except Wrong as error:
            raise Wrong(f"in B5's {f'G_{name}' if name else 'G'}, {error}") from None
        for i, cut in enumerate(cuts, start=1):
            if due == "B3":
                with board.without(cut):
                    visit(f"{name}{i}", gone | cut)
            else:
                branches.append(gone | cut)

    visit("", frozenset())
    require(not steps, f"B5 does not generate G_{min(steps, default='')}")
    case = _CASE_BY_USES_OF_B3.get(sum(step["rule"] == "B3" for step in record["steps"]))
    require(record["case"] == case, f'the case of B5 is "{case}"')
    return branches
