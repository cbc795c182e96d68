"""The reference implementation of D. Tsur, "Cluster deletion revisited" (arXiv:1907.08399).

In the paper's order: `graph` and `almost_clique` (Section 2); `rules.b1` to `rules.b3`, `layers`, `stages` and
`rules.b4` (Section 3); `rules.b5` (Section 4). `algorithms` orders the rules, and `search` applies them.
Those modules are there to be read; only the names in `__all__` are public.
"""

from cluster_graphs import __version__
from cluster_graphs.labelled import SimplifiedGraphWarning
from cluster_graphs.result import Result, Status

from .api import decide, minimize

__all__ = ["Result", "SimplifiedGraphWarning", "Status", "__version__", "decide", "minimize"]
