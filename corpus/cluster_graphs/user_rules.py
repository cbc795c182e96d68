"""A rule that a user wrote: finding it in its file, calling it, and checking the form of what it gives.

A rule is a function that takes a networkx graph and yields a branching for each place where it applies. A branching is
a list of branches, and a branch is a collection of edges to delete.
"""

from __future__ import annotations

import reprlib
import runpy
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from .labelled import Pair
from .text import counted, plain

RuleFunction = Callable[[Any], Any]
Branch = frozenset[Pair]

_EDGES_SHOWN = 60  # of the graph in a message
_END = object()
_UNTOUCHED = "cluster-deletion: untouched"


class RuleError(ValueError):
    """A user's rule cannot be loaded, fails, or gives something that is not a branching of its graph."""


class _Malformed(Exception):
    """What is wrong with a branching."""


@dataclass(frozen=True)
class UserRule:
    """`source` is FILE.py:NAME, if the rule came from a file. Such a rule can be sent to another process."""

    name: str
    function: RuleFunction
    source: str | None = None

    @classmethod
    def load(cls, source: str) -> UserRule:
        """This runs the user's file."""
        file, _, name = source.rpartition(":")
        if not file or not name.isidentifier():
            raise RuleError(plain(f"expected a rule as FILE.py:NAME, but found {source!r}"))
        if not Path(file).is_file():
            raise RuleError(plain(f"{file}: there is no such file"))
        defined = _run_file(Path(file).resolve(), Path(file).stat().st_mtime_ns)
        if not callable(defined.get(name)):
            raise RuleError(plain(f"{file} has no function called {name}"))
        return cls(name, defined[name], source)

    @classmethod
    def of(cls, function: RuleFunction) -> UserRule:
        if not callable(function):
            raise TypeError(f"a rule is a function of a networkx graph, not {reprlib.repr(function)}")
        named = getattr(function, "func", function)  # of a partial
        return cls(getattr(named, "__name__", type(named).__name__), function)

    def __reduce__(self) -> tuple[Any, ...]:
        if self.source is None:
            return UserRule.of, (self.function,)
        return _loaded_again, (str(Path(self.source.rpartition(":")[0]).resolve()), self.name, self.source)

    def branchings(self, order: int, edges: Sequence[Pair]) -> Iterator[list[Branch]]:
        """What the rule gives on the graph with the vertices 0, ..., order - 1. An edge has its smaller end first."""
        import networkx as nx

        network = nx.Graph()
        network.add_nodes_from(range(order))
        network.add_edges_from(edges)
        # networkx empties this cache at each change, which spares a comparison of the whole graph at every place.
        network.__networkx_cache__[_UNTOUCHED] = True
        present = set(edges)
        places = None
        while True:
            try:
                with redirect_stdout(sys.stderr):  # standard output is for answers
                    if places is None:
                        given = self.function(network)
                        places = iter(() if given is None else given)
                    place = next(places, _END)
                    branching = None if place is _END else _branching(place, present)
                may_have_changed = branching is None or _UNTOUCHED not in network.__networkx_cache__
                if may_have_changed and not _is_unchanged(network, order, edges):
                    raise _Malformed("changed its graph; let it work on G.copy()")
            except _Malformed as fault:
                raise self.error(str(fault), order, edges, _where_paused(places)) from None
            except (MemoryError, TimeoutError):
                raise
            except (Exception, SystemExit) as error:
                raise self.raised(error, order, edges) from error
            if branching is None:
                return
            yield branching

    def error(self, fault: str, order: int, edges: Sequence[Pair], where: str | None = None) -> RuleError:
        """`where` is the place in the user's file, and by default the rule's first line."""
        code = getattr(self.function, "__code__", None)
        where = where or (f"{code.co_filename}, line {code.co_firstlineno}" if code else self.source or self.name)
        listed = " ".join(f"{x}-{y}" for x, y in edges[:_EDGES_SHOWN]) + (" ..." if len(edges) > _EDGES_SHOWN else "")
        graph = f"{counted(order, 'vertex', 'vertices')}, numbered from 0, and {counted(len(edges), 'edge')}"
        return RuleError(plain(f"{where}: the rule {self.name} {fault}. The graph has {graph}: {listed or 'none'}"))

    def raised(self, error: BaseException, order: int, edges: Sequence[Pair]) -> RuleError:
        return self.error(f"raised {_named(error)}", order, edges, _where_raised(error, self.file))

    @property
    def file(self) -> str | None:
        code = getattr(getattr(self.function, "func", self.function), "__code__", None)
        return code.co_filename if code else None


def with_rule_names(algorithm: str, rules: Iterable[UserRule]) -> str:
    """What a result is credited to, as in "tsur+twins". It is only as right as those rules are."""
    return "+".join([algorithm, *(rule.name for rule in rules)])


def _loaded_again(file: str, name: str, source: str) -> UserRule:
    """A worker may have another working folder."""
    return UserRule(name, UserRule.load(f"{file}:{name}").function, source)


@cache
def _run_file(path: Path, _modified: int) -> dict[str, Any]:
    """As a script, it may import its neighbours. They come last, so that they cannot hide our own imports."""
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    try:
        with redirect_stdout(sys.stderr):
            return runpy.run_path(str(path), run_name=f"rules_in_{path.stem}")
    except SyntaxError as error:
        raise RuleError(plain(f"{error.filename or path}, line {error.lineno}: {error.msg}")) from None
    except (Exception, SystemExit) as error:
        where = _where_raised(error, str(path)) or path
        raise RuleError(plain(f"{where}: loading the file raised {_named(error)}")) from error


def _branching(place: Any, present: set[Pair]) -> list[Branch]:
    branches = [_branch(branch, present) for branch in _items(place, "a branching, which is a list of branches")]
    if not branches:
        raise _Malformed("gave a branching with no branch; where it does not apply, let it yield nothing")
    return branches


def _branch(given: Any, present: set[Pair]) -> Branch:
    edges = frozenset(_edge(ends, present) for ends in _items(given, "a branch, which is a collection of edges"))
    if not edges:
        raise _Malformed("gave an empty branch, on which the search would never end")
    return edges


def _edge(given: Any, present: set[Pair]) -> Pair:
    ends = _items(given, "an edge; a rule yields lists of branches, as in [{(u, v)}, {(v, w)}]")
    try:
        x, y = sorted(ends)
        if (x, y) in present:
            return int(x), int(y)
    except (TypeError, ValueError):
        pass
    raise _Malformed(f"named {reprlib.repr(given)}, which is not an edge")


def _items(given: Any, expected: str) -> list[Any]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise _Malformed(f"gave {reprlib.repr(given)} in place of {expected}")
    return list(given)


def _is_unchanged(network: Any, order: int, edges: Sequence[Pair]) -> bool:
    has_edges = network.number_of_edges() == len(edges) and all(network.has_edge(x, y) for x, y in edges)
    return has_edges and len(network) == order and all(x in network for x in range(order))


def _named(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}" if str(error) else type(error).__name__


def _where_paused(places: Any) -> str | None:
    """The line of the `yield`, if the rule is a generator that has not ended."""
    frame = getattr(places, "gi_frame", None)
    return f"{frame.f_code.co_filename}, line {frame.f_lineno}" if frame else None


def _where_raised(error: BaseException, file: str | None) -> str | None:
    """The last line of that file on the way to the error."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    return f"{file}, line {lines[-1]}" if lines else None
