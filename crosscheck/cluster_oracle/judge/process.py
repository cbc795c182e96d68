"""Running a command within limits, without a shell, and leaving nothing of it behind."""

from __future__ import annotations

import os
import selectors
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Literal

import psutil

from ..processes import guardian
from ..processes.clock import Clock

_TICK_SECONDS = 0.01
_STDERR_KEPT = 2000
_MARKER = "CLUSTER_DELETION_RUN"  # inherited by children, so they can be found even if they leave the session


@dataclass(frozen=True)
class Limits:
    """With `grace`, the time limit sends SIGTERM and allows that many seconds more. Sizes are in bytes."""

    seconds: float
    memory: int
    output: int
    grace: float = 0


@dataclass(frozen=True)
class Run:
    status: int
    stdout: bytes
    stderr: bytes
    seconds: float
    memory: int  # the peak that polling saw, over all of its processes
    exceeded: Literal["time", "memory", "output"] | None
    terminated: bool  # it was sent SIGTERM


def run_command(command: Sequence[str], stdin: IO[bytes] | None, limits: Limits, stop: Clock | None = None) -> Run:
    """Raises OSError if the command cannot start, and TimeoutError if `stop` runs out."""
    family = _Family()
    start = time.monotonic()
    pipe = subprocess.PIPE
    environment = os.environ | {_MARKER: family.token}
    with (
        subprocess.Popen(
            command,
            stdin=stdin or subprocess.DEVNULL,
            stdout=pipe,
            stderr=pipe,
            start_new_session=True,
            env=environment,
        ) as process,
        _Pipes(process) as pipes,
    ):
        family.leader = process.pid
        family.guard(process.pid)
        exceeded: Literal["time", "memory", "output"] | None = None
        terminated, peak, measured = False, 0, start
        try:
            while exceeded is None and process.poll() is None:
                if stop and stop.expired:
                    raise TimeoutError
                pipes.drain(_TICK_SECONDS)
                if (now := time.monotonic()) - measured >= _TICK_SECONDS:
                    peak, measured = max(peak, family.memory()), now
                if pipes.total > limits.output:
                    exceeded = "output"
                elif peak > limits.memory:
                    exceeded = "memory"
                elif now - start > limits.seconds + limits.grace:
                    exceeded = "time"
                elif now - start > limits.seconds and not terminated:
                    terminated = True
                    family.signal_group(signal.SIGTERM)
            seconds = time.monotonic() - start
            # A wrapper script can die of SIGTERM while the solver that it started is still printing.
            while (
                terminated and not exceeded and pipes.open and time.monotonic() - start < limits.seconds + limits.grace
            ):
                pipes.drain(_TICK_SECONDS)
                exceeded = "output" if pipes.total > limits.output else None
        finally:
            family.kill()
        while pipes.total <= limits.output and pipes.drain(0):
            pass
        exceeded = exceeded or ("output" if pipes.total > limits.output else None)
        return Run(process.wait(), bytes(pipes.stdout), pipes.stderr, seconds, peak, exceeded, terminated)


class _Pipes(selectors.DefaultSelector):
    """Keeps all of standard output and the end of standard error. Both count towards the output limit."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        super().__init__()
        self.stdout, self.stderr, self.total = bytearray(), b"", 0
        for stream in filter(None, (process.stdout, process.stderr)):
            self.register(stream, selectors.EVENT_READ, stream is process.stdout)

    @property
    def open(self) -> bool:
        return bool(self.get_map())

    def drain(self, timeout: float) -> bool:
        events = self.select(timeout if self.open else timeout / 10)
        for key, _ in events:
            data = os.read(key.fd, 2**16)
            self.total += len(data)
            if not data:
                self.unregister(key.fileobj)
            elif key.data:
                self.stdout += data
            else:
                self.stderr = (self.stderr + data)[-_STDERR_KEPT:]
        return bool(events)


class _Family:
    """The processes of one run: those in its session, and those that carry its marker."""

    def __init__(self) -> None:
        self.token = os.urandom(8).hex()
        self.leader = 0
        self._groups: set[int] = set()
        self._older = set(psutil.pids())
        self._members: dict[int, psutil.Process] = {}

    def guard(self, group: int) -> None:
        if group not in self._groups and group != os.getpgrp():
            self._groups.add(group)
            guardian.guard(group)

    def members(self) -> list[psutil.Process]:
        alive = set(psutil.pids())
        self._older &= alive
        for pid in alive - self._older - self._members.keys():
            with suppress(psutil.Error, OSError):
                process = psutil.Process(pid)
                ours = os.getsid(pid) == self.leader or process.ppid() in self._members
                if ours or process.environ().get(_MARKER) == self.token:
                    self._members[pid] = process
                    self.guard(os.getpgid(pid))
        self._members = {pid: process for pid, process in self._members.items() if pid in alive}
        return list(self._members.values())

    def memory(self) -> int:
        total = 0
        for process in self.members():
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total

    def signal_group(self, number: int) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.leader, number)

    def kill(self) -> None:
        """Repeats until a pass finds nobody new, since a process may start another as it is being killed."""
        killed: set[int] = set()
        while True:
            fresh = [process for process in self.members() if process.pid not in killed]
            self.signal_group(signal.SIGKILL)
            if not fresh:
                break
            for process in fresh:
                killed.add(process.pid)
                with suppress(psutil.Error):
                    process.kill()
        for group in self._groups:
            guardian.clear(group)
