"""Checking a stream of graphs in constant memory, in a way that survives a kill.

Batches finish in any order but are counted in the order of the stream. The state is therefore just a tally of the
first so many graphs, replaced atomically: nothing can be lost from it or counted twice. A batch during which a
process died is left out of that tally and listed, so that a resumed run tries it again.
"""

from __future__ import annotations

import hashlib
import json
import re
import shlex
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from itertools import chain, islice
from pathlib import Path
from typing import Any

from cluster_graphs.files import write_text
from cluster_graphs.formats import InputError

from ..processes.clock import Clock
from .checks import DEFAULT_ENGINES, Case, Settings
from .pools import Pool
from .tally import KEPT_FAILURES, Failure, Tally

FORMAT = "cluster-deletion-sweep"
VERSIONS = (1, 2, 3)  # the second adds `lost`, and the third the setting `rules`; the oldest that fits is written
_BATCHES_AHEAD = 128  # for each slot in the pool, so that one slow graph does not idle the rest
_SAVE_SECONDS = 1.0  # the most work that a kill can lose, besides the batches under way
_LONGEST_STEM = 40  # characters of a graph's name in the name of its file

# Cases with their positions in the stream.
_Stream = Iterator[tuple[int, Case]]
_Batch = list[tuple[int, Case]]


@dataclass
class State:
    """`digest` chains the graphs counted so far, so that a resumed run can tell whether its input is the same."""

    tally: Tally = field(default_factory=Tally)
    digest: str = ""
    lost: frozenset[int] = frozenset()  # positions in the stream

    @property
    def position(self) -> int:
        return self.tally.graphs.total() + len(self.lost)

    def after(self, batch: _Batch, found: Tally) -> State:
        """The state with one more batch counted, or listed as lost. It is new, so an interrupt cannot tear it."""
        digest = self.digest
        for position, case in batch:
            if position not in self.lost:  # otherwise the first attempt put it in the digest
                digest = _chain(digest, case)
        positions = {position for position, _ in batch}
        if found.lost_a_process:
            return State(self.tally, digest, self.lost | positions)
        tally = Tally()
        tally.add(self.tally)
        tally.add(found)
        return State(tally, digest, self.lost - positions)

    def save(self, path: Path, settings: Settings) -> None:
        data: dict[str, Any] = {"format": FORMAT, "version": 1, "settings": asdict(settings), "digest": self.digest}
        if self.lost:
            data["version"] = 2
            data["lost"] = sorted(self.lost)
        if settings.rules:
            data["version"] = 3
        else:
            del data["settings"]["rules"], data["settings"]["rules_digest"]
        data["tally"] = self.tally.to_json()
        write_text(path, json.dumps(data, indent=1) + "\n")

    @classmethod
    def load(cls, path: Path) -> tuple[State, Settings]:
        """The state, and the settings that it was run with."""
        try:
            data = json.loads(path.read_text(encoding="utf-8"))
            if data["format"] != FORMAT or data["version"] not in VERSIONS:
                raise ValueError
            settings = Settings(**data["settings"])
            lost = frozenset(map(int, data.get("lost", ())))
            state = cls(Tally.from_json(data["tally"]), data["digest"], lost)
            return state, replace(settings, engines=tuple(settings.engines), rules=tuple(settings.rules))
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(str(path), None, "this is not a sweep state that this release reads") from None


def sweep(
    cases: Iterable[Case],
    settings: Settings,
    pool: Pool,
    *,
    failures: Path,
    batch_size: int,
    state_file: Path | None,
    progress: Callable[[int, Tally], None],
) -> Tally:
    """Check the cases that `state_file` has not counted yet. Failing graphs are saved in the folder `failures`."""
    state = State()
    stream: _Stream = enumerate(cases)
    if state_file and state_file.exists():
        state, stream = _resume(state_file, settings, stream)

    finished = state.tally.graphs.total()  # counts out of order too, so that a slow graph does not freeze the display
    lock = threading.Lock()

    def submit(batch: _Batch) -> Any:
        def announce(_: object) -> None:
            nonlocal finished
            with lock:
                finished += len(batch)
                progress(finished, state.tally)

        future = pool.submit([case for _, case in batch], settings)
        future.add_done_callback(announce)
        return future

    of_lost_batches = Tally()  # reported by this run, but not stored
    next_save = Clock(_SAVE_SECONDS)
    try:
        for batch, future in _in_order(stream, submit, batch_size, _BATCHES_AHEAD * pool.width):
            found = pool.result(future)
            room = max(0, KEPT_FAILURES - len(state.tally.failures) - len(of_lost_batches.failures))
            found.failures = [_save(failure, settings, failures) for failure in found.failures[:room]]
            if found.lost_a_process:
                of_lost_batches.add(found)
            state = state.after(batch, found)
            if state_file and next_save.expired:
                state.save(state_file, settings)
                next_save = Clock(_SAVE_SECONDS)
    finally:
        if state_file:
            state.save(state_file, settings)
    state.tally.add(of_lost_batches)
    return state.tally


def _resume(path: Path, settings: Settings, stream: _Stream) -> tuple[State, _Stream]:
    """The stored state, and what is left to check: the lost graphs, and then the rest of the stream."""
    state, stored = State.load(path)
    differing = [f"{name} {value}" for name, value in asdict(stored).items() if value != getattr(settings, name)]
    if differing:
        was = ", ".join(differing)
        raise InputError(str(path), None, f"this sweep was run with {was}; use the same, or another state file")

    digest = ""
    lost = []
    for position, case in islice(stream, state.position):
        digest = _chain(digest, case)
        if position in state.lost:
            lost.append((position, case))
    if digest != state.digest:
        raise InputError(str(path), None, "this sweep was run on other graphs; use the same, or another state file")
    return state, chain(lost, stream)


def _in_order(stream: _Stream, submit: Callable[[_Batch], Any], size: int, ahead: int) -> Iterator[tuple[_Batch, Any]]:
    """Each batch with its future, in the order of the stream, while up to `ahead` later ones are submitted."""
    waiting: deque[tuple[_Batch, Any]] = deque()
    while batch := list(islice(stream, size)):
        waiting.append((batch, submit(batch)))
        _, oldest = waiting[0]
        if oldest.done() or len(waiting) > ahead:
            yield waiting.popleft()
    yield from waiting


def _chain(digest: str, case: Case) -> str:
    graph = case.graph if isinstance(case.graph, str) else json.dumps([case.graph.order, case.graph.edges])
    return hashlib.sha256((digest + graph).encode()).hexdigest()


def _save(failure: Failure, settings: Settings, folder: Path) -> Failure:
    """Write the graph, with the reasons and the command that reproduces them in its comments."""
    stem = re.sub(r"[^\w-]+", "-", Path(failure.name).name, flags=re.ASCII).strip("-")[:_LONGEST_STEM]
    path = folder / f"{stem}-{hashlib.sha256(failure.graph.encode()).hexdigest()[:8]}.gr"
    graph = failure.name if failure.by_name else str(path)
    command = shlex.join(["cluster-deletion", "verify", graph, *_options(settings)])
    comments = "\n".join([*failure.reasons, f"reproduce: {command}"]).splitlines()
    write_text(path, "".join(f"c {line}\n" for line in comments) + failure.graph)
    return replace(failure, command=command)


def _options(settings: Settings) -> list[str]:
    """The command-line options that it takes to meet the same failure again."""
    options = []
    if settings.engines != DEFAULT_ENGINES:
        options += ["--engines", ",".join(settings.engines)]
    if settings.variant:
        options += ["--variant", settings.variant]
    for rule in settings.rules:
        options += ["--with-rule", rule]
    if settings.seed:
        options += ["--seed", str(settings.seed)]
    if settings.all_sizes:
        options += ["--all-sizes"]
    if settings.time_limit != Settings.time_limit:
        options += ["--time-limit", f"{settings.time_limit:g}"]
    return options
