"""Draw the README's picture from a real trace: `picture.py FILE`."""

from __future__ import annotations

import io
import re
import sys

import cluster_corpus
from cluster_cli.console import make_console
from cluster_cli.display import terminal
from cluster_cli.display.outline import Outline, View
from cluster_graphs.files import write_text
from cluster_oracle.traces.run import trace_search

GRAPH = "b4-marking"
COLUMNS = 80


def main(path: str) -> None:
    entry = cluster_corpus.find(GRAPH)
    assert entry is not None
    outline = Outline(View())
    trace_search(cluster_corpus.build(entry.source), outline.add)
    console = make_console(file=io.StringIO(), width=COLUMNS, record=True, color_system="truecolor")
    terminal.show(outline, console)
    svg = console.export_svg(title=f"cluster-deletion trace {GRAPH}", unique_id="trace")
    write_text(path, re.sub(r"\s*@font-face \{.*?\}", "", svg, flags=re.DOTALL))  # it would fetch a web font


if __name__ == "__main__":
    main(sys.argv[1])
