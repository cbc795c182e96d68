"""A trace's searches and nodes in words, for the terminal and the page alike."""

from __future__ import annotations

from cluster_graphs.text import counted, plain

from .instances import Application
from .notation import Notation
from .outline import Node, Outline


def title(outline: Outline) -> str:
    header = outline.header
    vertices = counted(len(header["vertices"]), "vertex", "vertices")
    text = f"{header['algorithm']} on {vertices}, {counted(len(header['edges']), 'edge')}"
    if isinstance(rules := header.get("rules"), list) and rules:
        text += f", with your {'rule' if len(rules) == 1 else 'rules'} {', '.join(map(plain, rules))} in front"
    if header.get("seed") is not None:
        text += f", tie-break seed {plain(header['seed'])}"
    if header.get("variant"):
        text += f", with the slip {plain(header['variant'])}"
    return text


def conclusion(outline: Outline) -> str | None:
    if outline.end is None:
        return "INCOMPLETE: the trace stops before its end"
    if outline.end["optimum"] is not None:
        proviso = ", if your rules are safe" if outline.header.get("rules") else ""
        return f"Optimum: {counted(outline.end['optimum'], 'deletion')}{proviso}"
    return None


def summary(outline: Outline, notation: Notation) -> list[str]:
    """A line for each search, and one that counts the nodes."""
    lines = []
    for search in outline.searches:
        line = f"k = {search.k}: {search.answer or 'undecided'} after {counted(search.size, 'node')}"
        if search.solution is not None:
            line += f", deleting {notation.edges(search.solution)}"
        lines.append(line)
    if outline.searches:
        counts = [f"{rule} {count:,}" for rule, count in sorted(outline.counts.items()) if rule != "leaf"]
        counts.append(f"leaves {outline.counts['leaf']:,}")
        lines.append(f"Nodes: {', '.join(counts)}; greatest depth {outline.deepest}")
    return lines


def arrival(node: Node, above: Application | None, notation: Notation) -> str:
    """How the search reached a node from the rule `above` it, and what came of it."""
    if node.parent is None or above is None:
        return f"k = {node.k}: {outcome(node)}"
    text = f"delete {notation.edges(node.deleted)}"
    if origin := origin_name(node, above):
        text = f"from {origin}: {text}"
    elif above.rule == "CLUSTER":
        (v,) = above.witness
        cluster = (above.instance.graph - node.deleted).neighbours[v] | {v}
        text = f"cluster {notation.vertices(cluster)}: {text}"
    if not node.over_budget:
        text += f", k {node.parent.k} -> {node.k}"
    return f"{text}: {outcome(node)}"


def origin_name(node: Node, above: Application | None) -> str | None:
    """The instance of B4 or B5 that a node came from, unless that is just the graph above."""
    origin = above.origins[node.record["branch"]] if above else None
    return origin.name if origin and origin.name != "G" else None


def answer(node: Node) -> str:
    if node.solved:
        return "yes"
    return "no" if node.finished else "undecided"


def outcome(node: Node) -> str:
    """The answer, and at a leaf its reason."""
    if not node.is_leaf:
        return answer(node)
    if node.solved:
        return "yes, a cluster graph"
    if node.over_budget and node.parent:
        return f"no, it costs {len(node.deleted)}, more than k = {node.parent.k}"
    if node.over_budget:
        return "no, the budget is negative"
    return "no, k is used up and an induced P3 remains" if node.k == 0 else "no"


def numbers(run: list[Node]) -> str:
    return f"#{run[0].number}-#{run[-1].number}"


def over_budget(run: list[Node], k: int) -> str:
    """One line for several leaves in a row whose branches each cost more than their parent's k."""
    return f"no, these {len(run):,} branches {_cost([len(leaf.deleted) for leaf in run], k)}"


def skipped(node: Node) -> str | None:
    costs = node.skipped_costs()
    if not costs:
        return None
    if len(costs) == 1:
        return f"1 branch is not visited: it costs {costs[0]}, more than k = {node.k}"
    return f"{len(costs):,} branches are not visited: they {_cost(costs, node.k)}"


def _cost(costs: list[int], k: int) -> str:
    least, most = min(costs), max(costs)
    amount = f"{least} each" if least == most else f"{least} to {most}"
    return f"cost {amount}, more than k = {k}"
