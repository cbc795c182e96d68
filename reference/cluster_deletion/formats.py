"""Reading graph files. docs/formats.md states the rules."""

from cluster_graphs.formats import FORMATS, InputError, read_graph

__all__ = ["FORMATS", "InputError", "read_graph"]
