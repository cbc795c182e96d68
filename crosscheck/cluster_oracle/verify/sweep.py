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
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from functools import reduce
from itertools import chain, islice
from pathlib import Path
from typing import Any

from cluster_graphs.files import write_text
from cluster_graphs.formats import InputError

from .checks import DEFAULT_ENGINES, Case, Settings
from .pools import Pool
from .tally import KEPT_FAILURES, Failure, Tally

FORMAT = "cluster-deletion-sweep"
VERSIONS = (1, 2)  # the second has `lost`, and is written only if that is not empty
_BATCHES_AHEAD = 128  # for each slot in the pool, so that one slow graph does not idle the rest
_SAVE_SECONDS = 1.0

_Batch = list[tuple[int, Case]]  # with their positions in the stream


@dataclass
class State:
    """`digest` chains the graphs counted so far, so that a resumed run can tell whether its input is the same."""

    tally: Tally = field(default_factory=Tally)
    digest: str = ""
    lost: frozenset[int] = frozenset()  # positions in the stream

    @property
    def position(self) -> int:
        return self.tally.graphs.total() + len(self.lost)

    def save(self, path: Path, settings: Settings) -> None:
        head = {"format": FORMAT, "version": 1 + bool(self.lost), "settings": asdict(settings), "digest": self.digest}
        write_text(
            path,
            json.dumps(
                head | ({"lost": sorted(self.lost)} if self.lost else {}) | {"tally": self.tally.to_json()}, indent=1
            )
            + "\n",
        )

    @classmethod
    def load(cls, path: Path, settings: Settings | None = None) -> tuple[State, Settings]:
        """The state, and the settings that it was run with, which must be those given."""
        try:
            data = json.loads(path.read_text(encoding="utf-8"))
            if data["format"] != FORMAT or data["version"] not in VERSIONS:
                raise ValueError
            stored = Settings(**data["settings"] | {"engines": tuple(data["settings"]["engines"])})
            state = cls(Tally.from_json(data["tally"]), data["digest"], frozenset(map(int, data.get("lost", ()))))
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
    stream, digest, again = enumerate(cases), "", []
    for position, case in islice(stream, state.position):
        digest = _chain(digest, case)
        again += [(position, case)] * (position in state.lost)
    if digest != state.digest:
        raise InputError(
            str(state_file), None, "this sweep was run on other graphs; use the same, or another state file"
        )
    finished = [state.tally.graphs.total()]  # counts out of order too, so that a slow graph does not freeze the display
    lock = threading.Lock()

    def submit(batch: _Batch) -> Any:
        def announce(_: object) -> None:
            with lock:
                finished[0] += len(batch)
                progress(finished[0], state.tally)

        future = pool.submit([case for _, case in batch], settings)
        future.add_done_callback(announce)
        return future

    saved, lost = time.monotonic(), Tally()
    try:
        for batch, future in _in_order(chain(again, stream), submit, batch_size, _BATCHES_AHEAD * pool.width):
            found, total, positions = pool.result(future), Tally(), {position for position, _ in batch}
            room = max(0, KEPT_FAILURES - len(state.tally.failures) - len(lost.failures))
            found.failures = [_save(failure, settings, failures) for failure in found.failures[:room]]
            total.add(state.tally)
            (lost if found.lost_a_process else total).add(found)
            digest = reduce(_chain, (case for position, case in batch if position not in state.lost), state.digest)
            # One assignment, so that an interrupt sees all of it or none.
            state = State(total, digest, state.lost | positions if found.lost_a_process else state.lost - positions)
            if state_file and time.monotonic() - saved > _SAVE_SECONDS:
                state.save(state_file, settings)
                saved = time.monotonic()
    finally:
        if state_file:
            state.save(state_file, settings)
    state.tally.add(lost)
    return state.tally


def _in_order(
    stream: Iterator[tuple[int, Case]], submit: Callable[[_Batch], Any], size: int, ahead: int
) -> Iterator[tuple[_Batch, Any]]:
    waiting: deque[tuple[_Batch, Any]] = deque()
    while (batch := list(islice(stream, size))) or waiting:
        if batch:
            waiting.append((batch, submit(batch)))
        if not batch or len(waiting) > ahead or waiting[0][1].done():
            yield waiting.popleft()


def _chain(digest: str, case: Case) -> str:
    graph = case.graph if isinstance(case.graph, str) else json.dumps([case.graph.order, case.graph.edges])
    return hashlib.sha256((digest + graph).encode()).hexdigest()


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
