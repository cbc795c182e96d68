"""The trace as one self-contained HTML file, put together from page.html, page.css, page.js and the scenes."""

from __future__ import annotations

import json
from dataclasses import asdict
from importlib.resources import files
from string import Template
from typing import Any

from cluster_deletion.graph import Edges
from cluster_graphs.text import plain

from . import layout, lessons, narration
from .outline import Outline
from .scenes import Scene, Storyboard

_LONGEST_LABEL = 12  # characters drawn in a vertex; its tooltip has the whole label


def render(outline: Outline) -> str:
    # With no "<" in it, no label can close the script element or open a comment.
    data = json.dumps(_PageData(outline).as_json(), separators=(",", ":")).replace("<", "\\u003c")
    return Template(_resource("page.html")).substitute(
        style=_resource("page.css"), script=_resource("page.js"), data=data
    )


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


class _PageData:
    """What page.js reads. Edges, scenes and drawings refer to each other by their positions in these lists."""

    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self.storyboard = Storyboard(outline)
        self.graph = self.storyboard.graph
        self.labels = [plain(label) for label in outline.header["vertices"]]
        self.short_labels = [_shortened(label) for label in self.labels]
        self.edge_index = {e: index for index, e in enumerate(self.graph.edges)}
        self.scene_index = {scene: index for index, scene in enumerate(self.storyboard.scenes)}
        self.whole = self._whole_drawing()
        self.drawings = {self.whole: 0}

    def as_json(self) -> dict[str, Any]:
        scenes = self.storyboard.scenes
        if self.whole.headings and not scenes[0].layers:
            scenes[0].lesson = f"{lessons.LAYERS} {scenes[0].lesson}"
        return {
            "title": narration.title(self.outline),
            "conclusion": narration.conclusion(self.outline),
            "summary": narration.summary(self.outline, self.storyboard.notation),
            "labels": self.labels,
            "shortLabels": self.short_labels,
            "edges": self.graph.edges,
            "scenes": [self._scene(scene) for scene in scenes],
            "drawings": [asdict(drawing) for drawing in self.drawings],
        }

    def _whole_drawing(self) -> layout.Drawing:
        """The layers of the first rule if they hold every vertex, so that nothing moves when the reader gets there."""
        first_rule = next((scene for scene in self.storyboard.scenes if scene.chosen), None)
        drawing = first_rule.arrangement if first_rule else None
        if drawing and len(drawing.points) == len(self.labels):
            return drawing
        return layout.by_springs(self.graph, max(map(len, self.short_labels), default=0))

    def _scene(self, scene: Scene) -> dict[str, Any]:
        return {
            "parent": self.scene_index[scene.parent] if scene.parent else None,
            "title": scene.title,
            "shortTitle": scene.short_title or scene.title,
            "lines": scene.lines,
            "lesson": scene.lesson,
            "sets": scene.sets,
            "solved": scene.solved,
            "closed": scene.closed,
            "deleted": self._edges(scene.deleted),
            "chosen": self._edges(scene.chosen),
            "chosenVertex": scene.chosen_vertex,
            "conflicts": self._edges(scene.conflicts),
            "marked": self._edges(scene.marked),
            "H": sorted(scene.H),
            "roles": scene.roles,
            "layers": {name: sorted(members) for name, members in scene.layers.items()},
            "drawing": self._drawing_index(scene.arrangement),
        }

    def _edges(self, edges: Edges) -> list[int]:
        """An invalid trace may name edges that the graph lacks."""
        return sorted(self.edge_index[e] for e in edges if e in self.edge_index)

    def _drawing_index(self, arrangement: layout.Drawing | None) -> int | None:
        if arrangement is None:
            return None
        return self.drawings.setdefault(arrangement, len(self.drawings))


def _shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"
