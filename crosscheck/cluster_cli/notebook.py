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

_TEXT_WIDTH = 100  # columns; a notebook has no terminal to ask


class Trace:
    """What `trace` returns. As the value of a notebook's cell it is the page, and printed it is the terminal's tree."""

    def __init__(self, outline: Outline) -> None:
        self._outline = outline

    def __repr__(self) -> str:
        text = io.StringIO()
        terminal.show(self._outline, make_console(file=text, width=_TEXT_WIDTH, force_jupyter=False))
        return text.getvalue().rstrip()

    def _repr_html_(self) -> str:
        """In a frame of its own, so that its style and keys leave the notebook alone."""
        document = html.escape(page.render(self._outline))
        return f'<iframe sandbox="allow-scripts" style="width:100%;height:720px;border:0" srcdoc="{document}"></iframe>'


def trace(
    G: Any, k: int | None = None, algorithm: str = "tsur", *, seed: int | None = None, time_limit: float | None = 10
) -> Trace:
    """What `cluster-deletion trace` shows, for the networkx graph `G`.

    With `k`, it traces the decision whether k deletions suffice. Without, it finds the optimum and traces the two
    decisions that prove it. `algorithm` is "tsur", "bocker-damaschke", "p3" or "by-cluster". A `seed` breaks ties at
    random, repeatably. After `time_limit` seconds the trace stops and is marked incomplete; None sets no limit.

    >>> import networkx as nx
    >>> print(repr(trace(nx.path_graph(3))).splitlines()[1])
    Optimum: 1 deletion
    """
    outline = Outline(View())
    clock = Clock(time_limit)

    def check() -> None:
        if clock.expired:
            raise TimeoutError

    with suppress(TimeoutError):
        trace_search(as_labelled(G), outline.add, k, algorithm, seed, check=check)
    outline.close()
    return Trace(outline)
