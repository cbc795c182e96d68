"""The one way that we set up rich, so that outside text is never taken for markup."""

from __future__ import annotations

from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table


def make_console(**options: Any) -> Console:
    return Console(markup=False, emoji=False, highlight=False, **options)


def make_table(*headings: str, title: str | None = None) -> Table:
    """A heading that starts with ">" marks a column of numbers, aligned right."""
    table = Table(
        title=title, title_justify="left", title_style="bold", box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False
    )
    for heading in headings:
        if heading.startswith(">"):
            table.add_column(heading.removeprefix(">"), justify="right", overflow="fold")
        else:
            table.add_column(heading, overflow="fold")
    return table
