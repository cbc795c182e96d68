"""Lines of terminal text that wrap without breaking the guides of a tree."""

from __future__ import annotations

import re

from rich.console import Console
from rich.text import Text

_NARROWEST_TEXT = 20  # columns; deep in a tree, a line rather overflows than becomes a column of single words
_HANGING_INDENT = 2
_FORMULA = re.compile(r"k \S+ -> | <?= ")  # the parts of "k 5 -> 4" and "p <= 2" that hold spaces
_UNBREAKABLE_SPACE = "\ue000"  # rich breaks at a real no-break space. Labels have their unprintable characters escaped


class SheetFull(Exception):
    """More lines were written than the sheet has room for."""


class Sheet:
    def __init__(self, console: Console, most_lines: float) -> None:
        self.console = console
        self.most_lines = most_lines
        self.lines: list[Text] = []

    def write(self, guides: str, text: str, style: str = "", label: str = "", guides_below: str = "") -> None:
        """Write `guides`, a bold `label` and `text`. Further lines of the text start with `guides_below`, if given."""
        guides_below = guides_below or guides
        indent = " " * max(len(label), _HANGING_INDENT)
        width = max(_NARROWEST_TEXT, self.console.width - len(guides_below) - len(indent))
        first, *further = (Text(line, style) for line in self._wrap(text, width))
        self.lines.append(Text.assemble((guides, "dim"), (label, f"bold {style}"), first))
        self.lines += [Text.assemble((guides_below, "dim"), indent, line) for line in further]
        if len(self.lines) > self.most_lines:
            raise SheetFull

    def heading(self, text: str) -> None:
        self.lines.append(Text())
        self.write("", text, "bold underline")

    def print(self) -> None:
        for line in self.lines:
            self.console.print(line, no_wrap=True, crop=False)

    def _wrap(self, text: str, width: int) -> list[str]:
        """No line ends inside a formula such as k = 4."""
        joined = _FORMULA.sub(lambda formula: formula[0].replace(" ", _UNBREAKABLE_SPACE), text)
        lines = Text(joined).wrap(self.console, width, overflow="fold")
        return [line.plain.replace(_UNBREAKABLE_SPACE, " ").rstrip() for line in lines]
