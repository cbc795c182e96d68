"""Checking a stream of graphs in constant memory, in a way that survives a kill.

Batches finish in any order but are counted in the order of the stream. The state is therefore just a tally of the
first so many graphs, replaced atomically: nothing can be lost from it or counted twice.
"""

from __future__ import annotations

import hashlib
import json
import re
import shlex
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

from cluster_graphs.files import write_text
from cluster_graphs.formats import InputError

from .checks import DEFAULT_ENGINES, Case, Settings
from .pools import Pool
from .tally import KEPT_FAILURES, Failure, Tally

FORMAT = "cluster-deletion-sweep"
VERSION = 1
_BATCHES_AHEAD = 128  # for each slot in the pool, so that one slow graph does not idle the rest
_SAVE_SECONDS = 1.0


@dataclass
class State:
    """`digest` chains the graphs counted so far, so that a resumed run can tell whether its input is the same."""

    tally: Tally = field(default_factory=Tally)
    digest: str = ""

    def save(self, path: Path, settings: Settings) -> None:
        head = {"format": FORMAT, "version": VERSION, "settings": asdict(settings), "digest": self.digest}
        write_text(path, json.dumps(head | {"tally": self.tally.to_json()}, indent=1) + "\n")

    @classmethod
    def load(cls, path: Path, settings: Settings | None = None) -> tuple[State, Settings]:
        """The state, and the settings that it was run with, which must be those given."""
        try:
            data = json.loads(path.read_text(encoding="utf-8"))
            if (data["format"], data["version"]) != (FORMAT, VERSION):
                raise ValueError
            stored = Settings(**data["settings"] | {"engines": tuple(data["settings"]["engines"])})
            state = cls(Tally.from_json(data["tally"]), data["digest"])
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(str(path), None, "this is not a sweep state that this release reads") from None
        if differing := [name for name, value in asdict(stored).items() if value != getattr(settings or stored, name)]:
            was = ", ".join(f"{name} {getattr(stored, name)}" for name in differing)
            raise InputError(str(path), None, f"this sweep was run with {was}; use the same, or another state file")
        return state, stored


def sweep(
    cases: Iterable[Case],
    settings: Settings,
    pool: Pool,
    failures: Path,
    batch_size: int = 1,
    state_file: Path | None = None,
    progress: Callable[[int, Tally], None] = lambda *_: None,
) -> Tally:
    state = State.load(state_file, settings)[0] if state_file and state_file.exists() else State()
    stream = iter(cases)
    if _chain("", islice(stream, state.tally.graphs.total())) != state.digest:
        raise InputError(
            str(state_file), None, "this sweep was run on other graphs; use the same, or another state file"
        )
    finished = [state.tally.graphs.total()]  # counts out of order too, so that a slow graph does not freeze the display
    lock = threading.Lock()

    def submit(batch: list[Case]) -> Any:
        def announce(_: object) -> None:
            with lock:
                finished[0] += len(batch)
                progress(finished[0], state.tally)

        future = pool.submit(batch, settings)
        future.add_done_callback(announce)
        return future

    saved = time.monotonic()
    try:
        for batch, found in _in_order(stream, submit, batch_size, _BATCHES_AHEAD * pool.width):
            room = KEPT_FAILURES - len(state.tally.failures)
            found.failures = [_save(failure, settings, failures) for failure in found.failures[:room]]
            total = Tally()
            total.add(state.tally)
            total.add(found)
            state = State(total, _chain(state.digest, batch))  # one assignment, so an interrupt sees all of it or none
            if state_file and time.monotonic() - saved > _SAVE_SECONDS:
                state.save(state_file, settings)
                saved = time.monotonic()
    finally:
        if state_file:
            state.save(state_file, settings)
    return state.tally


def _in_order(
    stream: Iterator[Case], submit: Callable[[list[Case]], Any], size: int, ahead: int
) -> Iterator[tuple[list[Case], Tally]]:
    waiting: deque[tuple[list[Case], Any]] = deque()
    while (batch := list(islice(stream, size))) or waiting:
        if batch:
            waiting.append((batch, submit(batch)))
        if not batch or len(waiting) > ahead or waiting[0][1].done():
            done, future = waiting.popleft()
            yield done, future.result()


def _chain(digest: str, cases: Iterable[Case]) -> str:
    for case in cases:
        graph = case.graph if isinstance(case.graph, str) else json.dumps([case.graph.order, case.graph.edges])
        digest = hashlib.sha256((digest + graph).encode()).hexdigest()
    return digest


def _save(failure: Failure, settings: Settings, folder: Path) -> Failure:
    """Write the graph, with the reasons and the command that reproduces them in its comments."""
    stem = re.sub(r"[^\w-]+", "-", Path(failure.name).name, flags=re.ASCII).strip("-")[:40]
    path = folder / f"{stem}-{hashlib.sha256(failure.graph.encode()).hexdigest()[:8]}.gr"
    options = ["--engines", ",".join(settings.engines)] if settings.engines != DEFAULT_ENGINES else []
    options += ["--variant", settings.variant] if settings.variant else []
    options += ["--seed", str(settings.seed)] if settings.seed else []
    options += ["--all-sizes"] if settings.all_sizes else []
    options += ["--time-limit", f"{settings.time_limit:g}"] if settings.time_limit != Settings.time_limit else []
    command = shlex.join(["cluster-deletion", "verify", failure.name if failure.by_name else str(path), *options])
    comments = "\n".join([*failure.reasons, f"reproduce: {command}"]).splitlines()
    write_text(path, "".join(f"c {line}\n" for line in comments) + failure.graph)
    return replace(failure, command=command)
