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

Limit = Literal["time", "memory", "output"]

MIB = 2**20

_TICK_SECONDS = 0.01  # between looks at the time, the memory and new processes
_EXIT_POLL_SECONDS = 0.001  # a process that has closed its pipes is nearly always about to exit
_PIPE_BYTES = 2**16  # what a pipe holds on Linux
_STDERR_KEPT = 2000  # bytes, enough for the last lines of a crash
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
    exceeded: Limit | None
    terminated: bool  # it was sent SIGTERM


def run_command(command: Sequence[str], stdin: IO[bytes] | None, limits: Limits, stop: Clock | None = None) -> Run:
    """Raises OSError if the command cannot start, and TimeoutError if `stop` runs out."""
    tree = _ProcessTree()
    start = time.monotonic()
    with (
        subprocess.Popen(
            command,
            stdin=stdin or subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
            env=os.environ | {_MARKER: tree.token},
        ) as process,
        _Pipes(process) as pipes,
    ):
        tree.leader = process.pid
        tree.guard(process.pid)
        monitor = _Monitor(tree, pipes, limits, start)
        try:
            while monitor.exceeded is None and process.poll() is None:
                if stop and stop.expired:
                    raise TimeoutError
                monitor.tick()
            seconds = time.monotonic() - start
            monitor.wait_for_last_words()
        finally:
            tree.kill()
        while pipes.total <= limits.output and pipes.drain(0):
            pass
        exceeded = monitor.exceeded
        if exceeded is None and pipes.total > limits.output:
            exceeded = "output"
        stdout = bytes(pipes.stdout)
        return Run(process.wait(), stdout, pipes.stderr, seconds, monitor.peak_memory, exceeded, monitor.terminated)


class _Monitor:
    """Holds a run to its limits."""

    def __init__(self, tree: _ProcessTree, pipes: _Pipes, limits: Limits, start: float) -> None:
        self._tree = tree
        self._pipes = pipes
        self._limits = limits
        self._last_sample = start
        self._sigterm_at = start + limits.seconds
        self._deadline = start + limits.seconds + limits.grace
        self.exceeded: Limit | None = None
        self.terminated = False
        self.peak_memory = 0

    def tick(self) -> None:
        """Read what comes within one tick, and then check each limit."""
        self._pipes.drain(_TICK_SECONDS)
        now = time.monotonic()
        if now - self._last_sample >= _TICK_SECONDS:
            self._last_sample = now
            self.peak_memory = max(self.peak_memory, self._tree.memory(self._limits.memory))
        if self._pipes.total > self._limits.output:
            self.exceeded = "output"
        elif self.peak_memory > self._limits.memory:
            self.exceeded = "memory"
        elif now > self._deadline:
            self.exceeded = "time"
        elif now > self._sigterm_at and not self.terminated:
            self.terminated = True
            self._tree.signal_group(signal.SIGTERM)

    def wait_for_last_words(self) -> None:
        """A wrapper script can die of SIGTERM while the solver that it started is still printing."""
        if self.exceeded or not self.terminated:
            return
        while self._pipes.open and self._pipes.total <= self._limits.output and time.monotonic() < self._deadline:
            self._pipes.drain(_TICK_SECONDS)


class _Pipes(selectors.DefaultSelector):
    """Keeps all of standard output and the end of standard error. Both count towards the output limit."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        super().__init__()
        self.stdout = bytearray()
        self.stderr = b""
        self.total = 0
        assert process.stdout and process.stderr
        self.register(process.stdout, selectors.EVENT_READ, "stdout")
        self.register(process.stderr, selectors.EVENT_READ, "stderr")

    @property
    def open(self) -> bool:
        return bool(self.get_map())

    def drain(self, timeout: float) -> bool:
        """Read once from each pipe that is ready within the timeout, and say whether any was."""
        events = self.select(timeout if self.open else min(timeout, _EXIT_POLL_SECONDS))
        for key, _ in events:
            data = os.read(key.fd, _PIPE_BYTES)
            self.total += len(data)
            if not data:
                self.unregister(key.fileobj)
            elif key.data == "stdout":
                self.stdout += data
            else:
                self.stderr = (self.stderr + data)[-_STDERR_KEPT:]
        return bool(events)


class _ProcessTree:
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

    def memory(self, limit: int) -> int:
        """The sum of the resident sizes or, if that is above the limit, the sum with each shared page counted once."""
        members = self.members()
        resident = sum(map(_resident_size, members))
        if resident <= limit or len(members) == 1:
            return resident
        # If a process exits during a pass, its share of the pages is counted again for those read after it.
        first_pass = sum(map(_proportional_size, members))
        if first_pass <= limit:
            return first_pass
        return sum(map(_proportional_size, members))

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


def _resident_size(process: psutil.Process) -> int:
    try:
        return int(process.memory_info().rss)
    except psutil.Error:
        return 0


def _proportional_size(process: psutil.Process) -> int:
    """A page that n processes share counts for 1/n. This is slow to read, and only Linux has it."""
    read = getattr(process, "memory_footprint", None) or process.memory_full_info  # its name before psutil 8
    try:
        sizes = read()
    except psutil.Error:
        return _resident_size(process)
    return int(getattr(sizes, "pss", sizes.uss))
