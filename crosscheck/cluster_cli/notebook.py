"""A trace that shows itself: as the page in a notebook, and as the terminal's tree anywhere else."""

from __future__ import annotations

import html
import io
from contextlib import suppress
from typing import Any

from cluster_graphs.networks import as_labelled
from cluster_oracle.processes.clock import Clock
from cluster_oracle.traces.run import trace_search

from .console import make_console
from .display import page, terminal
from .display.outline import Outline, View

__all__ = ["Trace", "trace"]


class Trace:
    def __init__(self, outline: Outline) -> None:
        self._outline = outline

    def __repr__(self) -> str:
        terminal.show(self._outline, make_console(file=(text := io.StringIO()), width=100, force_jupyter=False))
        return text.getvalue().rstrip()

    def _repr_html_(self) -> str:
        """In a frame of its own, so that its style and keys leave the notebook alone."""
        document = html.escape(page.render(self._outline))
        return f'<iframe sandbox="allow-scripts" style="width:100%;height:720px;border:0" srcdoc="{document}"></iframe>'


def trace(
    G: Any, k: int | None = None, algorithm: str = "tsur", *, seed: int | None = None, time_limit: float | None = 10
) -> Trace:
    """What `cluster-deletion trace` shows, for a networkx graph. After `time_limit` seconds it is marked incomplete."""
    outline, clock = Outline(View()), Clock(time_limit)

    def check() -> None:
        if clock.expired:
            raise TimeoutError

    with suppress(TimeoutError):
        trace_search(as_labelled(G), outline.add, k, algorithm, seed, check=check)
    outline.close()
    return Trace(outline)
