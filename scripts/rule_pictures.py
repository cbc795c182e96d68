"""Draw the pictures of docs/algorithm.md and docs/traces.md: `rule_pictures.py FOLDER`.

Only the example graphs and the places of their vertices are given here. Branches, layers and marks come from the rules.
"""

from __future__ import annotations

import pathlib
import sys

from figure import WIDTH, Example, Figure, Panel, branching, side_by_side

import cluster_corpus
from cluster_deletion.branching import Branching, FirstStageInstance, InnerRule, Rule, Split
from cluster_deletion.choice import Chooser
from cluster_deletion.graph import Edges, Graph, Path, Vertices, conflicts, edge, edges_along
from cluster_deletion.layers import Layers
from cluster_deletion.rules.b1 import b1_at
from cluster_deletion.rules.b2 import b2_at
from cluster_deletion.rules.b3 import b3_at
from cluster_deletion.rules.b5 import b5_at, rule_b5
from cluster_deletion.rules.p3 import p3_at
from cluster_deletion.stages import first_stage, second_stage, split, third_stage
from cluster_graphs.files import write_text

DELETED = {"deleted": "deleted"}
E_AND_F_E = {"chosen": "the edge e", "conflicts": "F_e"}

# fmt: off
P3 = Example({"u": (0, 0), "v": (70, 0), "w": (140, 0)}, "u-v-w")
LONG_PATH = Example({f"v_{i + 1}": (52 * i, 10) for i in range(7)}, "v_1-v_2-v_3-v_4-v_5-v_6-v_7")
CONFLICTS = Example(
    {"x": (55, 45), "y": (130, 45), "a": (0, 0), "b": (0, 90), "c": (185, 0), "d": (185, 90), "z": (92.5, 105)},
    "a-x-y-c b-x-z-y-d a-b",
)
SQUARE = Example({"v_1": (0, 0), "v_2": (85, 0), "v_3": (85, 85), "v_4": (0, 85)}, "v_1-v_2-v_3-v_4-v_1")
ALL_LAYERS = Example(
    {
        "u": (240, 0), "v": (240, 80), "w": (240, 160), "x": (120, 80), "z": (0, 80),
        "b_1": (360, 0), "b_2": (360, 160), "c_1": (480, 25), "c_2": (480, 160),
        "d_1": (600, 0), "d_2": (600, 60), "d_3": (600, 160),
    },
    "u-v-w u-x-v z-x-w u-b_1-c_1-d_1 c_1-d_2 w-b_2-c_2-d_3",
)
STAGES = Example(  # the corpus graph b4-stages
    {
        "u": (0, 0), "v": (0, 55), "w": (0, 110), "b_1": (58, 0), "b_2": (58, 55), "b_3": (58, 110),
        "c_1": (116, 0), "c_2": (116, 110), "d_1": (180, 110), "d_2": (180, 0), "d_3": (238, 0),
        "d_4": (296, 0), "d_5": (296, 55), "d_6": (296, 110), "d_7": (238, 110),
    },
    "c_1-b_1-u-v-w-b_3-c_2-d_1-d_2-d_3-d_4-d_5-d_6-d_7 v-b_2 c_1-d_2",
)
MARKING = Example(  # the corpus graph b4-marking
    {
        "u": (0, 0), "v": (0, 50), "w": (0, 100), "b_1": (74, 0), "b_2": (74, 100),
        "x": (148, 0), "x'": (148, 100), "y": (222, 100), "z": (296, 100),
    },
    "w-v-u-b_1-b_2-u b_1-x-b_2-x'-b_1 x-x'-y-x y-z",
)
OCTAHEDRON = Example(
    {"u": (75, 0), "v": (0, 42), "w": (75, 168), "u'": (150, 126), "x": (150, 42), "y": (0, 126)},
    "u-v-w-u'-u u-x-w-y-u v-x-u'-y-v",
)
COUNTEREXAMPLE = Example(
    {
        "u": (0, 30), "v": (0, 110), "w": (0, 190),
        "b_1": (150, 10), "b_2": (150, 75), "b_3": (150, 145), "b_4": (150, 210),
        "c_1": (300, 10), "c_2": (300, 75), "c_3": (300, 145), "c_4": (300, 210),
        "d_1": (450, 0), "d_2": (450, 48), "d_3": (450, 86), "d_4": (450, 124), "d_5": (450, 172), "d_6": (450, 210),
    },
    "u-v-w u-b_1-b_2-u w-b_3-b_4-w b_1-c_1-b_2-c_2-b_1 b_3-c_3-b_4-c_4-b_3 "
    "d_3-c_2-c_1-d_1-d_2-c_1 d_6-c_4-c_3-d_4-d_5-c_3",
)
# fmt: on


def branch_panels(graph: Graph, rule: Branching, *titles: str) -> list[Panel]:
    return [Panel(title, graph, {"deleted": branch}) for title, branch in zip(titles, rule.deletions, strict=True)]


def cycle_edges(cycle: Path) -> Edges:
    return frozenset(edges_along((*cycle, cycle[0])))


def bands(layers: Layers) -> dict[str, Vertices]:
    """A long path is drawn folded, so its layers share one band."""
    named = {"D": layers.D, "C": layers.C, "A": layers.A, "B": layers.B, "B_1": layers.B_i(1)}
    if layers.B_i(4):
        named["B_2, B_3, ..."] = frozenset().union(*layers.levels[2:])
    else:
        named |= {"B_2": layers.B_i(2), "B_3": layers.B_i(3)}
    return {name: members for name, members in named.items() if members}


def p3() -> str:
    path = P3.path("u-v-w")
    before = Panel("G", P3.graph, {"chosen": edges_along(path)})
    branches = branch_panels(P3.graph, p3_at(path), "branch 1", "branch 2")
    return side_by_side("The rule P3", P3, [before, *branches], {"chosen": "an induced P3"} | DELETED)


def b1() -> str:
    graph = LONG_PATH.graph
    path = tuple(graph.vertices)
    labels = {e: f"e_{i}" for i, e in enumerate(edges_along(path), start=1)}
    before = Panel(
        "G", graph, {"chosen": labels}, edge_labels=labels, note="only the two ends may have other neighbours"
    )
    odd, even = branch_panels(graph, b1_at(path), "branch 1: e_1, e_3, e_5", "branch 2: e_2, e_4, e_6")
    return branching("Rule B1", LONG_PATH, before, (odd, even), {"chosen": "a long thin path"} | DELETED)


def b2() -> str:
    graph = CONFLICTS.graph
    e = edge(*CONFLICTS.path("x-y"))
    before = Panel("G", graph, {"chosen": [e], "conflicts": conflicts(graph, e)}, edge_labels={e: "e"})
    branches = branch_panels(graph, b2_at(graph, e), "branch 1: e", "branch 2: F_e")
    return side_by_side("Rule B2", CONFLICTS, [before, *branches], E_AND_F_E | DELETED)


def b3() -> str:
    cycle = tuple(SQUARE.graph.vertices)
    before = Panel("G", SQUARE.graph, {"chosen": cycle_edges(cycle)})
    branches = branch_panels(SQUARE.graph, b3_at(cycle), "branch 1", "branch 2")
    return side_by_side("Rule B3", SQUARE, [before, *branches], {"chosen": "an induced C4"} | DELETED)


def all_layers() -> str:
    layers = Layers(ALL_LAYERS.graph, ALL_LAYERS.path("u-v-w"))
    panel = Panel(
        "The layers around u-v-w",
        layers.graph,
        styles={"chosen": edges_along(layers.path)},
        colours={"green": layers.B_u, "yellow": layers.B_w},
        bands=bands(layers),
        gaps={f"E_{i}": layers.E_i(i)[0] for i in (0, 1)},
    )
    legend = {"chosen": "the induced path", "green": "in B_u", "yellow": "in B_w"}
    return side_by_side("The layers of rule B4", ALL_LAYERS, [panel], legend)


def j_note(layers: Layers) -> str:
    return f"j = {layers.j}".replace("inf", "∞")


def split_panels(example: Example) -> tuple[Panel, Panel, Panel]:
    """G, G_1 and G_2 for the first split of B4 on u-v-w."""
    step = next(first_stage(Layers(example.graph, example.path("u-v-w")), Chooser()))
    assert isinstance(step, Split)
    G_1, G_2 = split(step.layers, step.e)

    def panel(title: str, layers: Layers, **styles: Edges) -> Panel:
        return Panel(title, layers.graph, styles, bands=bands(layers), note=j_note(layers))

    return (
        panel("G", step.layers, chosen=frozenset([step.e]), conflicts=step.F_e),
        panel("G_1 = G \N{MINUS SIGN} e", G_1, deleted=frozenset([step.e])),
        panel("G_2 = G \N{MINUS SIGN} F_e", G_2, deleted=step.F_e, marked=G_2.marked),
    )


def b4_first() -> str:
    G, G_1, G_2 = split_panels(STAGES)
    G_1.bands = G_2.bands = {}  # vertices that are cut off would seem to lie in them
    return branching("B4's first stage", STAGES, G, (G_1, G_2), E_AND_F_E | DELETED)


def b4_marking() -> str:
    G, G_1, G_2 = split_panels(MARKING)
    x, y = MARKING.path("x-y")
    G_2.moved = {x: (MARKING.points[y][0], MARKING.points[x][1])}
    G_2.note = f"x has moved to B_2; {G_2.note}"
    return branching("A split that marks edges", MARKING, G, (G_1, G_2), E_AND_F_E | DELETED | {"marked": "marked"})


def first_stage_instance() -> FirstStageInstance:
    """G_1 of the running example."""
    steps = first_stage(Layers(STAGES.graph, STAGES.path("u-v-w")), Chooser())
    return next(step for step in steps if isinstance(step, FirstStageInstance))


def b4_second() -> str:
    first = first_stage_instance()
    a, b = second_stage(first)
    (path,) = a.paths
    before = Panel("G_1", first.layers.graph, {"chosen": edges_along(path)}, bands=bands(first.layers))
    G_1a = Panel("G_1a", a.graph, {"deleted": a.cut})
    G_1b = Panel("G_1b", b.graph, {"deleted": b.cut})
    return branching("B4's second stage", STAGES, before, (G_1a, G_1b), {"chosen": "a path of 7 vertices"} | DELETED)


def b4_third() -> str:
    panels = []
    for name, second in zip(("G_1a", "G_1b"), second_stage(first_stage_instance()), strict=True):
        third = third_stage(second, STAGES.path("u-v-w"))
        note = f"|S| = {len(third.S)}; this branch deletes {len(third.deleted)} edges in all"
        panels.append(
            Panel(f"{name} \N{MINUS SIGN} S", second.graph, {"deleted": third.S}, {"yellow": third.H}, note=note)
        )
    return side_by_side("B4's third stage", STAGES, panels, {"yellow": "in H", "deleted": "in S"})


def b5() -> str:
    cycle = OCTAHEDRON.path("u-v-w-u'")
    b3_step, *later_steps = inner_rules(b5_at(OCTAHEDRON.graph, cycle, Chooser()))

    def panel(title: str, step: InnerRule, **styles: Edges) -> Panel:
        layers = Layers(step.graph, cycle[:3])
        colours = {"yellow": layers.C, "green": layers.B_u}
        return Panel(title, step.graph, styles, colours, note=f"next: {step.branching.rule}")

    panels = [panel("G", b3_step, chosen=cycle_edges(cycle))]
    panels[0].note += " on u, x, w, y"
    for step, branch in zip(later_steps, b3_step.branching.deletions, strict=True):
        panels.append(panel(f"G_{step.name}", step, deleted=branch))
    legend = {"chosen": "the cycle u, v, w, u'", "yellow": "in C", "green": "in B_u"} | DELETED
    return side_by_side("Rule B5", OCTAHEDRON, panels, legend)


def inner_rules(b5: Branching) -> list[InnerRule]:
    return [step for step in b5.steps if isinstance(step, InnerRule)]


def b5_worst_case() -> str:
    """The tree of B5's first case, with the size of each branch on its line."""
    network = cluster_corpus.load("multipartite-2-2-2-2")
    number = {vertex: index for index, vertex in enumerate(network)}
    graph = Graph.from_edges(len(number), [(number[x], number[y]) for x, y in network.edges])
    rule = rule_b5(graph, Chooser())
    assert rule is not None
    figure = Figure("The worst case of rule B5")
    level_height = 64

    def place(name: str) -> tuple[float, float]:
        """The digits of an instance's name, less one each, are its position within its level in binary."""
        position = int("0" + name.replace("1", "0").replace("2", "1"), base=2)
        return WIDTH * (position + 0.5) / 2 ** len(name), 22 + level_height * len(name)

    for step in inner_rules(rule):
        x, y = place(step.name)
        figure.text(x, y, f"{step.branching.rule} on G" + (f"_{step.name}" if step.name else ""), "title")
        for digit, branch in zip("12", step.branching.deletions, strict=True):
            child_x, child_y = place(step.name + digit)
            figure.line((x, y + 15), (child_x, child_y - 15), "arrow")
            outwards = -14 if digit == "1" else 14
            figure.text((x + child_x) / 2 + outwards, (y + child_y) / 2 - 10, str(len(branch)), "note")
            if step.branching.rule is Rule.B2:
                deleted = len(graph.edges) - len(step.graph.edges) + len(branch)
                figure.text(child_x, child_y, f"k \N{MINUS SIGN} {deleted}")
    return figure.svg(place("111")[1] + 12, {"arrow": "a branch, with the number of edges that it deletes"})


def counterexample() -> str:
    layers = Layers(COUNTEREXAMPLE.graph, COUNTEREXAMPLE.path("u-v-w"))
    styles = {"chosen": layers.E_i(0), "added": sorted(COUNTEREXAMPLE.edges("d_1-d_2 d_4-d_5"))}
    panel = Panel("counterexample", layers.graph, styles, bands=bands(layers))
    legend = {"chosen": "the eight edges of E_0", "added": "the two edges that Tsur's graph lacks"}
    return side_by_side("The corpus graph counterexample", COUNTEREXAMPLE, [panel], legend)


PICTURES = {
    "p3": p3,
    "b1": b1,
    "b2": b2,
    "b3": b3,
    "layers": all_layers,
    "b4-first": b4_first,
    "b4-marking": b4_marking,
    "b4-second": b4_second,
    "b4-third": b4_third,
    "b5": b5,
    "b5-worst-case": b5_worst_case,
    "counterexample": counterexample,
}


def main(folder: pathlib.Path) -> None:
    for name, draw in PICTURES.items():
        write_text(folder / f"{name}.svg", draw())


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]))
