"""Independent exact solvers for Cluster Deletion, and the tools that check one solver against another.

The names in `__all__` are public, as are those of `cluster_oracle.testing`.
"""

from typing import TYPE_CHECKING, Any

from .bounds import EngineError
from .engines import ENGINES

if TYPE_CHECKING:
    from .solving import solve

__all__ = ["ENGINES", "EngineError", "solve"]


def __getattr__(name: str) -> Any:
    # Loaded on demand, so that the certificate checker can run with no solver in its process.
    if name == "solve":
        from .solving import solve

        return solve
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
