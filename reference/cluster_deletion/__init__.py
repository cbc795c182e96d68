"""The reference implementation of D. Tsur, "Cluster deletion revisited" (arXiv:1907.08399).

The names in `__all__` are public, as are those of `cluster_deletion.formats` and `cluster_deletion.trace.events`.
"""

from typing import TYPE_CHECKING, Any

from .labelled import SimplifiedGraphWarning
from .result import Result, Status

if TYPE_CHECKING:
    from .api import decide, minimize

__all__ = ["Result", "SimplifiedGraphWarning", "Status", "decide", "minimize"]


def __getattr__(name: str) -> Any:
    # Loaded on demand, so that a checker can read a graph file without the rules ever being in its process.
    if name in ("decide", "minimize"):
        from . import api

        return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
