"""Small graphs as SVG, in the colours of the trace page. Lengths are in pixels, and `G_12` gets a subscript."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from cluster_deletion.graph import Edge, Edges, Graph, Path, edges_along

Point = tuple[float, float]

WIDTH = 760  # of a page of the manual
_RADIUS = 13
_SUBSCRIPT_DROP = 4
_LEGEND_HEIGHT = 36
_LEGEND_SAMPLE = 42  # the width of a sample, with the gap after it
_LEGEND_LETTER = 7.5  # a generous width for one letter of its text
_STYLE = """
text { font: 14px "Helvetica Neue", Arial, sans-serif; fill: #1c2128; text-anchor: middle; }
tspan.sub { font-size: 11px; }
text.title { font-weight: bold; }
text.note { fill: #57606a; }
text.key { font-size: 13px; text-anchor: start; }
path { fill: none; stroke: #1c2128; stroke-width: 1.4; }
path.chosen { stroke: #0550ae; stroke-width: 4.5; }
path.conflicts { stroke: #c46a00; stroke-width: 3.5; stroke-dasharray: 9 4; }
path.deleted { stroke: #cf222e; stroke-width: 3; stroke-dasharray: .1 6; stroke-linecap: round; }
path.marked { stroke: #8250df; stroke-width: 6; }
path.added { stroke: #1a7f37; stroke-width: 4; stroke-dasharray: 5 2; }
path.core { stroke: #fff; stroke-width: 2.4; }
path.arrow { stroke: #8c959f; marker-end: url(#head); }
path.divider { stroke: #d0d7de; stroke-width: 1; }
circle { fill: #fff; stroke: #1c2128; }
circle.yellow { fill: #ffe08a; }
circle.green { fill: #bfe8c8; }
rect.band { fill: #f0f3f6; }
"""
_ARROW_HEAD = (
    '<marker id="head" markerWidth="8" markerHeight="8" refX="7" refY="4" orient="auto">'
    '<polygon points="0,1 8,4 0,7" fill="#8c959f"/></marker>'
)


class Example:
    """A graph with a name and a place for each vertex. `edges` lists paths, as in "u-v-w v-x"."""

    def __init__(self, places: Mapping[str, Point], edges: str) -> None:
        self.names = list(places)
        self.points = list(places.values())
        self.graph = Graph.from_edges(len(places), self.edges(edges))

    def path(self, names: str) -> Path:
        return tuple(self.names.index(name) for name in names.split("-"))

    def edges(self, paths: str) -> Edges:
        found: set[Edge] = set()
        for names in paths.split():
            found.update(edges_along(self.path(names)))
        return frozenset(found)


@dataclass
class Panel:
    """One graph of a figure. `styles` and `colours` are keyed by a class of the style sheet."""

    title: str
    graph: Graph
    styles: Mapping[str, Iterable[Edge]] = field(default_factory=dict)
    colours: Mapping[str, Iterable[int]] = field(default_factory=dict)
    bands: Mapping[str, Iterable[int]] = field(default_factory=dict)  # named sets of vertices, shaded as columns
    gaps: Mapping[str, Edge] = field(default_factory=dict)  # a name for the space between bands that an edge spans
    edge_labels: Mapping[Edge, str] = field(default_factory=dict)
    moved: Mapping[int, Point] = field(default_factory=dict)  # vertices that leave their place in the example
    note: str = ""


class Figure:
    def __init__(self, description: str) -> None:
        self.description = description
        self.elements: list[str] = []

    def text(self, x: float, y: float, text: str, style: str = "") -> None:
        """Centred on (x, y)."""
        escaped = html.escape(text, quote=False)
        # A subscript drops below the line, and the text after it climbs back.
        dropped = rf'<tspan class="sub" dy="{_SUBSCRIPT_DROP}">\1</tspan><tspan dy="-{_SUBSCRIPT_DROP}">\2</tspan>'
        marked_up = re.sub(r"_([a-z0-9]+)([^_]*)", dropped, escaped)
        self.elements.append(f'<text x="{x:g}" y="{y + 5:g}"{_class(style)}>{marked_up}</text>')

    def line(self, start: Point, end: Point, style: str = "") -> None:
        self.elements.append(f'<path d="M{start[0]:g} {start[1]:g}L{end[0]:g} {end[1]:g}"{_class(style)}/>')
        if style == "marked":
            self.line(start, end, "core")

    def circle(self, centre: Point, colour: str = "", radius: float = _RADIUS) -> None:
        self.elements.append(f'<circle cx="{centre[0]:g}" cy="{centre[1]:g}" r="{radius:g}"{_class(colour)}/>')

    def panel(self, example: Example, panel: Panel, centre: float, top: float) -> float:
        """Draw a panel, and return the height at which it ends."""
        xs = [x for x, _ in example.points]
        left = centre - (min(xs) + max(xs)) / 2
        first_row = top + (76 if panel.bands else 48)
        last_row = first_row + max(y for _, y in example.points)
        places = dict(enumerate(example.points)) | dict(panel.moved)
        points = {vertex: (left + x, first_row + y) for vertex, (x, y) in places.items()}

        self.text(centre, top + 14, panel.title, "title")
        for name, members in panel.bands.items():
            self._band(name, [points[vertex][0] for vertex in members], top + 32, last_row + _RADIUS + 7)
        for name, (x, y) in panel.gaps.items():
            self.text((points[x][0] + points[y][0]) / 2, top + 45, name, "note")
        self._edges(panel, points)
        colour_of = {vertex: colour for colour, members in panel.colours.items() for vertex in members}
        for vertex, point in points.items():
            self.circle(point, colour_of.get(vertex, ""))
            self.text(point[0], point[1] - 1, example.names[vertex])
        if not panel.note:
            return last_row + 26
        self.text(centre, last_row + 36, panel.note, "note")
        return last_row + 50

    def svg(self, bottom: float, legend: Mapping[str, str]) -> str:
        """The whole file, with a legend below `bottom` that says what each style and colour means."""
        height = bottom + 4
        if legend:
            self._legend(legend, bottom + _LEGEND_HEIGHT / 2)
            height = bottom + _LEGEND_HEIGHT
        size = f'width="{WIDTH}" height="{height:g}"'
        head = [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {WIDTH} {height:g}">',
            f"<title>{html.escape(self.description)}</title>",
            f"<style>{_STYLE}</style>",
            _ARROW_HEAD,
            f'<rect {size} fill="#fff"/>',
        ]
        return "\n".join([*head, *self.elements, "</svg>\n"])

    def _band(self, name: str, xs: list[float], top: float, bottom: float) -> None:
        left, right = min(xs) - _RADIUS - 7, max(xs) + _RADIUS + 7
        size = f'width="{right - left:g}" height="{bottom - top:g}"'
        self.elements.append(f'<rect x="{left:g}" y="{top:g}" {size} rx="8" class="band"/>')
        self.text((left + right) / 2, top + 13, name, "note")

    def _edges(self, panel: Panel, points: Mapping[int, Point]) -> None:
        style_of = dict.fromkeys(panel.graph.edges, "")
        for style, edges in panel.styles.items():
            style_of |= dict.fromkeys(sorted(edges), style)
        for (x, y), style in style_of.items():
            self.line(points[x], points[y], style)
        for (x, y), label in panel.edge_labels.items():
            (x1, y1), (x2, y2) = points[x], points[y]
            self.text((x1 + x2) / 2, (y1 + y2) / 2 - 16, label)

    def _legend(self, legend: Mapping[str, str], y: float) -> None:
        widths = {style: _LEGEND_SAMPLE + _LEGEND_LETTER * len(text) + 16 for style, text in legend.items()}
        x = (WIDTH - sum(widths.values())) / 2
        for style, text in legend.items():
            if style in ("yellow", "green"):
                self.circle((x + 26, y), style, radius=8)
            else:
                self.line((x, y), (x + 34, y), style)
            self.text(x + _LEGEND_SAMPLE, y, text, "key")
            x += widths[style]


def _class(style: str) -> str:
    return f' class="{style}"' if style else ""


def side_by_side(description: str, example: Example, panels: list[Panel], legend: Mapping[str, str]) -> str:
    figure = Figure(description)
    return figure.svg(_row(figure, example, panels, top=4), legend)


def branching(
    description: str, example: Example, before: Panel, branches: tuple[Panel, Panel], legend: Mapping[str, str]
) -> str:
    """The graph above, and an arrow to each of its two branches below."""
    figure = Figure(description)
    bottom = figure.panel(example, before, WIDTH / 2, top=4)
    for side in (-1, 1):
        figure.line((WIDTH / 2 + side * 40, bottom + 2), (WIDTH / 2 + side * 130, bottom + 28), "arrow")
    return figure.svg(_row(figure, example, list(branches), top=bottom + 32), legend)


def _row(figure: Figure, example: Example, panels: list[Panel], top: float) -> float:
    share = WIDTH / len(panels)
    bottom = max(figure.panel(example, panel, (index + 0.5) * share, top) for index, panel in enumerate(panels))
    for index in range(1, len(panels)):
        figure.line((index * share, top + 6), (index * share, bottom - 6), "divider")
    return bottom
