"""Independent exact solvers for Cluster Deletion, and the tools that check one solver against another."""

from cluster_graphs import __version__

from .engines import ENGINES
from .engines.runner import solve
from .errors import EngineError

__all__ = ["ENGINES", "EngineError", "__version__", "solve"]
